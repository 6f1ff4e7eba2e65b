#include "search/arrivals.h"

#include "base/array.h"
#include "base/fail.h"
#include "expansion/totals.h"
#include "map/survey/survey.h"

#include <stdlib.h>

/* These orbits are found one by one, on one rank. So they go to this share of the search's cutoff,
 * within limits. All are set by cost. */
static const double cutoff_share = 0.003;
static const double least_cutoff = 1e6;
static const double greatest_cutoff = 3e7;

/* Behind a cusp nothing arrives at the point itself. So orbits end beside it, where they pass the
 * cusp at about this share of the cell. */
static const double cusp_distance = 1e-10;

/* One side of a point, which settles the branches that lead to it even at an end of an image. */
typedef struct {
    double x;
    int side;
    double weight;
} point;

typedef struct {
    const cz_map *map;
    double least_weight;
    double heaviest;
    double factor;
    double (*bins)[CZ_OFFSET_POWERS]; /* or NULL, to find only the heaviest */
    point *stack;
    size_t count;
    size_t capacity;
} walk;

/* Orbits may start with any density. It is even, but for vanishing at a marginal point as what
 * arrives there does, so that a first run is no more likely than another to be long. */
static double starting_density(const cz_map *map, const cz_branch *branch, double x)
{
    const int side = x > branch->fixed_point ? 1 : -1;
    const double cusp = branch->marginal ? cz_branch_side(map, branch, side).cusp : 0;
    return cusp > 0 ? pow(fabs((x - branch->fixed_point) /
                               (branch->domain[side > 0] - branch->fixed_point)),
                          cusp)
                    : 1;
}

static double starting_mass(const cz_map *map)
{
    double mass = cz_map_end(map, 1) - cz_map_end(map, 0);
    for (int i = 0; i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i / 2];
        const double cusp = cz_branch_side(map, branch, 2 * (i % 2) - 1).cusp;
        mass -= fabs(branch->domain[i % 2] - branch->fixed_point) * cusp / (1 + cusp);
    }
    return mass;
}

static void deposit(walk *tree, double weight)
{
    tree->heaviest = fmax(tree->heaviest, weight);
    if (!tree->bins || weight <= tree->least_weight)
        return;
    const double place = fmax(-log(weight), 0) * CZ_BINS_PER_UNIT;
    const int bin = (int)(place + 0.5);
    double moment = tree->factor * weight;
    for (int power = 0; power < CZ_OFFSET_POWERS; power++, moment *= place - bin)
        tree->bins[bin][power] += moment;
}

/* Puts the preimages on the stack, but for that on the branch `barred`. */
static bool step_back(walk *tree, point end, const cz_branch *barred)
{
    const cz_map *map = tree->map;
    const double least = tree->least_weight / map->setback;
    const double beside = end.x + end.side * cz_map_rounding(map);
    if (!CZ_RESERVE(tree->stack, tree->capacity, tree->count + CZ_MAX_BRANCHES))
        return false;
    /* The marginal branches go on first, so that their long runs leave little waiting. */
    for (int i = 0; i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i % map->branch_count];
        if (branch->marginal != (i < map->branch_count) || branch == barred ||
            beside <= branch->image[0] || beside >= branch->image[1] ||
            end.weight <= least * branch->least_slope)
            continue;
        const cz_jet source = cz_branch_preimage(map, branch, end.x, NAN);
        const double weight = end.weight / fabs(source.slope);
        if (weight <= least)
            continue;
        deposit(tree, weight * starting_density(map, branch, source.value));
        tree->stack[tree->count++] =
            (point){source.value, branch->rising ? end.side : -end.side, weight};
    }
    return true;
}

static bool walk_back(walk *tree, point end, const cz_branch *branch)
{
    bool room = step_back(tree, end, branch);
    while (room && tree->count > 0)
        room = step_back(tree, tree->stack[--tree->count], NULL);
    return room;
}

/* Near the point f(x) - x = a y^(1 + alpha), so a run of n steps starts within (alpha a n)^(-1 /
 * alpha) of it. The weights of the orbits are scaled so that the heaviest is about 1. */
static bool add_side(walk *tree, const cz_branch *branch, int side, cz_arrivals *arrivals)
{
    const cz_map *map = tree->map;
    const cz_marginal own = cz_branch_side(map, branch, side);
    const double cusp_offset = pow(cusp_distance, 1 / (1 + own.cusp));
    const double offset = own.cusp > 0 ? cusp_offset * cz_map_width(map) : 0;
    point end = {own.position + side * offset, side, pow(cusp_offset, -own.cusp)};
    double(*bins)[CZ_OFFSET_POWERS] = arrivals->bins;
    for (const cz_marginal *other = map->system.structure.marginals;
         other->position != own.position || other->gamma != own.gamma; other++)
        bins += arrivals->bin_count;
    tree->bins = NULL;
    tree->heaviest = 0;
    tree->least_weight = 1e-4;
    if (!walk_back(tree, end, branch))
        return false;
    const double unit = tree->heaviest > 0 ? 1.1 * tree->heaviest : 1e-4;
    const double alpha = cz_marginal_exponent(&own);
    double uncertainty = 0;
    const double a = cz_measure_amplitude(map, branch, side, alpha, &uncertainty) / (1 + alpha);
    arrivals->uncertainty = fmax(arrivals->uncertainty,
                                 own.gamma * uncertainty +
                                     (own.cusp > 0 ? 8 * pow(cusp_offset, fmin(own.cusp, 1)) : 0));
    end.weight /= unit;
    tree->bins = bins;
    tree->least_weight = cz_least_weight(arrivals->cutoff);
    tree->factor = unit * pow(alpha * a, -own.gamma) /
                   ((1 + own.cusp) * pow(cz_map_width(map), own.cusp) * starting_mass(map));
    return walk_back(tree, end, branch);
}

cz_status cz_arrivals_find(const cz_map *map, double cutoff, cz_arrivals *arrivals, cz_error *error)
{
    const cz_system *system = &map->system;
    const bool travels = cz_quantity_applies(system, CZ_ANOMALOUS_DIFFUSION);
    if (!travels && !cz_quantity_applies(system, CZ_ANOMALOUS_LYAPUNOV))
        return CZ_OK;
    arrivals->cutoff =
        fmin(fmax(cutoff_share * cutoff, fmin(cutoff, least_cutoff)), greatest_cutoff);
    arrivals->bin_count = cz_spectrum_bins(arrivals->cutoff);
    arrivals->bins = calloc((size_t)system->structure.marginal_count * (size_t)arrivals->bin_count,
                            sizeof *arrivals->bins);
    CZ_NEED(arrivals->bins, error);
    arrivals->point_count = system->structure.marginal_count;
    /* With one point that is its own mirror image, one side tells both. */
    const bool mirrored = !system->structure.asymmetric && arrivals->point_count == 1;
    walk tree = {.map = map};
    bool room = true;
    for (int i = 0; room && i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i / 2];
        const int side = 2 * (i % 2) - 1;
        if (branch->marginal && !branch->timeless && branch->domain[i % 2] != branch->fixed_point &&
            cz_branch_side(map, branch, side).gamma <= (travels ? 2 : system->gamma) + 1e-9 &&
            !(mirrored && side < 0))
            room = add_side(&tree, branch, side, arrivals);
    }
    for (int i = 0; mirrored && i < arrivals->bin_count * CZ_OFFSET_POWERS; i++)
        arrivals->bins[i / CZ_OFFSET_POWERS][i % CZ_OFFSET_POWERS] *= 2;
    free(tree.stack);
    return room ? CZ_OK : CZ_FAIL_MEMORY(error);
}
