#!/bin/bash
# Maps that do not expand at every step: weak slopes, critical points, cusps, marginal cycles and
# endless branches.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# checked QUANTITY TRUTH [TOLERANCE]: the operator's value, beside the run's.
checked() {
    near "$(json "check.$1.value")" "$2" "${3:-1e-10}"
}

# both QUANTITY TRUTH BAR [TOLERANCE]
both() {
    sharp "$1" "$2" "$3" && checked "$1" "$2" "${4:-}"
}

run() {
    cyclezeta run "$@" --json
}

run --formula '2x + 0.17 sin(2 pi x)' --cell 0,1 --lambda-max 1e7
ok "a slope under 1: the Lyapunov exponent" both lyapunov 0.67276272086 1e-6
ok "and D" both diffusion 0.06049079015 1e-5
run --formula '3x + 0.3221 sin(2 pi x) + 0.4453' --cell 0,1 --lambda-max 1e7
ok "a branch that is weak far from its steep fixed point" both lyapunov 1.0342611 1e-4 1e-6
run --formula 'if(x < 0, 1 + 0.8x, 1 - 2x)' --cell -1,1 --lambda-max 1e6
ok "a skew tent" both lyapunov 0.391058832917076 1e-3
run --map logistic --set r=4.1 --lambda-max 1e6
ok "the repeller just above 4" near "$(json escape_rate.value)" 0.1354747 1e-7
ok "and its dimension" near "$(json dimension.value)" 0.8330592 1e-7
run --map logistic --set r=4.0001 --lambda-max 1e5 --kernel portable
ok "the tuned kernel takes a slope of 0.04" both escape_rate 0.0032555740978 1e-7

run --map logistic --set r=4 --observable x --lambda-max 1e6
ok "the logistic map at 4 is unfolded" json_is map.recast unfolded
ok "and has the tent's exponent" both lyapunov 0.693147180559945 1e-10
ok "the mean 1/2" both observable_mean 0.5 1e-9
ok "and the variance 1/8" both observable_variance 0.125 1e-9
run --map chebyshev --lambda-max 1e5
ok "Chebyshev's map" both lyapunov 1.09861228866811 1e-10
run --map logistic --set r=3.678573510428322 --lambda-max 1e5
ok "a critical orbit that ends on a cycle" honest lyapunov 0.342175 6e-6
ok "leaves nothing unproved" json_lacks warnings.0
run --map logistic --set r=3.9 --lambda-max 3e4 -o folded.h5
ok "any other critical orbit" honest lyapunov 0.496036 2e-5
ok "is close" near "$(json lyapunov.value)" 0.496036 3e-3
ok "but proves nothing" json_is warning_kinds.0 unproved
run --map climbing-sine --lambda-max 2e4
ok "the climbing sine map diffuses" near "$(json diffusion.value)" 0.176 0.02

# The 2-cycle has the stability 4 + 2r - r^2.
run --map logistic --set r=3.2 --lambda-max 1e4
ok "a window has its stable cycle's exponent" sharp lyapunov "$(awk 'BEGIN { printf "%.15f", log(0.16) / 2 }')" 1e-9
ok "and names the cycle" grep -q 'stable cycle of period 2' "$err"
run --map logistic --set r=3.602 --lambda-max 1e4
ok "even a long one" grep -q 'stable cycle of period 88' "$err"
run --map logistic --set r=3.56994567187 --lambda-max 1e4
ok "the edge of chaos is unresolved" json_is lyapunov.error null
cyclezeta sweep --map logistic --vary r=2,3.83,3.9 --lambda-max 1e3 -o windows.h5
ok "a sweep goes on past a window" grep -q '^3.83,-0.3696737281' "$out"
cyclezeta show windows.h5 --json
ok "and past a cycle that has no exponent" json_is complete true

# words FILE AWK-CONDITION: the cycles that meet it, each by its length and stability.
words() {
    awk -F, "NR > 1 && $2"' { printf "%d %.5g\n", $2, $3 }' "$1" | sort
}
same_short_cycles() {
    cyclezeta cycles "${@:2}" --length-max "$1" && cp "$out" by-length.csv &&
        cyclezeta cycles "${@:2}" --lambda-max 300 && words "$out" "\$2 <= $1" >found &&
        [[ -s found ]] && words by-length.csv "\$3 * \$3 < 9e4" | diff - found
}
for r in 3.6 3.7 3.8 3.828 3.95; do
    ok "at r = $r the search by stability finds what that by length does" same_short_cycles 16 --map logistic --set "r=$r"
