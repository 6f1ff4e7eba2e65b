/* Text to rows of entries. */
#ifndef CZ_IMPORT_READER_ROWS_H
#define CZ_IMPORT_READER_ROWS_H

#include <stdbool.h>

enum { CZ_LINE_SIZE = 1 << 20, CZ_ROW_ENTRIES = 256 };

/* Besides these, a separator may be '&' for LaTeX, '|' for Markdown, a tab, ';' or ','. */
enum { CZ_BLANKS = ' ', CZ_WIDE_BLANKS = '_' /* two spaces or more, or a tab */ };

/* A place in a text none of whose lines is as long as CZ_LINE_SIZE. A copy marks the place. */
typedef struct {
    const char *next;
    int line; /* that `next` is on */
    char separator;
    bool outside; /* past the end of a LaTeX or Markdown table */
} cz_cursor;

typedef struct {
    int line;
    bool spans;   /* a LaTeX entry covers several columns, and stands in each */
    bool comment; /* its entries are what follows the mark */
    int count;    /* at most CZ_ROW_ENTRIES + 1, the last holding all the rest */
    int filled;   /* the count without the empty entries at the end */
    char *entries[CZ_ROW_ENTRIES + 1];
    char text[CZ_LINE_SIZE];
} cz_row;

/* Passes over blank rows, rules, and the markup round a table. Returns false at the end. */
bool cz_row_next(cz_cursor *cursor, cz_row *row);

/* The same, passing over comments too. */
bool cz_row_next_data(cz_cursor *cursor, cz_row *row);

static inline bool cz_row_fits(const cz_row *row, int width)
{
    return row->count >= width && row->filled <= width;
}

#endif
