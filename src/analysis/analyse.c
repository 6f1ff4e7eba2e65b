#include "analysis/analyse.h"

#include "analysis/anomalous/anomalous.h"
#include "analysis/averages.h"
#include "analysis/carry.h"
#include "analysis/extrapolation/extrapolate.h"
#include "analysis/gamma.h"
#include "analysis/hyperbolic/hyperbolic.h"
#include "analysis/scan/by_length.h"
#include "analysis/scan/direct.h"
#include "analysis/scan/resum.h"
#include "analysis/scan/scan.h"
#include "analysis/stable.h"
#include "analysis/tables.h"
#include "base/fail.h"
#include "base/gsl_guard.h"
#include "record/curves.h"
#include "record/results.h"
#include "record/theory.h"

#include <cyclezeta/import.h>
#include <math.h>

cz_status cz_analysis_check_options(const cz_analysis_options *options, cz_error *error)
{
    if (options->cutoff != 0)
        CZ_TRY(cz_analysis_check_cutoff(options->cutoff, error));
    CZ_TRY(cz_curves_check_options(&options->curves, error));
    if (options->curves.density > 0 || options->curves.correlation > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the cycles give no density and no correlation function; use the operator");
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

static cz_status answer_by_length(const cz_system *system, const cz_rung *rung, double gamma,
                                  const cz_analysis_options *options, cz_results *results,
                                  cz_error *error)
{
    if (options->one_point && options->n_prime > rung->n_max)
        return CZ_FAIL(error, CZ_BAD_INPUT, "n' is %d, but the cycles end at length %d; lower it",
                       options->n_prime, rung->n_max);
    CZ_TRY(cz_by_length_estimate(system, rung, gamma, results, error));
    return options->one_point ? cz_scan_move(rung, gamma, options->n_prime, options->z_prime,
                                             results->methods[CZ_METHOD_SCAN], error)
                              : CZ_OK;
}

/* These sums conserve the flow only in the limit, so their defect is no evidence. */
static void raise_bars(cz_floor *floor, const cz_rung *rung, cz_truncation limit, bool fitted,
                       cz_estimate *estimates)
{
    cz_evidence evidence = {.limit = limit, .fitted = fitted};
    if (!cz_any_present(estimates))
        return;
    cz_rung_formulae(floor->system,
                     (cz_rung_cut){rung, CZ_SMOOTHED, (int)fmin(rung->n_max, limit.length)},
                     evidence.values);
    cz_floor_raise(floor, &evidence, estimates);
}

static cz_status resum(cz_floor *floor, const cz_expansion *expansion, double gamma,
                       const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    const cz_system *system = floor->system;
    if (cz_truncated_by_length(expansion))
        return answer_by_length(system, expansion->rungs, gamma, options, results, error);
    cz_ladder ladder;
    cz_estimate *scan = results->methods[CZ_METHOD_SCAN];
    CZ_TRY(cz_ladder_select(expansion, options->cutoff, &ladder, results, error));
    CZ_TRY(cz_scan_estimate(system, &ladder, gamma, results, error));
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        results->methods[CZ_METHOD_DIRECT][quantity] =
            cz_direct_estimate(system, &ladder, gamma, quantity, &scan[quantity]);
    if (options->one_point)
        CZ_TRY(cz_scan_move(ladder.top, gamma, options->n_prime, options->z_prime, scan, error));
    if (expansion->spectrum.cell_count == 0)
        return CZ_OK;
    const double cutoff = options->cutoff != 0 ? options->cutoff : ladder.top->cutoff;
    return cz_extrapolate(floor, &expansion->spectrum, cutoff, gamma, results, error);
}

static cz_status answer_by_resumming(cz_floor *floor, const cz_expansion *expansion, double gamma,
                                     const cz_analysis_options *options, cz_results *results,
                                     cz_error *error)
{
    CZ_TRY(resum(floor, expansion, gamma, options, results, error));
    const cz_rung *rung =
        cz_rung_below(expansion, options->cutoff != 0 ? options->cutoff : INFINITY);
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const cz_trend *trend = &results->by_length[method];
        const bool fitted = method == CZ_METHOD_EXTRAPOLATION;
        const double cutoff = fitted && options->cutoff != 0 ? options->cutoff : rung->cutoff;
        for (int i = 0; i < trend->count; i++)
            raise_bars(floor, rung, cz_by_length(i + 1), false, trend->estimates[i]);
        raise_bars(floor, rung,
                   isinf(rung->cutoff) ? cz_by_length(rung->n_max) : cz_by_stability(cutoff),
                   fitted, results->methods[method]);
    }
    return CZ_OK;
}

/* Endless branches give no branch point, but their sums converge as slowly as those of laminar
 * runs. */
static cz_status answer_for_endless(cz_floor *floor, const cz_expansion *expansion,
                                    const cz_analysis_options *options, cz_results *results,
                                    cz_error *error)
{
    const cz_rung *rung =
        cz_rung_below(expansion, options->cutoff != 0 ? options->cutoff : INFINITY);
    const double cutoff = options->cutoff != 0 ? options->cutoff : rung->cutoff;
    CZ_TRY(cz_extrapolate(floor, &expansion->spectrum, cutoff, 0, results, error));
    raise_bars(floor, rung, cz_by_stability(cutoff), true,
               results->methods[CZ_METHOD_EXTRAPOLATION]);
    return CZ_OK;
}

/* The estimate with the least error, or the scan's if a point of it was asked for. If another
 * disagrees with it one of the bars is wrong, and the headline's is widened to reach that value. */
static void choose_headline(cz_quantity quantity, bool one_point, cz_results *results)
{
    cz_estimate *best = &results->best[quantity];
    *best = results->methods[CZ_METHOD_SCAN][quantity];
    if (one_point && best->present)
        return;
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const cz_estimate *rival = &results->methods[method][quantity];
        if (rival->present && (!best->present || rival->error < best->error))
            *best = *rival;
    }
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const cz_estimate *rival = &results->methods[method][quantity];
        const double gap = fabs(rival->value - best->value);
        if (!rival->present || gap <= 3 * (rival->error + best->error))
            continue;
        best->error = gap;
        CZ_WARN_OF(results, CZ_WARNING_METHODS_DISAGREE, quantity,
                   "the methods '%s' and '%s' disagree on '%s' by %.2g, which is now its "
                   "error bar; check gamma, or raise the cutoff",
                   cz_method_name(best->method), cz_method_name(method), cz_quantity_name(quantity),
                   gap);
    }
}

