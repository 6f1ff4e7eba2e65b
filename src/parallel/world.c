#include "base/fail.h"
#include "parallel/collective.h"
#include "parallel/launcher.h"

#include <cyclezeta/communicator.h>
#include <stdio.h>
#include <string.h>

MPI_Comm cz_ranks;

static struct {
    bool alone;
    bool joined;
    bool started_here;
    int rank;
    int size;
} world;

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

void cz_parallel_stay_alone(void)
{
    world.alone = true;
}

cz_status cz_parallel_start(cz_error *error)
{
    const cz_launch launch = cz_launch_read();
    int running = 0;
    MPI_Initialized(&running);
    if (world.alone || world.joined)
        return CZ_OK;
    if (running)
        return cz_parallel_start_on(MPI_COMM_WORLD, error);
    if (!launch.offers_mpi)
        return launch.size > 1 ? cz_launch_refuse(launch, error) : CZ_OK;
    /* The caller may have threads, such as one that shows progress. */
    int provided = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return CZ_FAIL(error, CZ_FAILED,
                       "MPI did not start; check that the launcher matches the MPI library");
    /* Under a launcher that it does not know, an MPI makes each task a world of one. */
    int size = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size == 1 && launch.size > 1) {
        MPI_Finalize();
        return cz_launch_refuse(launch, error);
    }
    world.started_here = true;
    return cz_parallel_start_on(MPI_COMM_WORLD, error);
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
    if (world.size > 0 || world.alone)
        return world.rank;
    return cz_launch_read().rank;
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

void cz_parallel_gather(const cz_rank_seconds *own, cz_rank_seconds *all)
{
    if (world.joined)
        MPI_Gather(own, sizeof *own, MPI_BYTE, all, sizeof *own, MPI_BYTE, 0, cz_ranks);
    else
        *all = *own;
}

void cz_parallel_broadcast(void *bytes, int count)
{
    if (world.joined)
        MPI_Bcast(bytes, count, MPI_BYTE, 0, cz_ranks);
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
