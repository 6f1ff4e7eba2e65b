#include "analysis/theory.h"

#include "record/results.h"

#include <math.h>

/* What the marginal points up to this gamma add at each step, or NaN if they differ. */
static double common_value(const cz_structure *structure, cz_quantity mean, double gamma)
{
    double common = 0;
    bool first = true;
    for (int i = 0; i < structure->marginal_count; i++) {
        const cz_marginal *point = &structure->marginals[i];
        const double own = mean == CZ_DRIFT ? point->jump : point->observable;
        if (point->gamma > gamma)
            continue;
        common = first || own == common ? own : NAN;
        first = false;
    }
    return common;
}

static void state(const cz_system *system, cz_quantity quantity, double value, cz_results *results)
{
    if (cz_quantity_applies(system, quantity) && !isnan(value))
        results->methods[CZ_METHOD_THEORY][quantity] =
            (cz_estimate){.present = true, .method = CZ_METHOD_THEORY, .value = value};
}

void cz_theory_estimate(const cz_system *system, double gamma, cz_results *results)
{
    const cz_structure *structure = &system->structure;
    if (system->open) {
        state(system, CZ_ESCAPE_RATE, 0, results);
        cz_results_warn(
            results,
            "orbits linger at the marginal fixed point, so they escape by a power law: the escape "
            "rate is exactly 0, and there is no natural measure for the other averages");
        return;
    }
    state(system, CZ_LYAPUNOV, 0, results);
    state(system, CZ_DRIFT, common_value(structure, CZ_DRIFT, system->gamma), results);
    state(system, CZ_OBSERVABLE_MEAN, common_value(structure, CZ_OBSERVABLE_MEAN, system->gamma),
          results);
    /* In n steps there are about n^gamma chaotic ones, a number that varies as much as itself. With
     * a net jump at each of those, the variance of the displacement goes as n^(2 gamma). */
    const bool still = !isnan(common_value(structure, CZ_DRIFT, INFINITY)) &&
                       (!structure->asymmetric || gamma < 0.5);
    state(system, CZ_DIFFUSION, still ? 0 : NAN, results);
    cz_results_warn(results,
                    "gamma = %.10g is at most 1 (exponent >= 1): the mean time spent near the "
                    "marginal fixed point is infinite and there is no invariant probability "
                    "density, so %s exactly 0",
                    gamma,
                    results->methods[CZ_METHOD_THEORY][CZ_DIFFUSION].present
                        ? "D and the Lyapunov exponent are"
                        : "the Lyapunov exponent is");
}
