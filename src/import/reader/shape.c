#include "import/reader/shape.h"

#include "base/fail.h"
#include "import/reader/complex.h"
#include "import/reader/dress.h"

#include <stdio.h>
#include <string.h>

enum { PREAMBLE_ROWS = 2000 };

/* In order of preference. */
static const struct {
    char separator;
    bool joins_names; /* such as "Floquet exponent", which a blank would part */
} forms[] = {{'&', false}, {'|', false},       {'\t', false},           {';', false},
             {',', false}, {CZ_BLANKS, false}, {CZ_WIDE_BLANKS, false}, {CZ_BLANKS, true}};

static const cz_marks points = {'.', ','};
static const cz_marks commas = {',', '.'};

/* A list counts only if it is in brackets or complex, since anything else may be several entries
 * that the wrong separator has left together. */
static bool is_number(const char *entry)
{
    cz_numeral numeral;
    double values[CZ_MAX_MULTIPLIERS][2];
    bool has_imaginary = false;
    if (cz_numeral_read(entry, points, &numeral) || cz_numeral_read(entry, commas, &numeral))
        return true;
    const int count =
        cz_complex_list_read(entry, points, values, CZ_MAX_MULTIPLIERS, &has_imaginary);
    return count > 0 && (*entry == '[' || (has_imaginary && (count == 1 || strchr("({", *entry))));
}

static int count_numbers(const cz_row *row)
{
    int count = 0;
    for (int i = 0; i < row->filled; i++)
        count += is_number(row->entries[i]);
    return count;
}

static int count_names(const cz_row *row, const cz_role_request *request)
{
    int count = 0;
    for (int i = 0; i < row->filled; i++) {
        bool known = cz_role_of(row->entries[i]) != CZ_ROLE_IGNORED;
        for (int j = 0; !known && !request->in_order && j < request->count; j++)
            known = cz_headers_match(row->entries[i], request->headers[j]);
        count += known;
    }
    return count;
}

static void join_names(cz_row *row)
{
    int count = 0;
    for (int i = 0; i < row->count; i++) {
        char *entry = row->entries[count++] = row->entries[i];
        char joined[CZ_NAME_SIZE];
        if (i + 1 < row->count &&
            snprintf(joined, sizeof joined, "%s %s", entry, row->entries[i + 1]) < CZ_NAME_SIZE &&
            cz_role_of(joined) != CZ_ROLE_IGNORED &&
            (cz_role_of(entry) != CZ_ROLE_OBSERVABLE ||
             cz_role_of(row->entries[i + 1]) == CZ_ROLE_IGNORED)) {
            memcpy(entry, joined, strlen(joined) + 1);
            i++;
        }
    }
    row->count = row->filled = count;
}

/* A header of LaTeX may have two rows, with an entry of the upper over several of the lower. This
 * joins the next row to such a one, and moves past it. `lower` is room to work in. */
static void join_tiers(cz_row *upper, cz_row *lower, cz_cursor *cursor)
{
    cz_cursor after = *cursor;
    if (!upper->spans || !cz_row_next_data(&after, lower) || count_numbers(lower) > 0 ||
        lower->filled > upper->count)
        return;
    char *room = upper->entries[upper->count - 1] + strlen(upper->entries[upper->count - 1]) + 1;
    for (int i = 0; i < lower->filled; i++) {
        const char *own = lower->entries[i];
        const bool stands_alone =
            cz_role_of(own) != CZ_ROLE_IGNORED && cz_role_of(own) != CZ_ROLE_LABEL;
        const size_t left = (size_t)(upper->text + CZ_LINE_SIZE - room);
        char joined[4 * CZ_NAME_SIZE];
        snprintf(joined, sizeof joined, "%s%s%s", stands_alone ? "" : upper->entries[i],
                 stands_alone ? "" : " ", own);
        const size_t length = strlen(joined);
        if (!*own || length >= left)
            continue;
        memcpy(room, joined, length + 1);
        upper->entries[i] = room;
        room += length + 1;
    }
    upper->filled = upper->filled > lower->filled ? upper->filled : lower->filled;
    upper->line = lower->line;
    *cursor = after;
}

