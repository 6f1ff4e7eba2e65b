#!/bin/bash
# One task of the array of `jobs/submit sweep`, which requeues itself until its values are done.
# Arguments: COUNT SWEEP-OPTION...
#
#SBATCH --job-name=cyclezeta-sweep
#SBATCH --output=cyclezeta-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue

trap : USR1
# shellcheck source=jobs/lib.sh
source "${CYCLEZETA_JOBS:?submit this with jobs/submit sweep}/lib.sh"

read_arguments "${@:2}"
load_program
run_stage sweep "$(shard_file "$SLURM_ARRAY_TASK_ID" "$1")" --shard "$SLURM_ARRAY_TASK_ID/$1"
