#include "record/theory.h"

#include "record/results.h"

#include <float.h>
#include <math.h>

/* What a step adds to the variable at every marginal point up to this gamma, or NaN if they differ
 * by more than rounding. */
static double common_value(const cz_structure *structure, cz_variable variable, double gamma)
{
    double common = 0;
    bool first = true;
    for (int i = 0; i < structure->marginal_count; i++) {
        const double own = cz_resting_value(&structure->marginals[i], variable);
        if (structure->marginals[i].gamma > gamma * (1 + 1e-9))
            continue;
        common = first ? own : fabs(own - common) <= 4 * DBL_EPSILON * fabs(own) ? common : NAN;
        first = false;
    }
    return common;
}

double cz_theory_value(const cz_system *system, double gamma, cz_quantity quantity)
{
    const cz_structure *structure = &system->structure;
    const cz_quantity_row *row = &cz_quantities[quantity];
    if (!row->applies(system) || (system->open && row->formula != CZ_ZERO_IN_RATE))
        return NAN;
    switch (row->formula) {
    case CZ_MEAN:
        return row->factor * common_value(structure, row->variable, system->gamma);
    case CZ_VARIANCE:
        /* In n steps there are about n^gamma chaotic ones, a number that varies as much as itself.
         * With a net jump at each of those, the variance of the displacement goes as n^(2 gamma).
         */
        return row->variable == CZ_JUMPS && !isnan(common_value(structure, CZ_JUMPS, INFINITY)) &&
                       (!structure->asymmetric || gamma < 0.5)
                   ? 0
                   : NAN;
    case CZ_ZERO_IN_RATE:
        return 0;
    case CZ_ZERO_IN_POWER:
    case CZ_FROM_LAW:
        break;
    }
    return NAN;
}

void cz_theory_estimate(const cz_system *system, double gamma, cz_results *results)
{
    cz_estimate *estimates = results->methods[CZ_METHOD_THEORY];
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const double value = cz_theory_value(system, gamma, quantity);
        if (!isnan(value))
            estimates[quantity] =
                (cz_estimate){.present = true, .method = CZ_METHOD_THEORY, .value = value};
    }
    if (system->open)
        CZ_WARN(
            results, CZ_WARNING_POWER_LAW_ESCAPE,
            "orbits linger at the marginal fixed point, so they escape by a power law: the escape "
            "rate is exactly 0, and there is no natural measure for the other averages");
    else
        CZ_WARN(results, CZ_WARNING_NO_DENSITY,
                "gamma = %.10g is at most 1 (exponent >= 1): the mean time spent near the "
                "marginal fixed point is infinite and there is no invariant probability "
                "density, so %s exactly 0",
                gamma,
                estimates[CZ_DIFFUSION].present ? "D and the Lyapunov exponent are"
                                                : "the Lyapunov exponent is");
}
