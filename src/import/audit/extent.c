#include "import/audit/extent.h"

#include "base/fail.h"
#include "import/audit/absent.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define IF_PRUNED "; add them unless they are pruned"

static cz_census take_census(const cz_audit *audit)
{
    const cz_cycle_list *list = audit->list;
    cz_census census = {0};
    for (size_t row = 0; row < list->count; row++) {
        if (audit->left_out[row])
            continue;
        const double logarithm = fmin(audit->logarithms[row], audit->ceiling);
        const int copies = list->multiplicities ? list->multiplicities[row] : 1;
        const int own = list->lengths && list->lengths[row] > 0 ? list->lengths[row] : 0;
        const int length = own < CZ_AUDIT_LENGTHS ? own : CZ_AUDIT_LENGTHS;
        census.rows++;
        census.weighted = census.weighted || copies > 1;
        census.greatest = fmax(census.greatest, logarithm);
        census.longest = length > census.longest ? length : census.longest;
        if (census.counts[length] == 0 || logarithm < census.least[length])
            census.least[length] = logarithm;
        census.most[length] = fmax(census.most[length], logarithm);
        census.counts[length] += copies;
    }
    return census;
}

/* Below a cutoff, stabilities crowd ever closer. In a list cut otherwise they thin out at the top.
 */
static bool ends_sharply(const cz_audit *audit, const cz_census *census)
{
    enum { SAMPLE = 4096, FEWEST = 8 };
    double sample[SAMPLE];
    size_t count = 0;
    const size_t stride = (census->rows / SAMPLE + 1) | 1U;
    for (size_t row = 0, seen = 0; row < audit->list->count; row++)
        if (!audit->left_out[row] && seen++ % stride == 0)
            sample[count++] = audit->logarithms[row];
    if (count < FEWEST)
        return true;
    gsl_sort(sample, 1, count);
    const double quartile = sample[count - 1 - count / 4];
    return census->greatest - quartile <= 1.5 * (quartile - sample[(count - 1) / 2]);
}

/* The last of the lengths that have the most cycles. The very shortest say little. */
static int fullest_length(const cz_census *census)
{
    int fullest = census->longest;
    for (int length = census->longest - 1; length > 1; length--)
        if (census->counts[length] > census->counts[fullest])
            fullest = length;
    return fullest;
}

/* The roundest number that exceeds every stability by less than the space of a few rows. */
static double cutoff_above(const cz_census *census)
{
    const double largest = exp(census->greatest) * (1 + 1e-13);
    const double ceiling = largest * (1 + fmin(0.01, 16 / (double)census->rows));
    for (int power = (int)fmin(log10(ceiling), 300); power >= -12; power--) {
        char text[64];
        snprintf(text, sizeof text, "%.0fe%d", ceil(largest / pow(10, power)), power);
        if (strtod(text, NULL) <= ceiling)
            return strtod(text, NULL);
    }
    return ceiling;
}

/* The least stability to expect just beyond a length, from the last two. */
static double cutoff_after_length(const cz_census *census, int length)
{
    double least = census->least[length] * (length + 1) / length;
    if (length > 1 && census->counts[length - 1] > 0) {
        const double step = census->least[length] - census->least[length - 1];
        least = fmin(least, census->least[length - 1] * (length + 1) / (length - 1));
        if (step > 0)
            least = fmin(least, census->least[length] + step);
    }
    /* A guess deserves only three digits. */
    const double unit = pow(10, floor(least / M_LN10) - 2);
    const double digits = floor(exp(least) / unit);
    return unit < 1 ? digits / round(1 / unit) : digits * unit;
}

/* The same beyond the longest period, from the slowest growth in the upper half of the periods. */
static double cutoff_after_period(const cz_audit *audit)
{
    const cz_cycle_list *list = audit->list;
    double longest = 0;
    double rate = INFINITY;
    for (size_t row = 0; row < list->count; row++)
        if (!audit->left_out[row])
            longest = fmax(longest, list->periods[row]);
    for (size_t row = 0; row < list->count; row++)
        if (!audit->left_out[row] && list->periods[row] >= longest / 2)
            rate = fmin(rate, audit->logarithms[row] / list->periods[row]);
    return exp(rate * longest);
}

static void cut_by_length(const cz_census *census, cz_completeness *completeness)
{
    completeness->complete_length = fullest_length(census);
    completeness->complete_cutoff = cutoff_after_length(census, completeness->complete_length);
}

