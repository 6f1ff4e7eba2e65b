#include "import/audit/outliers.h"

#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* Itineraries are judged from the shortest, up to so many rows and symbols. */
enum { JUDGED_ROWS = 4096, LONGEST = 24, TOP_ROWS = 64, MOST_SLIPS = 8 };

/* In log|Lambda|, a row is an outlier if it misses every prediction by the first number, and by the
 * second times what nine in ten rows of about its length miss by. Set with known answers in view.
 */
static const double least_miss = 0.5;
static const double usual_misses = 6;

static double logarithm_of(const cz_audit *audit, const char *word, size_t length)
{
    size_t row = 0;
    return cz_audit_find_word(audit, word, length, &row) ? audit->logarithms[row] : NAN;
}

static void consider(double *least, double miss)
{
    if (!(fabs(miss) >= fabs(*least)) && !isnan(miss))
        *least = miss;
}

/* The word with symbol i written `times` times. */
static double with_run(const cz_audit *audit, const char *word, size_t length, size_t i,
                       size_t times)
{
    char changed[LONGEST + 2];
    memcpy(changed, word, i);
    memset(changed + i, word[i], times);
    memcpy(changed + i + times, word + i + 1, length - i - 1);
    return length + times > 1 ? logarithm_of(audit, changed, length - 1 + times) : NAN;
}

/* A cycle is shadowed by each pair of shorter ones into which its word splits. It lies between the
 * words that have one of its symbols once less and once more. It is also what one more turn round
 * it adds to a longer cycle. Returns how far the row is from the nearest of these predictions, or
 * NaN if the list has none. */
static double miss_of(const cz_audit *audit, size_t row)
{
    const size_t length = (size_t)audit->list->lengths[row];
    const double own = audit->logarithms[row];
    char turns[5 * LONGEST];
    double least = NAN;
    for (size_t i = 0; i < 5; i++)
        memcpy(turns + i * length, audit->list->words[row], length);
    for (size_t start = 0; start < length; start++)
        for (size_t part = 1; start + part < length; part++)
            consider(&least, own - logarithm_of(audit, turns + start, part) -
                                 logarithm_of(audit, turns + start + part, length - part));
    for (size_t i = 0; i < length; i++) {
        const double shorter = with_run(audit, turns, length, i, 0);
        consider(&least, own - (shorter + with_run(audit, turns, length, i, 2)) / 2);
        /* Nothing lies above the last of a run that is listed, so that one follows from the two
         * below. */
        char cut[LONGEST];
        memcpy(cut, turns + i + 1, length - 1);
        if (length > 2 && turns[i] == turns[i + 1])
            consider(&least, own - 2 * shorter + with_run(audit, cut, length - 1, 0, 0));
    }
    for (size_t i = 0; length <= 3 && i < audit->list->count && i < TOP_ROWS; i++) {
        turns[4 * length] = audit->list->words[i][0];
        for (size_t times = 1; times < 4; times++) {
            const char *once = turns + (4 - times) * length;
            consider(&least, own - logarithm_of(audit, once - length, (times + 1) * length + 1) +
                                 logarithm_of(audit, once, times * length + 1));
        }
    }
    return least;
}

typedef struct {
    size_t count;
    size_t starts[LONGEST + 3]; /* of each length, among the rows */
    size_t rows[JUDGED_ROWS];
    double misses[JUDGED_ROWS];
} verdicts;

static void judge_rows(const cz_audit *audit, verdicts *judged)
{
    const cz_cycle_list *list = audit->list;
    judged->count = judged->starts[0] = 0;
    for (int length = 1; length <= LONGEST + 2; length++) {
        judged->starts[length] = judged->count;
        for (size_t row = 0; length <= LONGEST && row < list->count && judged->count < JUDGED_ROWS;
             row++) {
            if (list->lengths[row] != length || audit->left_out[row])
                continue;
            judged->rows[judged->count] = row;
            judged->misses[judged->count] = miss_of(audit, row);
            judged->count += isnan(judged->misses[judged->count]) ? 0U : 1U;
        }
    }
}

/* The largest is left out, since it may be the outlier. */
static double usual_miss(const verdicts *judged, int length)
{
    double sizes[JUDGED_ROWS];
    const size_t first = judged->starts[length - 1];
    const size_t count = judged->starts[length + 2] - first;
    for (size_t i = 0; i < count; i++)
        sizes[i] = fabs(judged->misses[first + i]);
    return count < 3 ? INFINITY : gsl_stats_select(sizes, 1, count, (count - 2) * 9 / 10);
}

static int find_unshadowed(cz_audit *audit)
{
    verdicts judged;
    cz_findings outliers = {0};
    int shortest = 0;
    judge_rows(audit, &judged);
    for (int length = 1; length <= LONGEST; length++) {
        const double allowed = fmax(least_miss, usual_misses * usual_miss(&judged, length));
        for (size_t i = judged.starts[length]; i < judged.starts[length + 1]; i++) {
            if (fabs(judged.misses[i]) <= allowed)
                continue;
            const size_t row = judged.rows[i];
            cz_findings_add(&outliers, "%s on line %d (%.2g times that)", audit->list->words[row],
                            cz_audit_line(audit, row), exp(judged.misses[i]));
            shortest = shortest ? shortest : length;
            /* For judging where the list was cut, the prediction is the better value. */
            audit->logarithms[row] -= judged.misses[i];
        }
    }
    cz_findings_warn(&outliers, CZ_WARNING_SUSPECT_ROWS,
                     "these multipliers are far from what the other cycles predict",
                     "; they are kept, with wider error bars, so check them", audit->warnings);
    return shortest;
}

/* Where a list is cut by stability, its top rows crowd together. A few that stand far above such a
 * crowd are slips. */
static int find_stragglers(cz_audit *audit)
{
    const cz_cycle_list *list = audit->list;
    size_t top[TOP_ROWS];
    if (list->count < 4 * (size_t)TOP_ROWS)
        return 0;
    gsl_sort_largest_index(top, TOP_ROWS, audit->logarithms, 1, list->count);
    int slips = MOST_SLIPS;
    for (; slips > 0; slips--) {
        const double crowd = audit->logarithms[top[slips]] - audit->logarithms[top[TOP_ROWS - 1]];
        if (crowd > 1e-9 && crowd < 0.3 &&
            audit->logarithms[top[slips - 1]] - audit->logarithms[top[slips]] > fmax(crowd, 0.01) &&
            (double)list->count * crowd < 4 * TOP_ROWS)
            break;
    }
    cz_findings stragglers = {0};
    int shortest = 0;
    for (int i = 0; i < slips; i++) {
        const int length = list->lengths ? list->lengths[top[i]] : 1;
        if (audit->left_out[top[i]])
            continue;
        cz_findings_add(&stragglers, "line %d", cz_audit_line(audit, top[i]));
        shortest = shortest && shortest < length ? shortest : length;
    }
    audit->ceiling = audit->logarithms[top[slips]];
    cz_findings_warn(&stragglers, CZ_WARNING_SUSPECT_ROWS,
                     "these multipliers lie far above the stability at which the table seems cut",
                     "; check them", audit->warnings);
    return shortest;
}

int cz_audit_find_outliers(cz_audit *audit)
{
    audit->ceiling = INFINITY;
    const int unshadowed =
        audit->spelt && !audit->list->multiplicities ? find_unshadowed(audit) : 0;
    const int straggling = find_stragglers(audit);
    return unshadowed ? unshadowed : straggling;
}
