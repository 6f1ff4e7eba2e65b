# shellcheck shell=bash disable=SC2034
# Adapt this file to your cluster. Every job script reads it.

account=   # empty for your default; jobs/submit passes these two to sbatch
partition=
modules=() # those that cyclezeta was built with, such as (openmpi hdf5 gsl)
launcher=(srun --mpi=pmix --kill-on-bad-exit) # or (mpirun); see `srun --mpi=list`
program=${CYCLEZETA:-cyclezeta}
max_restarts=${CYCLEZETA_MAX_RESTARTS:-50} # after so many, a job no longer requeues itself
