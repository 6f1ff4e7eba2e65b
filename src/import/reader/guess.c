#include "import/reader/guess.h"

#include "import/reader/complex.h"
#include "import/reader/dress.h"
#include "import/reader/itinerary.h"

#include <gsl/gsl_statistics_double.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* A column grows with the cycles if it is correlated with them at least this well, over so many
 * rows. */
static const double least_correlation = 0.8;
enum { FEWEST_ROWS = 4 };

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

/* What the entries of a row hold, taken together. */
typedef struct {
    int count;
    double largest; /* in size, with its sign */
    double highest; /* of the real parts */
} spread;

static void add_entry(const cz_sheet *sheet, int column, spread *found)
{
    double values[CZ_MAX_MULTIPLIERS][2] = {{sampled_number(sheet, column)}};
    bool has_imaginary = false;
    const int count = !isnan(values[0][0])
                          ? 1
                          : cz_complex_list_read(sheet->row.entries[column], sheet->marks, values,
                                                 CZ_MAX_MULTIPLIERS, &has_imaginary);
    for (int i = 0; i < count; i++, found->count++) {
        const double size = hypot(values[i][0], values[i][1]);
        found->largest =
            size > fabs(found->largest) ? copysign(size, values[i][0]) : found->largest;
        found->highest = found->count == 0 ? values[i][0] : fmax(found->highest, values[i][0]);
    }
}

static spread spread_of(const cz_sheet *sheet, const cz_columns *columns, cz_role role)
{
    spread found = {0};
    for (int i = 0; i < sheet->width; i++)
        if (columns->roles[i] == role)
            add_entry(sheet, i, &found);
    return found;
}

int cz_guess_count(cz_sheet *sheet, const cz_columns *columns, cz_role role)
{
    int most = cz_columns_find(sheet, columns, role) >= 0;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; most > 0 && next_sample(sheet, &cursor, &seen);)
        most = (int)fmax(most, spread_of(sheet, columns, role).count);
    return most;
}

bool cz_guess_holds_words(cz_sheet *sheet, const cz_columns *columns, int column)
{
    enum { FEW_SYMBOLS = 5, LONG_COUNT = 10 };
    const int length_column = cz_columns_find(sheet, columns, CZ_ROLE_LENGTH);
    bool used[UCHAR_MAX + 1] = {false};
    int rows = 0, agreeing = 0, counting = 0, symbols = 0, letters = 0, digits = 0, longest = 0;
    int rising = 0;
    double previous = NAN;
    const bool parted = cz_guess_parted(sheet, columns, column);
    cz_symbols names = {0};
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen); rows++) {
        const char *entry = sheet->row.entries[column];
        const int length = parted ? cz_itinerary_read_parted(entry, &names, sheet->word)
                                  : cz_itinerary_read(entry, sheet->word);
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
           (parted || !(letters && digits));
}

/* Spaces and commas may also group the symbols of a long word, as in 0001 0110, and a minus may be
 * a symbol. */
bool cz_guess_parted(cz_sheet *sheet, const cz_columns *columns, int column)
{
    const int length_column = cz_columns_find(sheet, columns, CZ_ROLE_LENGTH);
    cz_symbols symbols = {0};
    int rows = 0, agreeing = 0, several = 0;
    bool punctuated = false;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen); rows++) {
        const char *entry = sheet->row.entries[column];
        const int length = cz_itinerary_read_parted(entry, &symbols, sheet->word);
        if (length == 0 || *entry == '-' || strstr(entry, "--") || entry[strlen(entry) - 1] == '-')
            return false;
        agreeing += length == sampled_number(sheet, length_column);
        several += length > 1;
        punctuated |= length > 1 && strpbrk(entry, ";.:/_-");
    }
    bool long_names = false;
    bool grouped = false;
    bool binary = true;
    for (int i = 0; i < symbols.count; i++) {
        const char *name = symbols.names[i];
        long_names |= name[1] != '\0';
        grouped |= name[0] == '0' && name[1];
        binary &= !name[strspn(name, "01")] || !name[strspn(name, "LR")];
    }
    if (several == 0 || !(long_names || punctuated))
        return false;
    return length_column >= 0
               ? 2 * agreeing > rows
               : !grouped && !(long_names && binary) && (symbols.count < rows || !punctuated);
}

bool cz_guess_zeros_lost(cz_sheet *sheet, const cz_columns *columns, int column)
{
    double words[CZ_SAMPLED_ROWS];
    int rows = 0, equal = 0;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen); rows++) {
        const char *entry = sheet->row.entries[column];
        words[rows] = sampled_number(sheet, column);
        if (isnan(words[rows]) || (*entry == '0' && cz_is_digit(entry[1])))
            return false;
        bool repeated = false;
        for (int i = 0; i < rows; i++)
            repeated |= words[i] == words[rows];
        equal += repeated;
    }
    return equal >= 2 && 4 * equal >= rows && !columns->parted;
}

/* Multipliers exceed 1 in size and grow with the period; exponents are positive and much alike. Of
 * a spectrum, it is the largest multiplier that does so, and the highest exponent. */
