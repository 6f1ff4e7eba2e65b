#include "operator/density.h"

#include <float.h>
#include <math.h>

static long double start_at(const cz_solution *solution, const cz_branch *branch, long double x)
{
    long double shares[CZ_MAX_NODES];
    const int first = cz_transfer_locate(&solution->transfer, branch, x, shares);
    return cz_dot(shares, solution->starts + first, solution->transfer.nodes.count);
}

/* The integral of the starts from the tail's point out to a distance. */
static long double starts_within(const cz_solution *solution, const cz_tail *tail,
                                 long double distance)
{
    const cz_mesh *mesh = solution->transfer.mesh;
    const cz_nodes *nodes = &solution->transfer.tail_nodes;
    const cz_growth *growth = &tail->growth;
    const int *firsts = &mesh->firsts[tail->branch - mesh->map.branches];
    long double sum = 0;
    for (int i = firsts[0]; i < firsts[1]; i++) {
        const long double ends[2] = {growth->direction * (mesh->panels[i].low - growth->origin),
                                     growth->direction * (mesh->panels[i].high - growth->origin)};
        /* The point itself is known only to rounding. */
        const long double inner = fminl(ends[0], ends[1]);
        const long double low = inner < 4 * DBL_EPSILON * fabsl(growth->origin) ? 0 : inner;
        const long double half = (fminl(fmaxl(ends[0], ends[1]), distance) - low) / 2;
        for (int node = 0; half > 0 && node < nodes->count; node++)
            sum += half * nodes->integrals[nodes->count][node] *
                   start_at(solution, tail->branch,
                            growth->origin +
                                growth->direction * (low + half * (1 + nodes->positions[node])));
    }
    return sum;
}

static long double deep_sum(const cz_solution *solution, const cz_tail *tail, long double distance)
{
    const cz_tail_rule rule = cz_tail_rule_at(tail, distance);
    long double sum = starts_within(solution, tail, distance) / rule.speed;
    for (int k = 0; k < CZ_TAIL_RULE; k++)
        sum += rule.weights[k] *
               start_at(solution, tail->branch,
                        tail->growth.origin + tail->growth.direction * rule.distances[k]);
    return sum;
}

/* A point of a laminar region holds the runs that start at it, and all that started further in. */
static long double occupied(const cz_solution *solution, const cz_branch *branch, long double x)
{
    const cz_transfer *transfer = &solution->transfer;
    const cz_tail *tail = NULL;
    for (int i = 0; i < transfer->tail_count; i++)
        if (transfer->tails[i].branch == branch &&
            (x - branch->fixed_point) * transfer->tails[i].growth.direction > 0)
            tail = &transfer->tails[i];
    if (branch->exponent > 0 && !tail)
        return NAN;
    long double sum = 0;
    for (long double contraction = 1; contraction > cz_negligible_contraction(transfer->map);) {
        const long double distance = tail ? fabsl(x - tail->growth.origin) : INFINITY;
        if (tail && distance <= tail->start)
            return sum + contraction * deep_sum(solution, tail, distance);
        sum += contraction * start_at(solution, branch, x);
        if (!branch->marginal || x < branch->image[0] || x > branch->image[1])
            break;
        const cz_long_jet earlier = cz_branch_preimage_long(transfer->map, branch, x);
        x = earlier.value;
        contraction /= earlier.slope;
    }
    return sum;
}

/* An open map has no starts in its holes, and a slowed one has some that are within a step. So
 * theirs is the density that has just made a step. */
long double cz_density_at(const cz_solution *solution, long double x)
{
    const cz_map *map = solution->transfer.map;
    if (!map->system.open && map->system.structure.recast != CZ_SLOWED) {
        const cz_branch *branch = cz_map_branch_at(map, (double)x);
        return branch ? occupied(solution, branch, x) : 0;
    }
    long double sum = 0;
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++) {
        if (branch->timeless || x < branch->image[0] || x > branch->image[1])
            continue;
        const cz_long_jet source = cz_branch_preimage_long(map, branch, x);
        sum += occupied(solution, branch, source.value) / fabsl(source.slope);
    }
    return sum;
}

long double cz_density_measure(const cz_solution *solution)
{
    const cz_transfer *transfer = &solution->transfer;
    const cz_map *map = transfer->map;
    if (!map->system.open && solution->passage_time > 0)
        return solution->passage_time * cz_map_width(map);
    long double sum = 0;
    for (int row = 0; row < transfer->size; row++) {
        const cz_branch *branch =
            &map->branches[transfer->mesh->panels[row / transfer->nodes.count].branch];
        if (map->system.open || branch->exponent == 0 || branch->timeless)
            sum += cz_transfer_weight(transfer, row) *
                   (map->system.open ? solution->starts[row]
                                     : cz_density_at(solution, cz_transfer_node(transfer, row)));
    }
    return sum != 0 ? sum : cz_map_width(map);
}
