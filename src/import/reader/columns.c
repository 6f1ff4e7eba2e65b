#include "import/reader/columns.h"

#include "base/fail.h"
#include "base/utf8.h"
#include "import/reader/dress.h"
#include "import/reader/itinerary.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *cz_column_header(const cz_sheet *sheet, int column)
{
    return sheet->header.filled > 0 ? sheet->header.entries[column]
                                    : sheet->request.headers[column];
}

static int find_role(const cz_sheet *sheet, const cz_columns *columns, cz_role role)
{
    for (int i = 0; i < sheet->width; i++)
        if (columns->roles[i] == role)
            return i;
    return -1;
}

static bool next_sample(cz_sheet *sheet, cz_cursor *cursor, int *seen)
{
    while ((*seen)++ < CZ_SAMPLED_ROWS && cz_sheet_next(sheet, cursor))
        if (cz_row_fits(&sheet->row, sheet->width))
            return true;
    return false;
}

static double sampled_number(const cz_sheet *sheet, int column)
{
    cz_numeral numeral;
    return column >= 0 && cz_numeral_read(sheet->row.entries[column], sheet->marks, &numeral)
               ? numeral.value
               : NAN;
}

/* Whether a column under a header such as "orbit" holds itineraries, not names or an index. */
static bool holds_words(cz_sheet *sheet, const cz_columns *columns, int column)
{
    enum { FEW_SYMBOLS = 5, LONG_COUNT = 10 };
    const int length_column = find_role(sheet, columns, CZ_ROLE_LENGTH);
    bool used[UCHAR_MAX + 1] = {false};
    int rows = 0, agreeing = 0, counting = 0, symbols = 0, letters = 0, digits = 0, longest = 0;
    int rising = 0;
    double previous = NAN;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen); rows++) {
        const int length = cz_itinerary_read(sheet->row.entries[column], sheet->word);
        for (int i = 0; i < length; i++) {
            symbols += !used[(unsigned char)sheet->word[i]];
            used[(unsigned char)sheet->word[i]] = true;
            letters |= cz_is_letter(sheet->word[i]);
            digits |= cz_is_digit(sheet->word[i]);
        }
        longest = length > longest ? length : longest;
        agreeing += length == sampled_number(sheet, length_column);
        const double value =
            length > 1 && *sheet->word == '0' ? NAN : sampled_number(sheet, column);
        counting += value == previous + 1;
        rising += value > previous;
        previous = value;
    }
    const bool is_index = counting == rows - 1;
    if (columns->roles[column] == CZ_ROLE_WORD)
        return !is_index || rows < LONG_COUNT || agreeing == rows;
    if (length_column >= 0)
        return 2 * agreeing > rows && (!is_index || agreeing == rows);
    const bool is_index_with_gaps = rising == rows - 1 && symbols > 2;
    return !is_index && !is_index_with_gaps && longest > 1 && symbols <= FEW_SYMBOLS &&
           !(letters && digits);
}

/* Multipliers exceed 1 in size and grow with the period; exponents are positive and much alike.
 * Returns CZ_ROLE_LAMBDA if that and the case of the header leave a doubt. */
static cz_role settle_lambda(cz_sheet *sheet, const cz_columns *columns, int column)
{
    const char *header = cz_column_header(sheet, column);
    const bool capital = strstr(header, "Lambda") || strstr(header, "\u039B");
    const bool typeset =
        strchr(header, '\\') || strstr(header, "\u039B") || strstr(header, "\u03BB");
    if (capital && typeset)
        return CZ_ROLE_STABILITY;
    int time_column = find_role(sheet, columns, CZ_ROLE_PERIOD);
    if (time_column < 0)
        time_column = find_role(sheet, columns, CZ_ROLE_LENGTH);
    int rows = 0, large = 0, negative = 0;
    double least = INFINITY, most = 0, shortest = INFINITY, longest = 0;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen); rows++) {
        const double value = sampled_number(sheet, column);
        large += fabs(value) > 1;
        negative += value < -1;
        least = fmin(least, fabs(value));
        most = fmax(most, fabs(value));
        shortest = fmin(shortest, sampled_number(sheet, time_column));
        longest = fmax(longest, sampled_number(sheet, time_column));
    }
    const double spread = most / least;
    if (4 * large >= 3 * rows &&
        (5 * negative >= rows || (spread > 20 && most > 100) || (capital && spread > 3)))
        return CZ_ROLE_STABILITY;
    if (negative == 0 && ((2 * large < rows && spread < 20) ||
                          (spread < 2 && (typeset || (!capital && longest >= 3 * shortest)))))
        return CZ_ROLE_EXPONENT;
    return CZ_ROLE_LAMBDA;
}

