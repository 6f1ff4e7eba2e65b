#!/bin/bash
# The transfer-operator check.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

# The expected values are those of tests/data/exact-values.csv.
readonly EXACT_TOLERANCE="1e-12 * expected"

cyclezeta operator --alpha 0.7 --json
ok "the diffusion coefficient" near "$(json diffusion.value)" 0.12696882694119174 "$EXACT_TOLERANCE"
ok "the Lyapunov exponent" near "$(json lyapunov.value)" 0.7868741349570903 "$EXACT_TOLERANCE"
ok "each estimate is complete" json_has {diffusion,lyapunov,mean_return_time}.{value,error,method}
ok "the method is named" json_is mean_return_time.method operator
ok "there is no cutoff" json_lacks lambda_max

cyclezeta operator --alpha 0.7
ok "the summary rounds to the error" \
    grep -E '^diffusion coefficient +0\.12696882694119[0-9]*\([0-9]+\) +operator$' "$out"

cyclezeta operator --alpha 1.5 --json
ok "alpha above 1 does not diffuse" near "$(json diffusion.value)" 0 0
ok "its return time is not finite" json_is mean_return_time.value null
ok "and a warning says why" grep "warning: .*infinite" "$err"

# covers QUANTITY EXPECTED [UNCERTAINTY]: the bar is below 1e-11, and reaches the expected value.
covers() {
    near "$(json "$1.value")" "$2" "$(json "$1.error") + ${3:-0}" &&
        near "$(json "$1.error")" 0 1e-11
}

# agrees_with FILE QUANTITY...
agrees_with() {
    local quantity
    for quantity in "${@:2}"; do
        covers "$quantity" "$(json "$quantity.value" "$1")" "$(json "$quantity.error" "$1")" ||
            return 1
    done
}

# Values given to 15 digits are from a transfer operator in multiple precision.
readonly LAST_DIGIT=5e-16

# The first two are from the tests of Wormell's Poltergeist.jl.
cyclezeta operator --map lanford --observable 'x^2' --json
ok "Lanford's Lyapunov exponent" covers lyapunov 0.657661780006597677541582
ok "its variance of x^2" covers observable_variance 0.360109486199160672898824
ok "its drift" covers drift 0.630929753571457 $LAST_DIGIT
ok "its D about that drift" covers diffusion 0.134534309065191 $LAST_DIGIT
ok "a hyperbolic map has no return time" json_lacks mean_return_time.value

cyclezeta operator --formula '4*x - 1 + 0.2*sin(2*pi*x)' --cell 0,1 --json
ok "the sine map's D" covers diffusion 0.444378525165473 $LAST_DIGIT

# The correlation of x after n steps is (-3)^-n / 12.
cyclezeta operator --formula=-3*x --cell=-0.5,0.5 --observable x --json
ok "falling branches alternate the correlations" covers observable_variance 0.041666666666666667

cyclezeta operator --formula '2*x' --cell 0,1 --observable 'log(x)' --json
ok "panels close in on a singular observable" covers observable_mean -1

cyclezeta operator --formula '5*x*(1-x)' --cell 0,1 --open --json
ok "the logistic escape rate" covers escape_rate 0.552765105426672 $LAST_DIGIT
ok "a repeller does not diffuse" json_lacks diffusion.value
cyclezeta operator --map continued-fraction --json
ok "the dimension of Jenkinson and Pollicott" covers dimension 0.531280506277205141624

# The natural measure takes the branches independently, with probabilities 2/3 and 1/3.
cyclezeta operator --formula 'if(x<0.6, 2*x, 4*x-3)' --cell 0,1 --open \
    --observable 'if(x<0.6, 0, 1)' --json
ok "a two-scale repeller's Lyapunov exponent is 4/3 ln 2" covers lyapunov 0.92419624074659375
ok "its observable has the variance of a coin" covers observable_variance 0.22222222222222222

cyclezeta operator --formula 'if(x<0.5, x/(1-x), (1-x)/x)' --cell 0,1 --open --json
ok "the Farey map has no hole, and dimension 1" covers dimension 1
ok "nothing escapes a marginal point at a rate" json_is escape_rate.value 0.0

cyclezeta operator --map lsv --set alpha=0.95 --observable x --json
ok "the Liverani-Saussol-Vaienti Lyapunov exponent" covers lyapunov 0.14206363537040764
ok "its return time" covers mean_return_time 14.073323220001940
ok "its infinite variance is left out" json_lacks observable_variance.value
ok "with a warning" grep "warning: .*variance.*infinite" "$err"

# Close to alpha = 1/2 most of the variance comes from the deepest part of the tail.
cyclezeta operator --map lsv --set alpha=0.45 --observable x --json && cp "$out" lsv.json
x='(2*(1-u)/(2-u))'
left="($x*(1+(2*$x)^0.45))"
right="(2*$x-1)"
bent="if(u>2/3, 1-$left/(2-$left), 1-$right/(2-$right))"
cyclezeta operator --formula "${bent//u/x}" --cell 0,1 --observable "${x//u/x}" --json
ok "a bent and reflected coordinate changes nothing" \
    agrees_with lsv.json lyapunov observable_mean mean_return_time
