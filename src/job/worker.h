/* One rank's tables and sums. Knows nothing of the other ranks. */
#ifndef CZ_JOB_WORKER_H
#define CZ_JOB_WORKER_H

#include "expansion/expander.h"
#include "search/search.h"

typedef struct {
    cz_search *search;
    cz_expander expander;
    cz_shard shard;
    int64_t unit_count; /* in the shard */
    int64_t stride;
} cz_worker;

/* The first step of cz_worker_init, which skips it if the worker has its cofactors. */
cz_status cz_worker_find_cofactors(cz_worker *worker, const cz_map *map, cz_kernel kernel,
                                   cz_truncation limit, cz_error *error);

/* Fills a zeroed worker, which must not move afterwards, and must be freed even after a failure. */
cz_status cz_worker_init(cz_worker *worker, const cz_map *map, cz_kernel kernel,
                         cz_truncation limit, cz_error *error);
void cz_worker_free(cz_worker *worker);

/* Narrows the worker to one shard of the job, and numbers its units from 0. */
void cz_worker_take_shard(cz_worker *worker, cz_shard shard);

/* Equal for two workers that mean the same by each unit. */
uint64_t cz_worker_layout(const cz_worker *worker);

/* Does a unit and adds it to the totals. The sink must pass each batch to cz_expander_take. The
 * units are shuffled, so any stretch of them is a fair sample of the job. */
cz_status cz_worker_run(cz_worker *worker, int64_t unit, const cz_sink *sink, cz_error *error);

#endif
