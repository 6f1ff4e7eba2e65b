/* Repeats in a list without itineraries: r times a cycle's length, period and drift, and the r-th
 * power of its stability. */
#include "import/audit/powers.h"

#include "base/array.h"
#include "base/fail.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_TURNS = 32, MOST_POWERS = 1 << 18, MOST_COMPARED = 64 };

/* Rows within this many tolerances of a power show how likely a match is by chance. */
static const double near_miss = 100;

typedef struct {
    double logarithm;
    size_t root;
    int turns;
} power;

typedef struct {
    cz_audit *audit;
    double tolerance; /* relative */
    power *powers;
    size_t count;
    size_t capacity;
} power_search;

/* The most significant digits among the first values. Whole numbers are taken to be exact. */
static int digits_of(const double *values, size_t count)
{
    enum { SAMPLE = 64, FEWEST = 5, ALL = 13 };
    int digits = FEWEST;
    bool whole = true;
    for (size_t row = 0; values && row < count && row < SAMPLE; row++) {
        whole = whole && values[row] == floor(values[row]);
        for (char text[32]; digits < ALL; digits++) {
            snprintf(text, sizeof text, "%.*g", digits, values[row]);
            if (strtod(text, NULL) == values[row])
                break;
        }
    }
    return whole ? ALL : digits;
}

static double duration(const cz_cycle_list *list, size_t row)
{
    return list->lengths ? list->lengths[row] : list->periods[row];
}

static double relative_miss(const double *values, size_t row, size_t root, int turns, size_t added)
{
    return fabs(values[row] - turns * values[root] - values[added]) / fmax(1, fabs(values[row]));
}

/* How far a row is from `turns` times one cycle and then another, in tolerances. */
static double miss(const power_search *search, size_t row, size_t root, int turns, size_t added)
{
    const cz_cycle_list *list = search->audit->list;
    if (list->lengths &&
        duration(list, row) != turns * duration(list, root) + duration(list, added))
        return INFINITY;
    double worst = relative_miss(search->audit->logarithms, row, root, turns, added);
    if (list->periods)
        worst = fmax(worst, relative_miss(list->periods, row, root, turns, added));
    for (int i = 0; i < list->drift_count; i++)
        worst = fmax(worst, relative_miss(list->drifts[i].values, row, root, turns, added));
    return worst / search->tolerance;
}

/* The shortest row whose growth rate is not `rate`, or the list's count. */
static size_t shortest_unlike(const power_search *search, double rate)
{
    const cz_audit *audit = search->audit;
    const cz_cycle_list *list = audit->list;
    size_t best = list->count;
    for (size_t row = 0; row < list->count; row++)
        if (!audit->left_out[row] &&
            (best == list->count || duration(list, row) < duration(list, best)) &&
            fabs(audit->logarithms[row] / duration(list, row) - rate) > search->tolerance * rate)
            best = row;
    return best;
}

/* Where slopes are piecewise constant, primes too have the numbers of repeats: 0011 those of 0101.
 * Then all cycles grow at one rate, or the two shortest that do not have an exact product. */
static bool is_linear(const power_search *search)
{
    const cz_audit *audit = search->audit;
    const cz_cycle_list *list = audit->list;
    const size_t one = shortest_unlike(search, 0);
    if (one == list->count)
        return true;
    const size_t other = shortest_unlike(search, audit->logarithms[one] / duration(list, one));
    if (other == list->count)
        return true;
    for (size_t row = 0; row < list->count; row++)
        if (!audit->left_out[row] && miss(search, row, one, 1, other) <= 1)
            return true;
    return false;
}

static int compare_powers(const void *one, const void *other)
{
    const power *a = one;
    const power *b = other;
    return (a->logarithm > b->logarithm) - (a->logarithm < b->logarithm);
}

static cz_status list_powers(power_search *search, cz_error *error)
{
    const cz_audit *audit = search->audit;
    const cz_cycle_list *list = audit->list;
    double greatest = 0;
    double longest = 0;
    for (size_t row = 0; row < list->count; row++) {
        greatest = fmax(greatest, audit->logarithms[row]);
        longest = fmax(longest, duration(list, row));
    }
    for (size_t row = 0; row < list->count && search->count < MOST_POWERS; row++) {
        if (audit->left_out[row])
            continue;
        const double room = fmin(greatest / audit->logarithms[row], longest / duration(list, row));
        for (int turns = 2; turns <= fmin(MOST_TURNS, room * (1 + 2 * search->tolerance));
             turns++) {
            CZ_NEED(CZ_RESERVE(search->powers, search->capacity, search->count + 1), error);
            search->powers[search->count++] = (power){turns * audit->logarithms[row], row, turns};
        }
    }
    if (search->count > 0)
        qsort(search->powers, search->count, sizeof(power), compare_powers);
    return CZ_OK;
}

/* The miss of the power that is nearest to a row, and in *root whose it is. */
static double nearest_power(const power_search *search, size_t row, size_t *root)
{
    const double logarithm = search->audit->logarithms[row];
    const double reach = near_miss * search->tolerance * fmax(1, logarithm);
    size_t above = 0;
    for (size_t high = search->count; above < high;) {
        const size_t middle = (above + high) / 2;
        if (search->powers[middle].logarithm < logarithm)
            above = middle + 1;
        else
            high = middle;
    }
    double least = INFINITY;
    for (int side = 0; side < 2; side++) {
        for (size_t step = 0; step < MOST_COMPARED; step++) {
            const size_t index = side ? above + step : above - 1 - step;
            if (index >= search->count || fabs(search->powers[index].logarithm - logarithm) > reach)
                break;
            const power *near = &search->powers[index];
            const double distance = miss(search, row, near->root, near->turns - 1, near->root);
            if (distance < least) {
                least = distance;
                *root = near->root;
            }
        }
    }
    return least;
}

static void match_rows(const power_search *search)
{
    cz_audit *audit = search->audit;
    cz_findings matches = {0};
    size_t near_misses = 0;
    size_t root = 0;
    /* So many near misses leave no match worth a mention. */
    for (size_t row = 0; row < audit->list->count && near_misses < MOST_POWERS / 16; row++) {
        const double distance = audit->left_out[row] ? INFINITY : nearest_power(search, row, &root);
        if (distance <= 1)
            cz_findings_add(&matches, "line %d (of line %d)", cz_audit_line(audit, row),
                            cz_audit_line(audit, root));
        else
            near_misses += distance <= near_miss;
    }
    if (near_misses > 0 && 10 * matches.count > near_misses)
        cz_findings_warn(
            &matches, CZ_WARNING_SUSPECT_ROWS, "these rows may be repeats of shorter cycles",
            "; they are kept, since the table has too few digits to tell", audit->warnings);
    if (near_misses > 0 || matches.count == 0)
        return;
    for (size_t row = 0; row < audit->list->count; row++)
        audit->left_out[row] = audit->left_out[row] || nearest_power(search, row, &root) <= 1;
    cz_findings_warn(&matches, CZ_WARNING_SUSPECT_ROWS,
                     "repeats of shorter cycles, to judge by their numbers, are left out", "",
                     audit->warnings);
}

cz_status cz_audit_find_powers(cz_audit *audit, cz_error *error)
{
    const cz_cycle_list *list = audit->list;
    const double digits =
        fmin(digits_of(list->stabilities, list->count), digits_of(list->periods, list->count));
    power_search search = {.audit = audit, .tolerance = pow(10, 1 - digits)};
    if (is_linear(&search))
        return CZ_OK;
    const cz_status status = list_powers(&search, error);
    if (status == CZ_OK)
        match_rows(&search);
    free(search.powers);
    return status;
}
