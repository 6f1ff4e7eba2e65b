#!/bin/bash
# Checkpoints, resuming, shards and merging.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

cutoff=2e9
# The sanitizers slow the search several times over.
[[ -z ${SANITIZED:-} ]] || cutoff=3e8
job=(run --alpha 0.7 --lambda-max "$cutoff" --quiet)
endless=(run --alpha 0.7 --lambda-max "$ENDLESS" --quiet)
read -ra launcher <<<"$MPIRUN"
RANDOM=1997

# start RANKS ARGUMENT...: in the background, with no launcher for one rank.
start() {
    local command=("$CYCLEZETA")
    (($1 == 1)) || command=("${launcher[@]}" -n "$1" "$CYCLEZETA")
    "${command[@]}" "${@:2}" >"$out" 2>"$err" </dev/null &
    pid=$!
}

reap() {
    wait "$pid" 2>/dev/null
    ended $? "the job in the background"
}

identity() {
    cksum "$1" 2>/dev/null
}

# Waits until the running job has written the file anew, or has ended.
await_save() {
    local tries
    for ((tries = 0; tries < 100 * HUNG; tries++)); do
        [[ $(identity "$1") != "${2:-}" ]] && return
        kill -0 "$pid" 2>/dev/null || return
        sleep 0.01
    done
    return 1
}

# For a job that was killed, whose status depends on the launcher.
reap_killed() {
    reap
    exited_with "$status"
}

