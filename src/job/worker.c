#include "job/worker.h"

#include "base/fail.h"

/* A step that visits every unit, and spreads the visits as evenly as any can. */
static int64_t golden_stride(int64_t count)
{
    for (int64_t stride = 1 + (int64_t)(0.6180339887 * (double)count);; stride++) {
        int64_t a = stride;
        for (int64_t b = count; b > 0;) {
            const int64_t remainder = a % b;
            a = b;
            b = remainder;
        }
        if (a == 1)
            return stride;
    }
}

cz_status cz_worker_find_cofactors(cz_worker *worker, const cz_map *map, cz_kernel kernel,
                                   cz_truncation limit, cz_error *error)
{
    cz_cofactors *small = &worker->expander.cofactors;
    if (cz_is_by_length(limit) || small->cofactor_count > 0)
        return CZ_OK;
    CZ_TRY(cz_search_all(map, kernel, cz_by_stability(cz_cofactors_cutoff(limit.cutoff)),
                         &(cz_sink){cz_cofactors_take, small}, error));
    return cz_cofactors_finish(small, limit.cutoff, error);
}

cz_status cz_worker_init(cz_worker *worker, const cz_map *map, cz_kernel kernel,
                         cz_truncation limit, cz_error *error)
{
    CZ_TRY(cz_worker_find_cofactors(worker, map, kernel, limit, error));
    CZ_TRY(cz_search_alloc(map, kernel, limit, &worker->search, error));
    CZ_TRY(cz_expander_init(&worker->expander, cz_map_system(map), limit, kernel, error));
    cz_worker_take_shard(worker, (cz_shard){0, 1});
    return CZ_OK;
}

/* Neighbouring units are alike, so dealing them out in turn gives each shard a fair share. */
void cz_worker_take_shard(cz_worker *worker, cz_shard shard)
{
    const int64_t all =
        cz_search_unit_count(worker->search) + cz_expander_unit_count(&worker->expander);
    worker->shard = shard;
    worker->unit_count = (all - shard.index + shard.count - 1) / shard.count;
    worker->stride = golden_stride(worker->unit_count);
}

void cz_worker_free(cz_worker *worker)
{
    cz_expander_free(&worker->expander);
    cz_search_free(worker->search);
}

uint64_t cz_worker_layout(const cz_worker *worker)
{
    const uint64_t hash = cz_search_hash(worker->search);
    const cz_units *more = worker->expander.composites;
    return more ? cz_units_hash(more, hash) : hash;
}

cz_status cz_worker_run(cz_worker *worker, int64_t unit, const cz_sink *sink, cz_error *error)
{
    const int64_t shuffled =
        unit * worker->stride % worker->unit_count * worker->shard.count + worker->shard.index;
    const int64_t searches = cz_search_unit_count(worker->search);
    CZ_TRY(shuffled < searches
               ? cz_search_run(worker->search, shuffled, sink, error)
               : cz_units_run(worker->expander.composites, shuffled - searches, sink, error));
    return cz_expander_commit(&worker->expander, error);
}