static cz_status settle_lambdas(cz_sheet *sheet, cz_columns *columns, cz_error *error)
{
    for (int i = 0; i < sheet->width; i++)
        if (columns->roles[i] == CZ_ROLE_LAMBDA &&
            find_role(sheet, columns, CZ_ROLE_STABILITY) < 0 &&
            settle_lambda(sheet, columns, i) == CZ_ROLE_STABILITY)
            columns->roles[i] = CZ_ROLE_STABILITY;
    for (int i; (i = find_role(sheet, columns, CZ_ROLE_LAMBDA)) >= 0;) {
        const bool has_multiplier = find_role(sheet, columns, CZ_ROLE_STABILITY) >= 0;
        if (find_role(sheet, columns, CZ_ROLE_EXPONENT) >= 0)
            columns->roles[i] = has_multiplier ? CZ_ROLE_IGNORED : CZ_ROLE_STABILITY;
        else if (has_multiplier || settle_lambda(sheet, columns, i) == CZ_ROLE_EXPONENT)
            columns->roles[i] = CZ_ROLE_EXPONENT;
        else
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "%s: '%.60s' may be the multiplier or the Floquet exponent; say which "
                           "with --columns stability=%d or --columns exponent=%d",
                           sheet->name, cz_column_header(sheet, i), i + 1, i + 1);
    }
    return CZ_OK;
}

/* By its exact header, by a like one, or by its number. */
static cz_status find_column(const cz_sheet *sheet, const char *header, int *column,
                             cz_error *error)
{
    for (int exact = 1; exact >= 0; exact--) {
        int matches = 0;
        for (int i = 0; i < sheet->width; i++)
            if (exact ? strcmp(sheet->header.entries[i], header) == 0
                      : cz_headers_match(sheet->header.entries[i], header)) {
                *column = i;
                matches++;
            }
        if (matches == 1)
            return CZ_OK;
    }
    char *end = NULL;
    const long number = strtol(header, &end, 10);
    if (*end || number < 1 || number > sheet->width)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s, line %d: no single column is headed '%.60s'; in --columns give a "
                       "header from that line, or a number from 1 to %d",
                       sheet->name, sheet->header.line, header, sheet->width);
    *column = (int)number - 1;
    return CZ_OK;
}

static cz_status assign_by_header(cz_sheet *sheet, cz_columns *columns, cz_error *error)
{
    const cz_role_request *request = &sheet->request;
    bool given[CZ_ROW_ENTRIES] = {false};
    bool taken[CZ_ROLE_COUNT] = {false};
    for (int i = 0; i < request->count; i++) {
        int column = 0;
        CZ_TRY(find_column(sheet, request->headers[i], &column, error));
        if (given[column])
            return CZ_FAIL(error, CZ_BAD_INPUT, "--columns gives column %d two roles; keep one",
                           column + 1);
        columns->roles[column] = request->roles[i];
        given[column] = true;
        taken[request->roles[i]] = request->roles[i] < CZ_ROLE_DRIFT;
    }
    for (int i = 0; i < sheet->width; i++)
        if (!given[i]) {
            const cz_role role = cz_role_of(sheet->header.entries[i]);
            columns->roles[i] = taken[role] ? CZ_ROLE_IGNORED : role;
        }
    for (int i = 0; i < sheet->width; i++)
        if (!given[i] && columns->roles[i] == CZ_ROLE_WORD && !holds_words(sheet, columns, i))
            columns->roles[i] = CZ_ROLE_IGNORED;
    for (int i; (i = find_role(sheet, columns, CZ_ROLE_LABEL)) >= 0;)
        columns->roles[i] =
            find_role(sheet, columns, CZ_ROLE_WORD) < 0 && holds_words(sheet, columns, i)
                ? CZ_ROLE_WORD
                : CZ_ROLE_IGNORED;
    return settle_lambdas(sheet, columns, error);
}