static bool words_are_cut_by_stability(const cz_census *census, const cz_absent_words *absent,
                                       bool sharp)
{
    const cz_absences *last = &absent->lengths[census->longest];
    if (fullest_length(census) == census->longest && census->longest < CZ_AUDIT_LENGTHS)
        return last->beyond > 0 && last->gaps == 0 && (sharp || last->margin < 0.3);
    size_t gaps = 0;
    size_t beyond = 0;
    for (int length = 1; length <= absent->length_count; length++) {
        gaps += absent->lengths[length].gaps;
        beyond += absent->lengths[length].beyond;
    }
    return sharp || 20 * gaps <= beyond;
}

/* Names the words that are missing up to a length. Returns the length of the first, or 0. */
static int name_absent(const cz_absent_words *absent, int last, cz_findings *gaps)
{
    enum { ENOUGH_NAMED = 6 };
    int first = 0;
    for (int length = 1; length <= last; length++) {
        const cz_findings *own = &absent->lengths[length].all;
        if (own->count == 0)
            continue;
        first = first ? first : length;
        const size_t used = strlen(gaps->text);
        if (gaps->named < ENOUGH_NAMED && used + strlen(own->text) + 2 < sizeof gaps->text) {
            char *end = stpcpy(gaps->text + used, used ? ", " : "");
            memcpy(end, own->text, strlen(own->text) + 1);
            gaps->named += own->named;
        }
        gaps->count += own->count;
    }
    return first;
}

static void judge_words(const cz_audit *audit, const cz_census *census, cz_absent_words *absent,
                        cz_completeness *completeness)
{
    const bool by_stability =
        words_are_cut_by_stability(census, absent, ends_sharply(audit, census));
    completeness->symbol_count = absent->symbol_count;
    if (by_stability) {
        completeness->complete_cutoff = cutoff_above(census);
        while (completeness->complete_length < absent->length_count &&
               absent->lengths[completeness->complete_length + 1].beyond == 0)
            completeness->complete_length++;
    } else {
        cut_by_length(census, completeness);
    }

    cz_findings gaps = {0};
    if (by_stability) {
        cz_gaps_find_shortened(audit, census->greatest, &absent->gaps);
        completeness->first_gap = (int)absent->gaps.lengths[0];
        for (int i = 0; i < absent->gaps.count; i++)
            cz_findings_add(&gaps, "%s", absent->gaps.names[i]);
    } else {
        completeness->first_gap = name_absent(absent, completeness->complete_length, &gaps);
    }
    cz_findings_warn(&gaps, CZ_WARNING_MISSING_CYCLES,
                     "gaps in the itineraries; missing, shortest first",
                     by_stability && gaps.count > gaps.named ? " at least" IF_PRUNED : IF_PRUNED,
                     audit->warnings);
}

/* The alphabet whose counts the list has at most lengths, and at two or more; or 0. */
static int guess_symbol_count(const cz_census *census)
{
    enum { MOST_SYMBOLS = 64 };
    int best = 0;
    int most_matches = 1;
    for (int symbols = 2; symbols <= MOST_SYMBOLS; symbols++) {
        int matches = 0;
        int exceeded = 0;
        for (int length = 1; length <= census->longest; length++) {
            matches += census->counts[length] == cz_audit_possible(symbols, length);
            exceeded += census->counts[length] > cz_audit_possible(symbols, length);
        }
        if (matches > most_matches && matches > exceeded) {
            most_matches = matches;
            best = symbols;
        }
    }
    return best;
}

/* In a list cut by stability: the last length that has every cycle, or seems clear of the cut. */
static int last_whole_length(const cz_census *census, int symbols)
{
    int last = 0;
    for (int length = 1; length <= census->longest; length++) {
        if ((symbols > 0 && census->counts[length] >= cz_audit_possible(symbols, length)) ||
            (last == length - 1 && (census->counts[length] > 0 || symbols > 0) &&
             census->most[length] * (length + 1) / length < census->greatest))
            last = length;
    }
    return last;
}

/* Whether the last length lacks cycles, and it and the one before stop at the same stability. */
static bool is_clipped(const cz_census *census, int symbols)
{
    const int last = census->longest;
    const double step = census->greatest / last;
    return last > 2 && census->counts[last] < cz_audit_possible(symbols, last) &&
           fmin(census->most[last], census->most[last - 1]) > census->greatest - step / 2;
}

