/* How much memory a run needs. */
#ifndef CZ_JOB_MEMORY_H
#define CZ_JOB_MEMORY_H

#include "job/worker.h"

/* Resident bytes at their peak. */
typedef struct {
    double shared; /* once on each node */
    double own;    /* on each rank */
    double extra;  /* once more on a node, while it sets up or, on rank 0, finishes */
} cz_memory;

/* A worker that has built its tables, at this cutoff or a lower one, shows their size. With none
 * the estimate is a quick one that leaves them out. */
cz_memory cz_memory_needed(const cz_map *map, double cutoff, const cz_worker *worker);

static inline double cz_memory_of_node(cz_memory needed, int ranks)
{
    return needed.shared + ranks * needed.own + needed.extra;
}

/* Fails if this many ranks on this node would not fit. */
cz_status cz_memory_check(const cz_map *map, double cutoff, const cz_worker *worker, int ranks,
                          cz_error *error);

/* The same for ranks that can share nothing. */
cz_status cz_memory_check_unshared(const cz_map *map, double cutoff, int ranks, cz_error *error);

/* Whether twice the estimate would fit. */
bool cz_memory_is_ample(const cz_map *map, double cutoff, int ranks);

#endif
