/* Proves that a map with slopes under 1 still expands in the long run, and finds its setback.
 *
 * Intervals are pulled back through every sequence of branches, until the product of the least
 * slopes on the way is above 1. If that always happens, every orbit falls into such stretches and
 * one unfinished one. So no stretch of orbit has a slope below the least product that was met. */
#include "base/fail.h"
#include "map/survey/survey.h"

/* The first is the number of intervals into which a branch is cut. The others are set by cost. */
enum { STARTS = 32, LONGEST_STRETCH = 2000, MOST_INTERVALS = 500000 };
static const double greatest_setback = 1e3;

static const double expanded = 1 + 1e-9;

typedef struct {
    const cz_map *map;
    int intervals;
    double least; /* product */
} proof;

/* Returns false if the proof is given up. */
static bool pull_back(proof *work, const cz_branch *branch, double low, double high, double product,
                      int steps)
{
    const cz_map *map = work->map;
    double ends[2] = {fmax(low, branch->image[0]), fmin(high, branch->image[1])};
    if (ends[1] - ends[0] < fmin(cz_map_rounding(map), (high - low) / 2))
        return true;
    product *= cz_branch_pull_back(map, branch, ends);
    work->least = fmin(work->least, product);
    if (product > expanded)
        return true;
    if (++work->intervals > MOST_INTERVALS || steps == LONGEST_STRETCH ||
        product * greatest_setback < 1)
        return false;
    for (int i = 0; i < map->branch_count; i++)
        if (!pull_back(work, &map->branches[i], ends[0], ends[1], product, steps + 1))
            return false;
    return true;
}

/* The least slope of a stretch of orbit that ends at y, and stays further than `hole` from every
 * critical point. A stretch that has expanded this much is not followed further back. */
static void sample_back(proof *work, double y, double hole, double product, int steps)
{
    const double ample = 30;
    const cz_map *map = work->map;
    work->least = fmin(work->least, product);
    if (product > ample || steps == LONGEST_STRETCH || ++work->intervals > MOST_INTERVALS / 100)
        return;
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++) {
        if (y < branch->image[0] || y > branch->image[1])
            continue;
        const cz_jet source = cz_branch_preimage(map, branch, y, NAN);
        if (cz_critical_distance(map, source.value, NULL) >= hole)
            sample_back(work, source.value, hole, product * fabs(source.slope), steps + 1);
    }
}

/* With critical points there is no proof. The estimate is twice what samples show, within a limit
 * that is set by cost. */
static void estimate_setback(cz_map *map)
{
    enum { DISTANCES = 24 };
    const double limit = 100;
    proof work = {.map = map, .least = 1};
    for (int i = 0; i < 2 * DISTANCES * map->critical_count; i++) {
        const double y = map->criticals[i / (2 * DISTANCES)] +
                         (i % 2 ? 0.5 : -0.5) * cz_map_width(map) * pow(0.7, i / 2 % DISTANCES);
        work.intervals = 0;
        sample_back(&work, y, cz_critical_distance(map, y, NULL), 1, 0);
    }
    map->setback = fmin(2 / work.least, limit);
}

cz_status cz_map_find_setback(cz_map *map, cz_error *error)
{
    if (map->critical_count > 0 && (map->system.gamma > 0 || map->iterate != 0))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has both a critical point and a marginal one, which the cycles "
                       "cannot handle together; use 'cyclezeta simulate'");
    if (map->critical_count > 0) {
        estimate_setback(map);
        return CZ_OK;
    }
    proof work = {.map = map, .least = 1};
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++) {
        const double step = (branch->image[1] - branch->image[0]) / STARTS;
        for (int i = 0; !branch->marginal && i < STARTS; i++) {
            const double low = branch->image[0] + i * step;
            if (!pull_back(&work, branch, low, low + step, 1, 1)) {
                map->iterate = CZ_SOME_ITERATE;
                return CZ_OK;
            }
        }
    }
    map->setback = expanded / work.least;
    return CZ_OK;
}
