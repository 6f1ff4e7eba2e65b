#!/bin/bash
# Densities, correlation functions, resonances and the pressure, against closed forms.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# matches CURVE AXIS FORMULA BAR: the formula is awk's, in x. Every point is within its bar, and no
# bar is wider than this.
matches() {
    json_values | awk -v curve="$1" -v axis="$2" -v widest="$4" '
        function abs(y) { return y < 0 ? -y : y }
        split($1, path, ".") == 3 && path[1] == curve { cell[path[2], path[3]] = $2 }
        END {
            pi = atan2(0, -1)
            for (i = 0; i < cell[axis, "#"]; i++) {
                x = cell[axis, i]; truth = '"$3"'; bar = cell["error", i]
                print x, cell["value", i], truth, bar
                if (bar !~ /^[0-9]/ || bar > widest || abs(cell["value", i] - truth) > bar + 1e-15 * abs(truth)) exit 1
            }
            exit i == 0
        }'
}

# resonance INDEX TRUTH BAR
resonance() {
    near "$(json "resonances.$1.error")" 0 "$3" &&
        near "$(json "resonances.$1.real")" "$2" "$(json "resonances.$1.error") + 1e-13"
}

while IFS=';' read -r name formula cell density; do
    cyclezeta operator --formula "$formula" --cell "$cell" --density 40 --json
    ok "the density of $name" matches density x "$density" 1e-9
done <<'END'
the golden map;(1 + sqrt(5))/2 * x mod 1;0,1;x < 0.618 ? (5 + 3 * sqrt(5)) / 10 : (5 + sqrt(5)) / 10
the logistic map;4x(1 - x);0,1;1 / (pi * sqrt(x * (1 - x)))
Gauss's map;1/x mod 1;0,1;1 / (log(2) * (1 + x))
the cusp map;1 - 2 sqrt(|x|);-1,1;(1 - x) / 2
Thaler's map;(sqrt(x) + sqrt(1 + x) - 1)^2 mod 1;0,1;(1 / sqrt(x) + 1 / sqrt(1 + x)) / sqrt(8)
Farey's map, which is infinite;if(x < 1/2, x/(1 - x), (1 - x)/x);0,1;1 / (log(2) * x)
END
ok "and says how it is scaled" grep -q 'not marginal have the measure 1' "$err"
cyclezeta operator --formula '3 min(x, 1 - x)' --cell 0,1 --open --density 9 --json
ok "an open tent keeps an even density" matches density x 1 1e-9

# The skew tent's eigenvalues are p^(k + 1) + (-1)^k (1 - p)^(k + 1).
asked=(--map tent --resonances 4 --pressure=-1:3:9 --json)
cyclezeta operator "${asked[@]}" --observable x --correlation 10 -o tent.h5
ok "the tent's correlation function" matches correlation lag '(-0.4)^x / 12' 1e-12
ok "its pressure" matches pressure beta 'log(0.3^x + 0.7^x)' 1e-11
ok "and its fourth resonance" resonance 3 0.1705 1e-10
cp "$out" tent.json
cyclezeta show tent.h5 --json
ok "all of which its file keeps" same_json tent.json record_kind correlation.value.3 pressure.error.8 resonances.3.real lyapunov.value
ok "but with no cycles to resum" refuses "transfer operator" resum tent.h5
cyclezeta run "${asked[@]}" --lambda-max 1e4 -o cycles.h5
ok "cycles give that pressure" matches pressure beta 'log(0.3^x + 0.7^x)' 1e-9
ok "the first resonance" resonance 0 -0.4 1e-9
ok "and the fourth" resonance 3 0.1705 1e-6
cyclezeta cycles --map tent --length-max 14 -o tent.csv
cyclezeta import tent.csv --determinant 1d "${asked[@]:2}"
ok "so does a table" matches pressure beta 'log(0.3^x + 0.7^x)' 1e-8
ok "with its resonances" resonance 1 0.37 1e-3

cyclezeta operator --map gauss --resonances 1 --json
ok "Wirsing's constant" resonance 0 -0.3036630028987 1e-10
cyclezeta operator --map cusp --observable x --correlation 1 --json
ok "an intermittent map's correlations" matches correlation lag 'x ? 8 / 63 : 2 / 9' 1e-10

asked=(--alpha 0.7 --resonances 2 --pressure 0:2:5 --json)
cyclezeta operator "${asked[@]}"
halfway=$(json pressure.value.1)
ok "it has a branch cut" grep -q 'branch cut .* n^-0.428571' "$err"
ok "and no resonances" json_lacks resonances
ok "an entropy of log 3" near "$(json pressure.value.0)" 1.09861228866811 1e-12
ok "and a flat pressure past 1" json_is pressure.value.3 0.0
cyclezeta run "${asked[@]}" --lambda-max 1e6 --no-check -o paper.h5
ok "where cycles agree" near "$(json pressure.value.1)" "$halfway" "$(json pressure.error.1)"
cyclezeta run --map logistic --set r=3.9 --lambda-max 1e3 --pressure 0:1:2 --json
ok "with a critical point there is the entropy alone" json_is pressure.value.1 null

cyclezeta resum paper.h5 --lambda-max 1e5 --pressure 0:0:1 -o again.h5 --json
cp "$out" again.json
cyclezeta show again.h5 --json
ok "resum stores what it found" same_json again.json lambda_max prime_cycles diffusion.value pressure.value.0
cyclezeta resum again.h5 --json
ok "with the cycles that it used" same_json again.json diffusion.value diffusion.error
ok "but not over its input" refuses "input itself" resum paper.h5 -o paper.h5 --force
ok "nor between stored cutoffs" refuses "power of ten" resum paper.h5 --lambda-max 3e5 -o other.h5

cyclezeta show again.h5 --csv
ok "show prints estimates as CSV" grep -qx "diffusion,$(json diffusion.value again.json),.*,[a-z]*" "$out"
cyclezeta sweep --vary alpha=0.3,0.5 --lambda-max 1e4 -o sweep.h5
cp "$out" sweep.csv
cyclezeta show sweep.h5 --csv
ok "and a sweep's own table" cmp "$out" sweep.csv

cyclezeta plot tent.h5 -o figures --format svg
for figure in correlation pressure resonances; do
    ok_with GNUPLOT "the $figure figure is drawn" test -s "figures/tent-$figure.svg"
done

ok "a correlation needs an observable" refuses "observable" operator --map tent --correlation 5
for range in 0:1 0:1:0 0:1:1 a:1:3 0:1:2:3 0:1:1e9; do
    ok "the range $range is refused" refuses "LOW:HIGH:COUNT" operator --map tent --pressure "$range"
done
ok "and so are too many points" refuses "ask for 1 to" operator --map tent --density 1e8

finish
