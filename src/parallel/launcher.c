#include "parallel/launcher.h"

#include "base/fail.h"

#include <mpi.h>
#include <stdlib.h>

#if defined(OPEN_MPI)
static const char right_launcher[] = "Open MPI, so use srun --mpi=pmix or Open MPI's mpirun";
#elif defined(I_MPI_VERSION)
static const char right_launcher[] =
    "Intel MPI, so use its mpirun, or srun --mpi=pmi2 with I_MPI_PMI_LIBRARY set";
#elif defined(CRAY_MPICH_VERSION)
static const char right_launcher[] = "Cray MPICH, so use srun with no --mpi option";
#elif defined(MPICH_VERSION)
static const char right_launcher[] = "MPICH, so use srun --mpi=pmi2 or MPICH's mpirun";
#else
static const char right_launcher[] = "another MPI, so use the launcher that came with that";
#endif

/* The value of the first of these variables that is set, or -1. */
static int first_number(const char *const *names)
{
    for (; *names; names++) {
        const char *text = getenv(*names);
        if (text && *text)
            return (int)strtol(text, NULL, 10);
    }
    return -1;
}

/* SLURM's own variables come last, since an mpirun starts its helpers through srun. */
cz_launch cz_launch_read(void)
{
    const int rank = first_number(
        (const char *const[]){"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID",
                              "PALS_RANKID", "ALPS_APP_PE", "MV2_COMM_WORLD_RANK", NULL});
    const int size = first_number((const char *const[]){
        "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS", NULL});
    const int task = size > 1 ? first_number((const char *const[]){"SLURM_PROCID", NULL}) : 0;
    cz_launch launch = {rank >= 0, rank >= 0 ? rank : task > 0 ? task : 0, size};
    if (launch.size <= launch.rank)
        launch.size = launch.rank + 1;
    return launch;
}

cz_status cz_launch_refuse(cz_launch launch, cz_error *error)
{
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%s, so each of the %d tasks would repeat the whole job; this cyclezeta is "
                   "built with %s, or add --alone if the tasks are independent",
                   launch.offers_mpi ? "the launcher does not match the MPI library"
                                     : "srun gave no MPI support",
                   launch.size, right_launcher);
}
