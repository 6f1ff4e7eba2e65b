/* How orbits arrive at a marginal point.
 *
 * As a rule they arrive with a density that does not vanish, and the point's exponent alone
 * gives the law of the laminar times. But a cusp, where f goes as a root of the distance,
 * spreads orbits ever more thinly toward its tip. If every way to the point passes one, long
 * runs are rarer. The order of a way is the power of the distance with which the share of the
 * orbits that come so near falls: 1 as a rule, and p after a pth root. */

#include "base/fail.h"
#include "map/survey/survey.h"

/* A way that goes back this many steps starts where the density is ordinary. */
enum { LONGEST_WAY = 12 };

typedef struct {
    const cz_map *map;
    double point;
    double slack;
    double unmeasured; /* the place of a cusp that is no root, or NaN */
    double farthest;
} inquiry;

/* The order of the step from the side of x. Only an end of a branch, or a steep point, is a cusp.
 */
static double order_of_step(inquiry *ask, const cz_branch *branch, double x, int side)
{
    const cz_map *map = ask->map;
    const double reach = (branch->domain[side > 0] - x) / 4;
    const bool steep = !(fabs(cz_branch_step(map, branch, x).slope) < 1e4 * branch->least_slope);
    const double growth = cz_branch_step(map, branch, x + 1e-11 * reach).slope /
                          cz_branch_step(map, branch, x + 1e-9 * reach).slope;
    if (!(growth > 1.005))
        return 1;
    double uncertainty = 0;
    const double root = 1 + cz_measure_exponent(map, branch->piece, x, 0, reach, &uncertainty);
    if (uncertainty < 1e-6 && root > 0 && root < 0.999) {
        ask->farthest = fmax(ask->farthest, fabs(x));
        const double tolerance = 10 * uncertainty + 8 * DBL_EPSILON;
        const double order = cz_simplify_measured(map, 1 / root, tolerance / (root * root));
        return order != 1 / root ? order : 1 / cz_simplify_measured(map, root, tolerance);
    }
    ask->unmeasured = steep ? x : ask->unmeasured;
    return steep ? INFINITY : 1;
}

static bool is_in_attractor(const inquiry *ask, double x)
{
    bool inside = ask->map->band_count == 0;
    for (int i = 0; i < ask->map->band_count; i++)
        inside |= x > ask->map->bands[i][0] && x < ask->map->bands[i][1];
    return inside;
}

/* The least order of the ways to one side of y. Infinite if there is none. */
static double order_at(inquiry *ask, double y, int side, int steps)
{
    const cz_map *map = ask->map;
    const double beside = y + side * ask->slack;
    double least = steps == LONGEST_WAY ? 1 : INFINITY;
    for (const cz_branch *branch = map->branches;
         least > 1 && branch < map->branches + map->branch_count; branch++) {
        if (beside <= branch->image[0] || beside >= branch->image[1])
            continue;
        const int from = branch->rising ? side : -side;
        const double x = fabs(y - branch->image[side < 0]) <= ask->slack
                             ? branch->domain[from < 0]
                             : cz_branch_preimage(map, branch, y, NAN).value;
        if (fabs(x - ask->point) > ask->slack && is_in_attractor(ask, x + from * ask->slack))
            least = fmin(least,
                         order_of_step(ask, branch, x, from) * order_at(ask, x, from, steps + 1));
    }
    return least;
}

cz_status cz_map_find_feeds(cz_map *map, cz_error *error)
{
    cz_marginal sides[2 * CZ_MAX_BRANCHES];
    int count = 0;
    bool thinned = false;
    for (int i = 0; i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i / 2];
        if (!branch->marginal || branch->timeless || branch->domain[i % 2] == branch->fixed_point)
            continue;
        inquiry ask = {map, branch->fixed_point, 1e-11 * cz_map_width(map), NAN, 0};
        const double order = order_at(&ask, ask.point, 2 * (i % 2) - 1, 0);
        if (order > 1 && !isnan(ask.unmeasured))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "orbits reach the marginal point %.6g only through the cusp at %.6g, "
                           "where the map is no root of the distance, so the laminar times follow "
                           "no power law; use 'cyclezeta simulate'",
                           ask.point, ask.unmeasured);
        cz_marginal *side = &sides[count++];
        *side = cz_branch_side(map, branch, 2 * (i % 2) - 1);
        side->cusp = isinf(order) ? 0 : order - 1;
        side->gamma *= 1 + side->cusp;
        thinned |= side->cusp > 0;
        map->farthest_cusp = fmax(map->farthest_cusp, side->cusp > 0 ? ask.farthest : 0);
    }
    map->system.structure.marginal_count *= !thinned;
    for (int i = 0; thinned && i < count; i++)
        CZ_TRY(cz_map_list_marginal(map, sides[i], error));
    return CZ_OK;
}
