/* What the ranks do together. Every call here is collective, and trivial with one rank. */
#ifndef CZ_PARALLEL_COLLECTIVE_H
#define CZ_PARALLEL_COLLECTIVE_H

#include "expansion/totals.h"

#include <cyclezeta/parallel.h>
#include <mpi.h>

/* The library's own duplicate of the communicator, while it is started. */
extern MPI_Comm cz_ranks;

/* Not collective. Whether this process is rank 0, or is working alone whatever launched it. */
static inline bool cz_parallel_leads(void)
{
    return cz_parallel_size() == 1 || cz_parallel_rank() == 0;
}

int64_t cz_parallel_least(int64_t value);

/* Whether every rank passes the same value. */
static inline bool cz_parallel_same(uint64_t value)
{
    const int64_t half = (int64_t)(value >> 1U);
    const int64_t least = cz_parallel_least(half);
    return least == -cz_parallel_least(-half);
}

/* Copies rank 0's bytes to every rank. */
void cz_parallel_broadcast(void *bytes, int count);

/* Collects one from each rank in `all`, which matters only on rank 0. */
void cz_parallel_gather(const cz_rank_seconds *own, cz_rank_seconds *all);

/* Moves the contents of every rank's array into rank 0's. */
cz_status cz_parallel_sum(cz_fixed_array *array, cz_error *error);

/* Copies to rank 0 the bytes that the other ranks have set. Each is 0 on all ranks but one. */
void cz_parallel_overlay(void *bytes, int count);

/* Not collective. The first line of what the MPI library says of itself. */
void cz_parallel_version(char *text, size_t size);

#endif
