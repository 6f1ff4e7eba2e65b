#include "search/orbit.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 40, ACCELERATED_SWEEPS = 20, MAX_SWEEPS = 100000 };

/* In units of the resolution. */
static const double newton_tolerance = 5;

double cz_orbit_resolution(const cz_map *map)
{
    const double *cell = map->system.cell;
    return 2e-15 * fmax(cell[1] - cell[0], fmax(-cell[0], cell[1]));
}

static double clamp(double x, double low, double high)
{
    return x < low ? low : x > high ? high : x;
}

/* One step of multiple shooting: f(x_k) = x_(k-1) all round the cycle, linearised and solved
 * backward in time, the direction that is stable. Returns the largest move. */
static double newton_step(const cz_map *map, cz_orbit_point *points, int length, double *stability)
{
    double offset = 0;
    *stability = 1;
    points[0].x = points[length].x;
    for (int k = 1; k <= length; k++) {
        const cz_jet image = cz_branch_step(map, points[k].branch, points[k].x);
        points[k].slope = image.slope;
        points[k].correction = points[k - 1].x - image.value;
        offset = (offset + points[k].correction) / image.slope;
        *stability *= image.slope;
    }
    double move = offset / (1 - 1 / *stability);
    double largest = 0;
    for (int k = 1; k <= length; k++) {
        move = (move + points[k].correction) / points[k].slope;
        points[k].x = clamp(points[k].x + move, points[k].low, points[k].high);
        if (!(fabs(move) <= largest))
            largest = fabs(move);
    }
    return largest;
}

static void start_in_the_middle(cz_orbit_point *points, int length)
{
    for (int k = length; k > 0; k--)
        points[k].x = 0.5 * (points[k].low + points[k].high);
    points[0].x = points[length].x;
}

/* The first few intervals are wide, so those points start as preimages of the last. */
static bool solve_by_newton(const cz_map *map, cz_orbit_point *points, int length,
                            double *stability)
{
    const double tolerance = newton_tolerance * cz_orbit_resolution(map);
    start_in_the_middle(points, length);
    for (int k = 1; k < length && k <= 4; k++)
        points[k].x = cz_branch_preimage(map, points[k].branch, points[k - 1].x, points[k].x).value;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        if (newton_step(map, points, length, stability) <= tolerance)
            return true;
    }
    return false;
}

/* Pulls point 0 back round the cycle. A point outside the next branch's image is moved into it.
 * Returns the furthest that any was moved, as soon as that exceeds `enough`. */
static double sweep(const cz_map *map, cz_orbit_point *points, int length, double enough,
                    double *stability)
{
    double outside = 0;
    *stability = 1;
    for (int k = 1; k <= length && outside <= enough; k++) {
        const cz_branch *branch = points[k].branch;
        const double y = clamp(points[k - 1].x, branch->image[0], branch->image[1]);
        if (fabs(y - points[k - 1].x) > outside)
            outside = fabs(y - points[k - 1].x);
        const cz_jet source = cz_branch_preimage(map, branch, y, points[k].x);
        points[k].x = source.value;
        *stability *= source.slope;
    }
    return outside;
}

/* An orbit through the end of a branch is a cycle if the side that belongs to the branch comes back
 * to itself. With a negative stability it comes back as the other side, which has another word. */
static bool turns_at_an_end(const cz_orbit_point *points, int length, double stability,
                            double resolution)
{
    for (int k = 1; stability < 0 && k <= length; k++) {
        const double *ends = points[k].branch->domain;
        if (points[k].x - ends[0] <= resolution || ends[1] - points[k].x <= resolution)
            return true;
    }
    return false;
}

/* A sweep is a contraction, so it has one fixed point. That is a cycle if no point had to be moved.
 */
static cz_orbit_outcome solve_by_sweeps(const cz_map *map, cz_orbit_point *points, int length,
                                        double *stability)
{
    const double resolution = cz_orbit_resolution(map);
    const cz_orbit_point *last = &points[length];
    /* No start in the last interval is further than this from the cycle, if there is one. */
    const double enough = (last->high - last->low + resolution) * map->setback;
    double previous = INFINITY;
    start_in_the_middle(points, length);
    for (int count = 0; count < MAX_SWEEPS; count++) {
        const double outside = sweep(map, points, length, enough, stability);
        if (outside > enough)
            return CZ_ORBIT_PRUNED;
        const double move = last->x - points[0].x;
        /* Steps beside a marginal point off 0 each add a rounding, which nothing has yet
         * contracted. */
        const bool noise = count > 0 && fabs(move) >= previous && fabs(move) <= length * resolution;
        previous = fabs(move);
        if (fabs(move) <= 0.25 * resolution || noise) {
            const bool turned = map->system.structure.pruned &&
                                turns_at_an_end(points, length, *stability, resolution);
            return outside > resolution || turned ? CZ_ORBIT_PRUNED : CZ_ORBIT_FOUND;
        }
        const double gain =
            outside == 0 && count < ACCELERATED_SWEEPS ? 1 / (1 - 1 / *stability) : 1;
        points[0].x = clamp(points[0].x + gain * move, last->low, last->high);
    }
    return CZ_ORBIT_UNSOLVED;
}

cz_orbit_outcome cz_orbit_solve(const cz_map *map, cz_orbit_point *points, int length,
                                double *stability)
{
    if (!map->system.structure.pruned && solve_by_newton(map, points, length, stability))
        return CZ_ORBIT_FOUND;
    return solve_by_sweeps(map, points, length, stability);
}

double cz_orbit_polish(const cz_map *map, cz_orbit_point *points, int length)
{
    double stability = 0;
    newton_step(map, points, length, &stability);
    newton_step(map, points, length, &stability);
    return stability;
}
