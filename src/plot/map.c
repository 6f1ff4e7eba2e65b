/* The graph of the map on one cell. */
#include "base/fail.h"
#include "map/branches.h"
#include "plot/kinds.h"

enum { STEPS_PER_BRANCH = 200 };

static void compose(const cz_map *map, cz_figure *figure)
{
    const int block = cz_figure_block(figure, "a branch to each paragraph: x lifted reduced");
    for (int index = 0; index < map->branch_count; index++) {
        const cz_branch *branch = &map->branches[index];
        for (int step = 0; step <= STEPS_PER_BRANCH; step++) {
            const double part = (double)step / STEPS_PER_BRANCH;
            const double x = (1 - part) * branch->domain[0] + part * branch->domain[1];
            fprintf(figure->data, "%.17g %.17g %.17g\n", x,
                    map->evaluate(map, branch->piece, x).value,
                    cz_branch_step(map, branch, x).value);
        }
        fputc('\n', figure->data);
    }
    const double *cell = map->system.cell;
    cz_figure_set(figure, "set xlabel 'x'\nset ylabel 'f(x)'\nset key top left reverse Left");
    cz_figure_set(figure, "set xrange [%.17g:%.17g]", cell[0], cell[1]);
    cz_figure_set(figure,
                  "set object rectangle from graph 0, first %.17g to graph 1, first %.17g "
                  "behind fc rgb '#f1f1f1' fs solid noborder",
                  cell[0], cell[1]);
    cz_figure_curve(figure, block, "using 1:3 with lines ls 2 dt 2 title 'reduced to the cell'");
    cz_figure_curve(figure, block, "using 1:2 with lines ls 1 lw 2 title 'on the line'");
    cz_figure_curve(figure, CZ_NO_BLOCK, "x with lines ls 5 lw 1 dt 3 title 'f(x) = x'");
}

cz_status cz_plot_map(cz_plot *plot, const cz_source *source, cz_error *error)
{
    const cz_system *system = &source->record->system;
    cz_map *map = NULL;
    cz_status status = cz_map_alloc(system, &map, error);
    if (status != CZ_OK) /* a system known only by its cycles has no graph */
        return status == CZ_BAD_INPUT ? CZ_OK : status;
    cz_figure figure;
    const cz_figure_layout layout = {.kind = "map", .remark = system->formula};
    status = cz_figure_begin(plot, source, layout, &figure, error);
    if (status == CZ_OK) {
        compose(map, &figure);
        status = cz_figure_end(&figure, error);
    }
    cz_map_free(map);
    return status;
}
