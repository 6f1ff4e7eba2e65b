/* An average Q is a finite sum over the mean return time, which has a simple pole at gamma = 1. So
 * with x the parameter's offset from there, x / Q is nearly linear, and tends to 1 / slope. */
#include "job/transition.h"

#include "base/gsl_guard.h"
#include "base/root.h"
#include "job/vary.h"
#include "record/quantities.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { FEWEST_POINTS = 3, MOST_POINTS = 6 };

/* In the distance 1 - 1 / gamma: how near the nearest point must be, and all the others. Set
 * with known answers in view. */
static const double nearest_distance = 0.21;
static const double farthest_distance = 0.51;
static const double largest_relative_error = 0.2;

typedef struct {
    double value; /* of the parameter */
    double distance;
    const cz_estimate *estimates;
} point;

static double distance_of(double gamma)
{
    return gamma > 0 ? 1 - 1 / gamma : 1;
}

/* A value that gives no map counts as far from the transition. */
static double distance_at(double value, void *record)
{
    cz_map *map = NULL;

    if (cz_sweep_map_alloc(record, value, &map, NULL) != CZ_OK)
        return 1;
    const double distance = distance_of(cz_map_system(map)->gamma);
    cz_map_free(map);
    return distance;
}

static int by_distance(const void *a, const void *b)
{
    const double difference = ((const point *)a)->distance - ((const point *)b)->distance;
    return (difference > 0) - (difference < 0);
}

/* Leaves *position NaN if gamma does not pass through 1 just beyond the nearest point. */
static cz_status locate(cz_record *record, const point *points, double *position)
{
    const double start = points[0].value;
    const double step =
        (start - points[1].value) * points[0].distance / (points[1].distance - points[0].distance);
    double beyond = NAN;
    for (int tenths = 10; tenths <= 40 && isfinite(step) && isnan(beyond); tenths++)
        if (distance_at(start + step * tenths / 10, record) <= 0)
            beyond = start + step * tenths / 10;
    if (isnan(beyond) || !(distance_at(start, record) > 0))
        return CZ_OK;

    double width = 2 * DBL_EPSILON * fabs(start);
    const double root = cz_root_find((gsl_function){distance_at, record}, fmin(start, beyond),
                                     fmax(start, beyond), &width);
    if (fabs(distance_at(root, record)) < 1e-6 * points[0].distance)
        *position = root;
    return CZ_OK;
}

/* The polynomial for x / Q through the points, at x = 0. The points' errors are not independent,
 * so *noise adds them up as if each had the worst sign. */
static double extrapolate(const point *points, int count, double position, cz_quantity quantity,
                          double *noise)
{
    double sum = 0;
    *noise = 0;
    for (int i = 0; i < count; i++) {
        const cz_estimate *estimate = &points[i].estimates[quantity];
        double term = (points[i].value - position) / estimate->value;
        for (int j = 0; j < count; j++)
            if (j != i)
                term *= (points[j].value - position) / (points[j].value - points[i].value);
        sum += term;
        *noise += fabs(term * estimate->error / estimate->value);
    }
    return sum;
}

/* Adds the points one by one, and keeps in *best the slope with the smallest error. The last
 * change of the limit may be small by chance, so the error also has what the one before predicts.
 */
static void try_points(const point *points, int count, double position, cz_quantity quantity,
                       cz_slope *best)
{
    double limit = 0;
    double change = 0;
    for (int used = 1; used <= count; used++) {
        double noise = 0;
        const double next = extrapolate(points, used, position, quantity, &noise);
        const double predicted = change * points[used - 1].distance;
        change = fabs(next - limit);
        limit = next;
        const double relative = (noise + 2 * change + predicted) / fabs(limit);
        const double bar = relative / (1 - relative) / fabs(limit);
        if (used >= FEWEST_POINTS && relative < largest_relative_error &&
            (!best->present || bar < best->error))
            *best = (cz_slope){.present = true, .value = 1 / limit, .error = bar, .points = used};
    }
}

/* Points that are close together magnify their errors, so wider spacings are tried too. */
static cz_slope fit_slope(const point *points, int count, double position, cz_quantity quantity)
{
    cz_slope best = {0};
    for (int stride = 1; stride < count; stride *= 2) {
        point chosen[MOST_POINTS];
        int used = 0;
        for (int i = 0; i < count && used < MOST_POINTS; i += stride) {
            const bool same_side = (points[i].value < position) == (points[0].value < position);
            if (same_side && points[i].estimates[quantity].present)
                chosen[used++] = points[i];
        }
        try_points(chosen, used, position, quantity, &best);
    }
    return best;
}

void cz_transition_fit(cz_record *record)
{
    cz_sweep *sweep = &record->sweep;
    point points[CZ_MAX_SWEEP_VALUES];
    int count = 0;
    for (int i = 0; i < sweep->by_value.count; i++) {
        const double distance = distance_of(sweep->points[i].gamma);
        if (distance > 0 && distance < farthest_distance)
            points[count++] =
                (point){sweep->by_value.positions[i], distance, sweep->by_value.estimates[i]};
    }
    qsort(points, (size_t)count, sizeof *points, by_distance);
    double position = NAN;
    if (count >= FEWEST_POINTS && points[0].distance < nearest_distance)
        (void)CZ_GUARDED(locate(record, points, &position));
    cz_transition *transition = &sweep->transition;
    *transition = (cz_transition){.position = position};
    for (cz_quantity quantity = 0; !isnan(position) && quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (cz_quantities[quantity].formula == CZ_FROM_LAW)
            continue;
        transition->slopes[quantity] = fit_slope(points, count, position, quantity);
        transition->present |= transition->slopes[quantity].present;
    }
}
