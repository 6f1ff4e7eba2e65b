# shellcheck shell=bash
# Shared by the job scripts. The settings are in site.sh.

readonly STOPPED=75
readonly KILLED_BY_WARNING=$((128 + $(kill -l USR1)))

say() {
    printf 'cyclezeta job: %s\n' "$*" >&2
}

refuse() {
    say "$@"
    exit 2
}

scripts=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source=jobs/site.sh
source "$scripts/site.sh" || exit 2
own_site=${CYCLEZETA_SITE:-${XDG_CONFIG_HOME:-$HOME/.config}/cyclezeta/site.sh}
if [[ -n ${CYCLEZETA_SITE:-} || -e $own_site ]]; then
    [[ -f $own_site && -r $own_site ]] || refuse "cannot read the site file '$own_site'; check its name"
    CYCLEZETA_SITE=$(realpath "$own_site")
    export CYCLEZETA_SITE
    # Without the marks that an editor on Windows leaves.
    settings=$(LC_ALL=C sed $'1s/^\xef\xbb\xbf//; s/\r$//' "$CYCLEZETA_SITE")
    bash -n <<<"$settings" || refuse "the site file '$own_site' is not valid bash; correct it"
    eval "$settings"
fi

load_program() {
    local installed=$scripts/../../../bin/cyclezeta
    [[ -n $program || $scripts != */cyclezeta/jobs || ! -x $installed ]] || program=$(realpath "$installed")
    program=${program:-cyclezeta}
    if ((${#modules[@]} > 0)); then
        module load "${modules[@]}" || refuse "the modules did not load; correct them in site.sh"
    fi
    command -v "$program" >/dev/null ||
        refuse "$program was not found; put it on PATH, or export CYCLEZETA=/path/to/cyclezeta"
}

# Usage: read_arguments RUN-OPTION...
# Sorts them into `output`, `force`, `analysis` (which merge takes too) and `search`.
read_arguments() {
    output='' force=() analysis=() search=()
    while (($# > 0)); do
        case $1 in
        -o | --output | --gamma | --n-prime | --z-prime | --resonances | --pressure)
            [[ -n ${2:-} ]] || refuse "$1 needs a value"
            if [[ $1 == -o || $1 == --output ]]; then output=$2; else analysis+=("$1" "$2"); fi
            shift
            ;;
        -o=* | --output=*) output=${1#*=} ;;
        --gamma=* | --n-prime=* | --z-prime=* | --resonances=* | --pressure=* | --json) analysis+=("$1") ;;
        --force) force=(--force) ;;
        --resume) ;;
        *) search+=("$1") ;;
        esac
        shift
    done
}

# SLURM leaves SLURM_NTASKS unset if the job named only its tasks for each node, as in 4(x2),3.
task_count() {
    local counts=${SLURM_TASKS_PER_NODE:-1}
    counts=${counts//(x/*}
    counts=${counts//)/}
    echo "${SLURM_NTASKS:-$((${counts//,/+}))}"
}

# Usage: shard_file INDEX COUNT
shard_file() {
    printf '%s\n' "${output%.h5}-shard-$1-of-$2.h5"
}

# Usage: launch COMMAND...
# A shell runs its traps only between commands, so the launcher goes in the background. SLURM sends
# SIGTERM to the ranks itself; the shell has only to outlive their checkpoint. Sets `warned` and
# `terminated`, by which signals came.
launch() {
    local child status interrupted=true
    warned=false terminated=false
    trap 'interrupted=true warned=true; kill -USR1 "$child" 2>/dev/null' USR1
    trap 'interrupted=true terminated=true' TERM
    "$@" &
    child=$!
    while $interrupted; do
        interrupted=false
        wait "$child"
        status=$?
    done
    return "$status"
}

requeue() {
    # The last task of an array has the array's own id, which would requeue all of them.
    local job=$SLURM_JOB_ID
    [[ -z ${SLURM_ARRAY_JOB_ID:-} ]] || job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
    local state
    # The user's settings for squeue could hide the job.
    state=$(unset "${!SQUEUE_@}" && squeue --noheader --states=all --jobs="$job" --format=%T)
    # Requeueing a cancelled job would bring it back, and SLURM requeues a pre-empted one itself.
    if $terminated || [[ -n $state && $state != RUNNING ]]; then
        say "stopped by SLURM"
    elif ((${SLURM_RESTART_COUNT:-0} >= max_restarts)); then
        say "not done after $max_restarts restarts; submit it again, with no --force, to go on"
    else
        say "requeueing"
        scontrol requeue "$job" || say "SLURM refused; submit it again, with no --force, to go on"
    fi
}

# Usage: is_finished FILE   Whether it is complete, or a shard with all its units or values done.
is_finished() {
    local facts units='"(units|values)": ([0-9]+),[[:space:]]*"(units|values)_done": ([0-9]+)'
    facts=$("$program" show --json -- "$1" 2>/dev/null) || return
    [[ $facts == *'"complete": true'* ]] ||
        [[ $facts =~ $units && ${BASH_REMATCH[2]} == "${BASH_REMATCH[4]}" ]]
}

# Usage: run_stage run|sweep FILE OPTION...
# Runs until done or stopped, and requeues the job if stopped. Call read_arguments first.
run_stage() {
    local verb=$1 start=--resume status
    shift
    # After a restart, the file to be replaced is this job's own checkpoint.
    ((${#force[@]} == 0 || ${SLURM_RESTART_COUNT:-0} > 0)) || start=--force
    # Twice the CPUs may be only the threads of each core.
    if ((${SLURM_CPUS_ON_NODE:-0} * ${SLURM_JOB_NUM_NODES:-1} > 2 * $(task_count) * ${SLURM_CPUS_PER_TASK:-1})); then
        say "warning: $(task_count) tasks leave most of this job's CPUs idle; give --ntasks-per-node"
    fi
    launch "${launcher[@]}" "$program" "$verb" "${search[@]}" "$start" "${@:2}" --output="$1"
    status=$?
    # MPICH's mpirun can return 0 once it has passed on a signal, whatever the ranks return.
    if ((status == 0)) && { $warned || $terminated; } && ! is_finished "$1"; then
        status=$STOPPED
    fi
    # The warning kills a program that is still starting, which is no failure of the run.
    if ((status == STOPPED || status == KILLED_BY_WARNING)); then
        requeue
        return "$STOPPED"
    fi
    # srun can return 0 when its tasks never started.
    if ((status == 0)) && ! is_finished "$1"; then
        say "the launcher reported success, but '$1' is not finished; submit the job again"
        return 1
    fi
    ((status == 0)) || say "ended with status $status, and does not requeue itself"
    return "$status"
}
