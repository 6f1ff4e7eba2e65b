#include "operator/returns.h"

#include <math.h>

/* The density that arrives, over the distance to the power with which that vanishes. */
static long double arriving(const cz_transfer *transfer, const cz_tail *tail,
                            const long double *density)
{
    const long double distance = tail->cusp > 0 ? 0x1p-56L * cz_map_width(tail->map) : 0;
    const long double x = tail->branch->fixed_point + tail->growth.direction * distance;
    const cz_tail_point *deepest = &tail->points[tail->count - 1];
    long double shares[CZ_MAX_NODES];
    if (distance == 0)
        return cz_dot(deepest->shares, density + deepest->first, transfer->nodes.count);
    const int first = cz_transfer_locate(transfer, tail->branch, x, shares);
    return cz_dot(shares, density + first, transfer->nodes.count) /
           powl(fabsl(x - tail->branch->fixed_point), tail->cusp);
}

/* Where f(x) - x = a y^(1 + alpha), a run of n steps starts within (alpha a n)^(-1 / alpha). */
double cz_returns_find_tails(const cz_transfer *transfer, const long double *density,
                             double returns[CZ_RETURN_COUNT])
{
    const cz_map *map = transfer->map;
    const cz_structure *structure = &map->system.structure;
    double uncertainty = 0;
    for (int i = 0; i < structure->marginal_count; i++)
        returns[CZ_RETURN_TAILS + i] = 0;
    for (const cz_tail *tail = transfer->tails; tail < transfer->tails + transfer->tail_count;
         tail++) {
        const cz_growth *growth = &tail->growth;
        const cz_marginal own = cz_branch_side(map, tail->branch, growth->direction);
        if (own.gamma == 0 || !tail->points)
            continue;
        int index = 0;
        while (structure->marginals[index].position != own.position ||
               structure->marginals[index].gamma != own.gamma)
            index++;
        const long double alpha = growth->alpha;
        const long double a = growth->coefficients[0] / ((1 + alpha) * powl(growth->reach, alpha));
        returns[CZ_RETURN_TAILS + index] +=
            (double)(arriving(transfer, tail, density) * powl(alpha * a, -own.gamma) /
                     ((1 + own.cusp) * cz_map_width(map)));
        uncertainty = fmax(uncertainty, 4 * own.gamma * growth->uncertainty);
    }
    return uncertainty;
}
