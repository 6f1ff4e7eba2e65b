#!/bin/bash
# One run of cyclezeta on a SLURM cluster. Arguments go to `cyclezeta run`:
#
#     sbatch jobs/run.sbatch
#     sbatch --ntasks=256 --time=12:00:00 jobs/run.sbatch --alpha 0.9 --lambda-max 1e13 -o big.h5
#
#SBATCH --job-name=cyclezeta
#SBATCH --output=cyclezeta-%j.log
#SBATCH --ntasks=8
#SBATCH --time=01:00:00

# Adapt this block to your cluster. A line that starts with ##SBATCH is switched off.
##SBATCH --account=ACCOUNT
##SBATCH --partition=PARTITION
##SBATCH --mem-per-cpu=1G
modules=() # those that cyclezeta was built with, such as (openmpi hdf5 gsl)
program=${CYCLEZETA:-cyclezeta}
launcher=(srun --mpi=pmix) # or (mpirun); `srun --mpi=list` shows what your SLURM offers

if ((${#modules[@]} > 0)); then
    module load "${modules[@]}" || exit
fi
if ! command -v "$program" >/dev/null; then
    echo "$program was not found; put it on PATH, or export CYCLEZETA=/path/to/cyclezeta" >&2
    exit 2
fi
if (($# == 0)); then
    set -- --alpha 0.7 --lambda-max 1e11 -o "cyclezeta-$SLURM_JOB_ID.h5"
fi
exec "${launcher[@]}" "$program" run "$@"
