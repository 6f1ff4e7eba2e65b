/* What every method gives as the cutoff rises. */
#include "base/fail.h"
#include "plot/axis.h"
#include "plot/kinds.h"

#include <string.h>

typedef struct {
    int count;
    double cutoffs[CZ_MAX_RUNGS];
    cz_estimate estimates[CZ_METHOD_COUNT][CZ_MAX_RUNGS][CZ_QUANTITY_COUNT];
} history;

static void remember(history *past, double cutoff, const cz_results *results)
{
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        if (method != CZ_METHOD_THEORY)
            memcpy(past->estimates[method][past->count], results->methods[method],
                   sizeof results->methods[method]);
    past->cutoffs[past->count++] = cutoff;
}

static cz_status analyse_ladder(const cz_record *record, history *past, cz_error *error)
{
    const cz_estimate *gamma = &record->results.gamma;
    for (int rung = 0; rung < record->expansion.rung_count - 1; rung++) {
        const cz_analysis_options options = {
            .cutoff = record->expansion.rungs[rung].cutoff,
            .gamma = gamma->present && gamma->method == CZ_METHOD_GIVEN ? gamma->value : 0,
            .fit_gamma = gamma->present && gamma->method == CZ_METHOD_FIT,
        };
        cz_results results;
        const cz_status status =
            cz_analyse(&record->system, &record->expansion, &options, &results, error);
        if (status == CZ_BAD_INPUT) /* too few cycles as yet */
            continue;
        CZ_TRY(status);
        remember(past, options.cutoff, &results);
        cz_results_free(&results);
    }
    remember(past, record->cutoff, &record->results);
    return CZ_OK;
}

/* The methods stand slightly apart, so that their bars do not hide each other. */
static void draw_values(cz_figure *figure, const int *blocks, cz_method left_out)
{
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        if (blocks[method] != CZ_NO_BLOCK && method != left_out)
            cz_figure_curve(figure, blocks[method],
                            "using ($1 * %g):2:3 with yerrorlines ls %d title '%s'",
                            method == CZ_METHOD_SCAN ? 0.93 : 1, cz_methods[method].style,
                            cz_methods[method].name);
}

/* The bars of the lower half of the ladder would flatten the rest, and may run off the panel. A
 * magnified panel also drops that half's values, the direct formula and the simulation. */
static void fit_panel(cz_figure *figure, const cz_trend *trends, cz_quantity quantity,
                      const cz_estimate *simulated, bool magnified)
{
    cz_axis axis = {0};
    cz_axis_include(&axis, magnified ? NULL : simulated, true);
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const cz_trend *trend = &trends[method];
        if (!magnified)
            cz_axis_include_trend(&axis, trend, quantity, 0, false);
        if (!magnified || method != CZ_METHOD_DIRECT)
            cz_axis_include_trend(&axis, trend, quantity, trend->count / 2, true);
    }
    cz_axis_set_range(figure, &axis);
}

static cz_status compose(cz_plot *plot, const cz_source *source, history *past,
                         cz_quantity quantity, cz_error *error)
{
    cz_trend trends[CZ_METHOD_COUNT];
    int points = 0;
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        trends[method] = (cz_trend){past->count, past->cutoffs, past->estimates[method]};
        points += cz_trend_points(&trends[method], quantity);
    }
    if (points == 0)
        return CZ_OK;
    /* Beside a resummation, the direct formula is far off. */
    const bool magnify = cz_trend_points(&trends[CZ_METHOD_DIRECT], quantity) > 0 &&
                         cz_trend_points(&trends[CZ_METHOD_SCAN], quantity) > 0;
    cz_figure figure;
    const cz_figure_layout layout = {"convergence", cz_quantity_name(quantity),
                                     .panels = magnify ? 3 : 2, .key_above = true};
    CZ_TRY(cz_figure_begin(plot, source, layout, &figure, error));
    int blocks[CZ_METHOD_COUNT];
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        blocks[method] =
            cz_figure_trend(&figure, &trends[method], quantity, cz_method_name(method), "cutoff");

    const cz_estimate *simulated = cz_plot_simulated(plot, source, quantity);
    cz_figure_set(&figure, "set logscale x\nset format x ''\nset xtics 1, 10\nset xrange [%g:%g]",
                  past->cutoffs[0] / 2, past->cutoffs[past->count - 1] * 2);
    cz_axis_set_label(&figure, quantity);
    fit_panel(&figure, trends, quantity, simulated, false);
    cz_figure_band(&figure, simulated);
    draw_values(&figure, blocks, CZ_METHOD_COUNT);
    cz_figure_set(&figure, "unset key");
    if (magnify) {
        cz_figure_set(&figure, "set ylabel 'the same, magnified'");
        fit_panel(&figure, trends, quantity, simulated, true);
        draw_values(&figure, blocks, CZ_METHOD_DIRECT);
    }
    cz_figure_set(&figure, "set xlabel 'stability cutoff Λ_{max}'\nset ylabel 'error bar'");
    cz_figure_set(&figure,
                  "set autoscale y\nset logscale y\nset format xy '10^{%%T}'\nunset mytics");
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        if (blocks[method] != CZ_NO_BLOCK)
            cz_figure_curve(&figure, blocks[method], "using 1:($3 > 0 ? $3 : 1e-17) with lp ls %d",
                            cz_methods[method].style);
    return cz_figure_end(&figure, error);
}

cz_status cz_plot_convergence(cz_plot *plot, const cz_source *source, cz_error *error)
{
    if (source->record->cutoff == 0 || source->record->expansion.rung_count == 0)
        return CZ_OK;
    history past = {0};
    CZ_TRY(analyse_ladder(source->record, &past, error));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        CZ_TRY(compose(plot, source, &past, quantity, error));
    return CZ_OK;
}
