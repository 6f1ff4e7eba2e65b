#include "base/fail.h"
#include "parallel/collective.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    bool joined;
    bool started_here;
    int rank;
    int size;
} world;

static int environment_number(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text && *text ? (int)strtol(text, NULL, 10) : otherwise;
}

/* The rank that a launcher with MPI support has given this process, or -1. */
static int launched_rank(void)
{
    static const char *const names[] = {
        "OMPI_COMM_WORLD_RANK", "PMIX_RANK",   "PMI_RANK",           "PMI_ID",
        "PALS_RANKID",          "ALPS_APP_PE", "MV2_COMM_WORLD_RANK"};
    int rank = -1;
    for (size_t i = 0; rank < 0 && i < sizeof names / sizeof *names; i++)
        rank = environment_number(names[i], -1);
    return rank;
}

static bool one_of_several_slurm_tasks(void)
{
    return environment_number("SLURM_STEP_NUM_TASKS", 1) > 1;
}

cz_status cz_parallel_start(cz_error *error)
{
    int running = 0;
    MPI_Initialized(&running);
    if (!running && launched_rank() < 0) {
        if (one_of_several_slurm_tasks())
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "srun started several tasks with no MPI support, so each would repeat "
                           "the whole job; use srun --mpi=pmix, or mpirun");
        return CZ_OK;
    }
    if (!running && MPI_Init(NULL, NULL) != MPI_SUCCESS)
        return CZ_FAIL(error, CZ_FAILED,
                       "MPI did not start; check that the launcher matches the MPI library");
    world.joined = true;
    world.started_here = !running;
    MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world.size);
    return CZ_OK;
}

void cz_parallel_stop(void)
{
    if (world.started_here)
        MPI_Finalize();
    world.joined = world.started_here = false;
}

int cz_parallel_rank(void)
{
    if (world.size > 0)
        return world.rank;
    if (launched_rank() >= 0)
        return launched_rank();
    return one_of_several_slurm_tasks() ? environment_number("SLURM_PROCID", 0) : 0;
}

int cz_parallel_size(void)
{
    return world.joined ? world.size : 1;
}

int64_t cz_parallel_least(int64_t value)
{
    if (world.joined)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD);
    return value;
}

cz_status cz_parallel_agree(cz_status status, cz_error *error)
{
    if (!world.joined)
        return status;
    const int failed = (int)cz_parallel_least(status == CZ_OK ? world.size : world.rank);
    if (failed == world.size)
        return CZ_OK;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, failed, MPI_COMM_WORLD);
    return error->status;
}

int cz_parallel_neighbours(void)
{
    int count = 1;
    if (world.joined) {
        MPI_Comm node = MPI_COMM_NULL;
        MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
        MPI_Comm_size(node, &count);
        MPI_Comm_free(&node);
    }
    return count;
}

void cz_parallel_gather(const cz_rank_seconds *own, cz_rank_seconds *all)
{
    if (world.joined)
        MPI_Gather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE, 0, MPI_COMM_WORLD);
    else
        *all = *own;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature. */
static void add_fixed(void *terms, void *sums, int *count, MPI_Datatype *type)
{
    (void)type;
    for (int i = 0; i < *count; i++)
        cz_fixed_add((cz_fixed *)sums + i, ((const cz_fixed *)terms)[i]);
}

cz_status cz_parallel_sum(cz_fixed_array *array, cz_error *error)
{
    /* In slices, so that MPI's own buffers stay small. */
    const size_t slice = (size_t)1 << 18U;
    if (!world.joined)
        return CZ_OK;
    const size_t count = (size_t)-cz_parallel_least(-(int64_t)array->count);
    CZ_TRY(cz_parallel_agree(cz_fixed_array_extend(array, count) ? CZ_OK : CZ_FAIL_MEMORY(error),
                             error));
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Op addition = MPI_OP_NULL;
    MPI_Type_contiguous(2, MPI_UINT64_T, &type);
    MPI_Type_commit(&type);
    MPI_Op_create(add_fixed, 1, &addition);
    for (size_t first = 0; first < count; first += slice) {
        cz_fixed *values = &array->values[first];
        MPI_Reduce(world.rank == 0 ? MPI_IN_PLACE : values, world.rank == 0 ? values : NULL,
                   (int)(count - first < slice ? count - first : slice), type, addition, 0,
                   MPI_COMM_WORLD);
    }
    if (world.rank != 0)
        memset(array->values, 0, count * sizeof *array->values);
    MPI_Op_free(&addition);
    MPI_Type_free(&type);
    return CZ_OK;
}

void cz_parallel_overlay(void *bytes, int count)
{
    if (world.joined)
        MPI_Reduce(world.rank == 0 ? MPI_IN_PLACE : bytes, world.rank == 0 ? bytes : NULL, count,
                   MPI_BYTE, MPI_BOR, 0, MPI_COMM_WORLD);
}

void cz_parallel_version(char *text, size_t size)
{
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(version, &length);
    snprintf(text, size, "%.*s", (int)strcspn(version, "\n"), version);
}