/* The row before the data with the most known names. Returns how many it has. */
static int find_header(cz_sheet *sheet, cz_cursor cursor, bool joins_names)
{
    cz_row *row = &sheet->row;
    cz_cursor best = cursor;
    int most = 0;
    int width = 0;
    bool commented = true;
    for (int i = 0; i < PREAMBLE_ROWS; i++) {
        cz_cursor before = cursor;
        if (!cz_row_next(&cursor, row))
            break;
        if (count_numbers(row) > 0) {
            if (!row->comment && most >= 2 && cz_row_fits(row, width))
                break;
            continue;
        }
        if (joins_names)
            join_names(row);
        join_tiers(row, &sheet->header, &cursor);
        const int names = row->filled < 2 ? 0 : count_names(row, &sheet->request);
        const bool is_sentence =
            row->comment &&
            (names < 2 || (cursor.separator == CZ_BLANKS && 2 * names < row->filled));
        if (names > 0 && !is_sentence && (names > most || (names == most && commented))) {
            best = before;
            most = names;
            width = row->filled;
            commented = row->comment;
        }
    }
    sheet->header.count = sheet->header.filled = sheet->header.line = 0;
    if (most == 0 || !cz_row_next(&best, &sheet->header))
        return 0;
    if (joins_names)
        join_names(&sheet->header);
    join_tiers(&sheet->header, row, &best);
    return most;
}

static bool has_missing_value(const cz_row *row)
{
    static const char marks[] = "nan NaN NAN -nan NA n/a N/A #N/A inf Inf -inf -Inf Infinity ?";
    for (int i = 0; i < row->filled; i++)
        if (cz_is_listed(row->entries[i], strlen(row->entries[i]), marks))
            return true;
    return false;
}

/* Above the header, or without one, a row must be mostly numbers to be told from a title. */
static bool starts_body(const cz_sheet *sheet, const cz_row *row)
{
    const int numbers = count_numbers(row);
    if (sheet->header.filled > 0 && row->line >= sheet->header.line)
        return numbers > 0 || has_missing_value(row);
    const bool fits = cz_row_fits(row, sheet->width);
    if (sheet->header.filled > 0)
        return fits && numbers >= 2 && numbers >= sheet->width - 1;
    return numbers > 0 && (fits || (row->filled > 2 && 2 * numbers >= row->filled));
}

static bool is_header(const cz_sheet *sheet, const cz_row *row)
{
    if (row->filled != sheet->header.filled)
        return false;
    for (int i = 0; i < row->filled; i++)
        if (strcmp(row->entries[i], sheet->header.entries[i]) != 0)
            return false;
    return true;
}

bool cz_sheet_next(cz_sheet *sheet, cz_cursor *cursor)
{
    while (cz_row_next_data(cursor, &sheet->row))
        if (!is_header(sheet, &sheet->row))
            return true;
    return false;
}

static bool is_units(const cz_row *row)
{
    for (int i = 0; i < row->filled; i++)
        if (!strchr("([", *row->entries[i]) && strcmp(row->entries[i], "-") != 0)
            return false;
    return true;
}

static void find_body(cz_sheet *sheet, cz_cursor cursor)
{
    const cz_row *row = &sheet->row;
    sheet->body = cursor;
    sheet->passed_line = 0;
    for (int i = 0; i < PREAMBLE_ROWS && cz_sheet_next(sheet, &cursor); i++) {
        if (starts_body(sheet, row))
            break;
        if (sheet->header.filled > 0 && row->line > sheet->header.line && !is_units(row)) {
            if (sheet->passed_line)
                break;
            sheet->passed_line = row->line;
        }
        sheet->body = cursor;
    }
}

