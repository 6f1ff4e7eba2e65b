#include "analysis/scan/direct.h"

#include "analysis/scan/grid.h"

#include <math.h>

/* For large gamma the sums do not reach their asymptotic rate at any cutoff within reach. */
static const double FASTEST_RATE = 0.5;

static double direct_value(const cz_rung *rung, cz_quantity quantity)
{
    double *const *series = rung->coefficients[CZ_SMOOTHED];
    const double *numerator = series[cz_quantity_series(quantity)];
    long double above = 0;
    long double below = 0;
    for (int n = 0; n <= rung->n_max; n++) {
        above += numerator[n];
        below += (long double)n * series[CZ_SERIES_A][n];
    }
    return (double)(above / below) / cz_rung_step(rung);
}

cz_estimate cz_direct_estimate(const cz_ladder *ladder, double gamma, cz_quantity quantity,
                               const cz_estimate *better)
{
    const double value = direct_value(ladder->top, quantity);
    if (!isfinite(value))
        return (cz_estimate){0};

    /* The slow part is the denominator, which converges like cutoff^-((gamma - 1) / (gamma + 1)).
     * So it is the reciprocal of the value that drifts at that rate. */
    const double rate = fmin(FASTEST_RATE, (1 - 1 / gamma) / (1 + 1 / gamma));
    double bar = fabs(value - better->value) + better->error;
    for (int lower = 0; lower < ladder->lower_count; lower++) {
        const double change = 1 - value / direct_value(ladder->lower[lower], quantity);
        const double growth = fabs(cz_ladder_remainder(ladder, lower, change, rate));
        bar = fmax(bar, fabs(value) * growth / (1 + growth));
    }
    return (cz_estimate){.present = true, .method = CZ_METHOD_DIRECT, .value = value, .error = bar};
}
