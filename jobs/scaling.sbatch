#!/bin/bash
# Strong scaling, or weak with --weak. Arguments go to bench/scaling. If they name no rank counts,
# these double from 1 up to the job's tasks.
#
#     sbatch --ntasks=128 --exclusive jobs/scaling.sbatch --lambda-max 1e12
#     sbatch --ntasks=128 --exclusive jobs/scaling.sbatch --weak --csv weak.csv 1 16 128
#
#SBATCH --job-name=cyclezeta-scaling
#SBATCH --output=cyclezeta-%j.log
#SBATCH --time=01:00:00
#SBATCH --no-requeue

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

load_program
SLURM_NTASKS=$(task_count)
export SLURM_NTASKS
CYCLEZETA=$program MPIRUN=${launcher[*]} \
    exec "$jobs/../bench/scaling" --csv "cyclezeta-$SLURM_JOB_ID.csv" "$@"
