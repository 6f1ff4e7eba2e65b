#include "import/reader/fill.h"

#include "base/array.h"
#include "base/fail.h"
#include "import/reader/dress.h"
#include "import/reader/filler.h"
#include "record/results.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { TUPLE_SIZE = 1024 };

static cz_status read_role(cz_filler *work, cz_role role, cz_numeral *numeral, cz_error *error)
{
    const int column = work->columns->of[role];
    return cz_filler_read_number(work, column, work->sheet->row.entries[column], numeral, error);
}

static cz_status read_count(cz_filler *work, cz_role role, int *count, cz_error *error)
{
    cz_numeral numeral;
    CZ_TRY(read_role(work, role, &numeral, error));
    const int column = work->columns->of[role];
    if (numeral.value >= 1 && numeral.value <= INT_MAX && numeral.value == floor(numeral.value)) {
        *count = (int)numeral.value;
        return CZ_OK;
    }
    const bool may_be_time = role == CZ_ROLE_LENGTH && numeral.value > 0;
    char text[CZ_MESSAGE_SIZE / 2];
    snprintf(text, sizeof text, "is not a whole number from 1 to 2147483647; correct it%s%s",
             may_be_time ? ", or if the column holds times, add " : "",
             may_be_time
                 ? cz_columns_cure(work->sheet, work->columns, column, CZ_ROLE_PERIOD, false).text
                 : "");
    return cz_filler_refuse(work, column, text, error);
}

static bool is_ditto(const char *entry)
{
    return !*entry ||
           (!cz_is_digit(*entry) && *entry != '-' &&
            cz_is_listed(entry, strlen(entry), "\" \"\" '' ,, \u3003 \u201D ditto idem"));
}

/* Partners under a symmetry are often listed with their numbers only once, and a length only where
 * it changes. A blank drift might as well be a zero, so it counts only in a row whose stability is
 * blank too. */
static cz_status copy_from_above(cz_filler *work, cz_error *error)
{
    cz_row *row = &work->sheet->row;
    const cz_columns *columns = work->columns;
    const bool partner = is_ditto(row->entries[columns->of[columns->source]]);
    bool copied = false;
    for (int i = 0; i < work->sheet->width; i++) {
        const cz_role role = columns->roles[i];
        if (role == CZ_ROLE_IGNORED || role == CZ_ROLE_WORD)
            continue;
        if (is_ditto(row->entries[i]) && work->above[i] && (partner || role < CZ_ROLE_STABILITY)) {
            row->entries[i] = work->above[i];
            copied |= role != CZ_ROLE_LENGTH || columns->of[CZ_ROLE_WORD] < 0;
            continue;
        }
        const size_t size = strlen(row->entries[i]) + 1;
        CZ_NEED(CZ_RESERVE(work->above[i], work->above_capacities[i], size), error);
        memcpy(work->above[i], row->entries[i], size);
    }
    if (copied)
        cz_events_note(&work->dittos, row->line);
    work->is_partner = partner || (columns->of[CZ_ROLE_PERIOD] >= 0 &&
                                   row->entries[columns->of[CZ_ROLE_PERIOD]] ==
                                       work->above[columns->of[CZ_ROLE_PERIOD]]);
    return CZ_OK;
}

static bool is_dash(const char *entry)
{
    char plain[CZ_NAME_SIZE];
    return !cz_is_digit(*entry) && !strpbrk(entry, "0123456789") &&
           cz_undress(entry, plain, sizeof plain) && strchr(plain, '-') &&
           !plain[strspn(plain, "- {}")];
}

/* Parts "(1, 0)" into its components. Returns their count, or 0 if the entry is no tuple. */
static int split_tuple(const char *entry, cz_marks marks, char text[TUPLE_SIZE],
                       char *parts[CZ_MAX_COLUMNS + 1])
{
    const char *separator = marks.decimal == ',' || strchr(entry, ';') ? ";" : ",";
    if (!strstr(entry, separator) || !cz_undress(entry, text, TUPLE_SIZE))
        return 0;
    char *open = text + strspn(text, " ");
    const char *close = cz_group_end(open);
    if (!close || close[strspn(close, " ")])
        return 0;
    open[close - open - 1] = '\0';
    int count = 0;
    for (char *part = open; part && count <= CZ_MAX_COLUMNS; part = strpbrk(part, separator)) {
        *part++ = '\0';
        parts[count++] = part;
    }
    return count;
}

