#include "plot/scaling_table.h"

#include "base/fail.h"
#include "io/text_file.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_BYTES = 1 << 20, MAX_FIELDS = 64, FIELD_SIZE = 64, FIRST_NON_ASCII = 0x80 };
enum { RANKS, SPEEDUP, EFFICIENCY, MODE, COLUMN_COUNT };
static const char *const column_names[COLUMN_COUNT] = {"ranks", "speedup", "efficiency", "mode"};

typedef struct {
    int count;
    char fields[MAX_FIELDS][FIELD_SIZE];
} row_text;

typedef struct {
    const char *path;
    int line;
    char separator; /* 0 until the header is found */
    int columns[COLUMN_COUNT];
    int width;
} reader;

/* All that matters is ASCII, so other bytes, such as a no-break space's, become spaces. */
static void reduce_to_ascii(char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text >= FIRST_NON_ASCII)
            *text = ' ';
}

/* Fields lose their quotes and the spaces around them. Returns the end of the row. */
static const char *split(const char *text, char separator, row_text *row)
{
    for (row->count = 0;; text++) {
        char field[FIELD_SIZE];
        size_t length = 0;
        while (*text == ' ')
            text++;
        for (bool quoted = false; *text && *text != '\n' && (quoted || *text != separator); text++)
            if (*text == '"')
                quoted = !quoted;
            else if (length < FIELD_SIZE - 1 && (length > 0 || !isspace((unsigned char)*text)))
                field[length++] = *text;
        while (length > 0 && isspace((unsigned char)field[length - 1]))
            length--;
        field[length] = '\0';
        if (row->count < MAX_FIELDS)
            memcpy(row->fields[row->count++], field, length + 1);
        if (*text != separator)
            return text;
    }
}

static bool read_header(const char *line, reader *state)
{
    for (const char *separator = ",;\t| "; *separator; separator++) {
        row_text row;
        split(line, *separator, &row);
        reader found = {state->path, state->line, *separator, {-1, -1, -1, -1}, row.count};
        for (int column = 0; column < COLUMN_COUNT; column++)
            for (int field = row.count - 1; field >= 0; field--)
                if (strcasecmp(row.fields[field], column_names[column]) == 0)
                    found.columns[column] = field;
        if (found.columns[RANKS] >= 0 && found.columns[SPEEDUP] >= 0 &&
            found.columns[EFFICIENCY] >= 0) {
            *state = found;
            return true;
        }
    }
    return false;
}

static const char *field_of(const reader *state, const row_text *row, int column)
{
    const int index = state->columns[column];
    return index >= 0 && index < row->count ? row->fields[index] : "";
}

static cz_status read_number(const reader *state, const row_text *row, int column, double *number,
                             cz_error *error)
{
    const char *field = field_of(state, row, column);
    char text[FIELD_SIZE];
    snprintf(text, sizeof text, "%s", field);
    char *mark = strpbrk(text, ",.");
    if (mark)
        *mark = '.';
    char *end = NULL;
    *number = strtod(text, &end);
    end += strspn(end, " ");
    if (column == EFFICIENCY && *end == '%') {
        *number /= 100;
        end++;
    }
    /* 1,000 ranks might be one or a thousand. */
    const bool ambiguous = mark && strlen(mark) == strlen(".000");
    if (*end || !isfinite(*number) || *number <= 0 ||
        (column == RANKS && (ambiguous || *number != floor(*number))))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s', line %d: %s is '%s'; give a positive %snumber with no separator of "
                       "thousands",
                       state->path, state->line, column_names[column], field,
                       column == RANKS ? "whole " : "");
    return CZ_OK;
}

static cz_status add_row(const reader *state, const row_text *text, cz_scaling_table *table,
                         cz_error *error)
{
    if (table->count == CZ_MAX_SCALING_ROWS)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has more than %d rows; split it", state->path,
                       CZ_MAX_SCALING_ROWS);
    for (int field = state->width; field < text->count; field++)
        if (text->fields[field][0])
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "'%s', line %d has more fields than the header; write decimal points",
                           state->path, state->line);
    const char *mode = field_of(state, text, MODE);
    cz_scaling_row row = {.weak = strcasecmp(mode, "weak") == 0};
    if (mode[0] && !row.weak && strcasecmp(mode, "strong") != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s', line %d: mode is '%s'; give strong or weak, or remove the row",
                       state->path, state->line, mode);
    CZ_TRY(read_number(state, text, RANKS, &row.ranks, error));
    CZ_TRY(read_number(state, text, SPEEDUP, &row.speedup, error));
    CZ_TRY(read_number(state, text, EFFICIENCY, &row.efficiency, error));
    int place = table->count++;
    for (; place > 0 && table->rows[place - 1].ranks > row.ranks; place--)
        table->rows[place] = table->rows[place - 1];
    table->rows[place] = row;
    return CZ_OK;
}

static bool holds_data(const row_text *row)
{
    for (int field = 0; field < row->count; field++)
        if (row->fields[field][0])
            return row->fields[field][0] != '#';
    return false;
}

static cz_status parse(const char *path, const char *text, cz_scaling_table *table, cz_error *error)
{
    reader state = {.path = path};
    for (const char *line = text; *line; line += *line == '\n') {
        state.line++;
        if (!read_header(line, &state) && state.separator) {
            row_text row;
            split(line, state.separator, &row);
            if (holds_data(&row))
                CZ_TRY(add_row(&state, &row, table, error));
        }
        line += strcspn(line, "\n");
    }
    if (!state.separator)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' is neither HDF5 nor a table with the columns ranks, speedup and "
                       "efficiency; give a file from cyclezeta -o or bench/scaling --csv",
                       path);
    if (table->count == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has no rows; run bench/scaling again", path);
    return CZ_OK;
}

cz_status cz_scaling_table_read(const char *path, cz_scaling_table *table, cz_error *error)
{
    table->count = 0;
    char *text = NULL;
    CZ_TRY(cz_text_read(
        path,
        &(cz_text_limits){
            .bytes = MAX_BYTES,
            .too_large = "is not HDF5, and a scaling table has at most 1 MiB; give a file from "
                         "cyclezeta -o or bench/scaling --csv"},
        &text, error));
    reduce_to_ascii(text);
    const cz_status status = parse(path, text, table, error);
    free(text);
    return status;
}
