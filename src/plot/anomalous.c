/* Anomalous transport: the spreading of an ensemble, and a sweep across the transition. */
#include "base/fail.h"
#include "plot/kinds.h"
#include "plot/text.h"
#include "record/law.h"

#include <cyclezeta/operator.h>
#include <math.h>

/* The law and its K, by the transfer operator. Returns false if there are none. */
static bool predict(const cz_system *system, cz_law *law, double *amplitude)
{
    cz_map *map = NULL;
    cz_operator_results found;
    const bool solved = cz_map_alloc(system, &map, NULL) == CZ_OK &&
                        cz_operator_solve_briefly(map, &found, NULL) == CZ_OK &&
                        found.quantities[CZ_ANOMALOUS_DIFFUSION].present;
    /* Whether the jumps have a mean shows in the exponent. */
    for (int drifts = 0; solved && drifts < 2; drifts++) {
        const cz_operator_estimate *drift = &found.quantities[CZ_DRIFT];
        *law = cz_law_of(cz_map_system(map), cz_map_system(map)->gamma, drift->value,
                         1e3 * drift->error, drifts);
        *amplitude = found.quantities[CZ_ANOMALOUS_DIFFUSION].value;
        if (law->exponent == found.quantities[CZ_ANOMALOUS_EXPONENT].value)
            break;
    }
    cz_map_free(map);
    return solved;
}

cz_status cz_plot_spreading(cz_plot *plot, const cz_source *source, cz_error *error)
{
    const cz_simulation *simulation = &source->record->simulation;
    const cz_trend *trend = &simulation->by_steps;
    cz_law law = {0};
    double amplitude = 0;
    if (cz_trend_points(trend, CZ_DIFFUSION) == 0 ||
        !predict(&source->record->system, &law, &amplitude))
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(cz_figure_begin(plot, source, (cz_figure_layout){.kind = "spreading"}, &figure, error));
    const double age = (double)simulation->ensemble.burn_in;
    const bool aged = !isnan(cz_law_growth(&law, CZ_ANOMALOUS_DIFFUSION, 2, age));
    const int block = cz_figure_block(&figure, "steps variance error law");
    for (int i = 0; i < trend->count; i++) {
        const double steps = trend->positions[i];
        const cz_estimate *spread = &trend->estimates[i][CZ_DIFFUSION];
        fprintf(figure.data, "%.15g %.17g %.17g %.17g\n", steps, 2 * steps * spread->value,
                2 * steps * spread->error,
                amplitude * cz_law_growth(&law, CZ_ANOMALOUS_DIFFUSION, steps, aged ? age : 0));
    }
    cz_figure_set(&figure,
                  "set xlabel 'steps n'\nset ylabel 'mean square displacement about the mean'");
    cz_figure_set(&figure,
                  "set logscale xy\nset format xy '10^{%%T}'\nset key top left reverse Left");
    cz_figure_curve(&figure, block, "using 1:2:3 with yerrorbars ls %d title 'simulation'",
                    cz_methods[CZ_METHOD_SIMULATION].style);
    char logarithm[32] = "";
    if (law.log_power != 0)
        snprintf(logarithm, sizeof logarithm, " (log n)^{%d}", law.log_power);
    cz_figure_curve(&figure, block, "using 1:4 with lines ls 1 title '%.4g n^{%.4g}%s%s'",
                    amplitude, law.exponent, logarithm,
                    !aged                      ? ", for no burn-in"
                    : age > 0 || law.gamma > 1 ? ", corrected for the start"
                                               : "");
    return cz_figure_end(&figure, error);
}

/* K at a border between two laws belongs to neither curve, so it stands alone. */
static int write_part(cz_figure *figure, const cz_trend *trend, cz_quantity quantity, bool border)
{
    int block = CZ_NO_BLOCK;
    for (int i = 0; i < trend->count; i++) {
        const cz_estimate *row = trend->estimates[i];
        const bool wanted =
            quantity == CZ_DIFFUSION || row[CZ_ANOMALOUS_LOG_POWER].present == border;
        if (!row[quantity].present || !isfinite(row[quantity].error) || !wanted)
            continue;
        if (block == CZ_NO_BLOCK)
            block = cz_figure_block(figure, "parameter %s error", cz_quantity_name(quantity));
        fprintf(figure->data, "%.15g %.17g %.17g\n", trend->positions[i], row[quantity].value,
                row[quantity].error);
    }
    return block;
}

cz_status cz_plot_transport(cz_plot *plot, const cz_source *source, cz_error *error)
{
    static const struct {
        cz_quantity quantity;
        bool border;
        int style;
        const char *legend;
    } parts[] = {{CZ_DIFFUSION, false, 1, "D, in 2 D n"},
                 {CZ_ANOMALOUS_DIFFUSION, false, 2, "K, in K n^ν"},
                 {CZ_ANOMALOUS_DIFFUSION, true, 3, "K, with a logarithm"}};
    const cz_sweep *sweep = &source->record->sweep;
    if (cz_trend_points(&sweep->by_value, CZ_ANOMALOUS_DIFFUSION) == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(cz_figure_begin(plot, source, (cz_figure_layout){.kind = "transport", .key_above = true},
                           &figure, error));
    fputs("set xlabel ", figure.script);
    cz_plot_quote(figure.script, cz_plot_symbol(sweep->parameter));
    cz_figure_set(&figure, " noenhanced\nset ylabel 'transport coefficient'\nset yrange [0:*]");
    cz_figure_set(&figure, "set offsets 0, 0, graph 0.05, 0");
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        const int block = write_part(&figure, &sweep->by_value, parts[i].quantity, parts[i].border);
        if (block == CZ_NO_BLOCK)
            continue;
        if (!parts[i].border)
            cz_figure_curve(&figure, block, "using 1:2 smooth unique with lines ls %d lw 1 notitle",
                            parts[i].style);
        cz_figure_curve(&figure, block, "using 1:2:3 with yerrorbars ls %d pt 7 ps 0.6 title '%s'",
                        parts[i].style, parts[i].legend);
    }
    return cz_figure_end(&figure, error);
}
