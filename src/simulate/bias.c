#include "simulate/bias.h"

#include "record/results.h"

#include <math.h>

static const double significant = 3; /* standard errors */

void cz_bias_warn_of_change(const cz_snapshot *earlier, const cz_snapshot *later,
                            cz_results *results)
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_estimate *final = &results->best[quantity];
        if (!final->present || cz_quantities[quantity].formula == CZ_FROM_LAW)
            continue;
        const double change = final->value - cz_snapshot_estimate(earlier, quantity).value;
        const double noise = fmax(cz_snapshot_change_error(earlier, later, quantity), final->error);
        if (fabs(change) > significant * noise)
            CZ_WARN_OF(results, CZ_WARNING_BIAS, quantity,
                       "'%s' still changes with the length of the trajectories: it changed by "
                       "%+.2g +- %.2g from %.0f steps to %.0f, and its error bar leaves out "
                       "that bias; use more steps and a longer burn-in",
                       cz_quantity_name(quantity), change, noise, earlier->steps, later->steps);
    }
}

/* Whether a marginal point with gamma <= 2 holds the jump, or the observable, away from its mean.
 * A drift that is not present is 0. */
static bool lingers_off_mean(const cz_map *map, const cz_results *results, cz_quantity mean)
{
    const cz_estimate *estimate = &results->best[mean];
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        if (!branch->marginal ||
            fmin(cz_branch_side(map, branch, -1).gamma, cz_branch_side(map, branch, 1).gamma) > 2)
            continue;
        const double value =
            mean == CZ_DRIFT ? branch->jump : map->observe(map, branch->fixed_point);
        if (fabs(value - estimate->value) > significant * estimate->error)
            return true;
    }
    return false;
}

/* Laminar phases longer than n have a probability of order n^-gamma. */
void cz_bias_warn_of_intermittency(const cz_map *map, uint64_t steps, cz_results *results)
{
    const double gamma = map->system.gamma;
    if (!(gamma > 0 && gamma <= 2))
        return;
    const bool diffuses = results->best[CZ_DIFFUSION].present;
    const bool runs = diffuses && lingers_off_mean(map, results, CZ_DRIFT);
    /* Below gamma = 1/2 a drift that dies away spreads the ensemble more slowly than diffusion. */
    const bool fades = gamma < 0.5 && map->system.structure.marginal_count == 1;
    if (runs && !fades)
        CZ_WARN_OF(results, CZ_WARNING_INFINITE, CZ_DIFFUSION,
                   "gamma = %.10g is at most 2 and a marginal fixed point jumps at other than "
                   "the mean rate: the spreading is faster than diffusive, so D has no "
                   "finite limit",
                   gamma);
    if (map->observe && !fades && lingers_off_mean(map, results, CZ_OBSERVABLE_MEAN))
        CZ_WARN_OF(results, CZ_WARNING_INFINITE, CZ_OBSERVABLE_VARIANCE,
                   "gamma = %.10g is at most 2 and a marginal fixed point holds the "
                   "observable away from its mean, so its variance has no finite limit",
                   gamma);
    if (gamma <= 1)
        CZ_WARN(results, CZ_WARNING_NO_DENSITY,
                "gamma = %.10g is at most 1, so the true %s exactly 0: these estimates are "
                "spurious, a bias from the finite length of the trajectories",
                gamma,
                diffuses && (!runs || fades) ? "D and Lyapunov exponent are"
                                             : "Lyapunov exponent is");
    else if (gamma < 2)
        CZ_WARN(results, CZ_WARNING_BIAS,
                "gamma = %.10g is below 2: the estimates have a bias that the error bars "
                "leave out, and it falls only as steps^(1 - gamma), here %.2g; "
                "'cyclezeta run' has no such bias",
                gamma, pow((double)steps, 1 - gamma));
}