/* Says why a quantity that applies has no estimate, unless an earlier warning has. */
static void explain_absence(const cz_system *system, double gamma, cz_quantity quantity,
                            cz_results *results)
{
    for (int i = 0; i < results->warning_count; i++) {
        const cz_warning_tag *tag = &results->warning_tags[i];
        if (tag->kind == CZ_WARNING_POWER_LAW_ESCAPE ||
            (tag->has_quantity && tag->quantity == quantity))
            return;
    }
    const char *reason = "truncate by stability, at a cutoff of 1e6 or more";
    if (results->methods[CZ_METHOD_THEORY][CZ_LYAPUNOV].present)
        reason = "at this gamma it need not exist";
    else if (system->open && gamma == 0 && !cz_system_is_table(system))
        reason = "the sums by length have too few terms; raise the truncation, or use 'operator'";
    else if (cz_quantities[quantity].formula == CZ_VARIANCE && gamma > 1 && gamma <= 2 &&
             cz_quantity_applies(system, cz_mean_of(quantity)))
        reason = "for gamma <= 2 it is infinite, unless a step at the marginal point adds exactly "
                 "the mean";
    CZ_WARN_OF(results, CZ_WARNING_NO_ESTIMATE, quantity, "there is no estimate of '%s'; %s",
               cz_quantity_name(quantity), reason);
}

static double choose_gamma(const cz_system *system, double asked, cz_results *results)
{
    /* A value typed to this many digits stands for the system's own. */
    const double same = 1e-6;
    if (asked == 0)
        return system->gamma;
    results->gamma = (cz_estimate){.present = true, .method = CZ_METHOD_GIVEN, .value = asked};
    if (system->gamma > 0 && fabs(asked / system->gamma - 1) > same)
        CZ_WARN(results, CZ_WARNING_GAMMA_GIVEN,
                "using gamma = %.10g in place of the system's %.10g; the error bars hold "
                "only if it is the true exponent",
                asked, system->gamma);
    return asked;
}

static cz_status fit_gamma(const cz_expansion *expansion, double cutoff, cz_results *results,
                           cz_error *error)
{
    if (cz_truncated_by_length(expansion))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles were truncated by length, and are too short to fit gamma; "
                       "search to a cutoff, or give gamma");
    cz_ladder ladder;
    cz_results ignored = {0}; /* the methods give the ladder's warnings */
    CZ_TRY(cz_ladder_select(expansion, cutoff, &ladder, &ignored, error));
    cz_gamma_fit(&ladder, results);
    return CZ_OK;
}

