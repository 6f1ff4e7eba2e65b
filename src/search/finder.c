#include "search/finder.h"

#include "base/array.h"
#include "base/fail.h"

#include <cyclezeta/run.h>
#include <stdlib.h>

cz_status cz_finder_init(cz_finder *finder, const cz_map *map, cz_truncation limit,
                         cz_listener *listener, cz_error *error)
{
    finder->batch.kind = CZ_PRIMES;
    finder->map = map;
    finder->limit = limit;
    finder->listener = listener;
    if (!cz_is_by_length(limit) && !(limit.cutoff > 1 && limit.cutoff <= CZ_MAX_PLAIN_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "to find cycles one by one with the plain kernel, the cutoff must be above "
                       "1 and at most %g, not %g",
                       CZ_MAX_PLAIN_CUTOFF, limit.cutoff);
    CZ_NEED(CZ_RESERVE(finder->points, finder->capacity, 1), error);
    return CZ_OK;
}

void cz_finder_free(cz_finder *finder)
{
    free(finder->points);
    free(finder->spelling);
}

void cz_finder_stop(cz_finder *finder, cz_status status)
{
    finder->error.status = status;
    finder->stopped = true;
}

static void visit(cz_finder *finder, cz_cycle cycle, int length)
{
    cz_listener *listener = finder->listener;
    if (!CZ_RESERVE(finder->spelling, finder->spelling_capacity, length + 1)) {
        cz_finder_stop(finder, CZ_FAIL_MEMORY(&finder->error));
        return;
    }
    for (int i = 0; i < length; i++) {
        const cz_branch *branch = finder->points[i ? length + 1 - i : 1].branch;
        finder->spelling[i] =
            *(listener->symbols ? &listener->symbols[branch - finder->map->branches]
                                : &branch->symbol);
    }
    finder->spelling[length] = '\0';
    cycle.word = finder->spelling;
    finder->stopped = listener->stopped = !listener->visit(&cycle, listener->context);
}

void cz_finder_deliver(cz_finder *finder, int length, double stability)
{
    const cz_map *map = finder->map;
    cz_cycle cycle = {.length = length, .stability = stability, .x0 = finder->points[1].x};
    if (1 / fabs(stability) <= cz_least_weight(finder->limit.cutoff))
        return;
    if (!(fabs(stability) > 1)) {
        cz_finder_stop(
            finder, CZ_FAIL(&finder->error, CZ_BAD_INPUT,
                            "the cycle of length %d through %g is not unstable; only a fixed point "
                            "may be marginal",
                            length, cycle.x0));
        return;
    }
    for (int k = 1; k <= length; k++) {
        const cz_orbit_point *point = &finder->points[k];
        cycle.drift += point->branch->jump;
        if (map->observe)
            cycle.observable += cz_branch_observe(map, point->branch, point->x);
    }
    if (!isfinite(cycle.observable)) {
        cz_finder_stop(finder, CZ_FAIL(&finder->error, CZ_BAD_INPUT,
                                       "the observable is not finite on the cycle of length %d "
                                       "through %g; give one that is",
                                       length, cycle.x0));
    } else if (finder->listener) {
        visit(finder, cycle, length);
    } else {
        finder->batch.observable[finder->batch.count] = cycle.observable;
        cz_batch_add(&finder->batch, 1 / fabs(stability), cycle.length, cycle.drift);
    }
}

cz_status cz_finder_end(void *tree, cz_error *error)
{
    const cz_finder *finder = tree;
    if (finder->error.status != CZ_OK && error)
        *error = finder->error;
    return finder->error.status;
}
