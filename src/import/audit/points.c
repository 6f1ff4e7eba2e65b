#include "import/audit/points.h"

#include "base/fail.h"

#include <math.h>
#include <stdlib.h>

/* The test looks at the shortest lengths, as far as they have this many rows. */
enum { TESTED_ROWS = 4096, TESTED_LENGTHS = 64 };

/* Two points of one cycle give its log|Lambda| to within this. */
static const double same_tolerance = 1e-4;

/* The share of the sets that must be whole. */
static const double least_share = 0.7;

typedef struct {
    int length;
    bool negative;
    float drift; /* rounded, so that those of one cycle are equal */
    double logarithm;
    size_t row;
} point;

static int by_cycle(const void *left, const void *right)
{
    const point *a = left;
    const point *b = right;
    const double gaps[] = {a->length - b->length, a->negative - b->negative, a->drift - b->drift,
                           a->logarithm - b->logarithm, (double)a->row - (double)b->row};
    int i = 0;
    while (i < 4 && gaps[i] == 0)
        i++;
    return (gaps[i] > 0) - (gaps[i] < 0);
}

/* Sorts the rows with lengths from 2 to `longest`, so that equal ones are together. */
static size_t list_points(const cz_audit *audit, int longest, point *points)
{
    const cz_cycle_list *list = audit->list;
    size_t count = 0;
    for (size_t row = 0; row < list->count; row++)
        if (!audit->left_out[row] && list->lengths[row] > 1 && list->lengths[row] <= longest)
            points[count++] = (point){list->lengths[row],
                                      list->stabilities[row]<0, list->drift_count> 0
                                          ? (float)(round(1e4 * list->drifts[0].values[row]) / 1e4)
                                          : 0,
                                      audit->logarithms[row], row};
    qsort(points, count, sizeof *points, by_cycle);
    return count;
}

static size_t set_size(const point *first, const point *end)
{
    const point *next = first + 1;
    while (next < end && next->length == first->length && next->negative == first->negative &&
           next->drift == first->drift && next->logarithm - next[-1].logarithm < same_tolerance)
        next++;
    return (size_t)(next - first);
}

static int tested_length(const cz_audit *audit)
{
    size_t counts[TESTED_LENGTHS + 1] = {0};
    for (size_t row = 0; row < audit->list->count; row++)
        if (audit->list->lengths[row] > 1 && audit->list->lengths[row] <= TESTED_LENGTHS)
            counts[audit->list->lengths[row]]++;
    int length = 1;
    for (size_t total = 0; length < TESTED_LENGTHS && (total += counts[length + 1]) <= TESTED_ROWS;)
        length++;
    return length;
}

/* Pairs alone prove nothing, since mirror images come in those. */
static bool has_whole_sets(const point *points, size_t count)
{
    double sets = 0;
    double whole = 0;
    bool beyond_pairs = false;
    for (size_t i = 0, size = 0; i < count; i += size) {
        size = set_size(&points[i], points + count);
        const bool fits = size % (size_t)points[i].length == 0;
        sets++;
        whole += fits;
        beyond_pairs |= fits && points[i].length > 2;
    }
    return beyond_pairs && whole >= least_share * sets;
}

cz_status cz_audit_merge_points(cz_audit *audit, cz_error *error)
{
    const cz_cycle_list *list = audit->list;
    if (!list->lengths || list->multiplicities)
        return CZ_OK;
    point *points = calloc(list->count, sizeof *points);
    CZ_NEED(points, error);
    size_t count = list_points(audit, tested_length(audit), points);
    count = has_whole_sets(points, count) ? list_points(audit, INT32_MAX, points) : 0;
    size_t cycles = 0;
    for (size_t i = 0, size = 0; i < count; i += size) {
        size = set_size(&points[i], points + count);
        const size_t kept = (size_t)fmax(round((double)size / points[i].length), 1);
        for (size_t k = 0; k < size; k++)
            audit->left_out[points[i + k].row] =
                k % (size_t)points[i].length != 0 || k / (size_t)points[i].length >= kept;
        cycles += kept;
    }
    if (count > 0)
        CZ_WARN(audit->warnings, CZ_WARNING_SUSPECT_ROWS,
                "the table seems to have a row for each periodic point, since those of length n "
                "come in equal sets of n; %zu such rows are merged into %zu cycles",
                count, cycles);
    free(points);
    return CZ_OK;
}
