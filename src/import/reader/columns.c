#include "import/reader/columns.h"

#include "base/fail.h"
#include "base/utf8.h"
#include "import/reader/guess.h"
#include "record/results.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *cz_column_header(const cz_sheet *sheet, int column)
{
    return sheet->header.filled > 0 ? sheet->header.entries[column]
                                    : sheet->request.headers[column];
}

int cz_columns_find(const cz_sheet *sheet, const cz_columns *columns, cz_role role)
{
    for (int i = 0; i < sheet->width; i++)
        if (columns->roles[i] == role)
            return i;
    return -1;
}

cz_cure cz_columns_cure(const cz_sheet *sheet, const cz_columns *columns, int column, cz_role role,
                        bool beside)
{
    cz_cure cure = {"--columns "};
    size_t used = strlen(cure.text);
    const char *comma = "";
    for (int i = 0; i < sheet->width && used < sizeof cure.text; i++) {
        const bool rival =
            columns->roles[i] == role && role != CZ_ROLE_IGNORED && role < CZ_ROLE_DRIFT;
        const cz_role own = i == column        ? role
                            : rival && !beside ? CZ_ROLE_IGNORED
                                               : columns->roles[i];
        if (sheet->request.in_order)
            used += (size_t)snprintf(cure.text + used, sizeof cure.text - used, "%s%s", comma,
                                     cz_role_name(own));
        else if (i == column || columns->given[i] || (rival && beside))
            used += (size_t)snprintf(cure.text + used, sizeof cure.text - used, "%s%s=%d", comma,
                                     own == CZ_ROLE_IGNORED ? "ignore" : cz_role_name(own), i + 1);
        else
            continue;
        comma = ",";
    }
    return cure;
}

/* Gives the role to every column headed lambda in the same case as this one. */
static void settle_lambda(const cz_sheet *sheet, cz_columns *columns, int column, cz_role role)
{
    const bool capital = cz_header_is_capital(cz_column_header(sheet, column));
    for (int i = 0; i < sheet->width; i++)
        if (columns->roles[i] == CZ_ROLE_LAMBDA &&
            cz_header_is_capital(cz_column_header(sheet, i)) == capital)
            columns->roles[i] = role;
}

static cz_status refuse_lambda(const cz_sheet *sheet, const cz_columns *columns, int column,
                               cz_error *error)
{
    cz_cure cures[2];
    for (int kind = 0; kind < 2; kind++) {
        const cz_role role = kind ? CZ_ROLE_EXPONENT : CZ_ROLE_STABILITY;
        cz_columns trial = *columns;
        settle_lambda(sheet, &trial, column, role);
        cures[kind] = cz_columns_cure(sheet, &trial, column, role, true);
    }
    return CZ_FAIL(
        error, CZ_BAD_INPUT,
        "%s: '%.60s' may be the multiplier or the Floquet exponent; say which with %s or %s",
        sheet->name, cz_column_header(sheet, column), cures[0].text, cures[1].text);
}

static cz_status settle_lambdas(cz_sheet *sheet, cz_columns *columns, cz_error *error)
{
    for (int i = 0; i < sheet->width; i++) {
        const char *header = cz_column_header(sheet, i);
        if (columns->roles[i] != CZ_ROLE_LAMBDA)
            continue;
        if (cz_columns_find(sheet, columns, CZ_ROLE_STABILITY) < 0
                ? cz_guess_lambda(sheet, columns, i) == CZ_ROLE_STABILITY
                : cz_header_is_capital(header) && cz_header_index(header) > 1)
            settle_lambda(sheet, columns, i, CZ_ROLE_STABILITY);
    }
    for (int i; (i = cz_columns_find(sheet, columns, CZ_ROLE_LAMBDA)) >= 0;) {
        const bool has_multiplier = cz_columns_find(sheet, columns, CZ_ROLE_STABILITY) >= 0;
        if (cz_columns_find(sheet, columns, CZ_ROLE_EXPONENT) >= 0)
            settle_lambda(sheet, columns, i, has_multiplier ? CZ_ROLE_IGNORED : CZ_ROLE_STABILITY);
        else if (has_multiplier || cz_guess_lambda(sheet, columns, i) == CZ_ROLE_EXPONENT)
            settle_lambda(sheet, columns, i, CZ_ROLE_EXPONENT);
        else
            return refuse_lambda(sheet, columns, i, error);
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
    bool *given = columns->given;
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
            const bool has_stability = taken[CZ_ROLE_STABILITY] || taken[CZ_ROLE_EXPONENT];
            columns->roles[i] =
                taken[role] || (role == CZ_ROLE_LAMBDA && has_stability) ? CZ_ROLE_IGNORED : role;
        }
    for (int i = 0; i < sheet->width; i++)
        if (!given[i] && columns->roles[i] == CZ_ROLE_WORD &&
            !cz_guess_holds_words(sheet, columns, i))
            columns->roles[i] = CZ_ROLE_IGNORED;
    for (int i; (i = cz_columns_find(sheet, columns, CZ_ROLE_LABEL)) >= 0;)
        columns->roles[i] = cz_columns_find(sheet, columns, CZ_ROLE_WORD) < 0 &&
                                    cz_guess_holds_words(sheet, columns, i)
                                ? CZ_ROLE_WORD
                                : CZ_ROLE_IGNORED;
    return settle_lambdas(sheet, columns, error);
}

