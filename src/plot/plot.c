/* Reads the files, and gathers the figures that each allows. */
#include "base/fail.h"
#include "plot/kinds.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* What cannot be read counts as a record, whose reader explains why. */
static bool is_table(const char *path)
{
    static const char signature[] = "\211HDF";
    const char *extension = strrchr(path, '.');
    struct stat file;
    if ((extension && strcasecmp(extension, ".h5") == 0) || stat(path, &file) != 0 ||
        !S_ISREG(file.st_mode))
        return false;
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return false;
    char start[sizeof signature] = {0};
    const size_t size = fread(start, 1, sizeof start - 1, stream);
    fclose(stream);
    return size < sizeof start - 1 || strcmp(start, signature) != 0;
}

static bool stem_is_taken(const cz_plot *plot, const cz_source *source)
{
    for (const cz_source *earlier = plot->sources; earlier < source; earlier++)
        if (strcasecmp(earlier->stem, source->stem) == 0)
            return true;
    return false;
}

/* The name without directory or extension, in characters that mean nothing to gnuplot. */
static void choose_stem(const cz_plot *plot, cz_source *source)
{
    const char *slash = strrchr(source->path, '/');
    const char *name = slash ? slash + 1 : source->path;
    const char *extension = strrchr(name, '.');
    char plain[CZ_NAME_SIZE] = "";
    size_t length = 0;
    for (; *name && name != extension && length < sizeof plain - 1; name++)
        if (isalnum((unsigned char)*name) || (length > 0 && strchr(".-_", *name)))
            plain[length++] = *name;
        else if (length > 0 && plain[length - 1] != '_')
            plain[length++] = '_';
    const char *stem = length > 0 ? plain : "figure";
    snprintf(source->stem, sizeof source->stem, "%s", stem);
    for (int copy = 2; stem_is_taken(plot, source); copy++)
        snprintf(source->stem, sizeof source->stem, "%s-%d", stem, copy);
}

static cz_status add_figures(cz_plot *plot, const cz_source *source, cz_error *error)
{
    static cz_quantity_figure *const kinds[] = {cz_plot_lengths, cz_plot_scan, cz_plot_sweep,
                                                cz_plot_simulation};
    if (!source->record)
        return cz_plot_scaling(plot, source, error);
    if (cz_record_kind_of(source->record) != CZ_RECORD_SWEEP)
        CZ_TRY(cz_plot_map(plot, source, error));
    CZ_TRY(cz_plot_coefficients(plot, source, error));
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++)
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
            if (quantity != CZ_ANOMALOUS_LOG_POWER)
                CZ_TRY(kinds[kind](plot, source, quantity, error));
    CZ_TRY(cz_plot_curves(plot, source, error));
    CZ_TRY(cz_plot_spreading(plot, source, error));
    CZ_TRY(cz_plot_transport(plot, source, error));
    return cz_plot_convergence(plot, source, error);
}

static cz_status add_source(cz_plot *plot, const char *path, cz_error *error)
{
    cz_source *source = &plot->sources[plot->source_count++];
    source->path = path;
    choose_stem(plot, source);
    if (is_table(path))
        return CZ_OK;
    source->record = calloc(1, sizeof *source->record);
    return source->record ? cz_record_read(path, source->record, error) : CZ_FAIL_MEMORY(error);
}

cz_status cz_plot_alloc(const char *const *paths, int count, const char *directory,
                        cz_plot_format format, cz_plot **plot, cz_error *error)
{
    *plot = NULL;
    if (count < 1 || count > CZ_PLOT_MAX_FILES)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%d files were given; plot from 1 to %d at a time",
                       count, CZ_PLOT_MAX_FILES);
    if (!cz_plot_format_name((int)format))
        return CZ_FAIL(error, CZ_BAD_INPUT, "there is no such format; give png, svg or pdf");
    if (directory[0] == '\0')
        return CZ_FAIL(error, CZ_BAD_INPUT, "the output has an empty name; give one like figures");
    cz_plot *made = *plot = calloc(1, sizeof *made);
    CZ_NEED(made, error);
    *made = (cz_plot){directory, format, .sources = calloc((size_t)count, sizeof(cz_source))};
    CZ_NEED(made->sources, error);
    for (int index = 0; index < count; index++)
        CZ_TRY(add_source(made, paths[index], error));
    for (int index = 0; index < count; index++)
        CZ_TRY(add_figures(made, &made->sources[index], error));
    if (made->count == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' holds nothing to draw yet; finish its run first",
                       paths[0]);
    return CZ_OK;
}

void cz_plot_free(cz_plot *plot)
{
    if (!plot)
        return;
    for (int index = 0; index < plot->source_count; index++) {
        if (plot->sources[index].record)
            cz_record_free(plot->sources[index].record);
        free(plot->sources[index].record);
    }
    for (int index = 0; index < plot->count; index++) {
        for (cz_plot_part part = 0; part < CZ_PLOT_PART_COUNT; part++)
            free(plot->figures[index].paths[part]);
        for (cz_plot_part part = 0; part < CZ_PLOT_PICTURE; part++)
            free(plot->figures[index].texts[part]);
    }
    free(plot->sources);
    free(plot->figures);
    free(plot);
}

int cz_plot_count(const cz_plot *plot)
{
    return plot->count;
}

const char *cz_plot_source(const cz_plot *plot, int figure)
{
    return plot->figures[figure].source;
}

const char *cz_plot_path(const cz_plot *plot, int figure, cz_plot_part part)
{
    return plot->figures[figure].paths[part];
}