static cz_status answer(cz_floor *floor, const cz_expansion *expansion, double gamma,
                        const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    const cz_system *system = floor->system;
    if (gamma == 0 && options->one_point)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a hyperbolic system has no branch point and no scan; leave out n' and z', "
                       "or give gamma");
    if (gamma == 0 && system->structure.recast == CZ_SLOWED)
        return answer_for_endless(floor, expansion, options, results, error);
    if (gamma == 0)
        return cz_hyperbolic_estimate(floor, expansion, options->cutoff, results, error);
    if (!system->open && (gamma > 1 || cz_gamma_may_exceed_one(&results->gamma)))
        return options->fit_gamma
                   ? cz_carry_gamma(answer_by_resumming, floor, expansion, options, results, error)
                   : answer_by_resumming(floor, expansion, gamma, options, results, error);
    cz_theory_estimate(system, gamma, results);
    if (!system->open || expansion->spectrum.cell_count == 0)
        return CZ_OK;
    const double highest = expansion->rungs[expansion->rung_count - 1].cutoff;
    return cz_windowed_estimate(floor, expansion, options->cutoff != 0 ? options->cutoff : highest,
                                results, error);
}

/* The laws of anomalous transport come last, since they depend on the best drift. */
static cz_status conclude(cz_floor *floor, const cz_expansion *expansion, double gamma,
                          const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    const cz_system *system = floor->system;
    CZ_TRY(answer(floor, expansion, gamma, options, results, error));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        choose_headline(quantity, options->one_point, results);
        if (!results->best[quantity].present && cz_quantity_applies(system, quantity) &&
            cz_quantities[quantity].formula != CZ_FROM_LAW)
            explain_absence(system, gamma, quantity, results);
    }
    cz_floor_explain(floor, results);
    CZ_TRY(cz_anomalous_estimate(floor, expansion, options->cutoff, gamma, results, error));
    cz_extrapolate_check_flow(results);
    return CZ_OK;
}

cz_status cz_analyse_map(const cz_map *map, const cz_system *system, const cz_expansion *expansion,
                         const cz_analysis_options *options, cz_results *results, cz_error *error)
{

    *results = (cz_results){0};
    CZ_TRY(cz_analysis_check_options(options, error));
    if (options->cutoff != 0 && cz_truncated_by_length(expansion))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles were truncated by length, so no cutoff applies; leave it out");
    if (map && map->branch_count != system->structure.branch_count &&
        system->structure.branch_count > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles include those of a transient part of the map, whose marginal "
                       "point would spoil the averages; run the search again");
    if (map && map->stable.period > 0) {
        cz_stable_estimate(map, results);
        return CZ_OK;
    }
    if (cz_system_folds(system))
        CZ_WARN(results, CZ_WARNING_UNPROVED,
                "the map has a critical point whose orbit does not end on a cycle, so nothing "
                "proves that the search missed no "
                "cycle, or that there is no stable cycle too long to find; the flow defect tests "
                "both, and is in the error bars");
    if (options->fit_gamma) {
        CZ_TRY(CZ_GUARDED(fit_gamma(expansion, options->cutoff, results, error)));
        if (!results->gamma.present)
            return CZ_OK;
    }
    const double gamma =
        options->fit_gamma ? results->gamma.value : choose_gamma(system, options->gamma, results);
    if (!(gamma >= 0))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the system's gamma is %g; give a positive one", gamma);
    cz_floor floor = cz_floor_of(map, system, gamma);
    const cz_status status =
        CZ_GUARDED(conclude(&floor, expansion, gamma, options, results, error));
    if (status != CZ_OK) {
        cz_results_free(results);
        return status;
    }

    cz_results_for_one_step(system, results);
    if (cz_system_is_table(system))
        cz_table_judge(system, gamma, results);
    if (map && !system->open && cz_map_end(map, 1) - cz_map_end(map, 0) < cz_map_width(map))
        CZ_WARN(results, CZ_WARNING_TRANSIENT,
                "orbits end up between %.10g and %.10g, and never come back to a marginal point "
                "outside; the rest of the cell plays no part in any average, and its cycles are "
                "left out",
                cz_map_end(map, 0), cz_map_end(map, 1));
    return CZ_OK;
}