static cz_status read_sums(cz_filler *work, int column, cz_error *error)
{
    char text[TUPLE_SIZE];
    char *parts[CZ_MAX_COLUMNS + 1] = {work->sheet->row.entries[column]};
    const int count = work->components[column];
    if (work->columns->roles[column] == CZ_ROLE_DRIFT && is_dash(parts[0]))
        return CZ_OK;
    if (count > 1 && split_tuple(parts[0], work->sheet->marks, text, parts) != count)
        return cz_filler_refuse(work, column, "has not as many components as the first; correct it",
                                error);
    for (int i = 0; i < count; i++) {
        cz_numeral numeral;
        CZ_TRY(cz_filler_read_number(work, column, parts[i], &numeral, error));
        work->targets[column][i].values[work->list->count] = numeral.value;
    }
    return CZ_OK;
}

static bool is_summary(const char *entry)
{
    static const char *const labels[] = {"total", "grand total", "subtotal",
                                         "sum",   "mean",        "average"};
    for (size_t i = 0; cz_is_letter(*entry) && i < sizeof labels / sizeof *labels; i++)
        if (strncasecmp(entry, labels[i], strlen(labels[i])) == 0)
            return true;
    return false;
}

static cz_status refuse_totals(const cz_sheet *sheet, int line, cz_error *error)
{
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%s, line %d holds totals, not a cycle; delete it, or put # before it",
                   sheet->name, line);
}

static cz_status read_row(cz_filler *work, cz_error *error)
{
    const cz_sheet *sheet = work->sheet;
    const cz_row *row = &sheet->row;
    const int *of = work->columns->of;
    cz_cycle_list *list = work->list;
    const size_t at = list->count;
    if (is_summary(row->entries[0]))
        return refuse_totals(sheet, row->line, error);
    if (!cz_row_fits(row, sheet->width))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s, line %d has %d cell%s where the table has %d; correct it, or put # "
                       "before a line that is not a cycle",
                       sheet->name, row->line, row->filled, row->filled == 1 ? "" : "s",
                       sheet->width);
    list->lines[at] = row->line;
    CZ_TRY(copy_from_above(work, error));
    if (of[CZ_ROLE_LENGTH] >= 0)
        CZ_TRY(read_count(work, CZ_ROLE_LENGTH, &list->lengths[at], error));
    if (of[CZ_ROLE_WORD] >= 0)
        CZ_TRY(cz_filler_read_word(work, &list->lengths[at], error));
    if (work->is_partner && at > 0 && list->lengths && list->lengths[at] != list->lengths[at - 1])
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s, line %d has a blank entry, which cannot mean 'as above' since that "
                       "cycle has another length; fill it in, or put # before the line",
                       sheet->name, row->line);
    if (list->multiplicities)
        CZ_TRY(read_count(work, CZ_ROLE_MULTIPLICITY, &list->multiplicities[at], error));
    cz_numeral time = {.value = list->lengths ? list->lengths[at] : 0, .last_place = INT_MIN};
    if (list->periods) {
        CZ_TRY(read_role(work, CZ_ROLE_PERIOD, &time, error));
        if (time.value <= 0)
            return cz_filler_refuse(work, of[CZ_ROLE_PERIOD], "is not positive; correct it", error);
        list->periods[at] = time.value;
    }
    CZ_TRY(cz_filler_read_stability(work, &time, error));
    for (int i = 0; i < sheet->width; i++)
        if (work->targets[i])
            CZ_TRY(read_sums(work, i, error));
    list->count++;
    return CZ_OK;
}

/* Names the last of `sums` after its header, unlike the others. */
static void name_sum(const cz_filler *work, int column, int component, cz_column *sums, int last)
{
    char stem[CZ_NAME_SIZE];
    cz_header_identifier(cz_column_header(work->sheet, column), stem);
    const char *name = *stem ? stem : cz_role_name(work->columns->roles[column]);
    int number = work->components[column] > 1 ? component + 1 : 0;
    for (bool taken = true; taken; number = number ? number + 1 : 2) {
        if (number)
            (void)snprintf(sums[last].name, CZ_NAME_SIZE, "%.48s_%d", name, number);
        else
            (void)snprintf(sums[last].name, CZ_NAME_SIZE, "%s", name);
        taken = false;
        for (int i = 0; i < last; i++)
            taken |= strcmp(sums[i].name, sums[last].name) == 0;
    }
}

/* The first entry that is no dash shows whether the column holds tuples. */
static int count_components(cz_sheet *sheet, int column)
{
    char text[TUPLE_SIZE];
    char *parts[CZ_MAX_COLUMNS + 1];
    cz_cursor cursor = sheet->body;
    for (int seen = 0; seen < CZ_SAMPLED_ROWS && cz_sheet_next(sheet, &cursor); seen++)
        if (column < sheet->row.count && !is_dash(sheet->row.entries[column]))
            return (int)fmax(split_tuple(sheet->row.entries[column], sheet->marks, text, parts), 1);
    return 1;
}

