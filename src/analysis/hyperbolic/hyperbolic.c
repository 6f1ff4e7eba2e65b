#include "analysis/hyperbolic/hyperbolic.h"

#include "analysis/comb.h"
#include "analysis/hyperbolic/determinant.h"
#include "analysis/hyperbolic/settle.h"
#include "analysis/ladder.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Relative: for sums of many cycles, for the grid of the spectrum, and for that of a flow's
 * periods. Set with known answers in view. */
static const double coefficient_rounding = 1e-12;
static const double spectrum_rounding = 1e-11;
static const double period_rounding = 1e-6;

/* Below this cutoff the smoothest windows would leave too few cycles. The first of these is the
 * paper's. Set with known answers in view. */
static const double small_cutoff = 1e4;
static const cz_beta_window small_windows[CZ_BETA_WINDOWS] = {{1, 2}, {2, 2}, {3, 2}, {4, 2}};
static const double lowest_sample = 2;

/* The windows are compared at every other sample, over two spans of a decade. */
enum { STRIDE = 2, DECADE = 18, WINDOW_ROWS = 2 * DECADE + 1 };

/* From the table, which has periods and the observable, unless the coefficients reach further. */
static cz_status estimate_by_length(cz_floor *floor, const cz_table *table, const cz_rung *rung,
                                    cz_method method, cz_results *results, cz_error *error)
{
    double values[CZ_MAX_LENGTH][CZ_VALUE_COUNT];
    const int count = (int)fmin(fmin(rung->n_exact, rung->n_max), CZ_MAX_LENGTH);
    if (count <= table->length_max) {
        cz_table zeta = *table;
        zeta.determinant = CZ_ZETA_FUNCTION;
        return cz_determinant_estimate(floor, &zeta, table->length_max, method, results, error);
    }
    for (int i = 0; i < count; i++)
        cz_rung_formulae(floor->system, (cz_rung_cut){rung, CZ_SHARP, i + 1}, values[i]);
    const cz_settling rule = {.method = method,
                              .span = 3,

                              .least_exponent = cz_table_least_exponent(table),
                              .rounding = coefficient_rounding};
    return cz_settle_lengths(floor, rule, values, count, results, error);
}

static void average_rung(const cz_system *system, const cz_rung *rung, double *values)
{
    cz_rung_formulae(system, (cz_rung_cut){rung, CZ_SMOOTHED, rung->n_max}, values);
}

/* The spectrum is taken at z = 1, so the zero of an open map comes from the ladder instead. */
static void estimate_by_ladder(cz_floor *floor, const cz_expansion *expansion, const cz_rung *top,
                               cz_results *results)
{
    double values[CZ_MAX_RUNGS][CZ_VALUE_COUNT];
    int count = 0;
    for (const cz_rung *rung = expansion->rungs; rung < top; rung++) {
        if (3 * rung->cutoff <= top->cutoff)
            average_rung(floor->system, rung, values[count++]);
    }
    average_rung(floor->system, top, values[count++]);
    cz_settling rule = {.method = CZ_METHOD_DIRECT,
                        .span = 2,
                        .rounding = top->period_step > 0 ? period_rounding : coefficient_rounding};

    cz_estimate estimates[CZ_TARGET_COUNT];
    cz_settle(&rule, values, count, estimates);
    cz_evidence evidence = {.limit = cz_by_stability(top->cutoff)};
    memcpy(evidence.values, values[count - 1], sizeof evidence.values);
    cz_floor_raise(floor, &evidence, estimates);
    cz_settle_report(estimates, rule.method, results);
}

typedef struct {
    cz_comb comb;
    double shape[CZ_MAX_BINS];
    int sample;
} windowed;

static void windowed_sums(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT])
{
    const windowed *data = context;
    cz_comb_sample(&data->comb, data->shape, data->sample, tilt.power, sums);
    if (tilt.rate != 0)
        sums[CZ_CHANNEL_ONE] = NAN;
}

