# shellcheck shell=bash disable=SC2034
# The settings for your cluster, which every job script reads. Adapt this file, or put the lines that
# you change in ~/.config/cyclezeta/site.sh, or in the file that CYCLEZETA_SITE names.

account=   # empty for your default; jobs/submit passes these two to sbatch
partition=
modules=() # those that cyclezeta was built with, such as (openmpi hdf5 gsl)
# It must match the MPI. This is for Open MPI; MPICH needs --mpi=pmi2, and (mpirun) suits either.
launcher=(srun --mpi=pmix --kill-on-bad-exit)
program=${CYCLEZETA:-} # empty for the one installed with these scripts, or else the one on PATH
max_restarts=${CYCLEZETA_MAX_RESTARTS:-50} # after so many, a job no longer requeues itself
