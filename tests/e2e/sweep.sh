#!/bin/bash
# Sweeps: their table and file, stops, shards and the slope at the transition.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

job=(--vary alpha=0.8:1.1:7 --lambda-max 1e6)

# cell ALPHA COLUMN, of whole.csv
cell() {
    awk -F, -v alpha="$1" -v column="$2" '$1 == alpha { print $column }' whole.csv
}

gives_whole() {
    "$@" && cmp whole.csv "$out" && diff <(grep slope whole.err) <(grep slope "$err")
}

ok "a sweep goes through the transition" cyclezeta sweep "${job[@]}" -o whole.h5
cp "$out" whole.csv && cp "$err" whole.err
ok "and leaves one file" directory_holds whole.csv whole.err whole.h5
ok "a range gives the values that one would type" \
    test "$(cut -d, -f1 whole.csv | xargs)" = "alpha 0.8 0.85 0.9 0.95 1 1.05 1.1"
ok "the averages vanish from 1 on" grep -q ^1,0,0,theory,0,0,theory, whole.csv
ok "which is said once" test "$(grep -c 'warning: for alpha = 1, 1.05, 1.1 ' whole.err)" = 1
cyclezeta run --alpha 0.9 --lambda-max 1e6 --json && cp "$out" run.json
ok "a row has the digits of a run" json_is diffusion.value "$(cell 0.9 2)"
ok "and its error" json_is lyapunov.error "$(cell 0.9 6)"
ok "--alpha names the same map" gives_whole cyclezeta sweep --alpha 0.7 "${job[@]}"
ok_with MPIRUN "three ranks give the same" gives_whole on_ranks 3 sweep "${job[@]}" -o ranks.h5

ok "show describes the file" cyclezeta show whole.h5
ok "with its slopes" grep -q 'lyapunov reaches 0 at alpha = 1 ' "$out"
cyclezeta show whole.h5 --json && cp "$out" whole.json
ok "the file has each value's counts" json_is points.2.prime_cycles "$(json prime_cycles run.json)"
ok_with PYTHON "and reads in h5py" python_script <<'END'
import h5py, numpy
table = numpy.genfromtxt("whole.csv", delimiter=",", names=True)
sweep = h5py.File("whole.h5")["sweep"]
assert sweep.attrs["parameter"] == b"alpha" and (sweep["value"][:] == table["alpha"]).all()
assert (sweep["diffusion/value"][:] == table["diffusion"]).all()
assert sweep["transition/lyapunov"].attrs["slope"] < 0
END

# At 1e-7 from the transition, the operator's value over the distance is the slope to six digits.
cyclezeta operator --alpha 0.9999999 --json && cp "$out" operator.json
cyclezeta sweep --vary alpha=0.99,0.9,0.95,0.85 --lambda-max 3e7 --json && cp "$out" close.json
for quantity in diffusion lyapunov; do
    exact=$(awk -v value="$(json $quantity.value operator.json)" 'BEGIN { print -value * 1e7 }')
    for file in whole.json close.json; do
        ok "the bar of the $quantity slope in $file covers the operator's" \
            near "$(json transition.$quantity.slope $file)" "$exact" \
            "$(json transition.$quantity.error $file)"
    done
    ok "and is small" near "$(json transition.$quantity.error close.json)" 0 "0.003 * $exact"
done
ok "the transition is found beyond the last value" near "$(json transition.value)" 1 1e-14
cyclezeta sweep --vary alpha=0.5,0.6,0.7 --lambda-max 1e4 --json
ok "a distant sweep has its points" json_has points.2.diffusion.value
ok "but no slope" json_lacks transition.value

cyclezeta sweep "${job[@]}" -o stopped.h5 --time-limit 0.001s
ok "the time limit stops a sweep" failed_with 75 'stopped at alpha = 0.8'
ok "within a value, which is saved" test -s stopped.h5.value-0
ok "it resumes to the same table" gives_whole cyclezeta sweep "${job[@]}" -o stopped.h5 --resume
ok "and removes the side file" test ! -e stopped.h5.value-0
ok "a complete one is only printed" gives_whole cyclezeta sweep "${job[@]}" -o stopped.h5 --resume

"$CYCLEZETA" sweep --map logistic --vary r=3.2,4 --lambda-max "$ENDLESS" -o signal.h5 --checkpoint-every 0.1s \
    >signal.csv 2>"$err" &
while [[ ! -e signal.h5.value-1 ]] && kill -0 $!; do sleep 0.05; done
kill -TERM $!
wait $!
ended $? "the sweep"
ok "a signal stops a sweep" exited_with 75
ok "which prints the values done" test "$(cut -d, -f1 signal.csv | xargs)" = "r 3.2"
cyclezeta show signal.h5 --json
ok "and has them in its file" json_is sweep.values_done 1

for shard in 0 1 2; do
    cyclezeta sweep "${job[@]}" --shard $shard/3 -o part$shard.h5
done
ok "a shard does every third value" test "$(cut -d, -f1 "$out" | xargs)" = "alpha 0.9 1.05"
ok "shards merge in any order" gives_whole cyclezeta merge part2.h5 part0.h5 part1.h5 -o merged.h5
ok "with the same warnings" diff <(grep warning whole.err) <(grep warning "$err")
ok "a missing shard is named" refuses 'missing shard 1/3' merge part0.h5 part2.h5
ok "and a repeated one" refuses 'repeated' merge part0.h5 part0.h5
ok "and an unfinished one" refuses 'not finished .1 of 2' merge signal.h5
ok "and another sweep" refuses 'varies r' merge part0.h5 signal.h5

cyclezeta run --alpha 0.8 --lambda-max 1e6 -o run.h5
before=$(cksum whole.h5 run.h5)
again=(sweep -o whole.h5 --resume)
ok "an existing file is refused" refuses 'force' sweep "${job[@]}" -o whole.h5
ok "so are other values" refuses '0.85 where' "${again[@]}" --vary alpha=0.8:1.4:7 --lambda-max 1e6
ok "another cutoff" refuses 'lambda-max' "${again[@]}" --vary alpha=0.8:1.1:7 --lambda-max 1e7
ok "another shard" refuses 'shard 0/1' "${again[@]}" "${job[@]}" --shard 0/2
ok "and a run's file" refuses 'not a sweep' sweep "${job[@]}" -o run.h5 --resume
ok "run refuses a sweep's" refuses 'is a sweep' run --alpha 0.8 --lambda-max 1e6 -o whole.h5 --resume
ok "as does resum" refuses 'is a sweep' resum whole.h5
while read -r values message; do
    ok "--vary $values is refused" \
        refuses "$message" sweep --vary "$values" --lambda-max "$ENDLESS" -o whole.h5 --force
done <<'END'
0.5,0.7 must name a parameter
beta=1,2 vary alpha
alpha=0.5,,0.7 not a number
alpha=0.5:0.7 LOW:HIGH:COUNT
alpha=0.5:0.7:1e9 from 2 to 1000
alpha=0.5,1/2 repeated
alpha=0.5,-1 must be positive
END
ok "no refusal changes a file" test "$(cksum whole.h5 run.h5)" = "$before"
ok_with MPIRUN "ranks refuse together" ranks_refuse 'force' sweep "${job[@]}" -o whole.h5

finish
