#!/bin/bash
# One run of cyclezeta, which requeues itself until it is done. Arguments go to `cyclezeta run`:
#
#     sbatch --ntasks=8 jobs/run.sbatch
#     sbatch --ntasks=256 --time=12:00:00 jobs/run.sbatch --alpha 0.9 --lambda-max 1e13 -o big.h5
#
# The settings for your cluster are in site.sh. `jobs/submit run` adds its account and partition.
# No script names its --ntasks, since that would turn a user's --ntasks-per-node into a mere maximum.
#
#SBATCH --job-name=cyclezeta
#SBATCH --output=cyclezeta-%j.log
#SBATCH --open-mode=append
#SBATCH --time=01:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue

trap : USR1

# sbatch runs a copy of this script, but SLURM knows where the original is.
jobs=${CYCLEZETA_JOBS:-$(dirname "$0")}
[[ -f $jobs/site.sh ]] ||
    jobs=$(scontrol show job "$SLURM_JOB_ID" | sed -n '/^ *Command=/{s///;s|/[^/]*\.sbatch.*||p;q}')
if [[ ! -f $jobs/site.sh ]]; then
    echo "site.sh is not beside this script; export CYCLEZETA_JOBS=/path/to/jobs" >&2
    exit 2
fi
# shellcheck source=jobs/lib.sh
source "$jobs/lib.sh"

(($# > 0)) || set -- --alpha 0.7 --lambda-max 1e11
read_arguments "$@"
load_program
run_stage run "${output:-cyclezeta-$SLURM_JOB_ID.h5}" "${analysis[@]}"
