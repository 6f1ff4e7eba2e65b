# shellcheck shell=bash
# Shared by the job scripts. The settings are in site.sh.

# shellcheck source=jobs/site.sh
source "$(dirname "${BASH_SOURCE[0]}")/site.sh" || exit 2

readonly STOPPED=75
readonly KILLED_BY_WARNING=$((128 + $(kill -l USR1)))

say() {
    printf 'cyclezeta job: %s\n' "$*" >&2
}

refuse() {
    say "$@"
    exit 2
}

load_program() {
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
        -o | --output | --gamma | --n-prime | --z-prime)
            [[ -n ${2:-} ]] || refuse "$1 needs a value"
            if [[ $1 == -o || $1 == --output ]]; then output=$2; else analysis+=("$1" "$2"); fi
            shift
            ;;
        -o=* | --output=*) output=${1#*=} ;;
        --gamma=* | --n-prime=* | --z-prime=* | --json) analysis+=("$1") ;;
        --force) force=(--force) ;;
        --resume) ;;
        *) search+=("$1") ;;
        esac
        shift
    done
}

# Usage: shard_file INDEX COUNT
shard_file() {
    printf '%s\n' "${output%.h5}-shard-$1-of-$2.h5"
}

# Usage: launch COMMAND...
# A shell runs its traps only between commands, so the launcher goes in the background. SLURM sends
# SIGTERM to the ranks itself; the shell has only to outlive their checkpoint.
launch() {
    local child status interrupted=true
    trap 'interrupted=true; kill -USR1 "$child" 2>/dev/null' USR1
    trap 'interrupted=true' TERM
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
    state=$(squeue --noheader --jobs="$job" --format=%T)
    # Requeueing a cancelled job would bring it back, and SLURM requeues a pre-empted one itself.
    if [[ -n $state && $state != RUNNING ]]; then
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
    launch "${launcher[@]}" "$program" "$verb" "${search[@]}" "$start" "${@:2}" --output="$1"
    status=$?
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
