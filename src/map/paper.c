/* The map of Dettmann and Dahlqvist, x (1 + 2 |2x|^alpha). */
#include "map/paper.h"

#include "base/fail.h"
#include "map/branches.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Beyond these the map is, to rounding, linear or the identity over most of the cell. */
static const double least_alpha = 1e-6;
static const double greatest_alpha = 100;

static cz_jet evaluate(const cz_map *map, int piece, double x)
{
    (void)piece;
    const double alpha = map->system.parameters[0].value;
    const double growth = 2 * pow(fabs(2 * x), alpha);
    return (cz_jet){x + x * growth, 1 + (1 + alpha) * growth};
}

static cz_long_jet evaluate_long(const cz_map *map, int piece, long double x)
{
    (void)piece;
    const long double alpha = map->system.parameters[0].value;
    const long double growth = 2 * powl(fabsl(2 * x), alpha);
    return (cz_long_jet){x + x * growth, 1 + (1 + alpha) * growth};
}

cz_status cz_map_alloc_paper(double alpha, cz_map **map, cz_error *error)
{
    if (!(alpha >= least_alpha && alpha <= greatest_alpha))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "alpha must be positive, from %g to %g, not %g; the map diffuses for "
                       "0 < alpha < 1",
                       least_alpha, greatest_alpha, alpha);
    cz_map *paper = calloc(1, sizeof *paper);
    CZ_NEED(paper, error);
    paper->system = (cz_system){.name = "paper",
                                .formula = CZ_PAPER_FORMULA,
                                .cell = {-0.5, 0.5},
                                .parameter_count = 1,
                                .parameters = {{.name = "alpha", .value = alpha}},
                                .gamma = 1 / alpha,
                                .structure = cz_paper_structure(alpha)};
    paper->evaluate = evaluate;
    paper->evaluate_long = evaluate_long;
    paper->epsilon = LDBL_EPSILON;
    paper->setback = 1;
    paper->branch_count = 3;
    for (int i = 0; i < 3; i++) {
        cz_branch *branch = &paper->branches[i];
        *branch =
            (cz_branch){.image = {-0.5, 0.5}, .rising = true, .jump = i - 1, .symbol = "-0+"[i]};
        cz_branch_find_domain(paper, branch, -0.5, 0.5);
        branch->least_slope = evaluate(paper, 0, branch->domain[i == 0]).slope;
        branch->greatest_slope = evaluate(paper, 0, branch->domain[i != 0]).slope;
    }
    cz_branch *central = &paper->branches[1];
    central->marginal = true;
    central->exponent = alpha;
    central->dip_count = 1;
    central->dip_slopes[0] = central->least_slope = 1;
    *map = paper;
    return CZ_OK;
}