children() {
    cat /proc/"$pid"/task/*/children 2>/dev/null
}

cyclezeta "${job[@]}" -o whole.h5 --resume
ok "--resume starts afresh if there is nothing to resume" exited_with 0
cp whole.h5 copy.h5
cyclezeta "${job[@]}" -o whole.h5 --resume --json
ok "--resume reports a complete file" json_has diffusion.value
ok "and leaves it alone" cmp whole.h5 copy.h5
cyclezeta show whole.h5 --json
ok "the file has each rank's times" json_has provenance.rank_seconds.0.{busy,idle,communication}

cyclezeta "${job[@]}" -o part.h5 --time-limit 0.001s
ok "a time limit stops the run with status 75" failed_with 75 "resume"
cp part.h5 copy.h5
cyclezeta show part.h5 --json
ok "show says how far it came" json_has checkpoint.{units,units_done}
ok "and gives no result" json_lacks diffusion.value
ok "resum refuses it" refuses "not complete" resum part.h5
ok "a new run does not replace it, and advises --resume" refuses "exists.*unfinished.*--resume" "${job[@]}" -o part.h5
ok "rather than --force" lacks -- --force "$err"
ok "another alpha is refused" refuses "alpha = 0.7, but" run --alpha 0.8 --lambda-max 2e9 -o part.h5 --resume
ok "another cutoff is refused" refuses "lambda-max" run --alpha 0.7 --lambda-max 1e9 -o part.h5 --resume
ok "another shard is refused" refuses "shard 1/2" "${job[@]}" -o part.h5 --resume --shard 1/2
ok "another kernel is refused" refuses "kernel" "${job[@]}" -o part.h5 --resume --kernel plain
with_file_limit 20 "${job[@]}" -o part.h5 --resume --checkpoint-every 0.01s
ok "a full disk is a failure" failed_with 1 "part.h5.*last checkpoint stands"
ok "the checkpoint outlives all that" cmp part.h5 copy.h5
head -c 30000 part.h5 >damaged.h5
ok "a damaged checkpoint is refused" refuses "damaged|truncated" "${job[@]}" -o damaged.h5 --resume
cp part.h5 bare.h5
ok "--resume takes the map and the cutoff from the file" cyclezeta run --resume -o bare.h5 --quiet
ok_with PYTHON "and ends with the same bits" same_bits whole.h5 bare.h5
ok "but not from a file that is not there" refuses "no 'absent.h5' to resume" run --resume -o absent.h5
ok "--resume needs an output" refuses "output" "${job[@]}" --resume
for time in 1:2:3:4 soon -5 1e3 10:; do
    ok "the time $time is refused" refuses "time such as" "${job[@]}" -o new.h5 --time-limit="$time"
done
for time in 90 10:00 01:30:00 2-12 1-00:00:01 2h UNLIMITED; do
    ok "the time $time is taken" cyclezeta run --alpha 0.7 --lambda-max 1e4 -o new.h5 --force --time-limit "$time"
done
ok "a shard out of range is refused" refuses "I/N" "${job[@]}" -o new.h5 --shard 7/7

# stops_on SIGNAL RANKS: the signal brings a checkpoint that holds more work than the last.
stops_on() {
    rm -f endless.h5
    start "$2" "${endless[@]}" -o endless.h5 --checkpoint-every 1s
    await_save endless.h5
    local before
    before=$(identity endless.h5)
    sleep 0.1
    kill "-$1" "$pid"
    reap
    # A launcher that is signalled gives a status of its own.
    exited_with $(($2 > 1 ? status : 75)) &&
        [[ -n $before && -s endless.h5 && $(identity endless.h5) != "$before" ]]
}
ok "SIGUSR1 saves and stops" stops_on USR1 1
ok "SIGINT saves and stops" stops_on INT 1
# With more than Open MPI's one second of grace, so that a slow machine passes too.
if [[ -z ${SANITIZED:-} ]]; then
    OMPI_MCA_odls_base_sigkill_timeout=4 ok_with MPIRUN "SIGTERM to the launcher saves" stops_on TERM 2
else
    skip "SIGTERM to the launcher saves" "too slow under the sanitizers"
fi

before=$(identity endless.h5)
start 1 "${endless[@]}" -o endless.h5 --resume --checkpoint-every 0.1s
await_save endless.h5 "$before"
ok "a second job on the same output is refused" refuses "another job" "${endless[@]}" -o endless.h5 --resume
(sleep 4 && kill "$pid") &
SLURM_RESTART_COUNT=1 cyclezeta "${endless[@]}" -o endless.h5 --resume --time-limit 0.001s
ok "unless it is a restart, which waits for the lock" failed_with 75 "stopped at"
reap
ok "and the first is unharmed" exited_with 75

# says PATTERN ARGUMENT...: the command prints this while it runs, and is then ended.
says() {
    local tries
    start 1 "${@:2}"
    for ((tries = 0; tries < 10 * HUNG; tries++)); do
        if grep -qE "$1" "$err" || ! kill -0 "$pid" 2>/dev/null; then
            break
        fi
        sleep 0.1
    done
    kill -KILL "$pid"
    reap_killed && grep -E "$1" "$err"
}
ok "a long run with no output says that it has no checkpoint" \
    says "warning: .*no checkpoint.*-o" run --alpha 0.7 --lambda-max 1e13 --quiet
ok "a long listing shows its progress" says "^searched .*%" cycles --alpha 0.7 --lambda-max 1e8 -o list.csv
mkfifo slow.csv
ok "a step with no measure says what it is" says "^reading the table, 5 s so far" import slow.csv

cyclezeta sweep --map linear --vary a=3:4:3 --lambda-max 1e5 && cp "$out" swept.csv
cyclezeta sweep --map linear --vary a=3:4:3 --lambda-max 1e5 -o swept.h5 --time-limit 0.001s
exited_with 75
ok "an unfinished sweep advises --resume too" \
    refuses "unfinished.*--resume" sweep --map linear --vary a=3:4:3 --lambda-max 1e5 -o swept.h5
cyclezeta sweep --resume -o swept.h5
ok "which takes the whole sweep from the file" cmp "$out" swept.csv

survives_a_killed_rank() {
    local before ranks
    before=$(identity endless.h5)
    start 2 "${endless[@]}" -o endless.h5 --resume --checkpoint-every 0.1s
    await_save endless.h5 "$before"
    read -ra ranks < <(children)
    kill -KILL "${ranks[@]: -1}"
    reap_killed
    ((status != 0)) && cyclezeta show endless.h5 --json && json_has checkpoint.units_done
}
ok_with MPIRUN "a killed rank ends the job and leaves the checkpoint" survives_a_killed_rank

# A run that ends before its kill is compared too, and the next round starts another.
survives_twenty_kills() {
    local round kills=0 before ranks
    local long=(run --alpha 0.7 --lambda-max 4e9 --quiet)
    cyclezeta "${long[@]}" -o unbroken.h5 || return
    for ((round = 0; kills < 20 && round < 100; round++)); do
        before=$(identity killed.h5)
        start $((1 + round % 3)) "${long[@]}" -o killed.h5 --resume --checkpoint-every 0.01s
        await_save killed.h5 "$before"
        sleep "$(printf '0.%03d' $((RANDOM % 40)))"
        read -ra ranks < <(children)
        kill -KILL "${ranks[@]}" "$pid"
        reap_killed
        cyclezeta show killed.h5 --json || return
        if json_is complete false; then
            kills=$((kills + 1))
        else
            same_bits unbroken.h5 killed.h5 && rm killed.h5 || return
        fi
    done
    ((kills == 20)) && on_ranks 2 "${long[@]}" -o killed.h5 --resume && same_bits unbroken.h5 killed.h5
}
if [[ -z ${SANITIZED:-} ]]; then
    ok_with "MPIRUN PYTHON" "a run killed twenty times ends with the same bits" survives_twenty_kills
else
    skip "a run killed twenty times" "too slow under the sanitizers"
fi

for shard in {0..6}; do
    cyclezeta "${job[@]}" --shard "$shard/7" -o "shard$shard.h5"
done
ok "seven shards merge" cyclezeta merge shard{6..0}.h5 -o merged.h5
ok_with PYTHON "to the bits of a single run" same_bits whole.h5 merged.h5
ok "a shard is not analysed" refuses "not complete" resum shard0.h5
ok "missing shards are named" refuses "missing shards 2/7, 5/7" merge shard{0,1,3,4,6}.h5
ok "a repeated shard is named" refuses "3/7 is repeated" merge shard?.h5 shard3.h5
ok "a whole run is no shard" refuses "whole.h5.*not a shard" merge shard0.h5 whole.h5
cyclezeta run --alpha 0.6 --lambda-max 1e6 --shard 1/7 -o other.h5
ok "a shard of another job is named" refuses "other.h5.*alpha" merge shard0.h5 other.h5
cyclezeta "${job[@]}" --shard 1/7 -o early.h5 --time-limit 0.001s
exited_with 75
ok "an unfinished shard is named" refuses "early.h5.*not finished" merge shard0.h5 early.h5

refuses_other_units() {
    cyclezeta run --map lanford --lambda-max 1e3 --shard 0/2 -o sized0.h5 &&
        cyclezeta run --map lanford --lambda-max 1e3 --shard 1/2 -o sized1.h5 &&
        python_script <<<'import h5py; h5py.File("sized1.h5", "r+")["map"].attrs.modify("observable_size", 1e-14)' &&
        refuses "sized1.h5.*size 1e-14" merge sized[01].h5
}
ok_with PYTHON "so is one whose sums are in other units" refuses_other_units

pruned=(run --formula 'x(1 + 2.6 |2x|^0.7)' "--cell=-0.5,0.5" --lambda-max 1e8 --no-check --quiet)
cyclezeta "${pruned[@]}" -o pruned.h5
pruned_stages_agree() {
    cyclezeta "${pruned[@]}" --shard 0/2 -o pruned0.h5 --time-limit 0.001s
    exited_with 75 && on_ranks 3 "${pruned[@]}" --shard 0/2 -o pruned0.h5 --resume &&
        cyclezeta "${pruned[@]}" --shard 1/2 -o pruned1.h5 &&
        cyclezeta merge pruned[01].h5 --no-check -o pruned-merged.h5 && same_bits pruned.h5 pruned-merged.h5
}
ok_with "MPIRUN PYTHON" "a pruned map has the same bits through stages, ranks and shards" pruned_stages_agree

finish
