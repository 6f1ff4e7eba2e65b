#!/bin/bash
# Direct simulation.
exact_values=$(realpath "$(dirname "$0")/../data/exact-values.csv")
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

IFS=, read -r _ diffusion lyapunov < <(grep '^0\.3,' "$exact_values")

# within_errors QUANTITY EXPECTED
within_errors() {
    near "$(json "$1.value")" "$2" "3 * $(json "$1.error")"
}

cyclezeta simulate --alpha 0.3 --steps 1000 --burn-in 200 --json
ok "D agrees with the exact value" within_errors diffusion "$diffusion"
ok "so does the Lyapunov exponent" within_errors lyapunov "$lyapunov"
ok "the error of D is that of a normal sample's variance" \
    near "$(json diffusion.error)" "$(awk "BEGIN { print $diffusion * sqrt(2 / 10000) }")" \
    "0.1 * expected"
ok "the method is named" json_is diffusion.method simulation
ok "there is nothing to warn of" json_lacks warnings.0
ok "the trend ends with the result" \
    json_is simulation.by_steps.6.diffusion.value "$(json methods.simulation.diffusion.value)"

cyclezeta simulate --alpha 1 --trajectories 3000 --steps 3000 --burn-in 0 --json
ok "alpha = 1 shows a spurious D" near "$(json diffusion.value)" 0.065 0.008
ok "with a warning that the truth is 0" grep "warning: .*exactly 0.*spurious" "$err"
ok "and one that it still changes" grep "warning: 'lyapunov' still changes" "$err"

short=(--trajectories 2000 --steps 500 --burn-in 50 --json)
cyclezeta operator --map lanford --observable 'x^2' --json && cp "$out" "$scratch/lanford.json"
cyclezeta simulate --map lanford --observable 'x^2' "${short[@]}"
for quantity in diffusion lyapunov drift observable_mean observable_variance; do
    ok "Lanford's $quantity agrees with the operator" \
        within_errors $quantity "$(json $quantity.value "$scratch/lanford.json")"
done
ok "a hyperbolic map has no warning about gamma" lacks gamma "$err"

cyclezeta simulate --formula '3.5*x' --cell=-0.5,0.5 "${short[@]}"
ok "a pruned map diffuses as it should" within_errors diffusion 0.25634687213054
ok "and being symmetric has no drift" json_lacks drift.value

cyclezeta simulate --map lsv --set alpha=0.6 --observable x "${short[@]}"
ok "a map that never jumps has no D" json_lacks diffusion.value
ok "an infinite variance is warned of" grep "warning: .*variance has no finite limit" "$err"
ok "an open map is refused" refuses escape simulate --formula '5*x*(1-x)' --cell 0,1 --open

small=(simulate --alpha 0.9 --trajectories 5000 --steps 100 --burn-in 10)
results=({diffusion,lyapunov}.{value,error} simulation.by_steps.0.{diffusion,lyapunov}.value)
cyclezeta "${small[@]}" --seed 7 --json -o one.h5
cp "$out" "$scratch/one.json"
ok "the bias near alpha = 1 is warned of" grep "warning: .*below 2.*bias" "$err"

same_on_ranks() {
    on_ranks "$1" "${small[@]}" --seed 7 --json && same_json "$scratch/one.json" "${results[@]}"
}
ok_with MPIRUN "three ranks give the same bits" same_on_ranks 3
cyclezeta "${small[@]}" --seed 8 --json
ok "another seed does not" other_json "$scratch/one.json" diffusion.value

cyclezeta show one.h5 --json
ok "show gives what was stored" same_json "$scratch/one.json" "${results[@]}" warnings.0 \
    simulation.{trajectories,steps,burn_in,seed}
cyclezeta show one.h5
ok "and prints the trend" grep -E '^ +25 +0\.[0-9]+\([0-9]+\) +0\.[0-9]+\([0-9]+\)$' "$out"
ok_with PYTHON "h5py reads the trend" python_script <<'END'
import h5py
with h5py.File("one.h5") as file:
    assert list(file["simulation/steps"]) == [12, 25, 50, 100]
    assert file["simulation"].attrs["seed"] == 7
    assert file["simulation/lyapunov/value"][-1] == file["results/lyapunov"].attrs["value"]
END

ok "resum refuses the file" refuses "is a simulation" resum one.h5
ok "so does merge" refuses "is a simulation" merge one.h5 -o merged.h5
ok "and a resumed run" refuses "is a simulation" run --alpha 0.9 --lambda-max 1e5 -o one.h5 --resume
ok "an existing file is refused at once" refuses --force simulate --alpha 0.3 --steps 1e9 -o one.h5
ok "so are too few trajectories" refuses trajectories simulate --alpha 0.3 --trajectories 1
ok "and a negative burn-in" refuses burn-in simulate --alpha 0.3 --burn-in=-1
ok_with MPIRUN "ranks refuse with one message" ranks_refuse steps simulate --alpha 0.3 --steps 0
ok "nothing else was written" directory_holds one.h5

finish
