/* The density, the correlation function, the pressure and the resonances. */
#include "base/fail.h"
#include "plot/kinds.h"

enum { MOST_MARKERS = 80 };

static cz_status plot_curve(cz_plot *plot, const cz_source *source, cz_curve_kind kind,
                            cz_error *error)
{
    const cz_curve *curve = &source->record->results.curves[kind];
    const cz_curve_row *row = &cz_curves[kind];
    int finite = 0;
    bool positive = true;
    for (int i = 0; i < curve->count; i++) {
        finite += isfinite(curve->values[i] + curve->errors[i]);
        positive &= i == 0 || curve->values[i] > curve->errors[i];
    }
    if (finite == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(cz_figure_begin(plot, source, (cz_figure_layout){.kind = row->name}, &figure, error));
    const int block = cz_figure_block(&figure, "%s %s error", row->axis, row->name);
    for (int i = 0; i < curve->count; i++)
        if (isfinite(curve->values[i] + curve->errors[i]))
            fprintf(figure.data, "%.15g %.17g %.17g\n", curve->positions[i], curve->values[i],
                    curve->errors[i]);
    cz_figure_set(
        &figure, "unset key\nset xlabel '%s'\nset ylabel '%s'\nset xzeroaxis lt 1 lc rgb '#808080'",
        row->labels[0], row->labels[1]);
    const double *cell = source->record->system.cell;
    if (kind == CZ_CURVE_DENSITY)
        cz_figure_set(&figure,
                      "set xrange [%.17g:%.17g]\nset yrange [0:*]\nset offsets 0, 0, graph 0.05, 0",
                      cell[0], cell[1]);
    else if (kind == CZ_CURVE_CORRELATION && positive && source->record->system.gamma > 0)
        cz_figure_set(&figure, "set logscale xy\nset xrange [0.8:*]"); /* to show its power law */
    else if (finite == 1)
        cz_figure_set(&figure, "set offsets 1, 1, 1, 1");
    cz_figure_curve(&figure, block, "using 1:2 with lines ls 1");
    cz_figure_curve(&figure, block, "%s",
                    finite > MOST_MARKERS
                        ? "using 1:($2 - $3):(0):(2 * $3) with vectors nohead ls 1 lw 0.5"
                        : "using 1:2:3 with yerrorbars ls 1 pt 7 ps 0.6");
    return cz_figure_end(&figure, error);
}

cz_status cz_plot_curves(cz_plot *plot, const cz_source *source, cz_error *error)
{
    const cz_resonances *resonances = &source->record->results.resonances;
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        CZ_TRY(plot_curve(plot, source, kind, error));
    if (resonances->count == 0)
        return CZ_OK;
    cz_figure figure;
    CZ_TRY(cz_figure_begin(plot, source, (cz_figure_layout){.kind = "resonances"}, &figure, error));
    const int block = cz_figure_block(&figure, "real imaginary error");
    for (const cz_resonance *each = resonances->values;
         each < resonances->values + resonances->count; each++)
        fprintf(figure.data, "%.17g %.17g %.17g\n", each->real, each->imaginary, each->error);
    cz_figure_set(
        &figure,
        "unset key\nset xlabel 'real part of the eigenvalue'\nset ylabel 'imaginary part'");
    cz_figure_set(&figure, "set size ratio -1\nset xrange [-1.1:1.1]\nset yrange [-1.1:1.1]");
    cz_figure_set(&figure, "set object circle at 0, 0 size 1 fs empty border rgb '#808080'");
    cz_figure_curve(&figure, block, "using 1:2:3:3 with xyerrorbars ls 1 pt 7 ps 0.7");
    return cz_figure_end(&figure, error);
}
