/* The graph of the map on one cell. */
#include "map/branches.h"
#include "plot/kinds.h"

#include <cyclezeta/import.h>

enum { STEPS_PER_BRANCH = 200 };

/* A lifted graph that is more cells high than this would flatten the reduced one. */
enum { MOST_CELLS_TOGETHER = 5 };

/* A map with endless branches lists none. Its line is broken wherever it does not go on smoothly.
 */
static void write_samples(const cz_map *map, cz_figure *figure)
{
    enum { SAMPLES = 20000 };
    const double step = cz_map_width(map) / SAMPLES;
    cz_jet before = {0};
    for (int i = 0; i < SAMPLES; i++) {
        const double x = map->system.cell[0] + (i + 0.5) * step;
        const cz_jet image = map->evaluate(map, 0, x);
        const double mismatch =
            image.value - before.value - step * (before.slope + image.slope) / 2;
        fprintf(figure->data, "%s%.8g %.8g %.8g\n",
                i > 0 && fabs(mismatch) > cz_map_width(map) / 50 ? "\n" : "", x, image.value,
                image.value);
        before = image;
    }
}

static int write_branches(const cz_map *map, cz_figure *figure)
{
    const int block = cz_figure_block(figure, "a branch to each paragraph: x lifted reduced");
    if (map->branch_count == 0)
        write_samples(map, figure);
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
    return block;
}

/* How many cells the lifted graph spans, its own included. */
static int cells_spanned(const cz_map *map)
{
    int lowest = 0;
    int highest = 0;
    for (int index = 0; index < map->branch_count; index++) {
        const int jump = map->branches[index].jump;
        lowest = jump < lowest ? jump : lowest;
        highest = jump > highest ? jump : highest;
    }
    return highest - lowest + 1;
}

/* Shades the gaps between the branches, and returns whether there are any. */
static bool shade_holes(const cz_map *map, cz_figure *figure)
{
    const double *cell = map->system.cell;
    bool any = false;
    for (int index = 0; map->branch_count > 0 && index <= map->branch_count; index++) {
        const double low = index > 0 ? map->branches[index - 1].domain[1] : cell[0];
        const double high = index < map->branch_count ? map->branches[index].domain[0] : cell[1];
        if (high - low < 1e-9 * cz_map_width(map))
            continue;
        cz_figure_set(figure,
                      "set object rectangle from first %.17g, graph 0 to first %.17g, graph 1 "
                      "behind fc rgb '#dddddd' fs solid noborder",
                      low, high);
        any = true;
    }
    return any;
}

static void draw_diagonal(cz_figure *figure)
{
    cz_figure_curve(figure, CZ_NO_BLOCK, "x with lines ls 5 lw 1 dt 3 title 'f(x) = x'");
}

static void draw_cell(const cz_map *map, cz_figure *figure, int block)
{
    const double *cell = map->system.cell;
    cz_figure_set(figure, "set xlabel 'x'\nset format x '%%g'\n%s",
                  figure->panels > 1 ? "unset key\nset ylabel 'reduced to the cell'"
                                     : "set key below reverse Left");
    cz_figure_set(figure, "set yrange [%.17g:%.17g]", cell[0], cell[1]);
    const bool holes = shade_holes(map, figure);
    cz_figure_curve(figure, block, "using 1:3 with lines ls 1 lw 2 title '%s'",
                    map->system.open ? "stays in the cell" : "the map");
    draw_diagonal(figure);
    if (holes)
        cz_figure_curve(figure, CZ_NO_BLOCK,
                        "NaN with boxes fc rgb '#dddddd' fs solid noborder title 'escapes'");
}

static void draw_line(const cz_map *map, cz_figure *figure, int block, bool with_reduced)
{
    const double *cell = map->system.cell;
    cz_figure_set(figure, "set key top %s reverse Left",
                  map->branches[0].rising ? "left" : "right");
    cz_figure_set(figure,
                  "set object 1 rectangle from graph 0, first %.17g to graph 1, first %.17g "
                  "behind fc rgb '#f1f1f1' fs solid noborder",
                  cell[0], cell[1]);
    if (with_reduced) {
        cz_figure_set(figure, "set xlabel 'x'");
        cz_figure_curve(figure, block,
                        "using 1:3 with lines ls 2 dt 2 title 'reduced to the cell'");
    } else {
        cz_figure_set(figure, "set format x ''");
    }
    cz_figure_curve(figure, block, "using 1:2 with lines ls 1 lw 2 title 'on the line'");
    draw_diagonal(figure);
}

static void compose(const cz_map *map, cz_figure *figure)
{
    const int block = write_branches(map, figure);
    const int cells = cells_spanned(map);
    const double *cell = map->system.cell;
    cz_figure_set(figure, "set ylabel 'f(x)'\nset xrange [%.17g:%.17g]", cell[0], cell[1]);
    if (cells > 1)
        draw_line(map, figure, block, cells <= MOST_CELLS_TOGETHER);
    if (cells > MOST_CELLS_TOGETHER)
        cz_figure_set(figure, "unset object 1");
    if (cells == 1 || cells > MOST_CELLS_TOGETHER)
        draw_cell(map, figure, block);
}

cz_status cz_plot_map(cz_plot *plot, const cz_source *source, cz_error *error)
{
    const cz_system *system = &source->record->system;
    if (cz_system_is_table(system))
        return CZ_OK;
    cz_map *map = NULL;
    cz_status status = cz_map_alloc(system, &map, error);
    if (status != CZ_OK) /* a system known only by its cycles has no graph */
        return status == CZ_BAD_INPUT ? CZ_OK : status;
    cz_figure figure;
    const cz_figure_layout layout = {
        .kind = "map",
        .remark = system->formula,
        .panels = cells_spanned(cz_map_as_given(map)) > MOST_CELLS_TOGETHER ? 2 : 1};
    status = cz_figure_begin(plot, source, layout, &figure, error);
    if (status == CZ_OK) {
        compose(cz_map_as_given(map), &figure);
        status = cz_figure_end(&figure, error);
    }
    cz_map_free(map);
    return status;
}