done
cyclezeta cycles --map logistic --set r=4 --length-max 8
ok "at 4 there are as many cycles as necklaces" test "$(wc -l <"$out")" = 72

run --map lorenz --lambda-max 1e6
ok "a Lorenz map" both lyapunov 0.620228894 1e-3 1e-8
run --map thaler --lambda-max 1e7
ok "Thaler's map" both lyapunov 0.571077755616884 1e-4
run --map cusp --observable x --lambda-max 1e7 -o cusp.h5
ok "the cusp map" both lyapunov 0.5 1e-5
ok "has the density (1 - x) / 2" both observable_mean -0.333333333333333 1e-5
cyclezeta show cusp.h5 --json
ok "and its file keeps both exponents" test "$(json map.marginal.0.exponent) $(json map.marginal.0.cusp)" = "1.0 1.0"
run --map pikovsky --observable 'x^2' --lambda-max 1e6
ok "Pikovsky's map keeps the uniform density" both observable_mean 0.333333333333333 1e-3

# Reflecting an odd map leaves the sizes of its slopes along every orbit as they were.
cyclezeta operator --formula 'x(1 + |2x|^0.5)' --cell -0.5,0.5 --json
upright=$(json lyapunov.value)
run --formula '-x(1 + |2x|^0.5)' --cell -0.5,0.5 --lambda-max 1e6
ok "slope -1 takes two steps at a time" json_is map.iterate 2
ok "but gives the exponent of one" both lyapunov "$upright" 1e-3 1e-9
swapping=(--formula 'if(x < 1/2, 1 - x(1 + sqrt(2x)), (1 - x)(1 + sqrt(2 - 2x)))' --cell '0,1')
cyclezeta operator --formula 'if(x < 1/2, x(1 + sqrt(2x)), 1 - (1 - x)(1 + sqrt(2 - 2x)))' --cell 0,1 --json
upright=$(json lyapunov.value)
run "${swapping[@]}" --lambda-max 1e6 --no-check
ok "so does a marginal cycle" sharp lyapunov "$upright" 1e-3
cyclezeta cycles "${swapping[@]}" --length-max 5
ok "which alone is not listed" test "$(wc -l <"$out")" = 14
ok "nor by stability" same_short_cycles 12 "${swapping[@]}"

run --map gauss --observable x --lambda-max 1e7 -o gauss.h5
ok "Gauss's map" both lyapunov 2.373138220831251 1e-5
ok "has Gauss's density" both observable_mean 0.442695040888963 1e-6
# For N/x the density is in proportion to 1 / (N + x).
run --map gauss --set N=2 --observable 'sqrt(x)' --lambda-max 1e6
ok "so have its kin" both observable_mean "$(awk 'BEGIN { s = sqrt(2); printf "%.15f", (2 - 2 * s * atan2(1, s)) / log(1.5) }')" 1e-4
run --formula '1/x - floor(1/x + 1/2)' --cell -0.5,0.5 --lambda-max 1e6
ok "nearest-integer fractions have a pole inside" both lyapunov 3.41831597061124 1e-3
cyclezeta cycles --formula 'frac(1/x)' --cell 0,1 --lambda-max 40
ok "its cycles are continued fractions" grep -q '^1\.2,2,13\.92820323027.*,0\.7320508075688' "$out"
ok "no length bounds them" refuses "endless" run --map gauss --length-max 4
ok "jumps without bound are refused" refuses "1/x mod 1" run --formula 1/x --cell 0,1 --lambda-max 1e6
cyclezeta simulate --map gauss --trajectories 300 --steps 1e3 --json
ok "a simulation follows the map itself" honest lyapunov 2.373138220831251
cyclezeta simulate --formula '-log(x) mod 1' --cell 0,1 --trajectories 300 --steps 1e3 --json
ok "even one that the cycles refuse" grep -q 'the cycle methods refuse this map' "$err"

for map in gauss cusp chebyshev climbing-sine; do
    cyclezeta plan --map "$map" --lambda-max 1e6 --json
    ok "$map is planned" json_has lambda_max
done
ok "and such maps are drawn" cyclezeta plot gauss.h5 cusp.h5 folded.h5 windows.h5 -o figures

cyclezeta run --formula 'sign(x)(1.55|x|^0.469+0.238|x|-1)' --cell -1,1 --lambda-max 1e5 --json
ok "a weak slope that ends in a cusp is no laminar region" sharp lyapunov "$(json check.lyapunov.value)" 0.01

finish
