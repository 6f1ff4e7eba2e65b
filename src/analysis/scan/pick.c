#include "analysis/scan/pick.h"

#include "analysis/scan/grid.h"

#include <math.h>

/* An oscillating curve can show a single maximum by chance, but rarely this many in a row. Set
 * with known answers in view. */
enum { SHORTEST_RUN = 3 };

/* For large gamma the maxima can end at an n' that ignores the cutoff, while later curves still
 * converge. The flattest point takes over where its scatter is smaller by this factor. Set with
 * known answers in view. */
enum { STEADIER = 3 };

/* Far past the last good curve the missing cycles dominate both sides of the ratio, which can
 * then be steady at a wrong value. A rival further than this fraction from an earlier choice is
 * that. Set with known answers in view. */
static const double LARGEST_CORRECTION = 0.01;

/* A curve of lower n' can be flat well short of the limit. So a point of it must miss the choice's
 * bar by this factor to count against that. Set with known answers in view. */
enum { LOWER_ORDER_MARGIN = 2 };

enum { NO_PEAK = -1 };

/* The column of the curve's maximum if it rises to that and then falls, and otherwise NO_PEAK.
 * Spoilt points, and changes that rounding could have made, are passed over. */
static int single_peak(const double *curve, int count)
{
    int peak = NO_PEAK;
    for (int column = 0; column < count; column++)
        if (!isnan(curve[column]) && (peak == NO_PEAK || curve[column] > curve[peak]))
            peak = column;
    if (peak == NO_PEAK)
        return NO_PEAK;

    const double noise = CZ_ROUNDING_LIMIT * fabs(curve[peak]);
    for (int step = -1; step <= 1; step += 2) {
        double lowest = curve[peak];
        for (int column = peak; column >= 0 && column < count; column += step) {
            if (curve[column] > lowest + noise)
                return NO_PEAK;
            lowest = fmin(lowest, curve[column]);
        }
        if (lowest >= curve[peak] - noise)
            return NO_PEAK;
    }
    return peak;
}

static const double *curve_of(const cz_scan *scan, cz_quantity quantity, int row)
{
    return scan->values[quantity] + (long)row * scan->z_count;
}

static cz_estimate estimate_at(const cz_scan *scan, cz_quantity quantity, int row, int column,
                               double scatter)
{
    return (cz_estimate){.present = true,
                         .method = CZ_METHOD_SCAN,
                         .value = curve_of(scan, quantity, row)[column],
                         .error = scatter,
                         .n_prime = scan->n_prime[row],
                         .z_prime = scan->z_prime[column]};
}

static bool agrees(const cz_estimate *choice, double rival)
{
    return !choice->present ||
           fabs(rival - choice->value) <= LARGEST_CORRECTION * fabs(choice->value);
}

/* The maximum that ends a run of curves with one maximum each. Its scatter is the step from the
 * maximum before. Of several runs, the one that ends with the least scatter. */
static cz_estimate last_maximum(const cz_scan *scan, cz_quantity quantity)
{
    cz_estimate best = {.error = INFINITY};
    cz_estimate latest = {0};
    int run = 0;
    for (int row = 0; row <= scan->n_count; row++) {
        const double *curve = curve_of(scan, quantity, row);
        const int peak = row < scan->n_count ? single_peak(curve, scan->z_count) : NO_PEAK;
        if (peak != NO_PEAK) {
            latest = estimate_at(scan, quantity, row, peak, fabs(curve[peak] - latest.value));
            run++;
            continue;
        }
        if (run >= SHORTEST_RUN && latest.error < best.error && agrees(&best, latest.value))
            best = latest;
        run = 0;
    }
    return best;
}

/* The point that differs least from its four neighbours, of those that agree with `maximum`. With
 * a `lower` grid, the difference from the same point of that counts too. */
static cz_estimate flattest_point(const cz_scan *scan, const cz_scan *lower, cz_quantity quantity,
                                  const cz_estimate *maximum)
{
    cz_estimate estimate = {.error = INFINITY};
    double least = INFINITY;
    const int width = scan->z_count;
    const int shared = lower && lower->z_count < width ? lower->z_count : width;
    for (int row = 1; row + 1 < scan->n_count; row++) {
        for (int column = 1; column + 1 < shared; column++) {
            const double *point = curve_of(scan, quantity, row) + column;
            const double scatter =
                fabs(point[-1] - *point) + fabs(point[1] - *point) + fabs(point[-width] - *point) +
                fabs(point[width] - *point) +
                (lower ? fabs(curve_of(lower, quantity, row)[column] - *point) : 0);
            if (scatter / fabs(*point) < least && agrees(maximum, *point)) {
                least = scatter / fabs(*point);
                estimate = estimate_at(scan, quantity, row, column, scatter);
            }
        }
    }
    return estimate;
}

/* Until some cycle jumps, every value of D is 0, which says nothing of its size. */
static cz_estimate first_zero(const cz_scan *scan, cz_quantity quantity)
{
    for (int i = 0; i < scan->n_count * scan->z_count; i++)
        if (scan->values[quantity][i] == 0)
            return estimate_at(scan, quantity, i / scan->z_count, i % scan->z_count, INFINITY);
    return (cz_estimate){0};
}

cz_estimate cz_pick(const cz_scan *scan, cz_quantity quantity)
{
    cz_estimate maximum = last_maximum(scan, quantity);
    const cz_estimate flattest = flattest_point(scan, NULL, quantity, &maximum);
    if (STEADIER * flattest.error < maximum.error)
        return flattest;
    if (flattest.present)
        maximum.error += fabs(flattest.value - maximum.value);
    return maximum.present ? maximum : first_zero(scan, quantity);
}

void cz_pick_challenge(const cz_scan *scan, const cz_scan *lower, cz_quantity quantity,
                       cz_estimate *choice)
{
    const cz_estimate rival = flattest_point(scan, lower, quantity, &(cz_estimate){0});
    const double gap = fabs(rival.value - choice->value);
    const double margin = rival.n_prime < choice->n_prime ? LOWER_ORDER_MARGIN : 1;
    if (!rival.present || agrees(choice, rival.value) ||
        gap <= margin * (rival.error + choice->error))
        return;
    *choice = rival;
    choice->error += gap / 2;
}

bool cz_pick_has_maxima(const cz_scan *scan, cz_quantity quantity)
{
    return last_maximum(scan, quantity).present;
}
