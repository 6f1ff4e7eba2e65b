#!/bin/bash
# The averages of other maps than the paper's, against published, exact and independent values.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# gives QUANTITY EXPECTED TOLERANCE: within the tolerance, and within three bars (and the rounding of
# the expected value).
gives() {
    near "$(json "$1.value")" "$2" "$3" && near "$(json "$1.value")" "$2" "3 * $(json "$1.error") + 1e-14"
}

run() {
    cyclezeta run --json "$@"
}

# From Wormell's tests of Poltergeist.jl, and from a transfer operator in multiple precision.
run --map lanford --observable 'x^2' --lambda-max 1e7 -o lanford.h5
cp "$out" lanford.json
ok "Lanford: Lyapunov exponent" gives lyapunov 0.657661780006597677 1e-12
ok "Lanford: variance" gives observable_variance 0.360109486199160673 1e-12
ok "Lanford: drift" gives drift 0.630929753571457 1e-12
ok "Lanford: D" gives diffusion 0.134534309065191 1e-12
ok "Lanford: the variance by stability" gives methods.direct.observable_variance 0.360109486199 1e-5
cyclezeta resum lanford.h5 --json
ok "the file gives them again" same_json lanford.json {observable_variance,methods.direct.drift}.value
for shard in 0 1; do
    run --map lanford --observable 'x^2' --lambda-max 1e7 --shard $shard/2 -o "part$shard.h5"
done
cyclezeta merge part0.h5 part1.h5 --json
ok "so do shards" same_json lanford.json {observable_variance,methods.direct.observable_mean}.value

run --formula '4x - 1 + 0.2 sin(2 pi x)' --cell 0,1 --lambda-max 1e7
ok "sine map: drift" gives drift 0.5 1e-12
ok "sine map: D" gives diffusion 0.444378525165473 1e-12
run --map logistic --lambda-max 1e9
ok "logistic repeller: escape rate" gives escape_rate 0.552765105426672 1e-12
ok "and no D" json_lacks diffusion.value
run --map continued-fraction --lambda-max 1e9
ok "the dimension of Jenkinson and Pollicott" gives dimension 0.531280506277205142 1e-12
ok "and the same by stability" gives methods.direct.dimension 0.531280506277205142 1e-9

run --map lsv --set alpha=0.5 --lambda-max 1e8
ok "Liverani-Saussol-Vaienti at 0.5" gives lyapunov 0.61851784085051164 1e-6
run --map lsv --set alpha=0.95 --lambda-max 1e7 --observable 'if(x < 0.5, 0, 1)'
ok "at 0.95" gives lyapunov 0.14206363537040764 1e-5
ok "Kac's formula" gives observable_mean "$(awk 'BEGIN { printf "%.15g", 1 / 14.07332322000194 }')" 1e-5
ok "whose variance is infinite" grep -q "observable_variance' is infinite" "$err"

for scale in 1e-20 1e12; do
    cyclezeta operator --map lsv --set alpha=0.3 --observable "$scale x^2" --json
    exact=$(json observable_variance.value)
    run --map lsv --set alpha=0.3 --observable "$scale x^2" --lambda-max 1e6
    ok "an observable of size $scale" near "$(json observable_variance.value)" "$exact" "1e-3 * expected"
done

run --map linear --set a=3 --lambda-max 1e6
ok "slope 3" gives diffusion 0.333333333333333333 1e-12
run --map linear --set a=4 --lambda-max 1e7
ok "slope 4" gives diffusion 0.25 1e-5
run --map linear --set a=3.5 --lambda-max 1e7
ok "slope 3.5" gives diffusion 0.25634687213054 1e-5

# As a map of the circle, slope 4 has 4^n - 1 points of period n, and none on a boundary.
run --map linear --set a=4 --length-max 6
ok "the cycles of slope 4" json_is prime_cycles $((3 + 6 + 20 + 60 + 204 + 670))
# The Lucas numbers count the points, those of the boundary cycle 10 among them.
run --formula 'x * (1 + sqrt(5)) / 2' --cell 0,1 --length-max 8
ok "the cycles of the golden mean" json_is prime_cycles $((1 + 1 + 1 + 1 + 2 + 2 + 4 + 5))
# The same grammar, but its boundary cycle 3 turns over at the peak, and so closes on one side only.
run --formula 'min(x, 1 - x) * (1 + sqrt(5)) / 2' --cell 0,1 --lambda-max 1e5
ok "a tent with a periodic peak" gives lyapunov 0.481211825059603447 1e-10
run --formula 2x --cell 0,1 --lambda-max 1e6 --observable 'if(abs(x - 0.3) < 0.001, 1, 0)'
ok "a narrow step in the observable" gives observable_mean 0.002 1e-4
run --map linear --set a=3 --lambda-max 19683
ok "cycles that tie with the cutoff are all left out" json_is n_max 8

run --formula 'x + 2x^2.5' --cell 0,1 --lambda-max 1e4
ok "with a net jump, D is not 0 beyond the transition" json_lacks diffusion.value
run --map pomeau-manneville --set alpha=0.7 --lambda-max 1e4
ok "no cutoff is advised for an infinite D" grep -q "'diffusion'; .*infinite" "$err"
for pole in '1/(x - 0.3)' 'x + 1e-4/(x - 0.7)^2' 'tan(3x)' '1/sqrt(abs(x - 0.25))' '1/(x - 0.5)'; do
    ok "the pole of $pole" refuses pole run --formula 2x --cell 0,1 --lambda-max 1e4 --observable "$pole"
done
for peak in 'log(abs(x - 0.3))' '1/((x - 0.3)^2 + 1e-8)' 'sin(x)^2 + cos(x)^2 - 1'; do
    ok "$peak has none" cyclezeta cycles --formula 2x --cell 0,1 --lambda-max 10 --observable "$peak"
done
ok "a marginal point with a critical one" \
    refuses "critical point and a marginal" run --formula 'if(x < 1/2, x + 2x^2, 1 - 16(x - 3/4)^2)' --cell 0,1 --lambda-max 1e5
ok "a step within rounding of a marginal point" refuses "step within rounding" \
    run --map lsv --observable 'x<1e-20' --lambda-max 1e5
rough=(--map lanford --observable 'x<0.3')
ok "tables for a step in the observable" \
    refuses "not analytic.*use the plain" run "${rough[@]}" --lambda-max 1e5 --kernel portable
ok "such a map past the plain kernel" refuses "lower the cutoff" run "${rough[@]}" --lambda-max "$ENDLESS"

cyclezeta plan --map logistic --lambda-max 1e11 --json && cp "$out" plan.json
run --map logistic --lambda-max 1e11
ok "plan counts a repeller's cycles" near "$(json prime_cycles plan.json)" "$(json prime_cycles)" "0.2 * expected"

finish
