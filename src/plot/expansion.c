/* The coefficients of a truncation by stability, and the scan that resums them. */
#include "base/fail.h"
#include "plot/axis.h"
#include "plot/kinds.h"

#include <math.h>

cz_status cz_plot_coefficients(cz_plot *plot, const cz_source *source, cz_error *error)
{
    const cz_expansion *expansion = &source->record->expansion;
    if (expansion->rung_count == 0 || expansion->rungs[expansion->rung_count - 1].n_max < 2)
        return CZ_OK;
    const cz_rung *rung = &expansion->rungs[expansion->rung_count - 1];
    cz_figure figure;
    CZ_TRY(
        cz_figure_begin(plot, source, (cz_figure_layout){.kind = "coefficients"}, &figure, error));
    const bool flow = rung->period_step > 0;
    const double step = flow ? rung->period_step : 1;
    const int block = cz_figure_block(&figure, "the series a: %s sharp smoothed", flow ? "T" : "n");
    for (int n = 1; n <= rung->n_max; n++)
        fprintf(figure.data, "%.17g %.17g %.17g\n", n * step,
                rung->coefficients[CZ_SHARP][CZ_SERIES_A][n],
                rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A][n]);
    cz_figure_set(&figure, "set xlabel '%s'\nset ylabel 'coefficient |â_n|'",
                  flow ? "period T" : "length n");
    cz_figure_set(&figure, "set logscale xy\nset format y '10^{%%T}'\nset xrange [%g:%g]",
                  0.9 * step, 1.2 * rung->n_max * step);
    cz_figure_set(&figure, "size(a) = a == 0 ? NaN : abs(a)");
    const bool truncated = source->record->cutoff > 0;
    if (truncated && !flow && rung->n_exact > 0)
        cz_figure_set(&figure,
                      "exact = %d\nset arrow from exact, graph 0 to exact, graph 1 nohead dt 2\n"
                      "set label 2 'exact' at exact, graph 0.05 right offset -0.7, 0",
                      rung->n_exact);
    cz_figure_curve(&figure, block, "using 1:(size($2)) with points ls 2 pt 7 ps 0.5 title '%s'",
                    truncated ? "sharp" : "exact");
    if (truncated)
        cz_figure_curve(&figure, block, "using 1:(size($3)) with lines ls 1 title 'smoothed'");
    return cz_figure_end(&figure, error);
}

/* Rows further above the chosen n' only oscillate across the picture. */
enum { ROWS_BEYOND = 3 };

static void scan_panel(cz_figure *figure, const cz_scan *scan, int rows, const cz_estimate *chosen,
                       double reach)
{
    cz_figure_set(figure, "set yrange [%.17g:%.17g]", chosen->value - reach,
                  chosen->value + reach / 2);
    for (int row = 0; row < rows; row++)
        cz_figure_curve(figure, 0,
                        "using (1 - $1):%d with lines lw %g dt %d lc palette cb %d notitle",
                        row + 2, scan->n_prime[row] == chosen->n_prime ? 3 : 1.3,
                        scan->n_prime[row] > chosen->n_prime ? 2 : 1, scan->n_prime[row]);
    cz_figure_curve(figure, 1,
                    "using (1 - $1):2:3 with yerrorbars ls 5 pt 7 title 'chosen, n′ = %d'",
                    chosen->n_prime);
}

cz_status cz_plot_scan(cz_plot *plot, const cz_source *source, cz_quantity quantity,
                       cz_error *error)
{
    const cz_scan *scan = &source->record->results.scan;
    const cz_estimate *chosen = &source->record->results.methods[CZ_METHOD_SCAN][quantity];
    if (scan->n_count == 0 || !scan->values[quantity] || !cz_is_finite(chosen))
        return CZ_OK;
    int rows = 1;
    while (rows < scan->n_count && scan->n_prime[rows] <= chosen->n_prime + ROWS_BEYOND)
        rows++;
    cz_figure figure;
    const cz_figure_layout layout = {"scan", cz_quantity_name(quantity), .panels = 2,
                                     .colour_bar = true};
    CZ_TRY(cz_figure_begin(plot, source, layout, &figure, error));
    cz_figure_block(&figure, "the scan: z' and a column for each n' from %d", scan->n_prime[0]);
    double nearest = 1 - chosen->z_prime;
    for (int column = 0; column < scan->z_count; column++) {
        nearest = fmin(nearest, 1 - scan->z_prime[column]);
        fprintf(figure.data, "%.17g", scan->z_prime[column]);
        for (int row = 0; row < rows; row++)
            fprintf(figure.data, " %.17g", scan->values[quantity][row * scan->z_count + column]);
        fputc('\n', figure.data);
    }
    cz_figure_block(&figure, "the chosen point: z' value error");
    fprintf(figure.data, "%.17g %.17g %.17g\n", chosen->z_prime, chosen->value, chosen->error);

    const double size = chosen->value != 0 ? fabs(chosen->value) : 1;
    const double close = fmax(fmin(3 * chosen->error, size), 1e-6 * size);
    cz_figure_set(&figure, "# The axis is logarithmic in 1 - z'.\nset logscale x");
    cz_figure_set(&figure, "set xrange [1.05:%.6g]\nset xtics ('' 1)", 0.95 * nearest);
    cz_figure_set(&figure, "ticks = '0 0.5 0.8 0.9 0.95 0.98 0.99 0.998 0.9995 0.9999 0.99999'");
    cz_figure_set(&figure, "set for [z in ticks] xtics add ('' 1 - real(z))");
    cz_figure_set(&figure, "set palette defined (0 '#56b4e9', 1 '#0033a0', 2 '#009e73', "
                           "3 '#e69f00', 4 '#c00000', 5 '#7b3294')");
    cz_figure_set(&figure, "set palette maxcolors %d\nset cbrange [%g:%g]\nset cbtics 1 scale 0",
                  rows, scan->n_prime[0] - 0.5, scan->n_prime[rows - 1] + 0.5);
    cz_axis_set_label(&figure, quantity);
    cz_figure_set(&figure, "set colorbox user origin 0.88, 0.2 size 0.025, 0.65\n"
                           "set cblabel 'n′' norotate");
    scan_panel(&figure, scan, rows, chosen, fmax(0.1 * size, 4 * close));
    cz_figure_set(&figure,
                  "unset key\nunset colorbox\nset ylabel 'the same, magnified'\nset xlabel 'z′'");
    cz_figure_set(&figure, "set for [z in ticks] xtics add (z 1 - real(z))");
    scan_panel(&figure, scan, rows, chosen, close);
    return cz_figure_end(&figure, error);
}
