/* Figures of stored results, each a gnuplot script and a data file. No call here is collective. */
#ifndef CYCLEZETA_PLOT_H
#define CYCLEZETA_PLOT_H

#include <cyclezeta/error.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { CZ_PLOT_PNG, CZ_PLOT_SVG, CZ_PLOT_PDF, CZ_PLOT_FORMAT_COUNT } cz_plot_format;

/* A figure's files. */
typedef enum { CZ_PLOT_SCRIPT, CZ_PLOT_DATA, CZ_PLOT_PICTURE, CZ_PLOT_PART_COUNT } cz_plot_part;

enum { CZ_PLOT_MAX_FILES = 1000 };

typedef struct cz_plot cz_plot;

/* The extension of a format's pictures, and NULL after the last format. */
const char *cz_plot_format_name(int format);

/* Composes in memory every figure that the files allow. Each is a record, or the CSV of
 * bench/scaling. The strings must outlive *plot, which the caller frees even after a failure. */
cz_status cz_plot_alloc(const char *const *paths, int count, const char *directory,
                        cz_plot_format format, cz_plot **plot, cz_error *error);
void cz_plot_free(cz_plot *plot);

int cz_plot_count(const cz_plot *plot);

/* One of the `paths`: the file that the figure shows. */
const char *cz_plot_source(const cz_plot *plot, int figure);
const char *cz_plot_path(const cz_plot *plot, int figure, cz_plot_part part);

/* Makes the directory and writes the scripts and data, once sure that every file can be written. */
cz_status cz_plot_write(const cz_plot *plot, bool replace, cz_error *error);

/* Runs `program`, a gnuplot, on each written script, with no shell. If there is no such program,
 * *drawn is false and that is no failure. */
cz_status cz_plot_draw(const cz_plot *plot, const char *program, bool *drawn, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
