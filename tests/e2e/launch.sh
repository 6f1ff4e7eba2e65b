#!/bin/bash
# Launchers that do not match, independent tasks, and what a job may use and overwrite.
# shellcheck source=tests/e2e/lib.sh
. "$(dirname "$0")/lib.sh"

job=(run --alpha 0.7 --lambda-max 1e5 --json)

# as_task NUMBER COMMAND...: as one of four that srun started with no MPI.
as_task() {
    SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=$1 "${@:2}"
}
for task in 0 2; do
    ok "task $task of an srun with no MPI is refused" as_task $task refuses "no MPI.*--alone" "${job[@]}"
    as_task $task cyclezeta "${job[@]}" --alone
    ok "and with --alone gives its result" json_is prime_cycles 9523
done
as_task 2 cyclezeta operator --alpha 0.7
ok "a task that a serial command leaves idle says so" grep -- "task 2 does nothing.*--alone" "$err"
as_task 2 cyclezeta operator --alpha 0.7 --alone --json
ok "and works with --alone" json_has diffusion.value

# Each MPI ignores the variables of the other's launcher.
cyclezeta "${job[@]}" -o alone.h5 && cyclezeta show alone.h5 --json
foreign=(OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=4)
mpi=MPICH
if ldd "$CYCLEZETA" | grep -q 'libmpi\.so\.[0-9][0-9] .*' && ! ldd "$CYCLEZETA" | grep -q mpich; then
    foreign=(PMI_RANK=1 PMI_SIZE=4) mpi='Open MPI'
fi
# With no launcher to set it, as in scripts/lib/sanitizer-environment.sh.
capture env ASAN_OPTIONS="${ASAN_OPTIONS:-}:fast_unwind_on_malloc=0" "${foreign[@]}" "$CYCLEZETA" "${job[@]}"
ok "another MPI's launcher is refused, with the right one" failed_with 2 "does not match.*$mpi, so use srun"

different_jobs() {
    local launcher
    read -ra launcher <<<"$MPIRUN"
    capture "${launcher[@]}" -n 1 "$CYCLEZETA" "${job[@]}" -o one.h5 "$@" : -n 1 "$CYCLEZETA" "${job[@]}" -o two.h5 "$@"
}
refuses_different_jobs() {
    different_jobs
    failed_with 2 "different arguments.*--alone"
}
ok_with MPIRUN "ranks with different arguments are refused" refuses_different_jobs
runs_different_jobs() {
    different_jobs --alone && [[ -s one.h5 && -s two.h5 ]]
}
ok_with MPIRUN "and with --alone each does its own" runs_different_jobs

cyclezeta "${job[@]}" -o dry.h5 --dry-run
ok "a dry run prints and writes nothing" test ! -s "$out" -a ! -e dry.h5
ok "but finds what is wrong" refuses "exists" "${job[@]}" -o alone.h5 --dry-run
cyclezeta sweep --vary alpha=0.5,0.7 --lambda-max 1e13 -o dry.h5 --dry-run
ok "likewise for a sweep" test ! -s "$out" -a ! -e dry.h5

cp "${top_srcdir:?}/maps/lanford.map" own.map && chmod u+w own.map && ln -s own.map link.map
for command in "run --lambda-max 1e4" "cycles --lambda-max 10" simulate "sweep --lambda-max 1e4 --vary a=1,2"; do
    read -ra words <<<"$command"
    ok "${words[0]} does not overwrite its map file" refuses "map file itself" "${words[@]}" --map own.map -o link.map --force
done
ok "which is unchanged" cmp own.map "$top_srcdir/maps/lanford.map"

large=(run --alpha 0.7 --lambda-max 1e14 -o large.h5)
SLURM_MEM_PER_CPU=100 SLURM_CPUS_ON_NODE=2 ok "--mem-per-cpu limits the cutoff" \
    refuses "memory.*may have 0.21 GB" "${large[@]}"
SLURM_MEM_PER_NODE=60 ok "many branches count towards the memory" \
    refuses "memory" run --formula '64x + 0.2 sin(2 pi x)' --cell 0,1 --lambda-max 1e7

finish