cz_role cz_guess_lambda(cz_sheet *sheet, const cz_columns *columns, int column)
{
    const char *header = cz_column_header(sheet, column);
    const bool capital = cz_header_is_capital(header);
    const bool typeset =
        strchr(header, '\\') || strstr(header, "\u039B") || strstr(header, "\u03BB");
    if (capital && typeset)
        return CZ_ROLE_STABILITY;
    int time_column = cz_columns_find(sheet, columns, CZ_ROLE_PERIOD);
    if (time_column < 0)
        time_column = cz_columns_find(sheet, columns, CZ_ROLE_LENGTH);
    int rows = 0, large = 0, negative = 0, high = 0, alone = 0;
    double sizes[2] = {INFINITY, 0}, heights[2] = {INFINITY, 0}, times[2] = {INFINITY, 0};
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen);) {
        spread found = {0};
        for (int i = 0; i < sheet->width; i++)
            if (columns->roles[i] == CZ_ROLE_LAMBDA &&
                cz_header_is_capital(cz_column_header(sheet, i)) == capital)
                add_entry(sheet, i, &found);
        rows += found.count > 0;
        alone += found.count == 1;
        large += fabs(found.largest) > 1;
        high += found.highest > 1;
        negative += found.largest < -1 && (found.count == 1 || found.highest < 1.02);
        for (int end = 0; found.count > 0 && end < 2; end++) {
            sizes[end] = (end ? fmax : fmin)(sizes[end], fabs(found.largest));
            heights[end] = (end ? fmax : fmin)(heights[end], fabs(found.highest));
            times[end] = (end ? fmax : fmin)(times[end], sampled_number(sheet, time_column));
        }
    }
    const double growth = sizes[1] / sizes[0];
    const double variety = heights[1] / heights[0];
    if (4 * large >= 3 * rows && ((5 * negative >= rows && alone == rows) ||
                                  (growth > 20 && sizes[1] > 100) || (capital && growth > 3)))
        return CZ_ROLE_STABILITY;
    if ((negative == 0 || alone < rows) &&
        ((2 * high < rows && variety < 20) ||
         (variety < 2 && (typeset || (!capital && times[1] >= 3 * times[0])))))
        return CZ_ROLE_EXPONENT;
    return CZ_ROLE_LAMBDA;
}

/* Something that grows in proportion to the cycle in the sampled row. */
static double measure_of(cz_sheet *sheet, const cz_columns *columns)
{
    const int *of = columns->of;
    if (of[CZ_ROLE_PERIOD] >= 0 || of[CZ_ROLE_LENGTH] >= 0)
        return sampled_number(sheet, of[of[CZ_ROLE_PERIOD] >= 0 ? CZ_ROLE_PERIOD : CZ_ROLE_LENGTH]);
    cz_symbols symbols = {0};
    if (of[CZ_ROLE_WORD] >= 0)
        return columns->parted
                   ? cz_itinerary_read_parted(sheet->row.entries[of[CZ_ROLE_WORD]], &symbols,
                                              sheet->word)
                   : cz_itinerary_read(sheet->row.entries[of[CZ_ROLE_WORD]], sheet->word);
    return log(fabs(spread_of(sheet, columns, CZ_ROLE_STABILITY).largest));
}

cz_role cz_guess_growth(cz_sheet *sheet, const cz_columns *columns, int column)
{
    double measures[CZ_SAMPLED_ROWS];
    double values[CZ_SAMPLED_ROWS];
    double logarithms[CZ_SAMPLED_ROWS];
    size_t rows = 0, positive = 0, large = 0, counting = 0, known = 0;
    cz_cursor cursor = sheet->body;
    for (int seen = 0; next_sample(sheet, &cursor, &seen);) {
        spread found = {0};
        add_entry(sheet, column, &found);
        const double value = values[rows] = found.largest;
        const double read = fabs(spread_of(sheet, columns, CZ_ROLE_STABILITY).largest);
        measures[rows] = measure_of(sheet, columns);
        logarithms[rows] = log(fabs(value));
        if (!isfinite(measures[rows] + logarithms[rows]))
            continue;
        positive += value > 0;
        large += fabs(value) > 1;
        counting += value == floor(value) && (rows == 0 || value > values[rows - 1]);
        known += value == measures[rows] || fabs(fabs(value) / read - 1) < 1e-2 ||
                 fabs(value / log(read) - 1) < 1e-2;
        rows++;
    }
    if (rows < FEWEST_ROWS || counting == rows || 2 * known > rows)
        return CZ_ROLE_IGNORED;
    const double linear = gsl_stats_correlation(measures, 1, values, 1, rows);
    const double exponential = gsl_stats_correlation(measures, 1, logarithms, 1, rows);
    if (large == rows && exponential > least_correlation && !(linear >= exponential))
        return CZ_ROLE_STABILITY;
    return positive == rows && linear > least_correlation ? CZ_ROLE_PERIOD : CZ_ROLE_IGNORED;
}
