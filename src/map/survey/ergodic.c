/* Refuses a closed map with more than one invariant part. Each part of an expanding map has the
 * end of a branch in its interior (Li and Yorke), so there are several just when the orbits of
 * two small intervals beside such ends never meet. Finds too whether orbits keep reaching each
 * side of each marginal point. */
#include "base/fail.h"
#include "map/survey/survey.h"

#include <stdlib.h>

enum { MAX_INTERVALS = 2048, MAX_STEPS = 20000 };

/* As shares of the cell: the first interval, and the least overlap or growth that counts. */
static const double seed_length = 1e-7;
static const double resolution = 1e-11;

typedef struct {
    double low, high;
    bool mapped;
} interval;

/* Disjoint intervals, in no order. */
typedef struct {
    int count;
    interval intervals[MAX_INTERVALS];
} region;

/* Returns false if there is no room. */
static bool include(region *part, interval added, double slack)
{
    for (int i = 0; i < part->count;) {
        const interval old = part->intervals[i];
        if (added.low >= old.low - slack && added.high <= old.high + slack)
            return true;
        if (added.low > old.high + slack || added.high < old.low - slack) {
            i++;
            continue;
        }
        added = (interval){fmin(added.low, old.low), fmax(added.high, old.high), false};
        part->intervals[i] = part->intervals[--part->count];
    }
    if (part->count == MAX_INTERVALS)
        return false;
    part->intervals[part->count++] = added;
    return true;
}

/* An interval that meets its own image on a rising branch sweeps the rest of that branch, however
 * slowly; so the image includes all that. */
static interval image_of(const cz_map *map, const cz_branch *branch, double low, double high,
                         double slack)
{
    const double first = cz_branch_image_of(map, branch, low);
    const double second = cz_branch_image_of(map, branch, high);
    interval image = {fmin(first, second), fmax(first, second), false};
    if (!branch->rising || image.low > high || image.high < low)
        return image;
    /* The least step of a point that is more than `slack` from a hyperbolic fixed point. */
    const double least = slack * fmin(fabs(branch->greatest_slope - 1), 1) +
                         cz_map_rounding(map) * (1 + abs(branch->jump));
    if (branch->marginal ? high - branch->fixed_point > slack : second - high > least)
        image.high = branch->image[1];
    if (branch->marginal ? branch->fixed_point - low > slack : low - first > least)
        image.low = branch->image[0];
    return image;
}

/* Adds images until the region holds its own. Returns false if that takes too long to tell. */
static bool close_region(const cz_map *map, region *part, double slack)
{
    for (int steps = 0; steps < MAX_STEPS; steps++) {
        int next = 0;
        while (next < part->count && part->intervals[next].mapped)
            next++;
        if (next == part->count)
            return true;
        part->intervals[next].mapped = true;
        const interval source = part->intervals[next];
        if (map->critical_count > 0 && source.high - source.low <= 2 * slack)
            return false;
        for (int i = 0; i < map->branch_count; i++) {
            const cz_branch *branch = &map->branches[i];
            const double low = fmax(source.low, branch->domain[0]);
            const double high = fmin(source.high, branch->domain[1]);
            if (high - low > slack &&
                !include(part, image_of(map, branch, low, high, slack), slack))
                return false;
        }
    }
    return false;
}

/* The longest overlap of two regions; it has a negative length if they are apart. */
static interval overlap(const region *first, const region *second)
{
    interval longest = {INFINITY, -INFINITY, false};
    for (int i = 0; i < first->count; i++) {
        for (int j = 0; j < second->count; j++) {
            const interval shared = {fmax(first->intervals[i].low, second->intervals[j].low),
                                     fmin(first->intervals[i].high, second->intervals[j].high),
                                     false};
            if (shared.high - shared.low > longest.high - longest.low)
                longest = shared;
        }
    }
    return longest;
}

static double measure(const region *part)
{
    double total = 0;
    for (int i = 0; i < part->count; i++)
        total += part->intervals[i].high - part->intervals[i].low;
    return total;
}