/* Returns how well the form suits the text. */
static int try_form(cz_sheet *sheet, const char *text, size_t form)
{
    const cz_cursor start = {.next = text, .line = 1, .separator = forms[form].separator};
    const int names = find_header(sheet, start, forms[form].joins_names);
    sheet->width = sheet->request.in_order ? sheet->request.count : sheet->header.filled;
    if (sheet->request.in_order && (names < 2 || sheet->header.filled != sheet->width))
        sheet->header.count = sheet->header.filled = 0;
    find_body(sheet, start);

    int fitting = 0;
    bool parted = false;
    cz_cursor cursor = sheet->body;
    for (int i = 0; i < CZ_SAMPLED_ROWS && cz_sheet_next(sheet, &cursor); i++) {
        const int numbers = count_numbers(&sheet->row);
        fitting += cz_row_fits(&sheet->row, sheet->width) ? numbers : 0;
        parted |= sheet->row.filled > 1 && numbers > 0;
    }
    if (sheet->request.in_order)
        return 4 * fitting + parted;
    return names > 0 ? (4 * fitting + 1) * (names > 1 ? 2 : 1) : 0;
}

/* "1,234" and "1.234" say nothing, so they hold thousands only if other numbers all agree. */
static void find_marks(cz_sheet *sheet)
{
    int for_points = 0;
    int for_commas = 0;
    cz_cursor cursor = sheet->body;
    for (int i = 0; i < CZ_SAMPLED_ROWS && cz_sheet_next(sheet, &cursor); i++)
        for (int j = 0; j < sheet->row.filled; j++) {
            const char *entry = sheet->row.entries[j];
            cz_numeral numeral;
            const bool point = cz_numeral_read(entry, points, &numeral);
            const bool comma = cz_numeral_read(entry, commas, &numeral) && !strchr("({", *entry);
            for_points += point && !comma && strchr(entry, '.');
            for_commas += comma && !point;
        }
    sheet->marks = for_commas > for_points ? commas : points;
    if ((for_points > 0) == (for_commas > 0))
        sheet->marks.thousands = '\0';
}

/* Whether the text has one entry to a line, in blocks that blank lines part. */
static bool is_in_blocks(cz_sheet *sheet, const char *text)
{
    cz_cursor cursor = {.next = text, .line = 1, .separator = CZ_BLANKS};
    int single = 0;
    int rows = 0;
    for (; rows < CZ_SAMPLED_ROWS && cz_row_next_data(&cursor, &sheet->row); rows++)
        single += sheet->row.filled == 1 && !strpbrk(sheet->row.entries[0], ",;");
    return rows > 1 && single == rows;
}

cz_status cz_sheet_find(const char *text, cz_sheet *sheet, cz_error *error)
{
    size_t best = 0;
    int best_score = 0;
    for (size_t form = 0; form < sizeof forms / sizeof *forms; form++) {
        const int score = try_form(sheet, text, form);
        /* A few bad rows must not tip the choice. */
        if (4 * score > 5 * best_score) {
            best = form;
            best_score = score;
        }
    }
    if ((best_score == 0 || sheet->request.in_order) && is_in_blocks(sheet, text))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "%s has one entry to a line, but each cycle needs a row; if blank lines part the "
            "cycles, awk -v RS= '{$1=$1} 1' FILE makes the rows, and --columns names their entries "
            "in order. Arrays can also be passed to the library's import",
            sheet->name);
    if (best_score == 0 && sheet->request.in_order)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s has no rows of numbers; give a table with a row for each cycle",
                       sheet->name);
    if (best_score == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s has no header with known names, such as word, length, period and "
                       "stability; add one, or give every column's role in order, as in --columns "
                       "word,period,stability,-",
                       sheet->name);
    try_form(sheet, text, best);
    if (sheet->width > CZ_ROW_ENTRIES)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s has more than %d columns; remove some", sheet->name,
                       CZ_ROW_ENTRIES);
    cz_cursor cursor = sheet->body;
    if (!cz_sheet_next(sheet, &cursor))
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s has a header but no cycles; add a row for each",
                       sheet->name);
    if (sheet->request.in_order && !cz_row_fits(&sheet->row, sheet->width))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s, line %d has %d columns, but --columns gives %d; give each a role, or - "
                       "to ignore it, and put # before a line that is not a cycle",
                       sheet->name, sheet->row.line, sheet->row.filled, sheet->width);
    find_marks(sheet);
    return CZ_OK;
}
