/* A figure while it is composed: a script, and the blocks of data that it plots. */
#ifndef CZ_PLOT_FIGURE_H
#define CZ_PLOT_FIGURE_H

#include "record/results.h"

#include <cyclezeta/plot.h>
#include <cyclezeta/record.h>
#include <stdio.h>

enum { CZ_STEM_SIZE = 96 };

/* A file that is being plotted. */
typedef struct {
    const char *path;
    char stem[CZ_STEM_SIZE]; /* starts its figures' names; unique, and safe in a script */
    cz_record *record;       /* NULL for a scaling table */
} cz_source;

typedef struct {
    const char *source;
    char *paths[CZ_PLOT_PART_COUNT];
    char *texts[CZ_PLOT_PICTURE]; /* of the script and the data */
    size_t sizes[CZ_PLOT_PICTURE];
} cz_figure_files;

struct cz_plot {
    const char *directory;
    cz_plot_format format;
    cz_source *sources;
    int source_count;
    cz_figure_files *figures;
    int count;
    size_t capacity;
};

typedef struct {
    const char *kind;
    const char *quantity; /* the end of the name, or NULL */
    const char *remark;   /* a further line of the title, or NULL */
    int panels;           /* one above the other, on one horizontal axis; 0 means 1 */
    bool colour_bar;      /* leaves room to the right of the panels */
    bool key_above; /* puts the key of the first panel between it and the title, where it hides
                       nothing */
} cz_figure_layout;

typedef struct {
    FILE *script;
    FILE *data;
    int panels;
    int blocks;
    int curves; /* in the current panel */
} cz_figure;

/* Writes the terminal, the styles and the title. Only one figure may be open at a time. */
cz_status cz_figure_begin(cz_plot *plot, const cz_source *source, cz_figure_layout layout,
                          cz_figure *figure, cz_error *error);
cz_status cz_figure_end(cz_figure *figure, cz_error *error);

/* Adds a line to the script. After any curves, that starts the next panel. */
void cz_figure_set(cz_figure *figure, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Starts a block of rows under a heading, and returns its index. It must get a row. */
int cz_figure_block(cz_figure *figure, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

enum { CZ_NO_BLOCK = -1 };

/* Plots a block in the way given, or a function if there is CZ_NO_BLOCK. */
void cz_figure_curve(cz_figure *figure, int block, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A block of position, value and error, or CZ_NO_BLOCK if there is nothing to draw. */
int cz_figure_trend(cz_figure *figure, const cz_trend *trend, cz_quantity quantity,
                    const char *label, const char *position);

/* The estimate of the first simulation of the source's map among the files, or NULL. For a quantity
 * of the observable, the simulation must have the same observable too. */
const cz_estimate *cz_plot_simulated(const cz_plot *plot, const cz_source *source,
                                     cz_quantity quantity);

/* Draws a horizontal band one error either side of the estimate, if it is present. */
void cz_figure_band(cz_figure *figure, const cz_estimate *estimate);

#endif
