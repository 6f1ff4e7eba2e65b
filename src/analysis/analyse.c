#include "analysis/by_length.h"
#include "analysis/carry.h"
#include "analysis/direct.h"
#include "analysis/extrapolate.h"
#include "analysis/gamma.h"
#include "analysis/results.h"
#include "analysis/resum.h"
#include "analysis/scan.h"
#include "base/fail.h"

#include <math.h>
#include <string.h>

cz_status cz_analysis_check_options(const cz_analysis_options *options, cz_error *error)
{
    if (options->cutoff != 0)
        CZ_TRY(cz_analysis_check_cutoff(options->cutoff, error));
    if (!(options->gamma >= 0))
        return CZ_FAIL(error, CZ_BAD_INPUT, "gamma is %g; give a positive number", options->gamma);
    if (options->fit_gamma && options->gamma > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "gamma is both given and to be fitted; choose one");
    if (!options->one_point)
        return CZ_OK;
    if (options->n_prime < 1 || options->n_prime > CZ_MAX_ORDER)
        return CZ_FAIL(error, CZ_BAD_INPUT, "n' is %d; give a whole number from 1 to %d",
                       options->n_prime, CZ_MAX_ORDER);
    if (!(options->z_prime >= 0 && options->z_prime < 1))
        return CZ_FAIL(error, CZ_BAD_INPUT, "z' is %.10g; give a number with 0 <= z' < 1",
                       options->z_prime);
    return CZ_OK;
}

static void answer_by_theory(double gamma, cz_results *results)
{
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        results->methods[CZ_METHOD_THEORY][quantity] =
            (cz_estimate){.present = true, .method = CZ_METHOD_THEORY};
    cz_results_warn(results,
                    "gamma = %.10g is at most 1 (alpha >= 1): the mean time spent near the "
                    "marginal fixed point is infinite and there is no invariant probability "
                    "density, so D and the Lyapunov exponent are exactly 0",
                    gamma);
}

static bool truncated_by_length(const cz_expansion *expansion)
{
    return expansion->rung_count == 1 && isinf(expansion->rungs->cutoff);
}

static cz_status answer_by_length(const cz_rung *rung, double gamma,
                                  const cz_analysis_options *options, cz_results *results,
                                  cz_error *error)
{
    if (options->cutoff != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles were truncated by length, so no cutoff applies; leave it out");
    if (options->one_point && options->n_prime > rung->n_max)
        return CZ_FAIL(error, CZ_BAD_INPUT, "n' is %d, but the cycles end at length %d; lower it",
                       options->n_prime, rung->n_max);
    CZ_TRY(cz_by_length_estimate(rung, gamma, results, error));
    return options->one_point ? cz_scan_move(rung, gamma, options->n_prime, options->z_prime,
                                             results->methods[CZ_METHOD_SCAN], error)
                              : CZ_OK;
}

static cz_status answer_by_cycles(const cz_expansion *expansion, double gamma,
                                  const cz_analysis_options *options, cz_results *results,
                                  cz_error *error)
{
    if (truncated_by_length(expansion))
        return answer_by_length(expansion->rungs, gamma, options, results, error);
    cz_ladder ladder;
    cz_estimate *scan = results->methods[CZ_METHOD_SCAN];
    CZ_TRY(cz_ladder_select(expansion, options->cutoff, &ladder, results, error));
    CZ_TRY(cz_scan_estimate(&ladder, gamma, results, error));
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        results->methods[CZ_METHOD_DIRECT][quantity] =
            cz_direct_estimate(&ladder, gamma, quantity, &scan[quantity]);
    if (options->one_point)
        CZ_TRY(cz_scan_move(ladder.top, gamma, options->n_prime, options->z_prime, scan, error));
    if (expansion->spectrum.cell_count == 0)
        return CZ_OK;
    const double cutoff = options->cutoff != 0 ? options->cutoff : ladder.top->cutoff;
    return cz_extrapolate(&expansion->spectrum, cutoff, gamma, results, error);
}

/* The better of the scan and the extrapolation. If they disagree one of the bars is wrong, and the
 * headline's is widened to reach the other value. */
static void choose_headline(cz_results *results)
{
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        const cz_estimate *scan = &results->methods[CZ_METHOD_SCAN][quantity];
        const cz_estimate *extrapolated = &results->methods[CZ_METHOD_EXTRAPOLATION][quantity];
        cz_estimate *best = &results->best[quantity];
        if (extrapolated->present && (!scan->present || extrapolated->error < scan->error))
            *best = *extrapolated;
        const double gap = fabs(scan->value - extrapolated->value);
        if (!scan->present || !extrapolated->present ||
            gap <= 3 * (scan->error + extrapolated->error))
            continue;
        best->error = gap;
        cz_results_warn(results,
                        "the scan and the extrapolation disagree on '%s' by %.2g, which is now its "
                        "error bar; check gamma, or raise the cutoff",
                        cz_quantity_name(quantity), gap);
    }
}

static double choose_gamma(const cz_system *system, double asked, cz_results *results)
{
    /* A value typed to this many digits stands for the system's own. */
    const double same = 1e-6;
    if (asked == 0)
        return system->gamma;
    results->gamma = (cz_estimate){.present = true, .method = CZ_METHOD_GIVEN, .value = asked};
    if (system->gamma > 0 && fabs(asked / system->gamma - 1) > same)
        cz_results_warn(results,
                        "using gamma = %.10g in place of the system's %.10g; the error bars hold "
                        "only if it is the true exponent",
                        asked, system->gamma);
    return asked;
}

static cz_status fit_gamma(const cz_expansion *expansion, double cutoff, cz_results *results,
                           cz_error *error)
{
    if (truncated_by_length(expansion))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles were truncated by length, and are too short to fit gamma; "
                       "search to a cutoff, or give gamma");
    cz_ladder ladder;
    cz_results ignored = {0}; /* the methods give the ladder's warnings */
    CZ_TRY(cz_ladder_select(expansion, cutoff, &ladder, &ignored, error));
    cz_gamma_fit(&ladder, results);
    return CZ_OK;
}

cz_status cz_analyse(const cz_system *system, const cz_expansion *expansion,
                     const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    *results = (cz_results){0};
    CZ_TRY(cz_analysis_check_options(options, error));
    if (options->fit_gamma) {
        CZ_TRY(fit_gamma(expansion, options->cutoff, results, error));
        if (!results->gamma.present)
            return CZ_OK;
    }
    const double gamma =
        options->fit_gamma ? results->gamma.value : choose_gamma(system, options->gamma, results);
    if (!(gamma > 0))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the system's gamma is %g; give a positive one", gamma);

    cz_status status = CZ_OK;
    const bool diffusive = gamma > 1 || cz_gamma_may_exceed_one(&results->gamma);
    const cz_method best = diffusive ? CZ_METHOD_SCAN : CZ_METHOD_THEORY;
    if (best == CZ_METHOD_THEORY)
        answer_by_theory(gamma, results);
    else if (options->fit_gamma)
        status = cz_carry_gamma(answer_by_cycles, expansion, options, results, error);
    else
        status = answer_by_cycles(expansion, gamma, options, results, error);
    cz_extrapolate_check_flow(results);
    memcpy(results->best, results->methods[best], sizeof results->best);
    if (!options->one_point)
        choose_headline(results);
    if (status != CZ_OK)
        cz_results_free(results);
    return status;
}
