#!/bin/bash
# The figures: their data, their names, and users' text in them.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# Only the scripts and data.
compose() {
    GNUPLOT=$scratch/absent cyclezeta plot "$@"
}

# entry FILE POSITION COLUMN [HEADING]: from the first such row of a data file, after the heading.
entry() {
    awk -v position="$2" -v column="$3" -v heading="${4:-}" '
        /^#/ { inside = $0 ~ heading; next }
        inside && NF && $1 == position + 0 { print $column; exit }' "$1"
}

cyclezeta run --alpha 0.7 --lambda-max 1e5 -o run.h5
cyclezeta run --alpha 0.7 --length-max 10 -o length.h5
cyclezeta simulate --alpha 0.7 --trajectories 200 --steps 200 -o same.h5 --json
cp "$out" same.json
cyclezeta simulate --alpha 0.3 --trajectories 200 --steps 200 -o other.h5
cyclezeta sweep --vary alpha=0.5,0.3 --lambda-max 1e6 -o sweep.h5
printf '%s\n' mode,ranks,seconds,speedup,efficiency strong,2,8,1,1 strong,8,2.5,3.2,0.8 >scaling.csv

without_gnuplot() {
    compose run.h5 length.h5 other.h5 same.h5 sweep.h5 scaling.csv -o all --json &&
        grep -q 'gnuplot was not found' "$err" && json_is figures.0.script all/run-map.gp &&
        json_has warnings.0 && json_lacks figures.0.picture && holds_none all '*.png'
}
ok "without gnuplot, the scripts and data are written" without_gnuplot
ok "the map ends at 3/2" near "$(entry all/run-map.dat 0.5 2)" 1.5 1e-14
ok "the first coefficient is that of the two fixed points" \
    near "$(entry all/run-coefficients.dat 1 2)" -0.45454545454545 1e-12
ok "length 10, resummed" near "$(entry all/length-length-diffusion.dat 10 2 scan)" 0.126190850907 1e-11
ok "length 10, direct" near "$(entry all/length-length-diffusion.dat 10 2 direct)" 0.18443727087 1e-10
ok "the sweep" near "$(entry all/sweep-sweep-lyapunov.dat 0.5 2)" 0.96739764 1e-4
ok "the simulation" near "$(entry all/same-simulation-diffusion.dat 200 2)" \
    "$(json diffusion.value same.json)" 0
ok "the scaling" near "$(entry all/scaling-scaling.dat 8 2)" 3.2 0
cyclezeta run --alpha 0.7 --lambda-max 1e4 --json
ok "a lower cutoff shows what a run to it gives" \
    near "$(entry all/run-convergence-diffusion.dat 1e4 2 scan)" "$(json methods.scan.diffusion.value)" 1e-12
cyclezeta resum run.h5 --n-prime 3 --z-prime 0.5 --json
ok "the scan's columns are n'" \
    near "$(entry all/run-scan-lyapunov.dat 0.5 4)" "$(json methods.scan.lyapunov.value)" 1e-12

keeps_gamma() {
    cyclezeta run --alpha 0.7 --lambda-max 1e5 --gamma 1.6 -o given.h5 && compose given.h5 -o given &&
        cyclezeta resum run.h5 --lambda-max 1e4 --gamma 1.6 --json &&
        near "$(entry given/given-convergence-diffusion.dat 1e4 2 scan)" \
            "$(json methods.scan.diffusion.value)" 0
}
ok "the lower cutoffs use the run's gamma" keeps_gamma

band_centre() {
    awk -F'[()]' '/filledcurves/ { printf "%.17g", ($2 + $4) / 2; exit }' "$1"
}
for figure in run-convergence length-length; do
    ok "$figure has the simulation of its own map" \
        near "$(band_centre "all/$figure-diffusion.gp")" "$(json diffusion.value same.json)" 1e-14
done

has_band_only_for_its_observable() {
    local map=(--map lanford --observable) few=(--trajectories 200 --steps 200)
    cyclezeta run "${map[@]}" x --lambda-max 1e4 -o x.h5 &&
        cyclezeta simulate "${map[@]}" 'x^2' "${few[@]}" -o square.h5 &&
        cyclezeta simulate "${map[@]}" x "${few[@]}" -o own.h5 &&
        compose x.h5 square.h5 -o foreign && compose x.h5 square.h5 own.h5 -o own &&
        grep -q filledcurves foreign/x-convergence-lyapunov.gp &&
        lacks filledcurves foreign/x-convergence-observable_mean.gp &&
        grep -q filledcurves own/x-convergence-observable_mean.gp
}
ok "a simulation of another observable gives no band for this one" has_band_only_for_its_observable

