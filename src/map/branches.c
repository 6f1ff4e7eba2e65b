#include "map/branches.h"

#include "base/fail.h"
#include "map/survey/discover.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Enough for bisection alone to reach any double. */
enum { MAX_ITERATIONS = 1200 };

void cz_map_free(cz_map *map)
{
    if (!map)
        return;
    if (map->description && map->description->free_context)
        map->description->free_context(map->description->context);
    free(map->description);
    cz_map_free(map->given);
    free(map);
}

const cz_system *cz_map_system(const cz_map *map)
{
    return &map->system;
}

double cz_critical_distance(const cz_map *map, double x, int *nearest)
{
    int best = 0;
    for (int i = 1; i < map->critical_count; i++)
        best = fabs(x - map->criticals[i]) < fabs(x - map->criticals[best]) ? i : best;
    if (nearest)
        *nearest = best;
    return fabs(x - map->criticals[best]);
}

cz_status cz_map_check_chaotic(const cz_map *map, const char *cure, cz_error *error)
{
    const cz_stable_cycle *cycle = &map->stable;
    if (cycle->period == 0)
        return CZ_OK;
    if (map->stable.period == CZ_UNKNOWN_PERIOD)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the orbit of a critical point neither settles nor expands, as at the edge "
                       "of chaos, so that cycles of any length count; %s",
                       cure);
    if (cycle->period == 1)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "the map has a stable fixed point at x = %.8g, of slope %.6g, so it is not chaotic; %s",
            cycle->x + 0.0, cycle->stability, cure);
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the map has a stable cycle of period %d through x = %.8g, of stability %.6g "
                   "and exponent %.6g, so it is not chaotic; %s",
                   cycle->period, cycle->x, cycle->stability, cycle->lyapunov, cure);
}

/* Newton's method, which bisects instead whenever a step would leave the bracket. */
cz_jet cz_branch_preimage(const cz_map *map, const cz_branch *branch, double y, double guess)
{
    double low = branch->domain[0];
    double high = branch->domain[1];
    if (branch->least_slope > 0 && branch->least_slope == branch->greatest_slope) {
        const double slope = branch->rising ? branch->least_slope : -branch->least_slope;
        return (cz_jet){low + (y - branch->image[!branch->rising]) / slope, slope};
    }
    double x = guess;
    if (!(x >= low && x <= high)) {
        const double share = (y - branch->image[0]) / (branch->image[1] - branch->image[0]);
        x = low + (high - low) * (branch->rising ? share : 1 - share);
        if (branch->marginal && fabs(y - branch->fixed_point) < 0.1 * (high - low))
            x = y;
        x = fmin(fmax(x, low), high);
    }
    const double noise = 2 * DBL_EPSILON * (fabs(y) + abs(branch->jump) * cz_map_width(map));
    cz_jet image = {0};
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        image = cz_branch_step(map, branch, x);
        const double step = (y - image.value) / image.slope;
        const bool small = fabs(step) <= noise + 2 * DBL_EPSILON * fabs(x);
        /* Beside a cusp the step is small however far off the image is. */
        const bool cusp = small && fabs(y - image.value) > noise &&
                          fabs(image.slope) > 1e3 * fmax(branch->least_slope, 1);
        if (small && !cusp)
            return (cz_jet){x + step, image.slope};
        /* Beside a fold the step is large however near the image is. */
        if (fabs(y - image.value) <= noise / 2)
            return (cz_jet){x, image.slope};
        const double previous = x;
        if ((image.value < y) == branch->rising)
            low = x;
        else
            high = x;
        x += step;
        /* Preimages often lie on the very edge, which bisection would take long to reach. */
        if (iteration < 4 && !cusp)
            x = fmin(fmax(x, low), high);
        else if (cusp || !(x > low && x < high))
            x = 0.5 * (low + high);
        if (x == previous)
            break;
    }
    return (cz_jet){x, image.slope};
}

cz_long_jet cz_branch_preimage_long(const cz_map *map, const cz_branch *branch, long double y)
{
    const long double width = (long double)map->system.cell[1] - map->system.cell[0];
    long double x = cz_branch_preimage(map, branch, (double)y, NAN).value;
    const cz_long_jet image = map->evaluate_long(map, branch->piece, x);
    x += (y + branch->jump * width - image.value) / image.slope;
    return (cz_long_jet){x, map->evaluate_long(map, branch->piece, x).slope};
}

double cz_branch_pull_back(const cz_map *map, const cz_branch *branch, double ends[2])
{
    const cz_jet first = cz_branch_preimage(map, branch, ends[0], NAN);
    const cz_jet second =
        cz_branch_preimage(map, branch, ends[1], first.value + (ends[1] - ends[0]) / first.slope);
    ends[0] = fmin(first.value, second.value);
    ends[1] = fmax(first.value, second.value);
    double least = fmin(fabs(first.slope), fabs(second.slope));
    for (int i = 0; i < branch->dip_count; i++) {
        if (branch->dip_positions[i] >= ends[0] && branch->dip_positions[i] <= ends[1])
            least = fmin(least, branch->dip_slopes[i]);
    }
    return least;
}

