#include "search/finder.h"

#include "base/array.h"
#include "base/fail.h"

#include <cyclezeta/run.h>
#include <stdio.h>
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

/* Of the word in hand, counting forward in time from point 1. */
static const cz_orbit_point *point_at(const cz_finder *finder, int length, int step)
{
    return &finder->points[step % length ? length + 1 - step % length : 1];
}

/* Endless branches have numbers, with dots between them. The others come first, from left to right,
 * and then those of the piles in turn. For Gauss's map that gives the digits of the continued
 * fraction. */
static void spell_slowed(cz_finder *finder, int length, double *start)
{
    const cz_map *map = finder->map;
    int counts[2] = {0};
    int ranks[CZ_MAX_BRANCHES];
    for (int i = 0; i < map->branch_count; i++)
        ranks[i] = ++counts[map->branches[i].timeless];
    int first = 0;
    while (point_at(finder, length, first + length - 1)->branch->timeless)
        first++;
    *start = point_at(finder, length, first)->x;
    char *next = finder->spelling;
    for (int step = first; step < first + length; step++) {
        int number = ranks[point_at(finder, length, step)->branch - map->branches];
        for (int run = 0; point_at(finder, length, step)->branch->timeless; run++, step++)
            number += counts[run > 0];
        next += snprintf(next, finder->spelling_capacity - (size_t)(next - finder->spelling),
                         "%s%d", next > finder->spelling ? "." : "", number);
    }
}

static void visit(cz_finder *finder, cz_cycle cycle, int length)
{
    cz_listener *listener = finder->listener;
    const bool slowed = finder->map->system.structure.recast == CZ_SLOWED;
    if (!CZ_RESERVE(finder->spelling, finder->spelling_capacity, (slowed ? 3 : 1) * length + 1)) {
        cz_finder_stop(finder, CZ_FAIL_MEMORY(&finder->error));
        return;
    }
    for (int i = 0; i < length; i++) {
        const cz_branch *branch = point_at(finder, length, i)->branch;
        finder->spelling[i] =
            *(listener->symbols ? &listener->symbols[branch - finder->map->branches]
                                : &branch->symbol);
    }
    finder->spelling[length] = '\0';
    if (slowed)
        spell_slowed(finder, length, &cycle.x0);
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
        cycle.length -= point->branch->timeless;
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
