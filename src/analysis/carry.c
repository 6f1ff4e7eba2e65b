#include "analysis/carry.h"

#include "base/fail.h"
#include "record/results.h"

#include <math.h>

/* The methods are singular at gamma = 1, and are run no nearer to it than this part of the bar. */
static const double nearest = 0.25;

bool cz_gamma_may_exceed_one(const cz_estimate *gamma)
{
    return gamma->value + 3 * gamma->error > 1;
}

static void widen(cz_estimate *estimate, const cz_estimate *other)
{
    if (estimate->present)
        estimate->error =
            fmax(estimate->error, fabs(other->value - estimate->value) + other->error);
}

cz_status cz_carry_gamma(cz_answer *answer, cz_floor *floor, const cz_expansion *expansion,
                         const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    const cz_estimate gamma = results->gamma;
    const double lowest = 1 + nearest * gamma.error;
    const double centre = fmax(gamma.value, lowest);
    CZ_TRY(answer(floor, expansion, centre, options, results, error));
    for (int side = -1; side <= 1; side += 2) {
        /* Where it is not filled in, this is the answer for gamma <= 1: every average is 0. */
        cz_results other = {0};
        const double end = centre + side * gamma.error;
        const cz_status status =
            end < lowest ? CZ_OK : answer(floor, expansion, end, options, &other, error);
        for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
            for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
                widen(&results->methods[method][quantity], &other.methods[method][quantity]);
        if (other.flow_defect.present)
            widen(&results->flow_defect, &other.flow_defect);
        cz_results_free(&other);
        CZ_TRY(status);
    }
    if (centre - gamma.error < lowest)
        CZ_WARN(results, CZ_WARNING_UPPER_LIMITS,
                "the fitted gamma, %.6g +- %.2g, may be at most 1, where D and the "
                "Lyapunov exponent are 0, so the results are only upper limits; raise the "
                "cutoff, or give gamma",
                gamma.value, gamma.error);
    return CZ_OK;
}