ok "nor the variance, to the accuracy of its longer fit" \
    near "$(json observable_variance.value)" "$(json observable_variance.value lsv.json)" \
    "$(json observable_variance.error)"

cyclezeta operator --formula '2 + x + 2*(x-0.3)*abs(2*(x-0.3))^0.7' --cell=-0.2,0.8 --json
ok "a marginal point off 0 that jumps with the drift keeps D" covers diffusion 0.12696882694119174
ok "and sets the drift" covers drift 2

# The steps f(x) - x sum to a bounded amount.
two_points='if(x<0.5, x*(2*x)^0.3, (x-1)*(2-2*x)^0.8)'
cyclezeta operator --formula "x + $two_points" --cell 0,1 --observable "$two_points" --json
ok "with two different marginal points, a coboundary has no mean" covers observable_mean 0
ok "and no variance" covers observable_variance 0

cyclezeta operator --formula 'x + x^2.5' --cell 0,1 --observable 'x + 1' --json
ok "for gamma < 1 the mean is the marginal point's value" covers observable_mean 1
ok "and one-sided jumps have no D" json_lacks diffusion.value

# The doubling map keeps lengths, and its digits are independent.
cyclezeta operator --formula 2x --cell 0,1 --observable 'abs(x-0.3)' --json
ok "an observable with a kink" covers observable_mean 0.29
cyclezeta operator --formula 2x --cell 0,1 --observable '0.3<x<0.301' --json
ok "a narrow step" covers observable_mean 0.001 1e-16
cyclezeta operator --formula 2x --cell 0,1 --observable 'x<1/4' --json
ok "the variance of a step" covers observable_variance 0.3125

# From other transfer operators, at two resolutions. The last digit is uncertain.
while read -r cell diffusion lyapunov tolerance formula; do
    cyclezeta operator --formula "$formula" --cell "$cell" --json
    ok "D of $formula" covers diffusion "$diffusion" "$tolerance"
    ok "and its Lyapunov exponent" covers lyapunov "$lyapunov" "10 * $tolerance"
done <<'END'
-0.5,0.5 0.25634687213054 1.25276296849537 1e-14 3.5x
0,1 0.026642041153189 0.62880636990454 1e-14 1.9x+0.3+0.05sin(2pi*x)
-0.5,0.5 0.0804828663 0.912707077 1e-10 x(1+1.7|2x|^0.4)
-0.5,0.5 0.145603254 0.99926650 1e-9 x(1+2.6|2x|^0.7)
-0.5,0.5 0.09015479 0.5806723 1e-8 x(1+3.3|2x|^0.9)
0,1 0.2960138 1.358520 1e-7 if(x<1/2,x+5x^1.5,x-5(1-x)^1.5)
0,1 0.1802341 0.936256 3e-7 if(x<1/2,x+6x^1.8,x-6(1-x)^1.8)
END

# Words with no 00 are counted by the golden mean.
cyclezeta operator --formula 'if(x<1/4, 9, mod(2x,1))' --cell 0,1 --open --json
ok "a hole that prunes: the escape rate" covers escape_rate 0.21193535550034182
ok "and the dimension" covers dimension 0.69424191363061730
cyclezeta operator --formula 'if(x<0.5, 3x, 1.45(1-x))' --cell 0,1 --open --json
ok "the part of a repeller that escapes slowest" covers escape_rate 0.37156355643248 1e-14
ok "need not be the one that has its dimension" covers dimension 0.54363279557241 3e-12

cyclezeta operator --formula '1.05 min(x, 1-x)' --cell 0,1 --json
ok "a weak slope, with eight bands" covers lyapunov 0.04879016416943205
cyclezeta operator --formula 'x(1+1e-5+2|2x|^0.7)' --cell -0.5,0.5 --json
ok "a nearly marginal point" covers diffusion 0.12753683609883 2e-9
cyclezeta operator --formula 'x+1e-4+x^2' --cell 0,1 --json
ok "a narrow channel" covers diffusion 0.32870074939262 6e-12
cyclezeta operator --map lsv --set alpha=0.7 --observable 'x<1e-5' --json
ok "a step that is thousands of steps deep" covers observable_mean 0.021106032092446 1.2e-8

# Close to the marginal point the density is a power, and so the time spent there.
cyclezeta operator --map lsv --set alpha=0.9 --observable 'x<1e-9' --json && cp "$out" deep.json
cyclezeta operator --map lsv --set alpha=0.9 --observable 'x<1e-14' --json
ok "steps too deep to reach one by one scale with that power" near "$(json observable_mean.value deep.json)" \
    "$(awk "BEGIN { printf \"%.17g\", sqrt(10) * $(json observable_mean.value) }")" 1e-8

cyclezeta operator --formula '1 - 2*abs(x)^0.7' --cell=-1,1 --json && cp "$out" cusp.json
cyclezeta simulate --formula '1 - 2*abs(x)^0.7' --cell=-1,1 --trajectories 500 --json
ok "a cusp's Lyapunov exponent agrees with a simulation" \
    near "$(json lyapunov.value cusp.json)" "$(json lyapunov.value)" "3 * $(json lyapunov.error)"

ok "a critical orbit that does not end is refused" refuses "spike" operator --map climbing-sine
ok "a negative alpha is refused" refuses alpha operator --alpha=-1
ok "so is a missing map" refuses --alpha operator

finish
