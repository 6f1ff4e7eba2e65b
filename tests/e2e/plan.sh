#!/bin/bash
# plan, against the runs that it predicts. Its times are not checked, since they depend on the load.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

count_tolerance="0.02 * expected"

# at_most VALUE LIMIT
at_most() {
    near "$1" 0 "$2"
}

cyclezeta run --alpha 0.7 --lambda-max 5e8 --json
cp "$out" run.json
cyclezeta plan --alpha 0.7 --lambda-max 5e8 --ranks 2 --json
for count in prime_cycles pseudocycles n_max; do
    ok "$count is predicted beyond the trial" \
        near "$(json $count)" "$(json $count run.json)" "$count_tolerance"
done
ok "the plan has times, memory and accuracy" json_has seconds.{setup,search,post,total} \
    bytes_per_rank relative_error.{diffusion,lyapunov} ranks kernel

cyclezeta plan --alpha 0.7 --lambda-max 1e16 --ranks 1000000 --json
primes_below_1e16=279238341033925 # of the integers, which follow the same law
ok "the highest cutoff is planned" \
    near "$(json prime_cycles)" $primes_below_1e16 "$count_tolerance"
ok "a job too large for the machine is flagged" grep "warning: .*more memory" "$err"

cyclezeta plan --alpha 0.5 --digits 3 --json
cutoff=$(json lambda_max)
ok "the suggested cutoff is round" grep -E '^[125]0*(\.0)?$' <<<"$cutoff"
cyclezeta run --alpha 0.5 --lambda-max "$cutoff" --json
for quantity in diffusion lyapunov; do
    ok "a run to it has the digits of $quantity" \
        at_most "$(json $quantity.error)" "1e-3 * $(json $quantity.value)"
done

cyclezeta plan --alpha 0.7 --lambda-max 1e5 --kernel plain
ok "the plan prints for people too" grep -E '^prime cycles +about 9.52e\+03$' "$out"

ok "too many digits" refuses "out of reach" plan --alpha 0.7 --digits 15
ok "no digits" refuses "1 or more" plan --alpha 0.7 --digits 0
ok "no goal" refuses "exactly one" plan --alpha 0.7
ok "two goals" refuses "exactly one" plan --alpha 0.7 --digits 4 --lambda-max 1e6
ok "no ranks" refuses "1 or more ranks" plan --alpha 0.7 --lambda-max 1e6 --ranks 0
ok "too low a cutoff" refuses "too few cycles" plan --alpha 0.7 --lambda-max 10
ok "too high a cutoff" refuses "at most 1e\+16" plan --alpha 0.7 --lambda-max 1e17
ok "too high for the plain kernel" refuses "at most 1e\+11" \
    plan --alpha 0.7 --lambda-max 1e12 --kernel plain
ok "a stable cycle" refuses "nothing to plan" plan --map logistic --set r=3.2 --lambda-max 1e6
cyclezeta plan --alpha 1.25 --lambda-max 1e6 --json
ok "past the transition it is K that is planned for" near "$(json relative_error.anomalous_diffusion)" 1e-4 1e-4

finish