/* The mean over the windows, with the widest of the bars that they give about it. */
static void compare_windows(cz_floor *floor, const cz_rung *rung, windowed *data, double cutoff,
                            cz_results *results)
{
    const int count =
        (int)fmin(WINDOW_ROWS, (cz_comb_sample_count(&data->comb, lowest_sample) + 1.0) / STRIDE);
    cz_settling rule = {.method = CZ_METHOD_DIRECT,
                        .span = DECADE,
                        .noisy = cz_system_folds(floor->system),
                        .rounding = spectrum_rounding};
    cz_estimate each[CZ_BETA_WINDOWS][CZ_TARGET_COUNT];
    for (int window = 0; window < CZ_BETA_WINDOWS; window++) {
        double values[WINDOW_ROWS][CZ_VALUE_COUNT];
        cz_comb_shape(&data->comb,
                      (cutoff < small_cutoff ? small_windows : cz_beta_windows)[window],
                      data->shape);
        for (int i = 0; i < count; i++) {
            data->sample = STRIDE * (count - 1 - i);
            cz_direct_formulae(floor->system, windowed_sums, data, values[i]);
        }

        cz_settle(&rule, values, count, each[window]);
    }
    cz_estimate estimates[CZ_TARGET_COUNT];
    for (int target = 0; target < CZ_TARGET_COUNT; target++) {
        cz_estimate *mean = &estimates[target];
        *mean = (cz_estimate){.present = true, .method = rule.method};
        for (int window = 0; window < CZ_BETA_WINDOWS; window++)
            mean->value += each[window][target].value / CZ_BETA_WINDOWS;
        for (int window = 0; window < CZ_BETA_WINDOWS; window++) {
            const cz_estimate *own = &each[window][target];
            mean->present = mean->present && own->present;
            mean->error = fmax(mean->error, fmax(own->error, fabs(own->value - mean->value)));
        }
    }
    /* The spectrum may lack some of what the floors need, and the rung has it. */
    cz_evidence evidence = {.limit = cz_by_stability(cutoff)};
    average_rung(floor->system, rung, evidence.values);
    for (int window = 0; window < CZ_BETA_WINDOWS; window++)
        evidence.defect = fmax(evidence.defect, fabs(each[window][CZ_DEFECT].value));
    cz_floor_raise(floor, &evidence, estimates);
    cz_settle_report(estimates, rule.method, results);
}

cz_status cz_windowed_estimate(cz_floor *floor, const cz_expansion *expansion, double cutoff,
                               cz_results *results, cz_error *error)
{
    windowed *data = malloc(sizeof *data);
    const cz_status status = data ? cz_comb_fill(&data->comb, &expansion->spectrum, cutoff, error)
                                  : CZ_FAIL_MEMORY(error);
    if (status == CZ_OK)
        compare_windows(floor, cz_rung_below(expansion, cutoff), data, cutoff, results);
    free(data);
    return status;
}

cz_status cz_hyperbolic_estimate(cz_floor *floor, const cz_expansion *expansion, double cutoff,
                                 cz_results *results, cz_error *error)
{
    if (expansion->rung_count < 1)
        return CZ_FAIL(error, CZ_BAD_INPUT, "there are no cycles to expand; run a search first");
    cz_table table = expansion->short_cycles;
    const cz_rung *top = &expansion->rungs[expansion->rung_count - 1];
    if (cutoff != 0) {
        cz_ladder ladder;
        CZ_TRY(cz_ladder_select(expansion, cutoff, &ladder, results, error));
        top = ladder.top;
        table.length_max = (int)fmin(table.length_max, top->n_exact);
    }
    const bool by_length = cz_truncated_by_length(expansion);
    /* Beside a critical point a long cycle can outweigh all the short ones. */
    const bool lengths_serve = by_length || !cz_system_folds(floor->system);
    if (lengths_serve)
        CZ_TRY(estimate_by_length(floor, &table, top,
                                  by_length ? CZ_METHOD_DIRECT : CZ_METHOD_LENGTH, results, error));
    if (!by_length && floor->system->open)
        estimate_by_ladder(floor, expansion, top, results);
    if (!by_length)
        CZ_TRY(cz_windowed_estimate(floor, expansion, cutoff != 0 ? cutoff : top->cutoff, results,
                                    error));
    if (table.determinant == CZ_ZETA_FUNCTION || cz_system_folds(floor->system))
        return CZ_OK;
    return cz_determinant_estimate(floor, &table, table.length_max, CZ_METHOD_DETERMINANT, results,
                                   error);
}
