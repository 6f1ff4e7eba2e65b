/* A quantity against the length of the cycles, a parameter, or the length of a simulation. */
#include "base/fail.h"
#include "plot/axis.h"
#include "plot/kinds.h"
#include "plot/text.h"

#include <math.h>
#include <string.h>

enum { MOST_MARKERS = 80 };

static cz_status begin(cz_plot *plot, const cz_source *source, const char *kind,
                       cz_quantity quantity, const char *axis, cz_figure *figure, cz_error *error)
{
    const cz_figure_layout layout = {.kind = kind,
                                     .quantity = cz_quantity_name(quantity),
                                     .key_above = strcmp(kind, "length") == 0};
    CZ_TRY(cz_figure_begin(plot, source, layout, figure, error));
    fputs("set xlabel ", figure->script);
    cz_plot_quote(figure->script, axis);
    cz_figure_set(figure, " noenhanced");
    cz_axis_set_label(figure, quantity);
    return CZ_OK;
}

static void fit_panel(cz_figure *figure, const cz_trend *trend, cz_quantity quantity,
                      bool with_bars)
{
    cz_axis axis = {0};
    cz_axis_include_trend(&axis, trend, quantity, 0, with_bars);
    cz_axis_set_range(figure, &axis);
}

cz_status cz_plot_lengths(cz_plot *plot, const cz_source *source, cz_quantity quantity,
                          cz_error *error)
{
    const cz_trend *trends = source->record->results.by_length;
    int points = 0;
    int longest = 0;
    const cz_estimate *simulated = cz_plot_simulated(plot, source, quantity);
    cz_axis axis = {0};
    cz_axis_include(&axis, simulated, true);
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        points += cz_trend_points(&trends[method], quantity);
        cz_axis_include_trend(&axis, &trends[method], quantity, 0, false);
        if (trends[method].count > 0)
            longest = (int)fmax(longest, trends[method].positions[trends[method].count - 1]);
    }
    if (points == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(begin(plot, source, "length", quantity, "greatest length of a cycle", &figure, error));
    cz_figure_set(&figure, "set xrange [0.5:%d.5]\nset xtics %d", longest, longest > 16 ? 2 : 1);

    cz_axis_set_range(&figure, &axis);
    cz_figure_band(&figure, simulated);
    int drawn = 0; /* they stand apart, so that their bars do not hide each other */
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const int block =
            cz_figure_trend(&figure, &trends[method], quantity, cz_method_name(method), "length");
        if (block != CZ_NO_BLOCK)
            cz_figure_curve(&figure, block, "using ($1 + %g):2:3 with yerrorlines ls %d title '%s'",
                            0.1 * drawn++, cz_methods[method].style, cz_methods[method].name);
    }
    return cz_figure_end(&figure, error);
}

cz_status cz_plot_sweep(cz_plot *plot, const cz_source *source, cz_quantity quantity,
                        cz_error *error)
{
    const cz_sweep *sweep = &source->record->sweep;
    if (cz_trend_points(&sweep->by_value, quantity) == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(
        begin(plot, source, "sweep", quantity, cz_plot_symbol(sweep->parameter), &figure, error));
    const int block = cz_figure_trend(&figure, &sweep->by_value, quantity, "best", "parameter");
    cz_figure_set(&figure,
                  "unset key\nset autoscale fix\nset offsets graph 0.03, graph 0.03, 0, 0");
    /* A few wide bars must not flatten a long curve. */
    fit_panel(&figure, &sweep->by_value, quantity, sweep->by_value.count <= MOST_MARKERS);
    /* `unique` joins the points in the parameter's order, whatever order they were run in. */
    cz_figure_curve(&figure, block, "using 1:2 smooth unique with lines ls 1 lw 1");
    /* Many markers would hide the curve's fine structure. */
    cz_figure_curve(&figure, block, "%s",
                    sweep->by_value.count > MOST_MARKERS
                        ? "using 1:($2 - $3):(0):(2 * $3) with vectors nohead ls 1 lw 0.5"
                        : "using 1:2:3 with yerrorbars ls 1 pt 7 ps 0.6");
    return cz_figure_end(&figure, error);
}

cz_status cz_plot_simulation(cz_plot *plot, const cz_source *source, cz_quantity quantity,
                             cz_error *error)
{
    const cz_trend *trend = &source->record->simulation.by_steps;
    if (cz_trend_points(trend, quantity) == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(begin(plot, source, "simulation", quantity, "steps of each trajectory", &figure, error));
    const int block = cz_figure_trend(&figure, trend, quantity, "simulation", "steps");
    cz_figure_set(&figure, "unset key\nset logscale x\nset xrange [%g:%g]",
                  trend->positions[0] / 1.5, trend->positions[trend->count - 1] * 1.5);
    fit_panel(&figure, trend, quantity, true);
    cz_figure_curve(&figure, block, "using 1:2:3 with yerrorlines ls %d",
                    cz_methods[CZ_METHOD_SIMULATION].style);
    return cz_figure_end(&figure, error);
}