/* A marginal fixed point has no row, but makes the least stability grow ever more slowly. */
static bool seems_intermittent(const cz_census *census)
{
    const double *least = census->least;
    const int last = census->longest;
    const int half = (last + 1) / 2;
    return last == CZ_AUDIT_LENGTHS ||
           (last > 3 && least[last] - least[last - 1] < 0.95 * (least[half] - least[half - 1]));
}

/* Partners under a symmetry come in sets of one size, so a set larger than any other is named. */
static void note_excess(const cz_audit *audit, int length, double count, double possible,
                        cz_findings *findings)
{
    enum { MOST_COMPARED = 2048 };
    const cz_cycle_list *list = audit->list;
    size_t rows[MOST_COMPARED];
    int used = 0;
    for (size_t row = 0; row < list->count && used < MOST_COMPARED; row++)
        if (!audit->left_out[row] && list->lengths[row] == length)
            rows[used++] = row;
    int most = 1;
    char suspect[64] = "";
    for (int i = 0; i < used; i++) {
        int equal = 0;
        int last = i;
        for (int j = i; j < used; j++) {
            if (list->stabilities[rows[j]] == list->stabilities[rows[i]]) {
                equal++;
                last = j;
            }
        }
        if (equal == most)
            suspect[0] = '\0';
        if (equal > most) {
            most = equal;
            snprintf(suspect, sizeof suspect, " (line %d equals line %d)",
                     cz_audit_line(audit, rows[last]), cz_audit_line(audit, rows[i]));
        }
    }
    cz_findings_add(findings, "length %d has %.0f where %.0f are possible%s", length, count,
                    possible, suspect);
}

static void judge_counts(const cz_audit *audit, const cz_census *census,
                         cz_completeness *completeness)
{
    const int symbols = completeness->symbol_count = guess_symbol_count(census);
    const bool thins_out =
        fullest_length(census) < census->longest || census->longest == CZ_AUDIT_LENGTHS;
    const bool by_stability =
        (thins_out && ends_sharply(audit, census)) || is_clipped(census, symbols);
    if (by_stability) {
        completeness->complete_cutoff = cutoff_above(census);
        completeness->complete_length = last_whole_length(census, symbols);
    } else {
        cut_by_length(census, completeness);
    }

    const bool intermittent = by_stability && seems_intermittent(census);
    cz_findings too_few = {0};
    cz_findings too_many = {0};
    for (int length = 1; length <= completeness->complete_length; length++) {
        const double count = census->counts[length];
        const double possible = cz_audit_possible(symbols, length);
        if (symbols == 0 && count == 0)
            cz_findings_add(&too_few, "length %d has none", length);
        else if (count < possible && !(length == 1 && intermittent))
            cz_findings_add(&too_few, "length %d has %.0f of %.0f", length, count, possible);
        else if (symbols > 0 && count > possible)
            note_excess(audit, length, count, possible, &too_many);
        if (too_few.count > 0 && completeness->first_gap == 0)
            completeness->first_gap = length;
    }
    cz_findings_warn(&too_few, CZ_WARNING_MISSING_CYCLES,
                     "cycles seem to be missing, to judge by the other lengths", IF_PRUNED,
                     audit->warnings);
    cz_findings_warn(&too_many, CZ_WARNING_SUSPECT_ROWS,
                     "there seem to be duplicates, to judge by the other lengths",
                     "; all are kept, since equal rows may be partners under a symmetry",
                     audit->warnings);
}

cz_status cz_audit_judge_extent(const cz_audit *audit, cz_completeness *completeness,
                                cz_error *error)
{
    const cz_census census = take_census(audit);
    if (census.longest == 0) {
        completeness->complete_cutoff = ends_sharply(audit, &census) || !audit->list->periods
                                            ? cutoff_above(&census)
                                            : cutoff_after_period(audit);
    } else if (!audit->spelt || census.weighted) {
        /* A multiplicity stands for words that are not listed, so only counts can be compared. */
        judge_counts(audit, &census, completeness);
    } else {
        cz_absent_words *absent = calloc(1, sizeof *absent);
        CZ_NEED(absent, error);
        cz_audit_find_absent(audit, &census, absent);
        judge_words(audit, &census, absent, completeness);
        free(absent);
    }
    return CZ_OK;
}