static void index_roles(const cz_sheet *sheet, cz_columns *columns)
{
    for (int role = 0; role < CZ_ROLE_COUNT; role++)
        columns->of[role] = cz_columns_find(sheet, columns, (cz_role)role);
}

/* Several columns of one role make a spectrum if --columns names them all, or their headers number
 * them. */
static cz_status check_rivals(const cz_sheet *sheet, const cz_columns *columns, int one, int other,
                              cz_error *error)
{
    const cz_role role = columns->roles[one];
    if (role != columns->roles[other] || role == CZ_ROLE_IGNORED || role >= CZ_ROLE_DRIFT)
        return CZ_OK;
    if (!cz_role_is_stability(role))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s: columns %d and %d both give the %s; choose one, as in %s, and put "
                       "tables that stand side by side one below the other",
                       sheet->name, one + 1, other + 1, cz_role_name(role),
                       cz_columns_cure(sheet, columns, one, role, false).text);
    if (columns->given[one] || cz_header_index(cz_column_header(sheet, one)) !=
                                   cz_header_index(cz_column_header(sheet, other)))
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%s: columns %d and %d both give the %s; choose one, as in %s, or if they are "
                   "different multipliers of each cycle, name them all with %s",
                   sheet->name, one + 1, other + 1, cz_role_name(role),
                   cz_columns_cure(sheet, columns, one, role, false).text,
                   cz_columns_cure(sheet, columns, one, role, true).text);
}

/* The form of the stability that has the most of the spectrum. One that lacks the leading
 * multiplier will not do. */
static void choose_source(cz_sheet *sheet, cz_columns *columns)
{
    int most = 0;
    columns->source = CZ_ROLE_IGNORED;
    for (cz_role role = CZ_ROLE_STABILITY; role <= CZ_ROLE_INVERSE; role++) {
        bool leads = false;
        for (int i = 0; i < sheet->width; i++)
            leads |= columns->roles[i] == role &&
                     (columns->given[i] || cz_header_index(cz_column_header(sheet, i)) <= 1);
        for (int i = 0; !leads && i < sheet->width; i++)
            columns->roles[i] = columns->roles[i] == role ? CZ_ROLE_IGNORED : columns->roles[i];
        const int count = cz_guess_count(sheet, columns, role);
        if (count > most)
            columns->source = role;
        most = count > most ? count : most;
    }
}

/* Without lengths, nothing can bring back the zeros that a spreadsheet took. */
static cz_status check_words(cz_sheet *sheet, cz_columns *columns, cz_results *warnings,
                             cz_error *error)
{
    const int column = columns->of[CZ_ROLE_WORD];
    columns->parted = column >= 0 && cz_guess_parted(sheet, columns, column);
    if (column < 0 || columns->of[CZ_ROLE_LENGTH] >= 0 ||
        !cz_guess_zeros_lost(sheet, columns, column))
        return CZ_OK;
    if (columns->of[CZ_ROLE_PERIOD] < 0)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "%s: the itineraries seem to have lost their leading zeros in a spreadsheet, and "
            "nothing else gives the lengths; save that column as text, or add the lengths",
            sheet->name);
    CZ_WARN(warnings, CZ_WARNING_READING,
            "the itineraries seem to have lost their leading zeros in a spreadsheet, so the import "
            "goes on without them; save that column as text, or add the lengths");
    columns->roles[column] = CZ_ROLE_IGNORED;
    columns->given[column] = true;
    columns->of[CZ_ROLE_WORD] = -1;
    return CZ_OK;
}

/* A column that no role has, and that the user has not dismissed, may yet have this one. */
static cz_role unread_role(cz_sheet *sheet, const cz_columns *columns, int column)
{
    if (columns->roles[column] != CZ_ROLE_IGNORED || columns->given[column])
        return CZ_ROLE_IGNORED;
    const char *header = cz_column_header(sheet, column);
    const cz_role named = cz_role_of(header);
    const cz_role shown = cz_guess_growth(sheet, columns, column);
    if (shown == CZ_ROLE_STABILITY || (shown == CZ_ROLE_PERIOD && columns->of[CZ_ROLE_PERIOD] < 0))
        return shown;
    if (named == CZ_ROLE_IGNORED ? !cz_header_may_matter(header) : cz_header_index(header) <= 1)
        return CZ_ROLE_IGNORED;

    cz_cursor cursor = sheet->body;
    cz_numeral numeral;
    if (shown == CZ_ROLE_PERIOD || !cz_sheet_next(sheet, &cursor) || sheet->row.count <= column ||
        !cz_numeral_read(sheet->row.entries[column], sheet->marks, &numeral))
        return CZ_ROLE_IGNORED;
    if (strstr(header, "eriod") || strstr(header, "ime"))
        return columns->of[CZ_ROLE_PERIOD] < 0 && numeral.value != floor(numeral.value)
                   ? CZ_ROLE_PERIOD
                   : CZ_ROLE_IGNORED;
    return cz_role_is_stability(named)                       ? named
           : strstr(header, "xpon") || strstr(header, "yap") ? CZ_ROLE_EXPONENT
                                                             : CZ_ROLE_STABILITY;
}

