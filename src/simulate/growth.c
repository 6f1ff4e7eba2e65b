#include "simulate/growth.h"

#include <math.h>

cz_law cz_growth_law(const cz_system *system, const cz_estimate *drift)
{
    return cz_law_of(system, system->gamma, drift->value, 3 * drift->error,
                     cz_quantity_applies(system, CZ_DRIFT));
}

static cz_estimate scaled(cz_estimate estimate, double factor)
{
    estimate.value *= factor;
    estimate.error *= factor;
    return isfinite(estimate.value) ? estimate : (cz_estimate){0};
}

/* An amplitude is the ordinary estimate with the law's growth in place of the steps. The exponent
 * is the slope between two lengths, less what the law's logarithm adds to it. */
void cz_growth_measure(const cz_law *law, const cz_snapshot *earlier, const cz_snapshot *later,
                       double age, cz_estimate estimates[CZ_QUANTITY_COUNT])
{
    const double steps = later->steps;
    if (cz_law_lingers(law))
        estimates[CZ_ANOMALOUS_LYAPUNOV] = scaled(
            estimates[CZ_LYAPUNOV], steps / cz_law_growth(law, CZ_ANOMALOUS_LYAPUNOV, steps, age));
    if (!cz_law_spreads(law))
        return;
    const cz_estimate now = estimates[CZ_DIFFUSION];
    estimates[CZ_ANOMALOUS_DIFFUSION] =
        scaled(now, 2 * steps / cz_law_growth(law, CZ_ANOMALOUS_DIFFUSION, steps, age));
    if (!earlier)
        return;
    const cz_estimate before = cz_snapshot_estimate(earlier, CZ_DIFFUSION);
    const double span = log(steps / earlier->steps);
    const double logarithms = law->log_power * log(log(steps) / log(earlier->steps));
    estimates[CZ_ANOMALOUS_EXPONENT] =
        scaled((cz_estimate){.present = true,
                             .method = CZ_METHOD_SIMULATION,
                             .value = span + log(now.value / before.value) - logarithms,
                             .error = hypot(now.error / now.value, before.error / before.value)},
               1 / span);
    if (law->log_power != 0)
        estimates[CZ_ANOMALOUS_LOG_POWER] =
            (cz_estimate){.present = true, .method = CZ_METHOD_THEORY, .value = law->log_power};
}