static bool holds(const region *part, double x)
{
    for (int i = 0; i < part->count; i++)
        if (x >= part->intervals[i].low && x <= part->intervals[i].high)
            return true;
    return false;
}

/* If a side of a marginal point lies outside the attractor, sets `hull` to the attractor's ends. */
static cz_status check_marginals_reached(const cz_map *map, const region *attractor, double slack,
                                         double hull[2], cz_error *error)
{
    double ends[2] = {INFINITY, -INFINITY};
    for (int i = 0; i < attractor->count; i++) {
        ends[0] = fmin(ends[0], attractor->intervals[i].low);
        ends[1] = fmax(ends[1], attractor->intervals[i].high);
    }
    for (int i = 0; i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i / 2];
        const double x = branch->fixed_point + (i % 2 ? 8 : -8) * slack;
        if (!branch->marginal || !cz_branch_holds(branch, x, 0) || holds(attractor, x))
            continue;
        if (x > ends[0] && x < ends[1])
            return CZ_FAIL(
                error, CZ_BAD_INPUT,
                "orbits leave the marginal point %.6g and never come back to it, but stay on both "
                "sides of it; change the map there, which changes no average",
                branch->fixed_point);
        hull[0] = ends[0];
        hull[1] = ends[1];
    }
    return CZ_OK;
}

static cz_status compare_regions(cz_map *map, region *parts, double hull[2], cz_error *error)
{
    /* A critical point squares the length of an interval. */
    const bool folds = map->critical_count > 0;
    const double slack =
        fmax(folds ? 0 : resolution * cz_map_width(map), 64 * cz_map_rounding(map));
    const double length = fmax((folds ? 100 : 1) * seed_length * cz_map_width(map), 16 * slack);
    int count = 0;
    for (int i = 0; i < 2 * map->branch_count; i++) {
        const double low =
            fmin(fmax(map->branches[i / 2].domain[i % 2] - (i % 2) * length, cz_map_end(map, 0)),
                 cz_map_end(map, 1) - length);
        region *part = &parts[count];
        part->count = 1;
        part->intervals[0] = (interval){low, low + length, false};
        if (!close_region(map, part, slack))
            continue;
        for (int j = 0; j < count; j++) {
            const interval shared = overlap(&parts[j], part);
            if (shared.high - shared.low > 4 * slack)
                continue;
            const interval first = overlap(&parts[j], &parts[j]);
            const interval second = overlap(part, part);
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the map is not ergodic: orbits from [%.6g, %.6g] and from [%.6g, %.6g] "
                           "never meet, so averages depend on the start; take one invariant part "
                           "as the cell",
                           first.low, first.high, second.low, second.high);
        }
        count++;
    }
    /* Every region holds the attractor, and one that starts in it holds no more. */
    const region *least = parts;
    for (int i = 1; i < count; i++)
        least = measure(&parts[i]) < measure(least) ? &parts[i] : least;
    const bool known = count > 0 && least->count <= CZ_MAX_BANDS &&
                       measure(least) < cz_map_end(map, 1) - cz_map_end(map, 0) - length;
    for (; known && map->band_count < least->count; map->band_count++) {
        map->bands[map->band_count][0] = least->intervals[map->band_count].low;
        map->bands[map->band_count][1] = least->intervals[map->band_count].high;
    }
    return count > 0 ? check_marginals_reached(map, least, slack, hull, error) : CZ_OK;
}

cz_status cz_map_check_ergodicity(cz_map *map, double hull[2], cz_error *error)
{
    hull[0] = hull[1] = NAN;
    map->band_count = 0;
    cz_status status = CZ_OK;
    if (!map->system.open && map->system.structure.pruned) {
        region *parts = calloc(2 * (size_t)map->branch_count, sizeof *parts);
        status = parts ? compare_regions(map, parts, hull, error) : CZ_FAIL_MEMORY(error);
        free(parts);
    }
    return status;
}
