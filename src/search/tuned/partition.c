#include "search/tuned/partition.h"

#include "search/orbit.h"

#include <math.h>
#include <string.h>

/* Near a fixed point with a smaller slope, long words are too curved for any one polynomial. */
static const double sticky_slope = 1.4;

/* The narrowest interval, in units of the resolution, and the narrowest sticky one, in branches. */
static const double narrowest = 100;
static const double narrowest_sticky = 0.01;

/* The central branch of a symmetric map is its own mirror image, and must be cut for the map to be
 * folded. That is done only for a pruned one, since checkpoints fix the units of the others. */
static void mark_if_sticky(const cz_map *map, int index, cz_branch *branch)
{
    const cz_structure *structure = &map->system.structure;
    const bool central = structure->pruned && !structure->asymmetric && !map->observe &&
                         2 * index + 1 == map->branch_count;
    if (branch->marginal || !branch->rising || branch->least_slope < 1 ||
        (branch->least_slope >= sticky_slope && !central))
        return;
    branch->fixed_point = cz_branch_fixed_point(map, branch);
    branch->exponent = 0;
    branch->marginal =
        !isnan(branch->fixed_point) &&
        (central || cz_branch_step(map, branch, branch->fixed_point).slope < sticky_slope);
}

static void add_interval(cz_partition *parts, int index, double low, double high, double side)
{
    const cz_branch *branch = &parts->branches[index];
    if (high > low)
        parts->intervals[parts->count++] = (cz_interval){
            index, {low, high}, {branch->image[0], branch->image[1]}, branch->marginal ? side : 0};
}

void cz_partition_init(cz_partition *parts, const cz_map *map)
{
    *parts = (cz_partition){.map = map};
    for (int i = 0; i < map->branch_count; i++) {
        cz_branch *branch = &parts->branches[i];
        *branch = map->branches[i];
        mark_if_sticky(map, i, branch);
        const double cut = branch->marginal ? branch->fixed_point : branch->domain[1];
        add_interval(parts, i, branch->domain[0], cut, -1);
        add_interval(parts, i, cut, branch->domain[1], 1);
    }
    /* With an odd number, the central interval would be its own mirror image. */
    if (!map->system.structure.asymmetric && !map->observe && parts->count % 2 == 0)
        parts->first_kept = parts->count / 2;
}

/* The part away from a sticky fixed point is no longer sticky. */
static void cut_in_two(cz_partition *parts, int index, double x, double image)
{
    cz_interval *pair = &parts->intervals[index];
    const cz_branch *branch = cz_partition_branch(parts, index);
    memmove(pair + 1, pair, (size_t)(parts->count++ - index) * sizeof *pair);
    pair[0].ends[1] = pair[1].ends[0] = x;
    pair[0].image[branch->rising] = pair[1].image[!branch->rising] = image;
    pair[pair->side > 0].side = 0;
}

bool cz_partition_split(cz_partition *parts, double x)
{
    const cz_map *map = parts->map;
    int index = parts->first_kept;
    while (index + 1 < parts->count && parts->intervals[index].ends[1] < x)
        index++;
    const cz_interval *state = &parts->intervals[index];
    const cz_branch *branch = cz_partition_branch(parts, index);
    const double least = state->side != 0
                             ? narrowest_sticky * (branch->domain[1] - branch->domain[0])
                             : narrowest * cz_orbit_resolution(map);
    if (parts->count + 2 > CZ_MAX_STATES ||
        !(x - state->ends[0] > least && state->ends[1] - x > least))
        return false;
    const double image = cz_branch_step(map, branch, x).value;
    const double sum = map->system.cell[0] + map->system.cell[1];
    const int mirror = parts->count - 1 - index;
    cut_in_two(parts, index, x, image);
    if (parts->first_kept > 0) {
        cut_in_two(parts, mirror, sum - x, sum - image);
        parts->first_kept++;
    }
    parts->split = true;
    return true;
}

bool cz_partition_isolate_sharps(cz_partition *parts)
{
    const cz_map *map = parts->map;
    for (int i = 0; i < 2 * map->sharp_count; i++) {
        const cz_sharp *sharp = &map->sharps[i / 2];
        const double x = sharp->ends[i % 2];
        const double margin = sharp->scale / 16;
        bool inside = false;
        for (int k = parts->first_kept; k < parts->count; k++)
            inside |= x > parts->intervals[k].ends[0] + margin &&
                      x < parts->intervals[k].ends[1] - margin;
        if (inside && !cz_partition_split(parts, x))
            return false;
    }
    return true;
}

cz_domain cz_partition_covered(const cz_partition *parts, int from, int to)
{
    const cz_interval *target = &parts->intervals[to];
    const double *image = parts->intervals[from].image;
    const double half_width = cz_interval_width(target) / 2;
    const double resolution = cz_orbit_resolution(parts->map);
    cz_domain part = {{-1, 1}, {resolution / half_width, resolution / half_width}};
    for (int end = 0; end < 2; end++)
        if ((parts->map->system.structure.pruned || parts->split) &&
            (2 * end - 1) * (target->ends[end] - image[end]) > resolution)
            part.ends[end] = (double)((image[end] - cz_interval_centre(target)) / half_width);
    return part;
}

bool cz_partition_leads(const cz_partition *parts, int from, int to)
{
    const cz_domain part = cz_partition_covered(parts, from, to);
    const double side = parts->intervals[from].side;
    return part.ends[1] - part.ends[0] > part.blurs[0] && (side == 0 || (to - from) * side > 0);
}
