#!/bin/bash
# The scripts of jobs/, submitted to a real SLURM.
top=$(realpath "$(dirname "$0")/../..")
# shellcheck source=tests/e2e/cluster.sh
. "$(dirname "$0")/cluster.sh"
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

job=(--alpha 0.7 --lambda-max 2e9 --quiet)
small=(--alpha 0.7 --lambda-max 1e7 --quiet)

# Several jobs are meant to fail, which shows nothing unless the program works outside SLURM.
require "the job runs with no cluster" cyclezeta run "${job[@]}" -o whole.h5

require "the scripts are installed" "${MAKE:?}" -C "$(dirname "$CYCLEZETA")" install DESTDIR="$scratch/root"
mv "$scratch/root" "$scratch/my prefix"
jobs=$(find "$scratch/my prefix" -path '*/cyclezeta/jobs')
submit=$jobs/submit
export XDG_CONFIG_HOME=$scratch/settings

cluster_starts() {
    start_cluster "$scratch/cluster" || { tail "$cluster"/*.log; return 1; }
}
trap 'stop_cluster; rm -rf "$scratch"' EXIT
trap 'exit 1' INT TERM HUP
chmod 755 "$scratch"
require "a cluster of two nodes starts" cluster_starts

# shellcheck disable=SC2016
odd='it'\''s "a" `touch hit` $(touch hit) *.h5'

# held STARTS COMMAND...: the ranks of the job that it submits wait for a signal in so many starts.
held() {
    local -x HELD_STARTS=$1 HELD_PROGRAM=$CYCLEZETA
    CYCLEZETA=$top/tests/e2e/held-rank.sh "${@:2}"
}

# run_job TASKS ARGUMENT...: with each task on a node of its own.
run_job() {
    sbatch --parsable --nodes="$1" --ntasks="$1" "$jobs/run.sbatch" "${@:2}"
}

# job_has JOB FIELD=VALUE...
job_has() {
    local field record
    record=" $(scontrol --oneliner show job "$1") "
    for field in "${@:2}"; do
        [[ $record == *" $field "* ]] || return
    done
}

has_left() {
    [[ -z $(squeue --noheader --jobs="$1") ]]
}

# ends JOB FIELD=VALUE...
ends() {
    await has_left "$1"
    scontrol show job "$1" | grep -E 'JobState|Restarts'
    cat cyclezeta-"$1".log
    job_has "$@"
}

is_requeued_or_gone() {
    job_has "$1" JobState=PENDING || has_left "$1"
}

# restarts JOB: it is requeued, and then spared most of SLURM's wait of two minutes. A node refuses
# a job that comes back within the second in which it left.
restarts() {
    await is_requeued_or_gone "$1"
    await steps_are_gone "$1"
    scontrol update JobId="$1" TimeLimit=60 StartTime=now+1
}

has_lines() {
    [[ -e $2 && $(wc -l <"$2") == "$1" ]]
}

# when_held RANKS MARK COMMAND...
when_held() {
    await has_lines "$1" "$2" && "${@:3}"
}

warn() {
    scancel --batch --signal=USR1 "$1"
}

# SLURM looks at time limits only twice a minute, so the other jobs run in the meantime.
timed=$(held 1 run_job 1 "${job[@]}" -o timed.h5)
when_held 1 timed.h5.held.0 scontrol update JobId="$timed" TimeLimit=2
restarts "$timed" >/dev/null 2>&1 &
timed_restart=$!

cyclezeta run "${small[@]}" -o "$odd"
large=$(held 2 run_job 2 "${job[@]}" --force -o "$odd")
when_held 2 "$odd.held.0" warn "$large"
ok "a run on two nodes requeues itself after a signal" restarts "$large"
when_held 2 "$odd.held.1" scontrol requeue "$large"
ok "comes back after pre-emption" restarts "$large"
ok "and completes" ends "$large" JobState=COMPLETED Restarts=2
ok "having saved both times" test "$(grep -c 'stopped at' "cyclezeta-$large.log")" = 2
ok_with PYTHON "with the bits of an unbroken run" same_bits whole.h5 "$odd"
ok "a file's name stays text" test -s "$odd" -a ! -e hit

bad=$(run_job 2 --alpha -1 --lambda-max 1e5)
bounded=$(CYCLEZETA_MAX_RESTARTS=1 run_job 1 "${job[@]}" --time-limit 0.001s)
hollow=$(CYCLEZETA=/bin/true run_job 1 "${job[@]}")
cancelled=$(SQUEUE_STATES=RUNNING SQUEUE_PARTITION=other held 1 run_job 1 "${job[@]}" -o cancelled.h5)
crashed=$(held 1 run_job 2 "${job[@]}" -o crashed.h5)
when_held 1 cancelled.h5.held.0 scancel "$cancelled"
when_held 2 crashed.h5.held.0 true && kill -KILL "$(head -n 1 crashed.h5.held.0)"
restarts "$bounded" >/dev/null
ok "bad input is not requeued" ends "$bad" JobState=FAILED Restarts=0 ExitCode=2:0
ok "nor is a cancelled job" ends "$cancelled" JobState=CANCELLED Restarts=0
ok "status 0 with no result is a failure" ends "$hollow" JobState=FAILED Restarts=0
ok "restarts are bounded" ends "$bounded" JobState=FAILED Restarts=1 ExitCode=75:0
ok "a run with no -o has a checkpoint" cyclezeta show "cyclezeta-$bounded.h5"

# A user's own settings, as an editor on Windows saves them.
mkdir -p "$XDG_CONFIG_HOME/cyclezeta"
printf '\xef\xbb\xbfaccount=physics\r\npartition=other\r\n' >"$XDG_CONFIG_HOME/cyclezeta/site.sh"

# submits_nothing PATTERN ARGUMENT...
submits_nothing() {
    capture "$submit" "${@:2}"
    exited_with 2 && grep -- "$1" "$err" && [[ ! -s $out ]]
}
ok "a misspelt option is refused before any job" submits_nothing "mean '--lambda-max'" shards 2 --alpha 0.7 --lamda-max 1e7 -o no.h5
ok "so is a bad map" submits_nothing alpha run --alpha -1 --lambda-max 1e7
ok "a bad sweep" submits_nothing --vary sweep 2 --vary alpha --lambda-max 1e7 -o no.h5
ok "and a bad benchmark" submits_nothing --wek scaling --wek
CYCLEZETA_SITE=absent.sh ok "and a site file that is not there" submits_nothing absent.sh run

# With no CYCLEZETA, the scripts find the program that was installed with them.
filled=$(env -u CYCLEZETA "$submit" --nodes=1 --ntasks-per-node=3 --exclusive shards 2 "${small[@]}" -o filled.h5 | tail -n 1)
ok "tasks may be given for each node" ends "$filled" JobState=COMPLETED
cyclezeta show filled-shard-1-of-2.h5 --json
ok "and that many run" json_is provenance.ranks 3

# Like MPICH's mpirun, this passes on a signal and then reports success.
cat >forgetful.sh <<'END'
#!/bin/bash
"$@" &
trap 'kill -USR1 $!' USR1
while kill -0 $! 2>/dev/null; do wait $!; done
exit 0
END
echo "launcher=(bash $PWD/forgetful.sh)" >forgetful-site.sh
forgetful=$(CYCLEZETA_SITE=forgetful-site.sh held 1 "$submit" --ntasks=1 run "${small[@]}" -o forgetful.h5)
when_held 1 forgetful.h5.held.0 warn "$forgetful"
restarts "$forgetful" >/dev/null
ok "a launcher that forgets the status still brings a requeue" ends "$forgetful" JobState=COMPLETED Restarts=1

capture srun --mpi=pmi2 --ntasks=2 "$CYCLEZETA" operator --alpha 0.7 --alone
ok "independent tasks each print their result" test "$(grep -c ^diffusion "$out")" = 2

{ read -r array && read -r merge; } < <(held 1 "$submit" shards 2 "${job[@]}" -o "merged $odd")
for shard in 1 0; do
    when_held 1 "merged ${odd%.h5}-shard-$shard-of-2.h5.held.0" warn "${array}_$shard"
    await is_requeued_or_gone "${array}_$shard"
done
for shard in 1 0; do
    ok "shard $shard requeues itself" restarts "${array}_$shard"
done
for shard in 1 0; do
    ok "shard $shard completes" ends "${array}_$shard" JobState=COMPLETED Restarts=1 Partition=other
done
ok "the merge follows, with the site's settings" \
    ends "$merge" JobState=COMPLETED Partition=other Account=physics
ok_with PYTHON "and gives the bits of an unbroken run" same_bits whole.h5 "merged $odd"
capture "$submit" shards 2 "${job[@]}" -o "merged $odd"
exited_with 2
ok "an existing result is refused before any job" grep -q exists "$err"

swept=(--vary "alpha=0.8,0.9,0.99,1" --lambda-max 1e5)
cyclezeta sweep "${swept[@]}" && cp "$out" swept.csv
merge=$("$submit" sweep 2 "${swept[@]}" -o swept.h5 | tail -n 1)
ok "the array of a sweep is merged" ends "$merge" JobState=COMPLETED
ok "into the table of a single job" diff swept.csv <(grep -v ' ' "cyclezeta-$merge.log")

echo damaged >broken-shard-1-of-2.h5
merge=$("$submit" shards 2 "${small[@]}" -o broken.h5 | tail -n 1)
strong=$(sbatch --parsable --ntasks-per-node=3 "$jobs/scaling.sbatch" --lambda-max 1e5)
weak=$("$submit" --nodes=2 --ntasks=2 scaling --weak --lambda-max 1e5 --csv "$odd.csv" 1 2)
ok "a failed shard fails the merge" ends "$merge" JobState=FAILED
ok "which names it" grep broken-shard-1-of-2.h5 "cyclezeta-$merge.log"

# scales JOB FILE MODE,RANKS...
scales() {
    ends "$1" JobState=COMPLETED && diff <(cut -d, -f1,2 "$2") <(printf '%s\n' mode,ranks "${@:3}")
}
ok "strong scaling goes up to the job's tasks" scales "$strong" "cyclezeta-$strong.csv" strong,{1,2,3}
ok "weak scaling runs" scales "$weak" "$odd.csv" weak,{1,2}

ok "a killed rank ends its job" ends "$crashed" JobState=FAILED Restarts=0
ok "the warning of the time limit brings a requeue" wait "$timed_restart"
ok "and the run completes" ends "$timed" JobState=COMPLETED Restarts=1
ok_with PYTHON "with the same bits" same_bits whole.h5 timed.h5

finish
