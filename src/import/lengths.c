#include "import/lengths.h"

#include "base/fail.h"
#include "import/audit/absent.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

/* Fewer lengths could match by chance, and more rows would take long. */
enum { FEWEST_LENGTHS = 4, MOST_ROWS = 5000, MOST_SYMBOLS = 8 };

/* A whole period is a length if the shortest is no longer than this. */
static const double longest_first_length = 12;

static bool periods_are_lengths(const cz_cycle_list *list)
{
    double shortest = INFINITY;
    for (size_t row = 0; row < list->count; row++) {
        if (!(list->periods[row] >= 1 && list->periods[row] <= 1e9) ||
            list->periods[row] != floor(list->periods[row]))
            return false;
        shortest = fmin(shortest, list->periods[row]);
    }
    return shortest <= longest_first_length;
}

/* How far a row is from being shadowed by two others. */
static double distance(const cz_cycle_list *list, size_t row, size_t one, size_t other)
{
    const double *stabilities = list->stabilities;
    return fabs(list->periods[row] - list->periods[one] - list->periods[other]) /
               list->periods[one] +
           fabs(log(fabs(stabilities[row] / stabilities[one] / stabilities[other])) /
                log(fabs(stabilities[one])));
}

/* Takes the cycles with the shortest periods for the symbols. Each later one is a symbol longer
 * than the cycle that, with a symbol, shadows it best. Returns whether every length then has just
 * the number of primes that so many symbols allow. */
static bool spell_with(const cz_cycle_list *list, const size_t *order, int symbols, int *lengths)
{
    double counts[CZ_MAX_LENGTH + 1] = {0};
    int last = 0;
    for (size_t total = 0; total < list->count; total += (size_t)counts[last]) {
        last++;
        counts[last] = cz_audit_possible(symbols, last);
    }
    for (size_t i = 0; i < list->count && last >= FEWEST_LENGTHS; i++) {
        double least = INFINITY;
        lengths[order[i]] = 1;
        for (size_t earlier = 0; i >= (size_t)symbols && earlier < i; earlier++) {
            for (int symbol = 0; symbol < symbols; symbol++) {
                const double own = distance(list, order[i], order[symbol], order[earlier]);
                lengths[order[i]] = own < least ? lengths[order[earlier]] + 1 : lengths[order[i]];
                least = fmin(least, own);
            }
        }
        if (lengths[order[i]] > last || --counts[lengths[order[i]]] < 0)
            return false;
    }
    while (last > 0 && counts[last] == 0)
        last--;
    return last == 0;
}

cz_status cz_lengths_infer(cz_cycle_list *list, cz_error *error)
{
    bool found = periods_are_lengths(list);
    if (!found &&
        (list->count > MOST_ROWS || list->count == 0 || list->multiplicities || !list->stabilities))
        return CZ_OK;
    int *lengths = calloc(list->count + 1, sizeof *lengths);
    CZ_NEED(lengths, error);
    for (size_t row = 0; found && row < list->count; row++)
        lengths[row] = (int)list->periods[row];
    size_t order[MOST_ROWS];
    if (!found)
        gsl_sort_index(order, list->periods, 1, list->count);
    for (int symbols = 2; !found && symbols <= MOST_SYMBOLS; symbols++)
        found = spell_with(list, order, symbols, lengths);
    if (found)
        list->lengths = lengths;
    else
        free(lengths);
    return CZ_OK;
}
