#include "import/reader/fill.h"

#include "base/array.h"
#include "base/fail.h"
#include "import/reader/dress.h"
#include "import/reader/itinerary.h"
#include "record/results.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Powers in itineraries could otherwise make a small file fill the memory. */
enum { SPELT_OUT_BYTES = 1 << 28, TUPLE_SIZE = 1024 };

typedef struct {
    size_t count;
    int first_line;
} tally;

typedef struct {
    cz_sheet *sheet;
    const cz_columns *columns;
    cz_cycle_list *list;
    int components[CZ_ROW_ENTRIES]; /* in each entry of a drift or an observable */
    cz_column *targets[CZ_ROW_ENTRIES];
    size_t word_bytes;
    size_t word_capacity;
    size_t added_bytes;
    tally contradictions[CZ_ROLE_COUNT];
    tally bracketed;
} filler;

static void note(tally *events, int line)
{
    if (events->count++ == 0)
        events->first_line = line;
}

static cz_status refuse_cell(const filler *work, int column, const char *complaint, cz_error *error)
{
    const cz_sheet *sheet = work->sheet;
    const char *entry = sheet->row.entries[column];
    return CZ_FAIL(error, CZ_BAD_INPUT, "%s, line %d, column %d: the %s '%.60s' %s", sheet->name,
                   sheet->row.line, column + 1, cz_role_name(work->columns->roles[column]), entry,
                   *entry ? complaint : "is empty; fill it in, or put # before the line");
}

static cz_status read_number(filler *work, int column, const char *text, cz_numeral *numeral,
                             cz_error *error)
{
    if (!cz_numeral_read(text, work->sheet->marks, numeral))
        return refuse_cell(work, column,
                           strpbrk(text, ",.") && !text[strspn(text, "+-0123456789,.")]
                               ? "has no clear decimal mark; write it like 1234.5, and the other "
                                 "numbers the same way"
                               : "is not a finite number; correct it, or put # before the line",
                           error);
    if (numeral->bracketed)
        note(&work->bracketed, work->sheet->row.line);
    return CZ_OK;
}

static cz_status read_role(filler *work, cz_role role, cz_numeral *numeral, cz_error *error)
{
    const int column = work->columns->of[role];
    return read_number(work, column, work->sheet->row.entries[column], numeral, error);
}

static cz_status read_count(filler *work, cz_role role, int *count, cz_error *error)
{
    cz_numeral numeral;
    CZ_TRY(read_role(work, role, &numeral, error));
    if (numeral.value < 1 || numeral.value > INT_MAX || numeral.value != floor(numeral.value))
        return refuse_cell(work, work->columns->of[role],
                           role == CZ_ROLE_LENGTH
                               ? "is not a whole number from 1 to 2147483647; correct it, or if "
                                 "the column holds times, say so with --columns period=HEADER"
                               : "is not a whole number from 1 to 2147483647; correct it",
                           error);
    *count = (int)numeral.value;
    return CZ_OK;
}

static cz_status read_word(filler *work, int *length, cz_error *error)
{
    const int column = work->columns->of[CZ_ROLE_WORD];
    const char *entry = work->sheet->row.entries[column];
    const int symbols = cz_itinerary_read(entry, work->sheet->word);
    if (symbols == 0)
        return refuse_cell(work, column,
                           "is not an itinerary; write each symbol as one letter, digit, + or -, "
                           "or ignore the column with --columns ignore=HEADER",
                           error);
    if (work->columns->of[CZ_ROLE_LENGTH] >= 0 && symbols != *length)
        return refuse_cell(work, column,
                           "disagrees with the length in its row; correct it (spreadsheets drop "
                           "leading zeros), or ignore one of the two with --columns ignore=HEADER",
                           error);
    *length = symbols;
    const size_t size = (size_t)symbols + 1;
    work->added_bytes += strnlen(entry, size) < size - 1 ? size : 0;
    if (work->added_bytes > SPELT_OUT_BYTES)
        return refuse_cell(
            work, column, "takes the powers written out past 256 MiB; give lengths instead", error);
    CZ_NEED(CZ_RESERVE(work->list->word_storage, work->word_capacity, work->word_bytes + size),
            error);
    memcpy(work->list->word_storage + work->word_bytes, work->sheet->word, size);
    work->word_bytes += size;
    return CZ_OK;
}