cz_status cz_columns_assign(cz_sheet *sheet, cz_columns *columns, cz_error *error)
{
    if (sheet->request.in_order)
        memcpy(columns->roles, sheet->request.roles, sizeof columns->roles);
    else
        CZ_TRY(assign_by_header(sheet, columns, error));
    for (int role = 0; role < CZ_ROLE_COUNT; role++)
        columns->of[role] = find_role(sheet, columns, (cz_role)role);
    for (int i = 0; i < sheet->width; i++) {
        const cz_role role = columns->roles[i];
        if (role != CZ_ROLE_IGNORED && role < CZ_ROLE_DRIFT && columns->of[role] != i)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "%s: columns %d and %d both give the %s; choose one, as in --columns "
                           "%s=%d, and put tables that stand side by side one below the other",
                           sheet->name, columns->of[role] + 1, i + 1, cz_role_name(role),
                           cz_role_name(role), columns->of[role] + 1);
    }
    columns->source = CZ_ROLE_IGNORED;
    for (int role = CZ_ROLE_INVERSE; role >= CZ_ROLE_STABILITY; role--)
        if (columns->of[role] >= 0)
            columns->source = (cz_role)role;
    const bool timed = columns->of[CZ_ROLE_WORD] >= 0 || columns->of[CZ_ROLE_LENGTH] >= 0 ||
                       columns->of[CZ_ROLE_PERIOD] >= 0;
    if (timed && columns->source != CZ_ROLE_IGNORED)
        return CZ_OK;
    char reading[CZ_TEXT_SIZE];
    cz_columns_describe(sheet, columns, reading);
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%s has no column for the %s; name one, as in --columns %s=HEADER. It was read "
                   "as: %s",
                   sheet->name,
                   timed ? "stability or the Floquet exponent" : "length, period or itinerary",
                   timed ? "stability" : "period", reading);
}

/* A header without its dollars and padding, cut short, and fit to print. */
static void shorten(const char *header, char text[CZ_NAME_SIZE])
{
    enum { SHOWN = 32 };
    size_t length = 0;
    while (*header && length < SHOWN) {
        const size_t size = cz_utf8_length((const unsigned char *)header);
        if (size == 0 || (unsigned char)*header < ' ') {
            text[length++] = '?';
        } else if (*header != '$' && *header != '~') {
            memcpy(text + length, header, size);
            length += size;
        }
        header += size ? size : 1;
    }
    memcpy(text + length, *header ? "..." : "", *header ? 4 : 1);
}

void cz_columns_describe(const cz_sheet *sheet, const cz_columns *columns,
                         char reading[CZ_TEXT_SIZE])
{
    enum { ENTRY_ROOM = 2 * CZ_NAME_SIZE };
    char *end = reading;
    *end = '\0';
    for (int i = 0; i < sheet->width; i++) {
        if (end - reading > CZ_TEXT_SIZE - ENTRY_ROOM) {
            stpcpy(end, ", ...");
            return;
        }
        char header[CZ_NAME_SIZE] = "";
        if (sheet->header.filled > 0)
            shorten(sheet->header.entries[i], header);
        if (!*header)
            (void)snprintf(header, sizeof header, "column %d", i + 1);
        const cz_role role = columns->roles[i];
        const bool checks =
            role > columns->source && role <= CZ_ROLE_INVERSE && columns->source != CZ_ROLE_IGNORED;
        end = stpcpy(stpcpy(end, i > 0 ? ", " : ""), header);
        if (role == CZ_ROLE_IGNORED)
            end = stpcpy(end, " ignored");
        else if (strcmp(header, cz_role_name(role)) != 0)
            end = stpcpy(stpcpy(end, " as "), cz_role_name(role));
        end = stpcpy(end, checks ? " (a check)" : "");
    }
}
