/* The itineraries that a list lacks, and whether a cut by stability would explain that. */

#include "import/audit/absent.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* For each length: the most words to go through, and about how many of them to judge. */
enum { MOST_WORDS = 400000, JUDGED = 200 };

double cz_audit_possible(int symbol_count, int length)
{
    double points = pow(symbol_count, length);
    for (int divisor = 1; divisor < length; divisor++)
        if (length % divisor == 0)
            points -= divisor * cz_audit_possible(symbol_count, divisor);
    return points / length;
}

typedef struct {
    const char *symbols;
    int symbol_count;
    int length;
    int used;
    int digits[CZ_AUDIT_LENGTHS];
    char word[CZ_AUDIT_LENGTHS + 1];
} speller;

/* Duval's successor among the Lyndon words, which name each prime once. */
static bool next_word(speller *state)
{
    do {
        if (state->used == 0) {
            state->used = 1;
            continue;
        }
        for (int i = state->used; i < state->length; i++)
            state->digits[i] = state->digits[i - state->used];
        state->used = state->length;
        while (state->used > 0 && state->digits[state->used - 1] == state->symbol_count - 1)
            state->used--;
        if (state->used == 0)
            return false;
        state->digits[state->used - 1]++;
    } while (state->used < state->length);
    for (int i = 0; i < state->length; i++)
        state->word[i] = state->symbols[state->digits[i]];
    return true;
}

/* A cycle is shadowed by the pairs of shorter ones into which its word splits. Gives the greatest
 * log|Lambda| of such a pair, or NaN if the list has none. */
static double shadow(const cz_audit *audit, const char *word, size_t length)
{
    char twice[2 * CZ_AUDIT_LENGTHS];
    memcpy(twice, word, length);
    memcpy(twice + length, word, length);
    double greatest = NAN;
    for (size_t start = 0; start < length; start++) {
        for (size_t part = 1; start + part < length; part++) {
            size_t one = 0;
            size_t other = 0;
            if (cz_audit_find_word(audit, twice + start, part, &one) &&
                cz_audit_find_word(audit, twice + start + part, length - part, &other))
                greatest = fmax(greatest, audit->logarithms[one] + audit->logarithms[other]);
        }
    }
    return greatest;
}

/* Twice the most by which a listed cycle of this length, or the last, exceeds its shadow. */
static double shadow_margin(const cz_audit *audit, const cz_census *census, int length)
{
    const size_t stride =
        1 + (size_t)(census->counts[length] + census->counts[length - 1]) / JUDGED;
    double excess = 0;
    size_t seen = 0;
    for (size_t row = 0; row < audit->list->count; row++) {
        const int own = audit->list->lengths[row];
        if ((own == length || own == length - 1) && !audit->left_out[row] && seen++ % stride == 0)
            excess = fmax(excess, fabs(audit->logarithms[row] -
                                       shadow(audit, audit->list->words[row], (size_t)own)));
    }
    return 2 * excess + 1e-9;
}

/* Whether ever longer runs of a symbol add ever less to log|Lambda|, as at a marginal point. Some
 * of the runs may be missing too. */
static bool seems_marginal(const cz_audit *audit, const speller *state)
{
    for (int other = 0; other < state->symbol_count; other++) {
        char word[CZ_AUDIT_LENGTHS + 1];
        double steps[CZ_AUDIT_LENGTHS];
        memset(word, state->word[0], sizeof word);
        word[0] = state->symbols[other];
        int count = 0;
        double before = NAN;
        for (size_t length = 2, row = 0; length <= CZ_AUDIT_LENGTHS; length++) {
            const double own =
                cz_audit_find_word(audit, word, length, &row) ? audit->logarithms[row] : NAN;
            steps[count] = own - before;
            count += !isnan(steps[count]);
            before = own;
        }
        if (count >= 2 && steps[count - 1] < 0.95 * steps[(count - 1) / 2 - (count > 2)])
            return true;
    }
    return false;
}

static void search_length(const cz_audit *audit, const cz_census *census, speller state,
                          cz_absences *absences, cz_gaps *gaps)
{
    const size_t length = (size_t)state.length;
    const double lacking =
        cz_audit_possible(state.symbol_count, state.length) - census->counts[length];
    if (lacking <= 0)
        return;
    const size_t stride = 1 + (size_t)lacking / JUDGED;
    absences->margin = shadow_margin(audit, census, state.length);
    for (size_t row = 0; next_word(&state);) {
        if (cz_audit_find_word(audit, state.word, length, &row))
            continue;
        cz_findings_add(&absences->all, "%s", state.word);
        if ((absences->all.count - 1) % stride != 0)
            continue;
        const double expected = shadow(audit, state.word, length);
        if (length == 1 ? !seems_marginal(audit, &state)
                        : expected + absences->margin < census->greatest) {
            absences->gaps++;
            cz_gaps_add(gaps, state.word, length);
        } else if (length > 1) {
            absences->beyond++;
        }
    }
}

void cz_audit_find_absent(const cz_audit *audit, const cz_census *census, cz_absent_words *absent)
{
    bool seen[UCHAR_MAX + 1] = {false};
    for (size_t row = 0; row < audit->list->count; row++)
        for (const char *symbol = audit->list->words[row]; *symbol; symbol++)
            seen[(unsigned char)*symbol] = true;
    char symbols[UCHAR_MAX + 1];
    for (int symbol = 1; symbol <= UCHAR_MAX; symbol++)
        if (seen[symbol])
            symbols[absent->symbol_count++] = (char)symbol;

    for (int length = 1; length <= census->longest && length < CZ_AUDIT_LENGTHS; length++) {
        const double possible = cz_audit_possible(absent->symbol_count, length);
        if (possible > fmax(MOST_WORDS, 2 * census->counts[length]))
            break;
        const speller state = {symbols, absent->symbol_count, length, .used = 0};
        search_length(audit, census, state, &absent->lengths[length], &absent->gaps);
        absent->length_count = length;
    }
}