static double stability_from(cz_role role, double value, double time)
{
    return role == CZ_ROLE_STABILITY ? value
           : role == CZ_ROLE_INVERSE ? 1 / value
                                     : exp(role == CZ_ROLE_EXPONENT ? value * time : value);
}

/* The range of log|Lambda| that the printed digits allow. */
static void logarithm_range(cz_role role, const cz_numeral *numeral, const cz_numeral *time,
                            double range[2])
{
    const double rounding = cz_numeral_rounding(numeral);
    const double size = fabs(numeral->value);
    if (role == CZ_ROLE_STABILITY || role == CZ_ROLE_INVERSE) {
        const bool inverse = role == CZ_ROLE_INVERSE;
        range[inverse] = (inverse ? -1 : 1) * log(fmax(size - rounding, 0));
        range[!inverse] = (inverse ? -1 : 1) * log(size + rounding);
        return;
    }
    const bool rate = role == CZ_ROLE_EXPONENT;
    const double centre = numeral->value * (rate ? time->value : 1);
    const double reach =
        rate ? rounding * time->value + size * cz_numeral_rounding(time) : rounding;
    range[0] = centre - reach;
    range[1] = centre + reach;
}

static cz_status read_stability(filler *work, const cz_numeral *time, double *stability,
                                cz_error *error)
{
    const double arithmetic = 1e-12; /* what computing one column from another may lose */
    const cz_role source = work->columns->source;
    cz_numeral given;
    CZ_TRY(read_role(work, source, &given, error));
    *stability = stability_from(source, given.value, time->value);
    if (!isfinite(*stability))
        return refuse_cell(work, work->columns->of[source],
                           "gives a multiplier above 1e308; correct it, or give the column its "
                           "true role with --columns",
                           error);
    for (cz_role role = source + 1; role <= CZ_ROLE_INVERSE; role++) {
        if (work->columns->of[role] < 0)
            continue;
        cz_numeral other;
        CZ_TRY(read_role(work, role, &other, error));
        double first[2];
        double second[2];
        logarithm_range(source, &given, time, first);
        logarithm_range(role, &other, time, second);
        if (first[0] > second[1] + arithmetic || second[0] > first[1] + arithmetic)
            note(&work->contradictions[role], work->sheet->row.line);
    }
    return CZ_OK;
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

static cz_status read_sums(filler *work, int column, cz_error *error)
{
    char text[TUPLE_SIZE];
    char *parts[CZ_MAX_COLUMNS + 1] = {work->sheet->row.entries[column]};
    const int count = work->components[column];
    if (count > 1 && split_tuple(parts[0], work->sheet->marks, text, parts) != count)
        return refuse_cell(work, column, "has not as many components as the first; correct it",
                           error);
    for (int i = 0; i < count; i++) {
        cz_numeral numeral;
        CZ_TRY(read_number(work, column, parts[i], &numeral, error));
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

static cz_status read_row(filler *work, cz_error *error)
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
    if (of[CZ_ROLE_LENGTH] >= 0)
        CZ_TRY(read_count(work, CZ_ROLE_LENGTH, &list->lengths[at], error));
    if (of[CZ_ROLE_WORD] >= 0)
        CZ_TRY(read_word(work, &list->lengths[at], error));
    if (list->multiplicities)
        CZ_TRY(read_count(work, CZ_ROLE_MULTIPLICITY, &list->multiplicities[at], error));
    cz_numeral time = {.value = list->lengths ? list->lengths[at] : 0, .last_place = INT_MIN};
    if (list->periods) {
        CZ_TRY(read_role(work, CZ_ROLE_PERIOD, &time, error));
        if (time.value <= 0)
            return refuse_cell(work, of[CZ_ROLE_PERIOD], "is not positive; correct it", error);
        list->periods[at] = time.value;
    }
    CZ_TRY(read_stability(work, &time, &list->stabilities[at], error));
    for (int i = 0; i < sheet->width; i++)
        if (work->targets[i])
            CZ_TRY(read_sums(work, i, error));
    list->count++;
    return CZ_OK;
}

/* Names the last of `sums` after its header, unlike the others. */
static void name_sum(const filler *work, int column, int component, cz_column *sums, int last)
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

/* The first row shows which entries are tuples. */
static cz_status alloc_sums(filler *work, cz_role role, size_t capacity, cz_column *sums,
                            int *count, cz_error *error)
{
    const cz_sheet *sheet = work->sheet;
    for (int i = 0; i < sheet->width && i < sheet->row.count; i++) {
        if (work->columns->roles[i] != role)
            continue;
        char text[TUPLE_SIZE];
        char *parts[CZ_MAX_COLUMNS + 1];
        const int components = split_tuple(sheet->row.entries[i], sheet->marks, text, parts);
        work->components[i] = components ? components : 1;
        work->targets[i] = sums + *count;
        for (int component = 0; component < work->components[i]; component++) {
            if (*count == CZ_MAX_COLUMNS)
                return CZ_FAIL(error, CZ_BAD_INPUT,
                               "%s has more than %d %s columns; leave some out with --columns "
                               "ignore=HEADER",
                               sheet->name, CZ_MAX_COLUMNS, cz_role_name(role));
            name_sum(work, i, component, sums, *count);
            if (!(sums[(*count)++].values = calloc(capacity, sizeof(double))))
                return CZ_FAIL_MEMORY(error);
        }
    }
    return CZ_OK;
}

static cz_status alloc_list(filler *work, size_t capacity, cz_error *error)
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

static void warn(const filler *work, cz_results *warnings)
{
    const cz_sheet *sheet = work->sheet;
    if (sheet->passed_line)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "line %d has no numbers, and was taken as part of the header", sheet->passed_line);
    if (work->bracketed.count > 0)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "numbers in brackets, first on line %d, were read as negative",
                work->bracketed.first_line);
    const char *source = cz_role_name(work->columns->source);
    for (cz_role role = CZ_ROLE_STABILITY; role <= CZ_ROLE_INVERSE; role++)
        if (work->contradictions[role].count > 0)
            CZ_WARN(warnings, CZ_WARNING_READING,
                    "the %s contradicts the %s beyond their printed digits in %zu of %zu "
                    "rows, first on line %d; the %s was used",
                    cz_role_name(role), source, work->contradictions[role].count, work->list->count,
                    work->contradictions[role].first_line, source);
}

cz_status cz_sheet_fill(cz_sheet *sheet, const cz_columns *columns, size_t capacity,
                        cz_cycle_list *list, cz_results *warnings, cz_error *error)
{
    filler work = {.sheet = sheet, .columns = columns, .list = list};
    for (cz_cursor cursor = sheet->body; cz_sheet_next(sheet, &cursor);) {
        if (list->count == 0)
            CZ_TRY(alloc_list(&work, capacity, error));
        CZ_TRY(read_row(&work, error));
    }
    if (ends_in_totals(list))
        return refuse_totals(sheet, list->lines[list->count - 1], error);

    char *word = list->word_storage;
    for (size_t i = 0; list->words && i < list->count; i++) {
        list->words[i] = word;
        word += list->lengths[i] + 1;
    }
    list->signs_known =
        (columns->source == CZ_ROLE_STABILITY || columns->source == CZ_ROLE_INVERSE) &&
        !cz_header_is_absolute(cz_column_header(sheet, columns->of[columns->source]));
    warn(&work, warnings);
    return CZ_OK;
}
