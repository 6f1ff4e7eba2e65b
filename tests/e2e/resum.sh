#!/bin/bash
# The commands that read a file: resum and show.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

results=(prime_cycles pseudocycles n_max n_exact lambda_max {diffusion,lyapunov}.{value,error})

cyclezeta run --alpha 0.7 --lambda-max 1e6 -o 0.7.h5 --json
cp "$out" run.json
cp 0.7.h5 before.h5
cyclezeta run --alpha 0.99 --lambda-max 1e5 -o 0.99.h5

cyclezeta resum 0.7.h5 --json
ok "resum repeats the run's results" same_json run.json "${results[@]}"
ok "and times the post-pass alone" test "$(json seconds.search)" = 0.0 -a "$(json seconds.post)" != 0.0
cyclezeta show 0.7.h5 --json
ok "show gives the run's results" same_json run.json "${results[@]}" seconds.search
ok "show says that the file is complete" json_is complete true
ok "show gives the ladder and the provenance" json_has ladder.0.{lambda_max,prime_cycles} \
    provenance.{version,compiler,hdf5_version,gsl_version,kernel,command_line,date,ranks}
cyclezeta show 0.7.h5
ok "show prints for people too" grep -qE '^prime cycles +78522$' "$out"

cyclezeta resum 0.7.h5 --lambda-max 1e5 --json
ok "a lower cutoff has its own counts" \
    test "$(json lambda_max) $(json prime_cycles) $(json n_max)" = "100000.0 9523 81"
cp "$out" lower.json
cyclezeta run --alpha 0.7 --lambda-max 3e5 --json
cp "$out" between.json
cyclezeta resum 0.7.h5 --lambda-max 3e5 --json
ok "a cutoff off the ladder gives the headline of a run to it" \
    near "$(json diffusion.value)" "$(json diffusion.value between.json)" "1e-10 * expected"
ok "with the scan of the rung below" same_json lower.json methods.scan.diffusion.{value,error}
ok "and warns of that" grep "warning: .*300000.*100000" "$err"
ok "a cutoff above the file's is refused" refuses above resum 0.7.h5 --lambda-max 1e7

# The expected points come from an independent implementation of the double resummation, applied
# to the smoothed coefficients of a plain Newton search.
readonly POINT_TOLERANCE="1e-8 * expected"

# point ALPHA N Z DIFFUSION LYAPUNOV [OPTION...]
point() {
    cyclezeta resum "$1.h5" --lambda-max 1e5 --n-prime "$2" --z-prime "$3" --json "${@:6}" &&
        json_is methods.scan.diffusion.n_prime "$2" &&
        near "$(json diffusion.value)" "$4" "$POINT_TOLERANCE" &&
        near "$(json methods.scan.diffusion.value)" "$4" "$POINT_TOLERANCE" &&
        near "$(json methods.scan.lyapunov.value)" "$5" "$POINT_TOLERANCE"
}
ok "alpha = 0.7 at (8, 0.5)" point 0.7 8 0.5 0.126684178629 0.783501767891
ok "alpha = 0.7 at (6, 0.7)" point 0.7 6 0.7 0.126386670667 0.781441079649
ok "alpha = 0.99 at (8, 0.5)" point 0.99 8 0.5 0.00660094600187 0.0491282552308
ok "--gamma 1/alpha changes nothing" point 0.7 8 0.5 0.126684178629 0.783501767891 --gamma 1/0.7
cyclezeta resum 0.7.h5 --lambda-max 1e5 --n-prime 8 --z-prime 0.5 --json --gamma 1.25
ok "another --gamma does" far "$(json diffusion.value)" 0.126684178629 "$POINT_TOLERANCE"
ok "and is reported" json_is gamma.value 1.25
ok "z' = 1 is refused" refuses "z'|z-prime" resum 0.7.h5 --n-prime 8 --z-prime 1
ok "the file is unchanged" cmp 0.7.h5 before.h5

name=$'-it\'s a "run" \\ $HOME\tα.h5'
replays() {
    cyclezeta run --alpha 0.7 --lambda-max 10^4 -o "$name" && cyclezeta show --json -- "$name" &&
        python_script "$out" "$name" <<'END'
import json, shlex, sys
line = json.load(open(sys.argv[1], encoding="utf-8"))["provenance"]["command_line"]
assert shlex.split(line)[1:] == ["run", "--alpha", "0.7", "--lambda-max", "10^4", "-o", sys.argv[2]]
END
}
ok_with PYTHON "the stored command line reads back as the same words" replays

finish
