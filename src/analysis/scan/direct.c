#include "analysis/scan/direct.h"

#include <math.h>

#include "analysis/averages.h"
#include "analysis/scan/grid.h"
#include "record/law.h"

/* For large gamma the sums do not reach their asymptotic rate at any cutoff within reach. Set
 * with known answers in view. */
static const double FASTEST_RATE = 0.5;

static double direct_value(const cz_system *system, const cz_rung *rung, cz_quantity quantity)
{
    double values[CZ_VALUE_COUNT];
    cz_rung_formulae(system, (cz_rung_cut){rung, CZ_SMOOTHED, rung->n_max}, values);
    return values[quantity];
}

cz_estimate cz_direct_estimate(const cz_system *system, const cz_ladder *ladder, double gamma,
                               cz_quantity quantity, const cz_estimate *better)
{
    const double value = direct_value(system, ladder->top, quantity);
    if (!isfinite(value) || !cz_scan_gives(system, quantity))
        return (cz_estimate){0};

    /* The slow part is the denominator, which converges like cutoff^-((gamma - 1) / (gamma + 1)).
     * So it is the reciprocal of the value that moves at that rate. */
    const double rate = fmin(FASTEST_RATE, (1 - 1 / gamma) / (1 + 1 / gamma));
    double bar = fabs(value - better->value) + better->error;
    for (int lower = 0; lower < ladder->lower_count; lower++) {
        const double change = 1 - value / direct_value(system, ladder->lower[lower], quantity);
        const double growth = fabs(cz_ladder_remainder(ladder, lower, change, rate));
        bar = fmax(bar, fabs(value) * growth / (1 + growth));
    }
    return (cz_estimate){.present = true, .method = CZ_METHOD_DIRECT, .value = value, .error = bar};
}

void cz_direct_backstop(const cz_system *system, const cz_rung *rung, cz_quantity quantity,
                        double share, cz_estimate *resummed)
{
    const double gap = fabs(direct_value(system, rung, quantity) - resummed->value);

    if (resummed->present &&
        (resummed->error > share * resummed->value || cz_exponents_differ(system)) && isfinite(gap))
        resummed->error = fmax(resummed->error, gap / 2);
}
