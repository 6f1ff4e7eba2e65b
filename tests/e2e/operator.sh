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
ok "there is no cutoff" not json_has lambda_max

cyclezeta operator --alpha 0.7
ok "the summary rounds to the error" \
    grep -E '^diffusion coefficient +0\.12696882694119[0-9]*\([0-9]+\) +operator$' "$out"

cyclezeta operator --alpha 1.5 --json
ok "alpha above 1 does not diffuse" near "$(json diffusion.value)" 0 0
ok "its return time is not finite" json_is mean_return_time.value null
ok "and a warning says why" grep "warning: .*infinite" "$err"

ok "a negative alpha is refused" refuses alpha operator --alpha=-1
ok "so is a missing map" refuses --alpha operator

finish
