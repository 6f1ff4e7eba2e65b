#include "plot/figure.h"

#include "base/array.h"
#include "base/fail.h"
#include "plot/text.h"
#include "record/record.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* In inches. */
static const double width = 6.4, single_height = 3.7, panel_height = 2.2, title_line = 0.2,
                    title_gap = 0.2, axis_height = 0.65;

static const char *const formats[CZ_PLOT_FORMAT_COUNT] = {"png", "svg", "pdf"};

static const char styles[] = "set style line 1 lc rgb '#0072b2' lw 1.5 pt 13\n"
                             "set style line 2 lc rgb '#d55e00' lw 1.5 pt 1\n"
                             "set style line 3 lc rgb '#cc79a7' lw 1.5 pt 5\n"
                             "set style line 4 lc rgb '#009e73' lw 1.5 pt 7\n"
                             "set style line 5 lc rgb '#444444' lw 1.5 pt 6\n"
                             "set style line 8 lc rgb '#e69f00' lw 1.5 pt 9\n"
                             "set style line 9 lc rgb '#56b4e9' lw 1.5 pt 11\n"
                             "set grid lc rgb '#e4e4e4' lt 1 lw 0.5\n"
                             "set key samplen 2 spacing 1.15\n";

static void write_terminal(FILE *script, cz_plot_format format, double height)
{
    const double png_dots = 150;
    const double svg_dots = 100;
    if (format == CZ_PLOT_PNG)
        fprintf(script,
                "set terminal pngcairo size %.0f,%.0f font 'sans,10' fontscale 1.5 "
                "linewidth 1.5 pointscale 1.5",
                width * png_dots, height * png_dots);
    else if (format == CZ_PLOT_SVG)
        fprintf(script, "set terminal svg size %.0f,%.0f font 'sans-serif,13' background 'white'",
                width * svg_dots, height * svg_dots);
    else
        fprintf(script, "set terminal pdfcairo size %gin,%gin font 'sans,13' pointscale 0.7", width,
                height);
    fprintf(script, " enhanced\nset pointsize %g\n", format == CZ_PLOT_SVG ? 0.6 : 1);
}

/* The file's name and what was run. The caller frees it; NULL if memory runs out. */
static char *title_alloc(const cz_source *source, const char *remark)
{
    char *title = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&title, &size);
    if (!stream)
        return NULL;
    fputs(source->path, stream);
    const cz_record *record = source->record;
    int shown = 0;
    for (int index = 0; record && index < record->system.parameter_count; index++) {
        const cz_parameter *parameter = &record->system.parameters[index];
        if (strcmp(parameter->name, record->sweep.parameter) != 0)
            fprintf(stream, "%s%s = %.10g", shown++ ? ", " : ": ", cz_plot_symbol(parameter->name),
                    parameter->value);
    }
    if (record && record->cutoff > 0)
        fprintf(stream, "%scutoff %.4g", shown ? ", " : ": ", record->cutoff);
    if (remark)
        fprintf(stream, "\n%s", remark);
    fclose(stream);
    return title;
}

static void write_preamble(const cz_plot *plot, const char *name, const char *title,
                           cz_figure_layout layout, cz_figure *figure)
{
    FILE *script = figure->script;
    fprintf(script, "# To draw this again, run in its directory: gnuplot %s.gp\n", name);
    fprintf(script, "set encoding utf8\ndata = '%s.dat'\nheading = ", name);
    const double top =
        title_gap + title_line * (cz_plot_quote(script, title) + 2.3 * layout.key_above);
    const double height =
        top + axis_height + (figure->panels > 1 ? panel_height * figure->panels : single_height);
    fputc('\n', script);
    write_terminal(script, plot->format, height);
    fprintf(script, "set output '%s.%s'\n%s", name, formats[plot->format], styles);
    fprintf(script, "set label 1 heading at screen 0.55, %.3f center noenhanced\n",
            1 - title_line / height);
    if (layout.key_above)
        fprintf(script,
                "set key at screen 0.55, %.3f center bottom horizontal reverse Left maxrows 1\n",
                1 - (top - 0.05) / height);
    if (figure->panels > 1)
        fprintf(script, "set multiplot layout %d,1 margins 0.19, %g, %.3f, %.3f spacing 0, 0.03\n",
                figure->panels, layout.colour_bar ? 0.86 : 0.96, axis_height / height,
                1 - top / height);
    else
        fprintf(script, "set tmargin at screen %.3f\n", 1 - top / height);
}

static bool name_files(const cz_plot *plot, const char *name, cz_figure_files *files)
{
    const char *extensions[] = {"gp", "dat", formats[plot->format]};
    const size_t length = strlen(plot->directory);
    const char *slash = length > 0 && plot->directory[length - 1] == '/' ? "" : "/";
    for (cz_plot_part part = 0; part < CZ_PLOT_PART_COUNT; part++) {
        const size_t size = length + strlen(name) + strlen(extensions[part]) + sizeof "/.";
        files->paths[part] = malloc(size);
        if (!files->paths[part])
            return false;
        snprintf(files->paths[part], size, "%s%s%s.%s", plot->directory, slash, name,
                 extensions[part]);
    }
    return true;
}

