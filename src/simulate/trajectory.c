#include "simulate/trajectory.h"

#include "base/fail.h"

#include <float.h>
#include <math.h>

/* In cells. Near a marginal point, steps below this are added to the offset instead of to x. */
static const double least_step = 0x1p-40;
/* In cells. A gap between two branches that is wider than this is no rounding error. */
static const double least_hole = 1e-12;
/* The noise grows with the slope, as the rounding error does, but not without bound at a cusp. */
static const double steepest_noisy_slope = 1024;
/* A product of slopes is moved into the sum of logarithms before it leaves this range. */
static const double largest_product = 1e100;

/* SplitMix64. GSL's generators take 32 bits of seed, too few to give each trajectory its own. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
}

/* Between -1/2 and 1/2, and never 0. */
static double next_uniform(uint64_t *state)
{
    return ((double)(int64_t)(next_random(state) >> 12U) + 0.5) * 0x1p-52 - 0.5;
}

/* The distance from the marginal point, towards `edge`, at which a step is least_step. */
static double find_reach(const cz_map *map, const cz_branch *branch, double edge)
{
    const long double width = cz_map_width(map);
    long double near = branch->fixed_point;
    long double far = edge;
    for (int i = 0; i < LDBL_MANT_DIG; i++) {
        const long double x = (near + far) / 2;
        const long double image = map->evaluate_long(map, branch->piece, x).value;
        if (fabsl(image - branch->jump * width - x) < least_step * width)
            near = x;
        else
            far = x;
    }
    return (double)fabsl(near - branch->fixed_point);
}

cz_status cz_stepper_init(cz_stepper *stepper, const cz_map *map, cz_error *error)
{
    const double *cell = map->system.cell;
    const double magnitude = fmax(cz_map_width(map), fmax(fabs(cell[0]), fabs(cell[1])));
    *stepper = (cz_stepper){.map = map, .noise = 2 * DBL_EPSILON * magnitude};
    for (int end = 0; end < 2; end++)
        stepper->ends[end] = map->branch_count > 0 ? cz_map_end(map, end) : cell[end];
    double uncovered = map->branch_count > 0 ? stepper->ends[1] - stepper->ends[0] : 0;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        uncovered -= branch->domain[1] - branch->domain[0];
        for (int side = 0; branch->marginal && side < 2; side++) {
            stepper->reach[i][side] = find_reach(map, branch, branch->domain[side]);
            stepper->exponents[i][side] = cz_branch_exponent(map, branch, 2 * side - 1);
        }
    }
    if (map->system.open || uncovered > least_hole * magnitude)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "trajectories escape from this map, so they cannot be followed for long; "
                       "use 'cyclezeta run' or 'cyclezeta operator'");
    return CZ_OK;
}

static void place_at_random(cz_trajectory *trajectory, const double ends[2])
{
    trajectory->x = ends[0] + (next_uniform(&trajectory->random) + 0.5) * (ends[1] - ends[0]);
}

cz_trajectory cz_trajectory_start(const cz_stepper *stepper, uint64_t seed, uint64_t index)
{
    uint64_t key = next_random(&seed) + index;
    cz_trajectory trajectory = {.random = next_random(&key)};
    place_at_random(&trajectory, stepper->ends);
    return trajectory;
}

static int branch_at(const cz_map *map, double x)
{
    int index = 0;
    for (int i = 0; i + 1 < map->branch_count; i++)
        index += x >= map->branches[i].domain[1];
    return index;
}

/* Takes the step by the marginal point's power law, if the trajectory is within its reach.
 * Returns the slope, or 0 if it is not. */
static double creep(cz_trajectory *trajectory, const cz_stepper *stepper, int index)
{
    const cz_branch *branch = &stepper->map->branches[index];
    const double *reaches = stepper->reach[index];
    double offset =
        trajectory->offset != 0 ? trajectory->offset : trajectory->x - branch->fixed_point;
    if (offset == 0) {
        offset = stepper->noise * next_uniform(&trajectory->random);
        if (fabs(offset) >= reaches[offset > 0])
            offset = -offset;
    }
    const double reach = reaches[offset > 0];
    if (fabs(offset) >= reach)
        return 0;
    const double exponent = stepper->exponents[index][offset > 0];
    const double growth =
        least_step * cz_map_width(stepper->map) / reach * pow(fabs(offset) / reach, exponent);
    offset += offset * growth;
    const bool stays = fabs(offset) < reach;
    trajectory->offset = stays ? offset : 0;
    /* Rounded, x could lie in the next branch, so it is left alone until the offset is done with.
     */
    if (!stays)
        trajectory->x = branch->fixed_point + offset;
    return 1 + (1 + exponent) * growth;
}

/* Ends an ordinary step, and returns |f'|. Stretching shifts the low bits of x up, and noise
 * refills them: without it, 2x mod 1 would reach 0 within 53 steps. */
static double land(cz_trajectory *trajectory, const cz_stepper *stepper, cz_jet image)
{
    const double *ends = stepper->ends;
    const double slope = fabs(image.slope);
    const double gain = slope < steepest_noisy_slope ? 1 + slope : steepest_noisy_slope;
    const double x = image.value + gain * stepper->noise * next_uniform(&trajectory->random);
    if (x < ends[0])
        trajectory->x = ends[0] + (ends[0] - x);
    else
        trajectory->x = x > ends[1] ? ends[1] - (x - ends[1]) : x;
    return slope;
}

/* Each of these takes one step, and returns |f'|. */
static double step_on_branch(cz_trajectory *trajectory, const cz_stepper *stepper)
{
    const cz_map *map = stepper->map;
    const int index = branch_at(map, trajectory->x);
    const cz_branch *branch = &map->branches[index];
    const double offset = trajectory->offset;
    if (map->observe)
        trajectory->observed +=
            map->observe(map, offset != 0 ? branch->fixed_point + offset : trajectory->x);
    trajectory->displacement += branch->jump;
    const double slope = branch->marginal ? creep(trajectory, stepper, index) : 0;
    return slope > 0 ? slope
                     : land(trajectory, stepper, cz_branch_step(map, branch, trajectory->x));
}

/* With no branches, the value itself gives the jump. From a point that has no value, or none that
 * is sharp, any other may follow. */
static double step_on_formula(cz_trajectory *trajectory, const cz_stepper *stepper)
{
    const cz_map *map = stepper->map;
    cz_jet image = map->evaluate(map, 0, trajectory->x);
    const double jump = map->system.structure.confined
                            ? 0
                            : floor((image.value - stepper->ends[0]) / cz_map_width(map));
    if (!isfinite(image.value) || !(fabs(jump) < 1 / DBL_EPSILON)) {
        place_at_random(trajectory, stepper->ends);
        return 1;
    }
    if (map->observe)
        trajectory->observed += map->observe(map, trajectory->x);
    trajectory->displacement += (int64_t)jump;
    image.value -= jump * cz_map_width(map);
    return land(trajectory, stepper, image);
}

void cz_trajectory_advance(cz_trajectory *trajectory, const cz_stepper *stepper, uint64_t steps)
{
    double product = 1;
    for (uint64_t step = 0; step < steps; step++) {
        product *= stepper->map->branch_count > 0 ? step_on_branch(trajectory, stepper)
                                                  : step_on_formula(trajectory, stepper);
        if (product > largest_product || product < 1 / largest_product) {
            trajectory->log_stability += log(product);
            product = 1;
        }
    }
    trajectory->log_stability += log(product);
}
