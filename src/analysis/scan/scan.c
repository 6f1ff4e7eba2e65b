#include "analysis/scan/scan.h"

#include "analysis/scan/direct.h"
#include "analysis/scan/grid.h"
#include "analysis/scan/pick.h"
#include "base/fail.h"
#include "record/results.h"

#include <math.h>

/* The sums at z = 1 lack terms of order cutoff^-(gamma / (gamma + 1)), times logarithms. Those,
 * and the weight that the resummation gives to the missing terms, slow the scan by up to this
 * power. Set with known answers in view. */
static const double RATE_LOSS = 0.25;

/* The noise of pruning can hide a trend from rung to rung. Set with known answers in view. */
static const double PRUNED_FACTOR = 2;

/* Fewer lower rungs than this can all agree with the top by chance. The relative bar is then at
 * least this share of cutoff^-rate, which is a typical error. Set with known answers in view. */
enum { ENOUGH_RUNGS = 3 };
static const double TYPICAL_SHARE = 0.7;

/* A value whose bar is this share of it may have collapsed. Set with known answers in view. */
static const double LOOSE = 1.5;
static const double LOOSE_WITHOUT_MAXIMA = 0.25;

static cz_status fill_and_pick(const cz_system *system, const cz_rung *rung, double gamma,
                               cz_scan *scan, cz_estimate *estimates, cz_error *error)
{
    CZ_TRY(cz_grid_fill(rung, gamma, scan, error));
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        const bool given = cz_scan_gives(system, quantity);
        for (int i = 0; !given && i < scan->n_count * scan->z_count; i++)
            scan->values[quantity][i] = NAN;
        estimates[quantity] = given ? cz_pick(scan, quantity) : (cz_estimate){0};
        if (given && !estimates[quantity].present)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the coefficients at the cutoff %.10g give no finite %s estimate; "
                           "search again, to a higher cutoff",
                           rung->cutoff, cz_quantity_name(quantity));
    }
    return CZ_OK;
}

/* A value can stand still between two rungs by chance. So the largest relative change counts, over
 * the rungs and over the quantities, which share their denominator. Leaves the grid of the nearest
 * lower rung in *nearest, for the caller to free. */
static cz_status change_to_come(const cz_system *system, const cz_ladder *ladder, double gamma,
                                const cz_estimate *estimates, cz_scan *nearest, double *to_come,
                                cz_error *error)
{
    const double rate = 1 / (1 + 1 / gamma) - RATE_LOSS;
    *to_come = CZ_ROUNDING_LIMIT;
    if (ladder->lower_count < ENOUGH_RUNGS)
        *to_come = fmax(*to_come, TYPICAL_SHARE * pow(ladder->top->cutoff, -rate));
    for (int lower = ladder->lower_count - 1; lower >= 0; lower--) {
        cz_estimate earlier[CZ_SCAN_QUANTITIES];
        cz_scan_free(nearest);
        CZ_TRY(fill_and_pick(system, ladder->lower[lower], gamma, nearest, earlier, error));
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
            const double change = fabs(1 - earlier[quantity].value / estimates[quantity].value);
            if (estimates[quantity].present && estimates[quantity].value != 0)
                *to_come = fmax(*to_come, cz_ladder_remainder(ladder, lower, change, rate));
        }
    }
    return CZ_OK;
}

cz_status cz_scan_estimate(const cz_system *system, const cz_ladder *ladder, double gamma,
                           cz_results *results, cz_error *error)
{
    cz_estimate *estimates = results->methods[CZ_METHOD_SCAN];
    CZ_TRY(fill_and_pick(system, ladder->top, gamma, &results->scan, estimates, error));
    cz_scan nearest = {0};
    double to_come = 0;
    const cz_status status =
        change_to_come(system, ladder, gamma, estimates, &nearest, &to_come, error);
    for (cz_quantity quantity = 0; status == CZ_OK && quantity < CZ_SCAN_QUANTITIES; quantity++) {
        cz_estimate *estimate = &estimates[quantity];
        estimate->error = (system->structure.pruned ? PRUNED_FACTOR : 1) *
                          (estimate->error + to_come * fabs(estimate->value));
        if (estimate->present && ladder->lower_count > 0)
            cz_pick_challenge(&results->scan, &nearest, quantity, estimate);
        const bool peaked = cz_pick_has_maxima(&results->scan, quantity);
        cz_direct_backstop(system, ladder->top, quantity, peaked ? LOOSE : LOOSE_WITHOUT_MAXIMA,
                           estimate);
    }
    cz_scan_free(&nearest);
    return status;
}

cz_status cz_scan_move(const cz_rung *rung, double gamma, int n_prime, double z_prime,
                       cz_estimate *estimates, cz_error *error)
{
    cz_zeta_taylor zeta;
    CZ_TRY(cz_zeta_taylor_from_rung(rung, CZ_SMOOTHED, z_prime, n_prime, &zeta, error));
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        if (!estimates[quantity].present)
            continue;
        const double value = cz_zeta_average(&zeta, quantity, n_prime, gamma);
        if (isnan(value))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "rounding spoils the resummation at n' = %d, z' = %.10g; lower n'",
                           n_prime, z_prime);
        cz_estimate *estimate = &estimates[quantity];
        estimate->error += fabs(value - estimate->value);
        estimate->value = value;
        estimate->n_prime = n_prime;
        estimate->z_prime = z_prime;
    }
    return CZ_OK;
}
