/* The speed-up and efficiency that bench/scaling measured. */
#include "base/fail.h"
#include "plot/kinds.h"
#include "plot/scaling_table.h"

static const char *const modes[] = {"strong", "weak"};

static int write_mode(cz_figure *figure, const cz_scaling_table *table, bool weak)
{
    int block = CZ_NO_BLOCK;
    for (const cz_scaling_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->weak != weak)
            continue;
        if (block == CZ_NO_BLOCK)
            block = cz_figure_block(figure, "%s: ranks speedup efficiency", modes[weak]);
        fprintf(figure->data, "%.15g %.15g %.15g\n", row->ranks, row->speedup, row->efficiency);
    }
    return block;
}

static void draw_column(cz_figure *figure, const int blocks[2], int column)
{
    for (int mode = 0; mode < 2; mode++)
        if (blocks[mode] != CZ_NO_BLOCK)
            cz_figure_curve(figure, blocks[mode],
                            "using 1:%d with linespoints ls %d title '%s scaling'", column,
                            mode + 1, modes[mode]);
}

cz_status cz_plot_scaling(cz_plot *plot, const cz_source *source, cz_error *error)
{
    cz_scaling_table table;
    CZ_TRY(cz_scaling_table_read(source->path, &table, error));
    cz_figure figure;
    const cz_figure_layout layout = {.kind = "scaling", .panels = 2};
    CZ_TRY(cz_figure_begin(plot, source, layout, &figure, error));
    int blocks[2];
    for (int mode = 0; mode < 2; mode++)
        blocks[mode] = write_mode(&figure, &table, mode);
    const cz_scaling_row *first = &table.rows[0];
    cz_figure_set(&figure, "set logscale xy 2\nset format x ''\nset xrange [%g:%g]",
                  first->ranks / 1.2, table.rows[table.count - 1].ranks * 1.2);
    cz_figure_set(&figure, "set ylabel 'speed-up'\nset key top left reverse Left");
    cz_figure_curve(&figure, CZ_NO_BLOCK, "x * %.6g with lines ls 5 lw 1 dt 2 title 'ideal'",
                    first->speedup / (first->efficiency * first->ranks));
    draw_column(&figure, blocks, 2);
    cz_figure_set(&figure, "unset key\nunset logscale y\nset yrange [0:1.1<*]\nset format x '%%g'");
    cz_figure_set(&figure, "set xlabel 'MPI ranks'\nset ylabel 'efficiency'");
    cz_figure_curve(&figure, CZ_NO_BLOCK, "1 with lines ls 5 lw 1 dt 2");
    draw_column(&figure, blocks, 3);
    return cz_figure_end(&figure, error);
}
