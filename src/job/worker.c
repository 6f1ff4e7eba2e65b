#include "job/worker.h"

#include "base/fail.h"

static cz_status find_cofactors(cz_cofactors *table, const cz_map *map, cz_kernel kernel,
                                double cutoff, cz_error *error)
{
    const cz_sink sink = {cz_cofactors_take, table};
    cz_search *search = NULL;
    cz_status status =
        cz_search_alloc(map, kernel, cz_by_stability(cz_cofactors_reach(cutoff)), &search, error);
    for (int64_t unit = 0; status == CZ_OK && unit < cz_search_unit_count(search); unit++)
        status = cz_search_run(search, unit, &sink, error);
    cz_search_free(search);
    return status == CZ_OK ? cz_cofactors_finish(table, cutoff, error) : status;
}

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

cz_status cz_worker_init(cz_worker *worker, const cz_map *map, cz_kernel kernel,
                         cz_truncation limit, cz_error *error)
{
    cz_totals_init(&worker->totals, cz_map_system(map), limit);
    CZ_TRY(cz_search_alloc(map, kernel, limit, &worker->search, error));
    if (!cz_is_by_length(limit)) {
        CZ_TRY(find_cofactors(&worker->cofactors, map, kernel, limit.cutoff, error));
        CZ_TRY(cz_tally_alloc(&worker->cofactors, kernel, &worker->totals, &worker->tally, error));
        CZ_TRY(cz_composite_units_alloc(&worker->cofactors, worker->tally, &worker->composites,
                                        error));
    }
    cz_worker_take_shard(worker, (cz_shard){0, 1});
    return CZ_OK;
}

/* Neighbouring units are alike, so dealing them out in turn gives each shard a fair share. */
void cz_worker_take_shard(cz_worker *worker, cz_shard shard)
{
    const int64_t all = cz_search_unit_count(worker->search) +
                        (worker->composites ? cz_units_count(worker->composites) : 0);
    worker->shard = shard;
    worker->unit_count = (all - shard.index + shard.count - 1) / shard.count;
    worker->stride = golden_stride(worker->unit_count);
}

void cz_worker_free(cz_worker *worker)
{
    cz_units_free(worker->composites);
    cz_tally_free(worker->tally);
    cz_cofactors_free(&worker->cofactors);
    cz_search_free(worker->search);
    cz_totals_free(&worker->totals);
}

uint64_t cz_worker_layout(const cz_worker *worker)
{
    const uint64_t hash = cz_search_hash(worker->search);
    return worker->composites ? cz_units_hash(worker->composites, hash) : hash;
}

void cz_worker_add_batch(cz_worker *worker, const cz_batch *batch)
{
    if (worker->tally)
        cz_tally_add_batch(worker->tally, batch);
    else
        cz_lengths_add_batch(&worker->lengths, worker->totals.length_max, batch);
}

cz_status cz_worker_run(cz_worker *worker, int64_t unit, const cz_sink *sink, cz_error *error)
{
    const int64_t shuffled =
        unit * worker->stride % worker->unit_count * worker->shard.count + worker->shard.index;
    const int64_t searches = cz_search_unit_count(worker->search);
    CZ_TRY(shuffled < searches
               ? cz_search_run(worker->search, shuffled, sink, error)
               : cz_units_run(worker->composites, shuffled - searches, sink, error));
    return worker->tally ? cz_tally_commit(worker->tally, error)
                         : cz_lengths_commit(&worker->lengths, &worker->totals, error);
}
