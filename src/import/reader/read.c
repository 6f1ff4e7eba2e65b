#include "import/reader/read.h"

#include "base/fail.h"
#include "import/reader/fill.h"
#include "io/text_file.h"

#include <stdlib.h>
#include <string.h>

enum { SNIFFED_BYTES = 1024 };

#define LONG_LINE                                                                                  \
    "1 MiB long or more; put each cycle on its own line, and give lengths in place of such "       \
    "itineraries"
static const cz_text_limits limits = {
    4000000000U,
    "is larger than 4 GB; leave out the most unstable cycles",
    50000000,
    "has more than 50000000 lines; leave out the most unstable cycles",
    4 * (size_t)CZ_LINE_SIZE,
    "has a line that is " LONG_LINE};

static cz_status check_is_text(const char *text, const char *name, cz_error *error)
{
    int controls = 0;
    for (int i = 0; i < SNIFFED_BYTES && text[i]; i++)
        controls += (unsigned char)text[i] < '\t' || strncmp(text + i, "\uFFFD", 3) == 0;
    if (controls > 3)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s is not text; unpack it, or export the table as CSV",
                       name);
    if (!text[strspn(text, " \t\n")])
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s is empty; give a table with a row for each cycle",
                       name);
    return CZ_OK;
}

/* Checks the lines' lengths, and bounds the number of rows: LaTeX may put several on a line. */
static cz_status count_rows(const char *text, const char *name, size_t *rows, cz_error *error)
{
    *rows = 1;
    for (const char *at = text; (at = strchr(at, '\\')); at++)
        ++*rows;
    for (int line = 1; *text; line++, ++*rows) {
        const size_t length = strcspn(text, "\n");
        if (length >= CZ_LINE_SIZE)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s, line %d is " LONG_LINE, name, line);
        text += length + (text[length] == '\n');
    }
    return CZ_OK;
}

static cz_status parse(const char *text, cz_sheet *sheet, cz_cycle_list *list,
                       char reading[CZ_TEXT_SIZE], cz_results *warnings, cz_error *error)
{
    size_t rows = 0;
    cz_columns columns = {0};
    CZ_TRY(check_is_text(text, sheet->name, error));
    CZ_TRY(count_rows(text, sheet->name, &rows, error));
    CZ_TRY(cz_sheet_find(text, sheet, error));
    CZ_TRY(cz_columns_assign(sheet, &columns, warnings, error));
    CZ_TRY(cz_sheet_fill(sheet, &columns, rows, list, warnings, error));
    cz_columns_describe(sheet, &columns, reading);
    return CZ_OK;
}

cz_status cz_cycle_list_parse(const char *text, const char *name, const char *columns,
                              cz_cycle_list *list, char reading[CZ_TEXT_SIZE], cz_results *warnings,
                              cz_error *error)
{
    *list = (cz_cycle_list){0};
    cz_sheet *sheet = calloc(1, sizeof *sheet);
    CZ_NEED(sheet, error);
    sheet->name = name;
    cz_status status = cz_role_request_parse(columns, &sheet->request, error);
    if (status == CZ_OK)
        status = parse(text, sheet, list, reading, warnings, error);
    if (status != CZ_OK)
        cz_cycle_list_free(list);
    free(sheet);
    return status;
}

cz_status cz_cycle_list_read(const char *path, const char *columns, cz_cycle_list *list,
                             char reading[CZ_TEXT_SIZE], cz_results *warnings, cz_error *error)
{
    *list = (cz_cycle_list){0};
    const bool piped = strcmp(path, "-") == 0;
    const char *name = piped ? "standard input" : path;
    char *text = NULL;
    CZ_TRY(piped ? cz_text_read_stream(stdin, name, &limits, &text, error)
                 : cz_text_read(path, &limits, &text, error));
    const cz_status status =
        cz_cycle_list_parse(text, name, columns, list, reading, warnings, error);
    free(text);
    return status;
}

void cz_cycle_list_free(cz_cycle_list *list)
{
    free(list->stabilities);
    free(list->spectra);
    free(list->lengths);
    free(list->periods);
    free(list->multiplicities);
    free(list->words);
    free(list->word_storage);
    free(list->lines);
    for (int i = 0; i < CZ_MAX_COLUMNS; i++) {
        free(list->drifts[i].values);
        free(list->observables[i].values);
    }
    *list = (cz_cycle_list){0};
}