# draws FORMAT SIGNATURE FILE...
draws() {
    local picture
    cyclezeta plot "${@:3}" -o "$1" --format "$1" && [[ -s $out && ! -s $err ]] || return 1
    while read -r picture; do
        head -c 8 "$picture" | grep -qaF "$2" || return 1
    done <"$out"
}
ok_with GNUPLOT "every kind of figure is drawn" draws svg '<?xml' ./*.h5 scaling.csv
ok_with GNUPLOT "as PNG" draws png PNG scaling.csv
ok_with GNUPLOT "as PDF" draws pdf %PDF scaling.csv

as_typed() {
    cp scaling.csv "./$1" && cyclezeta plot -o 'it'\''s "here"' --format svg --force -- "$1" &&
        [[ -z $(find "$scratch" -name ran) ]] && python_script "$(cat "$out")" "$1" <<'END'
import sys, xml.etree.ElementTree as tree
texts = tree.parse(sys.argv[1]).iter("{http://www.w3.org/2000/svg}text")
lines = ["".join(text.itertext()).strip() for text in texts]
assert all(line in lines for line in sys.argv[2].split("\n")), lines
END
}
# shellcheck disable=SC2016
for name in 'a_b^c {d} @data $1 &<é>.csv' '`touch ran`"1'\''\n\101.csv' \
    $'-x\n!touch ran\n";system("touch ran");".csv'; do
    ok_with "GNUPLOT PYTHON" "a name with ${name:0:2} appears as typed" as_typed "$name"
done

distinct_names() {
    mkdir again && cp run.h5 again && compose run.h5 again/run.h5 -o two &&
        [[ $(sort -u "$out" | wc -l) == 12 ]] && grep -q again/run.h5 two/run-2-map.gp
}
ok "files of one name give distinct figures" distinct_names

keeps_edits() {
    mkdir edited && echo mine >edited/run-scan-lyapunov.gp &&
        refuses "exists.*--force" plot run.h5 -o edited && [[ $(cat edited/*) == mine ]] &&
        compose run.h5 -o edited --force && grep -q plot edited/run-scan-lyapunov.gp
}
ok "an edited script is replaced only with --force" keeps_edits

draws_general_maps() {
    cyclezeta run --formula '5*x*(1-x)' --cell 0,1 --open --lambda-max 1e5 -o open.h5 &&
        cyclezeta run --formula '12*x' --cell 0,1 --lambda-max 1e5 -o steep.h5 &&
        compose open.h5 steep.h5 -o general &&
        grep 'rectangle from first 0.276393.* to first 0.723606' general/open-map.gp &&
        grep "ylabel 'escape rate'" general/open-length-escape_rate.gp &&
        grep -E 'xrange \[0.5:[1-9]' general/open-length-escape_rate.gp &&
        grep 'multiplot layout 2' general/steep-map.gp
}
ok "an open map has its hole shaded, and a steep one two panels" draws_general_maps

reports_failure() {
    GNUPLOT=false cyclezeta plot scaling.csv -o failed
    failed_with 1 "gnuplot failed" && [[ -s failed/scaling-scaling.dat ]]
}
ok "a failure of gnuplot is reported" reports_failure

resaved() {
    printf '%s\r\n' 'My test' '' 'Efficiency; "Ranks" ;Speedup' '80%;8;3,2' ';;' '1;2;1' |
        iconv -t UTF-16 >resaved.txt && compose resaved.txt -o resaved &&
        cmp resaved/resaved-scaling.dat all/scaling-scaling.dat
}
ok "a table saved by a spreadsheet reads the same" resaved

printf 'ranks;speedup;efficiency\n1.000;1;1\n' >thousand.csv
echo notes >notes.txt
ok "an ambiguous number" refuses "line 2: ranks is '1.000'" plot thousand.csv -o none
(cat scaling.csv && echo Total,10,10.5,4.2,1.8) >total.csv
ok "a row of totals" refuses "line 4: mode is 'Total'" plot total.csv -o none
ok "a file of another kind" refuses "neither HDF5 nor a table" plot run.h5 notes.txt -o none
ok "a missing file" refuses "absent.h5" plot run.h5 absent.h5 -o none
ok "which leave nothing behind" test ! -e none
ok "a file for a directory" refuses "not a directory" plot run.h5 -o notes.txt
ok "an unknown format" refuses "png, svg or pdf" plot run.h5 -o none --format gif

finish
