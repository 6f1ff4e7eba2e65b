#include "base/fail.h"
#include "parallel/collective.h"

#include <cyclezeta/communicator.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

MPI_Comm cz_ranks;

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

cz_status cz_parallel_start_on(MPI_Comm communicator, cz_error *error)
{
    int running = 0;
    MPI_Initialized(&running);
    if (!running || world.joined || communicator == MPI_COMM_NULL ||
        MPI_Comm_dup(communicator, &cz_ranks) != MPI_SUCCESS)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the communicator cannot be used; start MPI, call cz_parallel_stop after "
                       "any earlier start, and pass one that this rank belongs to");
    /* No result could be trusted after a failed message, and a rank that went on would hang. */
    MPI_Comm_set_errhandler(cz_ranks, MPI_ERRORS_ARE_FATAL);
    world.joined = true;
    MPI_Comm_rank(cz_ranks, &world.rank);
    MPI_Comm_size(cz_ranks, &world.size);
    return CZ_OK;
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
    world.started_here = !running;
    return world.joined ? CZ_OK : cz_parallel_start_on(MPI_COMM_WORLD, error);
}

void cz_parallel_stop(void)
{
    int ended = 0;
    MPI_Finalized(&ended);
    if (world.joined && !ended)
        MPI_Comm_free(&cz_ranks);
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
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MIN, cz_ranks);
    return value;
}

cz_status cz_parallel_agree(cz_status status, cz_error *error)
{
    if (!world.joined)
        return status;
    const int failed = (int)cz_parallel_least(status == CZ_OK ? world.size : world.rank);
    if (failed == world.size)
        return CZ_OK;
    cz_error shared = {status, "another rank failed, and kept no message"};
    if (error && world.rank == failed)
        memcpy(shared.message, error->message, sizeof shared.message);
    MPI_Bcast(&shared, sizeof shared, MPI_BYTE, failed, cz_ranks);
    return CZ_FAIL(error, shared.status, "%.*s", CZ_MESSAGE_SIZE - 1, shared.message);
}

int cz_parallel_neighbours(void)
{
    int count = 1;
    if (world.joined) {
        MPI_Comm node = MPI_COMM_NULL;
        MPI_Comm_split_type(cz_ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
        MPI_Comm_size(node, &count);
        MPI_Comm_free(&node);
    }
    return count;
}

void cz_parallel_gather(const cz_rank_seconds *own, cz_rank_seconds *all)
{
    if (world.joined)
        MPI_Gather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE, 0, cz_ranks);
    else
        *all = *own;
}

/* Sums are passed in slices, so that the buffer stays small. */
enum { SLICE = 1 << 18, SUM_TAG = 7303 };

/* Sends `given` to the partner, and adds what the partner sends to `kept`. Either may be empty. */
static void trade(int partner, const cz_fixed *given, int given_count, cz_fixed *kept,
                  int kept_count, cz_fixed *buffer)
{
    MPI_Sendrecv(given, 2 * given_count, MPI_UINT64_T, partner, SUM_TAG, buffer, 2 * kept_count,
                 MPI_UINT64_T, partner, SUM_TAG, cz_ranks, MPI_STATUS_IGNORE);
    for (int i = 0; i < kept_count; i++)
        cz_fixed_add(&kept[i], buffer[i]);
}

/* Rabenseifner's reduction among a power of two of ranks. Those that differ in `bit` each take one
 * half to sum with the rest, so the traffic does not grow with the ranks, as a tree's would. The
 * sums end on the ranks below `bit`. */
static void sum_by_halves(cz_fixed *values, int count, int bit, int ranks, cz_fixed *buffer)
{
    if (bit == ranks)
        return;
    const bool upper = world.rank & bit;
    const int partner = world.rank ^ bit;
    const int sizes[2] = {count / 2, count - count / 2};
    cz_fixed *halves[2] = {values, values + sizes[0]};
    trade(partner, halves[!upper], sizes[!upper], halves[upper], sizes[upper], buffer);
    sum_by_halves(halves[upper], sizes[upper], 2 * bit, ranks, buffer);
    if (world.rank < bit)
        MPI_Recv(halves[1], 2 * sizes[1], MPI_UINT64_T, partner, SUM_TAG, cz_ranks,
                 MPI_STATUS_IGNORE);
    else if (world.rank < 2 * bit)
        MPI_Send(halves[1], 2 * sizes[1], MPI_UINT64_T, partner, SUM_TAG, cz_ranks);
}

/* The ranks beyond the last power of two first hand their sums to ranks below it. */
static void sum_slice(cz_fixed *values, int count, cz_fixed *buffer)
{
    int ranks = 1;
    while (ranks <= world.size / 2)
        ranks *= 2;
    if (world.rank >= ranks) {
        trade(world.rank - ranks, values, count, values, 0, buffer);
        return;
    }
    if (world.rank + ranks < world.size)
        trade(world.rank + ranks, values, 0, values, count, buffer);
    sum_by_halves(values, count, 1, ranks, buffer);
}

cz_status cz_parallel_sum(cz_fixed_array *array, cz_error *error)
{
    if (!world.joined)
        return CZ_OK;
    const size_t count = (size_t)-cz_parallel_least(-(int64_t)array->count);
    cz_fixed *buffer = malloc(SLICE * sizeof *buffer);
    const bool ready = buffer && cz_fixed_array_extend(array, count);
    const cz_status status = cz_parallel_agree(ready ? CZ_OK : CZ_FAIL_MEMORY(error), error);
    for (size_t first = 0; ready && status == CZ_OK && first < count; first += SLICE) {
        const size_t size = count - first < SLICE ? count - first : SLICE;
        sum_slice(&array->values[first], (int)size, buffer);
        if (world.rank != 0)
            memset(&array->values[first], 0, size * sizeof *array->values);
    }
    free(buffer);
    return status;
}

void cz_parallel_overlay(void *bytes, int count)
{
    if (world.joined)
        MPI_Reduce(world.rank == 0 ? MPI_IN_PLACE : bytes, world.rank == 0 ? bytes : NULL, count,
                   MPI_BYTE, MPI_BOR, 0, cz_ranks);
}

void cz_parallel_version(char *text, size_t size)
{
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    MPI_Get_library_version(version, &length);
    snprintf(text, size, "%.*s", (int)strcspn(version, "\n"), version);
}
