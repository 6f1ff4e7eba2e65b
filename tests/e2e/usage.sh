#!/bin/bash
# Help, version, and the reading of options and numbers.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

cyclezeta --version
ok "--version" grep -qE '^cyclezeta [0-9]+\.[0-9]+' "$out"

helps() {
    cyclezeta --help && grep -q "^  $1 " "$out" &&
        cyclezeta help "$1" && cp "$out" help.txt &&
        cyclezeta "$1" --no-such-option -h && cmp "$out" help.txt &&
        grep -q "^Usage: cyclezeta $1 " "$out" && grep -q "^  cyclezeta $1 " "$out" &&
        lacks '.{81}' "$out"
}
for command in run resum show sweep cycles import simulate operator plan plot; do
    ok "$command has help with examples, within 80 columns" helps "$command"
done

ok "no command" refuses "--help"
ok "a misspelt command" refuses "did you mean 'resum'" resmu run.h5
ok "an unknown command" refuses "unknown command 'frobnicate'.*--help" frobnicate
ok "an option before the command" refuses "command must come before" --alpha 0.7 run
for flag in --lamda-max --lambda_max --lambda -lambda-max --Lambda-max; do
    ok "the misspelt $flag" refuses "did you mean '--lambda-max'" run --alpha 0.7 "$flag" 1e5
done
ok "an unknown option" refuses "no option '--colour'.*run --help" run --colour=red
ok "a missing option" refuses "needs --lambda-max" run --alpha 0.7
ok "a missing file" refuses "needs a file" show
ok "a missing last value" refuses "--lambda-max needs a value" run --alpha 0.7 --lambda-max
ok "an option in place of a value" refuses "--output needs a value" run -o --json
ok "an empty value" refuses "--output needs a value" run -o ""
ok "a value for a flag" refuses "--json takes no value" show run.h5 --json=no
ok "an option given twice" refuses "--alpha is given twice" run --alpha 0.7 --alpha 0.8
ok "a stray argument" refuses "unexpected argument 'b.h5'" show a.h5 b.h5
ok "an unknown kernel" refuses "auto, plain, portable, avx2 or avx512" run --kernel fast
ok "a fractional n'" refuses "whole number" resum run.h5 --n-prime 2.5 --z-prime 0.5
ok "n' without z'" refuses "both or neither" resum run.h5 --n-prime 8

reads_cutoff() {
    cyclezeta cycles --alpha=0.7 "--lambda-max=$1" --json && json_is lambda_max 100.0
}
for number in 100 1e2 1E+2 1d2 10^2 '10**2' 200/2; do
    ok "the number $number" reads_cutoff "$number"
done

printed_once() {
    cyclezeta "$@" && cp "$out" alone.txt && on_ranks 3 "$@" && cmp "$out" alone.txt
}
ok_with MPIRUN "three ranks print the help once" printed_once run --help
ok_with MPIRUN "three ranks print the version once" printed_once --version
ok_with MPIRUN "three ranks list the cycles once" printed_once cycles --alpha 0.7 --lambda-max 100

finish