static cz_status refuse_lack(cz_sheet *sheet, const cz_columns *columns, cz_role lacking,
                             cz_error *error)
{
    char reading[CZ_TEXT_SIZE];
    cz_columns_describe(sheet, columns, reading);
    int column = 0;
    while (column < sheet->width && (columns->roles[column] != CZ_ROLE_IGNORED ||
                                     cz_guess_growth(sheet, columns, column) != lacking))
        column++;
    const char *what = lacking == CZ_ROLE_PERIOD ? "length, period or itinerary"
                                                 : "stability or the Floquet exponent";
    if (column < sheet->width)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "%s has no column for the %s; if column %d is the %s, add %s. It was read as: %s",
            sheet->name, what, column + 1, cz_role_name(lacking),
            cz_columns_cure(sheet, columns, column, lacking, false).text, reading);
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%s has no column for the %s; add one, or give its number with --columns "
                   "%s=NUMBER. It was read as: %s",
                   sheet->name, what, cz_role_name(lacking), reading);
}

cz_status cz_columns_assign(cz_sheet *sheet, cz_columns *columns, cz_results *warnings,
                            cz_error *error)
{
    for (int i = 0; sheet->request.in_order && i < sheet->width; i++) {
        columns->roles[i] = sheet->request.roles[i];
        columns->given[i] = true;
    }
    if (!sheet->request.in_order)
        CZ_TRY(assign_by_header(sheet, columns, error));
    for (int i = 0; i < sheet->width; i++)
        for (int earlier = 0; earlier < i; earlier++)
            CZ_TRY(check_rivals(sheet, columns, earlier, i, error));
    choose_source(sheet, columns);
    index_roles(sheet, columns);
    CZ_TRY(check_words(sheet, columns, warnings, error));
    /* Some write t_p for a cycle's period, and others for its weight, which falls. */
    for (int i; (i = cz_columns_find(sheet, columns, CZ_ROLE_TIME_OR_WEIGHT)) >= 0;
         index_roles(sheet, columns))
        columns->roles[i] =
            columns->of[CZ_ROLE_PERIOD] < 0 && cz_guess_growth(sheet, columns, i) == CZ_ROLE_PERIOD
                ? CZ_ROLE_PERIOD
                : CZ_ROLE_IGNORED;
    if (columns->of[CZ_ROLE_WORD] < 0 && columns->of[CZ_ROLE_LENGTH] < 0 &&
        columns->of[CZ_ROLE_PERIOD] < 0)
        return refuse_lack(sheet, columns, CZ_ROLE_PERIOD, error);
    if (columns->source == CZ_ROLE_IGNORED)
        return refuse_lack(sheet, columns, CZ_ROLE_STABILITY, error);
    for (int i = 0; i < sheet->width; i++) {
        const cz_role role = unread_role(sheet, columns, i);
        if (role != CZ_ROLE_IGNORED)
            CZ_WARN(
                warnings, CZ_WARNING_READING,
                "column %d, '%.40s', is not read, but may be %s; if it is, add %s, and if not, %s",
                i + 1, cz_column_header(sheet, i),
                role == CZ_ROLE_PERIOD     ? "the period"
                : role == CZ_ROLE_EXPONENT ? "a further exponent"
                                           : "a further multiplier",
                cz_columns_cure(sheet, columns, i, role, role != CZ_ROLE_PERIOD).text,
                cz_columns_cure(sheet, columns, i, CZ_ROLE_IGNORED, false).text);
    }
    return CZ_OK;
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
        const bool checks = role != columns->source && cz_role_is_stability(role) &&
                            columns->source != CZ_ROLE_IGNORED;
        end = stpcpy(stpcpy(end, i > 0 ? ", " : ""), header);
        if (role == CZ_ROLE_IGNORED)
            end = stpcpy(end, " ignored");
        else if (strcmp(header, cz_role_name(role)) != 0)
            end = stpcpy(stpcpy(end, " as "), cz_role_name(role));
        end = stpcpy(end, checks ? " (a check)" : "");
    }
    for (int i = 0; i < columns->symbols.count && end - reading < CZ_TEXT_SIZE - ENTRY_ROOM; i++) {
        const char *name = columns->symbols.names[i];
        if (name[1] || name[0] != columns->symbols.letters[i])
            end +=
                snprintf(end, ENTRY_ROOM, "; symbol %s as %c", name, columns->symbols.letters[i]);
    }
}