cz_status cz_figure_begin(cz_plot *plot, const cz_source *source, cz_figure_layout layout,
                          cz_figure *figure, cz_error *error)
{
    char name[NAME_MAX];
    snprintf(name, sizeof name, "%s-%s%s%s", source->stem, layout.kind, layout.quantity ? "-" : "",
             layout.quantity ? layout.quantity : "");
    CZ_NEED(CZ_RESERVE(plot->figures, plot->capacity, plot->count + 1), error);
    cz_figure_files *files = &plot->figures[plot->count++];
    files->source = source->path;
    *figure = (cz_figure){
        .script = open_memstream(&files->texts[CZ_PLOT_SCRIPT], &files->sizes[CZ_PLOT_SCRIPT]),
        .data = open_memstream(&files->texts[CZ_PLOT_DATA], &files->sizes[CZ_PLOT_DATA]),
        .panels = layout.panels,
    };
    char *title = title_alloc(source, layout.remark);
    const bool ready = figure->script && figure->data && title && name_files(plot, name, files);
    if (ready)
        write_preamble(plot, name, title, layout, figure);
    free(title);
    if (ready)
        return CZ_OK;
    if (figure->script)
        fclose(figure->script);
    if (figure->data)
        fclose(figure->data);
    return CZ_FAIL_MEMORY(error);
}

cz_status cz_figure_end(cz_figure *figure, cz_error *error)
{
    fputs(figure->panels > 1 ? "\nunset multiplot\n" : "\n", figure->script);
    bool failed = ferror(figure->script) || ferror(figure->data);
    failed |= fclose(figure->script) != 0;
    failed |= fclose(figure->data) != 0;
    return failed ? CZ_FAIL_MEMORY(error) : CZ_OK;
}

void cz_figure_set(cz_figure *figure, const char *format, ...)
{
    if (figure->curves > 0)
        fputs("\n\nunset label 1\n", figure->script);
    figure->curves = 0;
    va_list values;
    va_start(values, format);
    vfprintf(figure->script, format, values);
    va_end(values);
    fputc('\n', figure->script);
}

int cz_figure_block(cz_figure *figure, const char *format, ...)
{
    fprintf(figure->data, "%s# index %d, ", figure->blocks > 0 ? "\n\n" : "", figure->blocks);
    va_list values;
    va_start(values, format);
    vfprintf(figure->data, format, values);
    va_end(values);
    fputc('\n', figure->data);
    return figure->blocks++;
}

void cz_figure_curve(cz_figure *figure, int block, const char *format, ...)
{
    fputs(figure->curves++ > 0 ? ", \\\n     " : "plot ", figure->script);
    if (block != CZ_NO_BLOCK)
        fprintf(figure->script, "data index %d ", block);
    va_list values;
    va_start(values, format);
    vfprintf(figure->script, format, values);
    va_end(values);
}

int cz_figure_trend(cz_figure *figure, const cz_trend *trend, cz_quantity quantity,
                    const char *label, const char *position)
{
    if (cz_trend_points(trend, quantity) == 0)
        return CZ_NO_BLOCK;
    const int block =
        cz_figure_block(figure, "%s: %s %s error", label, position, cz_quantity_name(quantity));
    for (int index = 0; index < trend->count; index++) {
        const cz_estimate *estimate = &trend->estimates[index][quantity];
        if (cz_is_finite(estimate))
            fprintf(figure->data, "%.15g %.17g %.17g\n", trend->positions[index], estimate->value,
                    estimate->error);
    }
    return block;
}

void cz_figure_band(cz_figure *figure, const cz_estimate *estimate)
{
    if (!cz_is_finite(estimate))
        return;
    cz_figure_curve(figure, CZ_NO_BLOCK,
                    "'+' using 1:(%.17g):(%.17g) with filledcurves fc rgb '#d8d8d8' "
                    "fs solid noborder title '%s'",
                    estimate->value - estimate->error, estimate->value + estimate->error,
                    cz_methods[estimate->method].name);
    cz_figure_curve(figure, CZ_NO_BLOCK, "%.17g with lines lc rgb '#808080' notitle",
                    estimate->value);
}

const char *cz_plot_format_name(int format)
{

    return format >= 0 && format < CZ_PLOT_FORMAT_COUNT ? formats[format] : NULL;
}

const cz_estimate *cz_plot_simulated(const cz_plot *plot, const cz_source *source,
                                     cz_quantity quantity)
{
    const bool observed = cz_quantities[quantity].variable == CZ_OBSERVED;
    for (int index = 0; index < plot->source_count; index++) {
        const cz_record *other = plot->sources[index].record;
        if (other && other->results.methods[CZ_METHOD_SIMULATION][quantity].present &&
            cz_system_match(&other->system, "", &source->record->system, "", observed, NULL) ==
                CZ_OK)
            return &other->results.methods[CZ_METHOD_SIMULATION][quantity];
    }
    return NULL;
}
