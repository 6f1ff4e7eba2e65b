#!/bin/bash
# The programs in examples/, with small settings.
examples=$(realpath "$(dirname "$0")/../../examples")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"
export CYCLEZETA

ok "the paper is redone" capture "$examples/paper" --lambda-max 1e6 --points 3 --format svg "my paper"
cp "$out" table.txt

# cell ROW COLUMN: counted from the right, and without its error.
cell() {
    grep "^$1" table.txt | awk -v back="$2" '{ sub(/\(.*/, "", $(NF - back)); print $(NF - back) }'
}
ok "its n_max is the paper's" near "$(cell n_max 1)" 81 0
ok "its D at length 10 is the paper's" near "$(cell 'D.*length 10' 1)" 0.1262 0.0003
ok "its D at 1e5 is the paper's" near "$(cell 'D, alpha 0.7, *cutoff' 1)" 0.1267 0.0003
ok "its best D is near the exact one" near "$(cell 'D, alpha 0.7, *cutoff' 0)" 0.12696883 5e-5
ok "and so at alpha = 0.99" near "$(cell 'D, alpha 0.99' 0)" 0.00677012 1e-5

eight_figures() {
    local number=0 words
    for words in 'f(x)' 'greatest length' smoothed chosen simulation 'α = 0.99' diffusion Lyapunov; do
        grep -qF "$words" "my paper/figure-$((++number)).svg" || return 1
    done
}
ok_with GNUPLOT "there are eight figures, in the paper's order" eight_figures

keeps_results() {
    capture "$examples/paper" "my paper"
    exited_with 2 && grep -q -- --force "$err"
}
ok "a second call replaces nothing" keeps_results

reads_output() {
    local run="my paper/runs/small-0.7"
    capture "$PYTHON" "$examples/read_output.py" "$run.h5" run.png && grep -q PNG run.png &&
        near "$(awk '$1 == "scan" && $2 == "diffusion" { print $3 }' "$out")" \
            "$(json methods.scan.diffusion.value "$run.json")" 0
}
export MPLCONFIGDIR=$scratch
if [[ -n ${PYTHON:-} ]] && "$PYTHON" -c 'import matplotlib' 2>/dev/null; then
    ok "read_output.py prints the stored estimates and draws" reads_output
else
    skip "read_output.py" "there is no Python with h5py and matplotlib"
fi

ok "the linear map's slope is swept" capture "$examples/fractal-diffusion" --points 9 --format svg "my curve"
cp "$out" slopes.txt

# exact_at SLOPE D WIDEST: the table has that D, within an error bar that is no wider than WIDEST.
exact_at() {
    local value bar exact
    read -r _ value bar exact < <(grep "^$1 " slopes.txt)
    near "$value" "$2" "$bar + 1e-14" && near "$bar" 0 "$3" && near "$exact" "$2" 1e-14
}
ok "D is 0 at slope 2" exact_at 2 0 1e-11
ok "D is 1/3 at slope 3" exact_at 3 0.333333333333333 1e-12
ok "D is 1/4 at slope 4" exact_at 4 0.25 2e-3
ok "D is 1 at slope 5" exact_at 5 1 1e-12
ok "D is 5/6 at slope 6" exact_at 6 0.833333333333333 2e-2
ok_with GNUPLOT "the curve is drawn" grep -q 'diffusion coefficient' "my curve/linear-sweep-diffusion.svg"

ok "the intermittent map's amplitude is swept" \
    capture "$examples/amplitude" --points 30 --lambda-max 1e6 --format svg "my amplitudes"
read -r _ value bar < <(grep '^2.0 ' "$out")
ok "at 2 it is the paper's map" near "${value:-}" 0.12696882694 "${bar:-0}"
ok_with GNUPLOT "and it is drawn" test -s "my amplitudes/amplitude-sweep-diffusion.svg"

ok "the logistic map is swept" capture "$examples/logistic" --points 44 --lambda-max 1e3 --format svg
ok "through its window of period 3" grep -q '^3.8300 *-0.3696737281' "$out"
ok_with GNUPLOT "and drawn" test -s logistic/logistic-sweep-lyapunov.svg

finish