static cz_status alloc_sums(cz_filler *work, cz_role role, size_t capacity, cz_column *sums,
                            int *count, cz_error *error)
{
    const cz_sheet *sheet = work->sheet;
    for (int i = 0; i < sheet->width; i++) {
        if (work->columns->roles[i] != role)
            continue;
        work->components[i] = count_components(work->sheet, i);
        work->targets[i] = sums + *count;
        for (int component = 0; component < work->components[i]; component++) {
            if (*count == CZ_MAX_COLUMNS)
                return CZ_FAIL(
                    error, CZ_BAD_INPUT,
                    "%s has more than %d %s columns; leave some out, as with %s", sheet->name,
                    CZ_MAX_COLUMNS, cz_role_name(role),
                    cz_columns_cure(sheet, work->columns, i, CZ_ROLE_IGNORED, false).text);
            name_sum(work, i, component, sums, *count);
            if (!(sums[(*count)++].values = calloc(capacity, sizeof(double))))
                return CZ_FAIL_MEMORY(error);
        }
    }
    return CZ_OK;
}

static cz_status alloc_list(cz_filler *work, size_t capacity, cz_error *error)
{
    cz_cycle_list *list = work->list;
    const int *of = work->columns->of;
    const bool has_lengths = of[CZ_ROLE_LENGTH] >= 0 || of[CZ_ROLE_WORD] >= 0;
    if (!(list->stabilities = calloc(capacity, sizeof(double))) ||
        !(list->lines = calloc(capacity, sizeof(int))) ||
        (has_lengths && !(list->lengths = calloc(capacity, sizeof(int)))) ||
        (of[CZ_ROLE_WORD] >= 0 && !(list->words = calloc(capacity, sizeof(char *)))) ||
        (of[CZ_ROLE_PERIOD] >= 0 && !(list->periods = calloc(capacity, sizeof(double)))) ||
        (of[CZ_ROLE_MULTIPLICITY] >= 0 && !(list->multiplicities = calloc(capacity, sizeof(int)))))
        return CZ_FAIL_MEMORY(error);
    CZ_TRY(alloc_sums(work, CZ_ROLE_DRIFT, capacity, list->drifts, &list->drift_count, error));
    return alloc_sums(work, CZ_ROLE_OBSERVABLE, capacity, list->observables,
                      &list->observable_count, error);
}

/* Totals without a label: the last row's length and period are the sums of those above. */
static bool ends_in_totals(const cz_cycle_list *list)
{
    enum { FEWEST_ROWS = 6 };
    if (list->count < FEWEST_ROWS || list->words)
        return false;
    const size_t last = list->count - 1;
    double lengths = 0;
    double periods = 0;
    for (size_t i = 0; i < last; i++) {
        lengths += list->lengths ? list->lengths[i] : 0;
        periods += list->periods ? list->periods[i] : 0;
    }
    return (!list->lengths || list->lengths[last] == lengths) &&
           (!list->periods || fabs(list->periods[last] - periods) < 1e-4 * periods);
}

static void warn(const cz_filler *work, cz_results *warnings)
{
    const cz_sheet *sheet = work->sheet;
    if (sheet->passed_line)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "line %d has no numbers, and was taken as part of the header", sheet->passed_line);
    if (work->bracketed.count > 0)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "numbers in brackets, first on line %d, were read as negative",
                work->bracketed.first_line);
    if (work->dittos.count > 0)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "blank entries in %zu rows, first on line %d, were read as 'the same as above'",
                work->dittos.count, work->dittos.first_line);
}

static cz_status fill(cz_filler *work, cz_results *warnings, cz_error *error)
{
    cz_sheet *sheet = work->sheet;
    const cz_columns *columns = work->columns;
    for (int i = columns->of[columns->source] + 1; i < sheet->width; i++)
        work->several_sources |=
            columns->roles[i] == columns->source || columns->roles[i] == CZ_ROLE_IMAGINARY;
    CZ_TRY(alloc_list(work, work->capacity, error));
    for (cz_cursor cursor = sheet->body; cz_sheet_next(sheet, &cursor);)
        CZ_TRY(read_row(work, error));
    if (ends_in_totals(work->list))
        return refuse_totals(sheet, work->list->lines[work->list->count - 1], error);
    warn(work, warnings);
    CZ_TRY(cz_filler_finish_words(work, warnings, error));
    return cz_filler_finish_stabilities(work, warnings, error);
}

cz_status cz_sheet_fill(cz_sheet *sheet, cz_columns *columns, size_t capacity, cz_cycle_list *list,
                        cz_results *warnings, cz_error *error)
{
    cz_filler work = {.sheet = sheet, .columns = columns, .list = list, .capacity = capacity};
    const cz_status status = fill(&work, warnings, error);
    for (int i = 0; i < CZ_ROW_ENTRIES; i++)
        free(work.above[i]);
    return status;
}