cz_status cz_map_check_lengths(const cz_map *map, cz_error *error)
{
    if (map->system.structure.recast != CZ_SLOWED)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the map has endless branches, and so endless cycles of each length; truncate "
                   "by stability, with --lambda-max");
}

double cz_branch_observe(const cz_map *map, const cz_branch *branch, double x)
{
    const double *ends = branch->domain;
    const double low = nextafter(ends[0], ends[1]);
    return map->observe(map, fmin(fmax(x, low), nextafter(ends[1], ends[0])));
}

void cz_branch_find_domain(const cz_map *map, cz_branch *branch, double low, double high)
{
    double ends[2];
    branch->domain[0] = low;
    branch->domain[1] = high;
    for (int end = 0; end < 2; end++) {
        const double y = branch->image[branch->rising ? end : 1 - end];
        ends[end] = fmin(fmax((double)cz_branch_preimage_long(map, branch, y).value, low), high);
    }
    branch->domain[0] = ends[0];
    branch->domain[1] = ends[1];
}

/* A laminar phase that comes within y of the fixed point has a stability near the width of the
 * cell over the displacement f(y) - y. Its length is the integral of dy over the displacement. */
static double laminar_steps(const cz_map *map, const cz_branch *branch, double reach, double cutoff)
{
    const double stride = 0.02;
    double steps = 1;
    double y = reach;
    while (y != 0) {
        const long double x = (long double)branch->fixed_point + y;
        const double growth =
            (double)(map->evaluate_long(map, branch->piece, x).slope - 1) / (1 + branch->exponent);
        steps += stride / log1p(fmax(growth, DBL_MIN));
        if (!(growth * fabs(y) * cutoff > 0.5 * cz_map_width(map)))
            break;
        y *= exp(-stride);
    }
    return steps;
}

double cz_map_longest_run(const cz_map *map, double cutoff)
{
    double longest = 1;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        for (int end = 0; end < 2 && branch->marginal && !branch->timeless; end++) {
            const double reach = branch->domain[end] - branch->fixed_point;
            longest = fmax(longest, laminar_steps(map, branch, reach, cutoff));
        }
    }
    return longest;
}

/* A point whose sides differ is listed twice, the left side first. */
cz_marginal cz_branch_side(const cz_map *map, const cz_branch *branch, int direction)
{
    const cz_structure *structure = &map->system.structure;
    cz_marginal found = {0};
    for (int i = 0; branch->exponent > 0 && i < structure->marginal_count; i++)
        if (structure->marginals[i].position == branch->fixed_point &&
            (direction > 0 || found.gamma == 0))
            found = structure->marginals[i];
    return found;
}

cz_marginal cz_branch_pole(const cz_map *map, const cz_branch *branch)
{
    return (cz_marginal){
        .position = branch->fixed_point,
        .gamma = 1 / branch->exponent,
        .observable = map->observe ? map->given->observe(map->given, branch->fixed_point) : 0};
}

double cz_branch_exponent(const cz_map *map, const cz_branch *branch, int direction)
{
    const cz_marginal side = cz_branch_side(map, branch, direction);
    return side.gamma > (1 + side.cusp) / branch->exponent ? cz_marginal_exponent(&side)
                                                           : branch->exponent;
}

/* f(x) - x rises along the branch, so bisection finds its zero. */
double cz_branch_fixed_point(const cz_map *map, const cz_branch *branch)
{
    double low = branch->domain[0];
    double high = branch->domain[1];
    if (branch->marginal)
        return branch->fixed_point;
    if (branch->image[0] > low || branch->image[1] < high)
        return NAN;
    if (branch->image[0] == low)
        high = low;
    else if (branch->image[1] == high)
        low = high;
    for (double x = 0.5 * (low + high); x > low && x < high; x = 0.5 * (low + high)) {
        const double step = cz_branch_step(map, branch, x).value - x;
        low = step <= 0 ? x : low;
        high = step >= 0 ? x : high;
    }
    return low;
}

const cz_branch *cz_map_branch_at(const cz_map *map, double x)
{
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++)
        if (x >= branch->domain[0] && x <= branch->domain[1])
            return branch;
    return NULL;
}

/* From the last decade of the distance over which the change stands clear of rounding. */
double cz_observable_exponent(const cz_map *map, const cz_marginal *point, int direction)
{
    const double nearest = fmax(1e-10 * fabs(point->position), 1e-100 * cz_map_width(map));
    double exponent = INFINITY;
    double outer = NAN;
    for (double y = 1e-2 * cz_map_width(map); map->observe && y > nearest; y /= 10) {
        const double change =
            fabs(map->observe(map, point->position + direction * y) - point->observable);
        if (!(change > 1e-9 * fabs(point->observable)))
            return change == 0 && outer > 1e-5 * fabs(point->observable) ? INFINITY : exponent;
        exponent = change < outer ? log10(outer / change) : change == outer ? 0 : exponent;
        outer = change;
    }
    return exponent;
}
