#include "map/survey/fates.h"

#include "map/survey/survey.h"

enum { SETTLING_STEPS = 40000, LONGEST_STABLE = 4096, NEWTON_STEPS = 100 };

/* As shares of the cell: how near an orbit must return to be tried as a cycle, in turn, and to be
 * one. In a narrow window it comes near after a part of its period too. */
static const double near_returns[] = {1e-13, 1e-9, 1e-6};
static const double true_return = 1e-11;

/* Under this exponent, the cycles below any useful cutoff are too long to search for. */
static const double least_exponent = 2e-3;

/* An orbit, with what has added up along it. */
typedef struct {
    long double x;
    const cz_branch *branch; /* NULL once it has escaped */
    long double log_slope;
    double sign;
    double flatness; /* the sum of 1 / |f'|, by which rounding in x spoils the logarithm */
    double jumps;
    double observed;
} orbit;

static orbit start_at(const cz_map *map, long double x)
{
    return (orbit){.x = x, .branch = cz_map_branch_at(map, (double)x), .sign = 1};
}

static void step(const cz_map *map, orbit *point)
{
    const cz_branch *branch = point->branch;
    const cz_long_jet image = map->evaluate_long(map, branch->piece, point->x);
    point->log_slope += logl(fabsl(image.slope));
    point->sign *= image.slope < 0 ? -1 : 1;
    point->flatness += (double)(1 / fabsl(image.slope));
    point->jumps += branch->jump;
    point->observed += map->observe ? cz_branch_observe(map, branch, (double)point->x) : 0;
    point->x =
        fminl(fmaxl(image.value - branch->jump * (long double)cz_map_width(map), branch->image[0]),
              branch->image[1]);
    point->branch = cz_map_branch_at(map, (double)point->x);
}

/* The steps, up to `most`, that the orbit takes to come back this near to its start; 0 if it does
 * not. */
static int go_round(const cz_map *map, orbit *point, double nearness, int most)
{
    const long double start = point->x;
    for (int steps = 1; steps <= most && point->branch; steps++) {
        step(map, point);
        if (fabsl(point->x - start) <= nearness * cz_map_width(map))
            return steps;
    }
    return 0;
}

/* Newton's method finishes what a barely stable cycle would take too long over. */
static cz_stable_cycle find_cycle(const cz_map *map, long double x, double nearness)
{
    orbit point = start_at(map, x);
    const int guess = go_round(map, &point, nearness, LONGEST_STABLE);
    long double before = INFINITY;
    long double change = 0;
    for (int i = 0; guess > 0 && i < NEWTON_STEPS; i++) {
        point = start_at(map, x);
        go_round(map, &point, -1, guess);
        change = fabsl(point.log_slope - before);
        before = point.log_slope;
        const long double move = (point.x - x) / (1 - point.sign * expl(point.log_slope));
        if (!(fabsl(move) < 0.1 * cz_map_width(map)) || change < DBL_EPSILON)
            break;
        x += move;
    }
    point = start_at(map, x);
    const int period = go_round(map, &point, true_return, guess);
    if (period == 0 || !(point.log_slope < true_return))
        return (cz_stable_cycle){0};
    /* Near a tangent bifurcation, rounding moves the cycle far. */
    const double softness =
        1 / fmax(fabs(1 - point.sign * (double)expl(point.log_slope)), sqrt(DBL_EPSILON));
    const double blur = cz_map_rounding(map) / cz_map_width(map) * (period + 16 * point.flatness) *
                        fmax(softness, 1);
    return (cz_stable_cycle){
        .period = period,
        .x = (double)x,
        .stability = point.sign * (double)expl(point.log_slope),
        .lyapunov = (double)point.log_slope / period,
        .lyapunov_error = blur < 1 ? (blur + 4 * (double)change +
                                      (fabsl(point.log_slope) < true_return ? true_return : 0)) /
                                         period
                                   : INFINITY,
        .drift = point.jumps / period,
        .observable = point.observed / period};
}

/* Returns the exponent over the second half of the steps, or NaN if the orbit escapes. */
static double settle(const cz_map *map, const cz_branch *branch, double *x)
{
    double sum = 0;
    for (int i = 0; i < SETTLING_STEPS && branch; i++) {
        const cz_jet image = cz_branch_step(map, branch, *x);
        sum += 2 * i >= SETTLING_STEPS ? log(fabs(image.slope)) : 0;
        *x = fmin(fmax(image.value, branch->image[0]), branch->image[1]);
        branch = cz_map_branch_at(map, *x);
    }
    return branch ? 2 * sum / SETTLING_STEPS : NAN;
}

/* Whether a cycle of stability 1 or -1 draws in the orbits on one side at least. */
static bool attracts(const cz_map *map, const cz_stable_cycle *cycle)
{
    bool draws = false;
    for (int side = -1; side <= 1; side += 2) {
        const double offset = side * 1e-4 * cz_map_width(map);
        orbit point = start_at(map, cycle->x + offset);
        go_round(map, &point, -1, 2 * cycle->period);
        draws |= point.branch && fabsl(point.x - cycle->x) < fabs(offset) * (1 - 1e-10);
    }
    return draws;
}

static bool alike(double a, double b)
{
    return a == b || fabs(a - b) <= 1e-9 * (1 + fabs(a));
}

void cz_fates_add(const cz_map *map, const cz_branch *branch, double x, bool critical,
                  cz_fates *fates)
{
    const double exponent = settle(map, branch, &x);
    cz_stable_cycle found = {0};
    for (size_t i = 0; exponent < least_exponent && found.period == 0 &&
                       i < sizeof near_returns / sizeof *near_returns;
         i++)
        found = find_cycle(map, x, near_returns[i]);
    cz_stable_cycle *first = &fates->stable;
    fates->count++;
    if (found.period > 0 && fabs(found.lyapunov) < true_return && !attracts(map, &found)) {
        fates->marginal_steps = found.period * (found.stability < 0 ? 2 : 1);
        return;
    }
    if (found.period == 0) {
        fates->mixed |= critical && !isnan(exponent);
        fates->barely_chaotic |= critical && exponent < least_exponent;
        return;
    }
    if (first->period == 0)
        *first = found;
    fates->mixed |=
        found.period != first->period || fabs(found.lyapunov - first->lyapunov) >
                                             1e-9 + found.lyapunov_error + first->lyapunov_error;
    first->drift = alike(found.drift, first->drift) ? first->drift : NAN;
    first->observable = alike(found.observable, first->observable) ? first->observable : NAN;
}
