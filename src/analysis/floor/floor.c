#include "analysis/floor/floor.h"

#include "record/results.h"

#include <cyclezeta/import.h>
#include <cyclezeta/run.h>
#include <float.h>
#include <stdio.h>
#include <string.h>

/* All of these were set with known answers in view: the maps of bench/coverage from seed 101, and
 * 606 runs chosen to be hard. docs/error-bars.md gives the coverage on other seeds. */

/* Cycles place a feature to within this many times the weight of one at the cutoff. */
static const double feature_cycles = 3;
/* A centred sum grows with the steps as they do at first, and then as this times their root. */
static const double steady_steps = 4;
/* An effect that is worked out from the map, and so is no bound, is multiplied by this. */
static const double safety = 2;
/* A quantity is unresolved if its floor is this many times its size, or if runs that the cycles
 * miss take this share of the time. */
static const double widest_floor = 2;
static const double most_lost_time = 0.4;
/* As shares of a variable's size: what rounding may leave in its mean, and how well that must be
 * known to be taken for an exact value. */
static const double mean_rounding = 1e-11;
static const double decisive_margin = 1e-3;

cz_floor cz_floor_of(const cz_map *map, const cz_system *system, double gamma)
{
    return (cz_floor){.system = system,
                      .map = map,
                      .intermittent = gamma > 0,
                      .outline = cz_outline_of(map, system),
                      .total_time = map ? cz_total_time(map) : NAN};
}

/* What is known of the variable behind a quantity. Here and below, times are in steps. */
typedef struct {
    cz_variable variable;
    double range;
    double mean;
    double variance; /* NaN if it is not estimated */
} profile;

static profile profile_of(const cz_floor *floor, const cz_estimate *estimates, cz_quantity quantity,
                          double step)
{
    const cz_variable variable = cz_quantities[quantity].variable;
    const double *extremes = floor->outline.extremes[variable];
    profile found = {variable, extremes[1] - extremes[0], 0, NAN};
    found.range *= variable == CZ_STRETCHING ? 1 : step;
    for (cz_quantity other = 0; other < CZ_QUANTITY_COUNT; other++) {
        const cz_quantity_row *row = &cz_quantities[other];
        if (row->variable == variable && estimates[other].present && row->formula == CZ_MEAN)
            found.mean = step * estimates[other].value / row->factor;
        if (row->variable == variable && estimates[other].present && row->formula == CZ_VARIANCE)
            found.variance = step * fabs(estimates[other].value) / row->factor;
    }
    return found;
}

/* The cycles that are missing. */
typedef struct {
    double rate;   /* at which an orbit meets them */
    double steps;  /* for which it then follows one */
    double memory; /* the time for which an orbit remembers its start */
    double lyapunov;
    cz_cause cause;
} missing;

/* A defect in 1 / zeta moves its zero by that over the sum of t n, and the next zero is about one
 * over the memory away. The laminar runs of an intermittent map are judged apart from this. */
static missing find_missing(const cz_floor *floor, const cz_evidence *evidence,
                            const cz_hidden *hidden)
{
    const double *values = evidence->values;
    const cz_truncation limit = evidence->limit;
    const double step = values[CZ_STEP_TIME];
    const double time = fabs(values[CZ_TIME]) / step;
    const double lyapunov = fmax(values[CZ_LYAPUNOV] * step, floor->intermittent ? 1 : 1e-3);
    const double entropy = fmax(lyapunov - fmax(values[CZ_ESCAPE_RATE] * step, 0), 0);
    missing found = {
        .rate = evidence->defect / time,
        .steps = cz_is_by_length(limit) ? limit.length : log(limit.cutoff) / lyapunov,
        .memory = (floor->intermittent ? 1 : fabs(values[CZ_TIME_SQUARE]) / (step * step)) / time,
        .lyapunov = lyapunov};
    const double last = exp(-entropy * found.steps);
    if (hidden->open_ended)
        found.rate =
            fmax(found.rate, (cz_is_by_length(limit) ? fmax(last, hidden->weight)
                                                     : feature_cycles * last * fmin(lyapunov, 1)) /
                                 fmax(time, 1));
    if (found.memory > 3 * fmax(found.steps, 10) ||
        (time < 0.3 && found.rate * found.memory > 1 && floor->outline.narrowest < 0.03))
        found.cause = CZ_SLOW_MIXING;
    else if (floor->outline.narrowest < fmin(30 * found.rate, 0.03))
        found.cause = CZ_NARROW;
    return found;
}

/* Each meeting adds a centred sum: what one step can add, what the steps along the cycle do, and
 * what being put elsewhere does for as long as the memory lasts. */
static double effect_of_missing(const missing *cycles, const profile *of, cz_formula formula)
{
    const double spread = isnan(of->variance) ? of->range / 4 : sqrt(of->variance);
    const double sum =
        of->range +
        fmin(spread, of->range) * fmin(cycles->steps, steady_steps * sqrt(cycles->steps)) +
        fmin(cycles->memory * of->range / 4, sqrt(of->variance * cycles->memory));
    switch (formula) {
    case CZ_MEAN:
        return cycles->rate * sum;
    case CZ_VARIANCE:
        return cycles->rate * (sum * sum + fmax(cycles->steps, cycles->memory) * of->variance) / 2;
    case CZ_ZERO_IN_RATE:
        return cycles->rate;
    case CZ_ZERO_IN_POWER:
        return cycles->rate / cycles->lyapunov;
    case CZ_FROM_LAW:
        break;
    }
    return INFINITY;
}

static double effect_of_runs(const cz_lost_runs *runs, const profile *of, cz_formula formula)
{
    const double gap = fabs(runs->resting[of->variable] - of->mean);
    if (formula == CZ_VARIANCE)
        return runs->square * gap * gap + runs->time * of->variance;
    return formula == CZ_MEAN ? runs->time * gap : runs->time;
}

/* The time in the runs dilutes what is known. The step that starts one may add what no cycle has
 * shown, as when the only branch that jumps leads there. */
static double effect_of_hidden(const cz_hidden *hidden, const profile *of, cz_formula formula)
{
    const double entries = hidden->rate * of->range;
    if (formula == CZ_VARIANCE)
        return fmax(hidden->time * of->variance + hidden->square, entries * of->range);
    return fmax(hidden->time * (of->variable == CZ_OBSERVED ? of->range : fabs(of->mean)), entries);
}

typedef struct {
    double size;
    cz_cause cause;
} effect;

static void consider(effect *largest, double size, cz_cause cause)
{
    if (size > largest->size)
        *largest = (effect){size, cause};
}

/* In the units of the quantity. */
static effect largest_effect(const cz_floor *floor, const cz_evidence *evidence, const profile *of,
                             cz_quantity quantity)
{
    const cz_map *map = floor->map;
    const cz_structure *structure = &floor->system->structure;
    const cz_quantity_row *row = &cz_quantities[quantity];
    const cz_hidden hidden =
        map ? cz_features_hide(map, of->variable, of->mean, of->range, evidence->limit)
            : (cz_hidden){.open_ended = structure->pruned || (of->variable == CZ_OBSERVED &&
                                                              structure->rough_observable)};
    const missing cycles = find_missing(floor, evidence, &hidden);
    effect largest = {0};
    consider(&largest, effect_of_missing(&cycles, of, row->formula), cycles.cause);
    consider(&largest, safety * effect_of_hidden(&hidden, of, row->formula), CZ_DEEP_FEATURE);
    double lost = 0;
    for (int i = 0; map && !evidence->sums_all_runs && i < 2 * map->branch_count; i++) {
        const cz_lost_runs runs = cz_runs_lost(map, floor->total_time, &map->branches[i / 2],
                                               2 * (i % 2) - 1, evidence->limit, evidence->fitted);
        consider(&largest, safety * effect_of_runs(&runs, of, row->formula),
                 runs.marginal ? CZ_CROSSOVER : CZ_LONG_RUNS);
        lost += runs.marginal ? 0 : runs.time;
    }
    /* The zero of 1 / zeta may have moved as far as the next one, and then no formula holds. */
    if (!(cycles.rate * cycles.memory < 1) || lost > most_lost_time)
        largest = (effect){INFINITY, lost > most_lost_time / 10 ? CZ_LONG_RUNS : cycles.cause};
    largest.size *= row->formula == CZ_ZERO_IN_POWER
                        ? 1
                        : (row->factor > 0 ? row->factor : 1) / evidence->values[CZ_STEP_TIME];
    return largest;
}

/* Against what a floor is judged. A mean that can have either sign may well be 0, and is judged by
 * the spread about it too, or failing that by the range, unless the cycles may have missed that. */
static double size_of(const profile *of, cz_quantity quantity, double value, cz_cause cause)
{
    if (cz_quantities[quantity].formula != CZ_MEAN || of->variable == CZ_STRETCHING)
        return fabs(value);
    const double spread = !isnan(of->variance)  ? sqrt(of->variance)
                          : cause == CZ_TOO_FEW ? of->range / 4
                                                : 0;
    return fmin(fmax(fabs(value), spread), of->range);
}

void cz_floor_raise(cz_floor *floor, const cz_evidence *evidence,
                    cz_estimate estimates[CZ_QUANTITY_COUNT])
{
    const double *slopes = floor->outline.extremes[CZ_STRETCHING];
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        cz_estimate *estimate = &estimates[quantity];
        if (!estimate->present)
            continue;
        const profile of = profile_of(floor, estimates, quantity, evidence->values[CZ_STEP_TIME]);
        effect largest = largest_effect(floor, evidence, &of, quantity);
        /* Whatever the cycles miss, the Lyapunov exponent lies between the extreme slopes. */
        const double bound = fmax(estimate->value - slopes[0], slopes[1] - estimate->value);
        if (floor->map && floor->map->critical_count == 0 &&
            floor->system->structure.recast != CZ_SLOWED && quantity == CZ_LYAPUNOV &&
            bound < estimate->value / 4)
            largest.size = fmin(largest.size, bound);
        estimate->error = fmax(estimate->error, largest.size);
        /* A variance of 0 is a difference of terms of this size. */
        if (cz_quantities[quantity].formula == CZ_VARIANCE && floor->map)
            estimate->error = fmax(estimate->error, DBL_EPSILON * of.range * of.range);
        const double size = size_of(&of, quantity, estimate->value, largest.cause);
        if (largest.size > fmax(widest_floor * size, 1e-12 * of.range) &&
            (of.range > 0 || of.variable == CZ_STRETCHING || !floor->map))
            estimate->error = INFINITY;
        /* The advice is a cutoff, so it goes by a method that has one, if any has. */
        if (!isinf(estimate->error) ||
            (cz_is_by_length(evidence->limit) &&
             floor->unresolved[quantity].evidence.limit.length == INT_MAX))
            continue;
        floor->unresolved[quantity].cause = largest.cause;
        floor->unresolved[quantity].evidence = *evidence;
        memcpy(floor->unresolved[quantity].estimates, estimates,
               sizeof floor->unresolved->estimates);
    }
}

static double variable_size(const cz_system *system, cz_variable variable)
{
    return variable == CZ_JUMPS ? system->structure.drift_size : system->structure.observable_size;
}

double cz_mean_tolerance(const cz_system *system, cz_variable variable, const cz_estimate *mean)
{
    return 3 * mean->error + mean_rounding * variable_size(system, variable);
}

cz_rest cz_floor_rest(const cz_floor *floor, const cz_marginal *point, cz_variable variable,
                      const cz_estimate *mean)
{
    const double own = cz_resting_value(point, variable);
    const double tolerance = cz_mean_tolerance(floor->system, variable, mean);
    if (!(fabs(own - mean->value) <= tolerance))
        return CZ_MOVES;
    /* A mean can come near the least or the greatest that a step adds, but hardly be that. */
    const double *extremes = floor->outline.extremes[variable];
    const bool extreme =
        floor->map && extremes[0] < extremes[1] && (own <= extremes[0] || own >= extremes[1]);
    const bool rough = tolerance > decisive_margin * variable_size(floor->system, variable);
    return mean->present && (extreme || rough) ? CZ_MAY_REST : CZ_RESTS;
}

/* A return that the cycles miss adds at least what one step can. */
cz_return_floors cz_floor_of_returns(const cz_floor *floor, double cutoff)
{
    if (!floor->map)
        return (cz_return_floors){0};
    const cz_hidden hidden = cz_features_hide(floor->map, CZ_JUMPS, 0, 0, cz_by_stability(cutoff));
    const double rate = fmax(safety * hidden.rate, hidden.open_ended ? feature_cycles / cutoff : 0);
    const double *slopes = floor->outline.extremes[CZ_STRETCHING];
    const double *jumps = floor->outline.extremes[CZ_JUMPS];
    /* In a symmetric map the jumps are taken about 0, the middle of their range. */
    const double range = (jumps[1] - jumps[0]) / (floor->system->structure.asymmetric ? 1 : 2);
    return (cz_return_floors){.time = safety * hidden.time,
                              .tail = hidden.flux,
                              .stretching = rate * (slopes[1] - slopes[0]),
                              .jump = rate * range,
                              .square = rate * range * range};
}

/* The first power of ten at which the floor is well under the quantity, if the defect falls in
 * proportion. A narrow feature must be passed first, and a narrow link between two wells twice. */
static double suggest_cutoff(const cz_floor *floor, cz_quantity quantity)
{
    const cz_cause cause = floor->unresolved[quantity].cause;
    const cz_evidence *evidence = &floor->unresolved[quantity].evidence;
    const cz_estimate *estimates = floor->unresolved[quantity].estimates;
    const profile of = profile_of(floor, estimates, quantity, evidence->values[CZ_STEP_TIME]);
    const cz_formula formula = cz_quantities[quantity].formula;
    const double narrowest = floor->outline.narrowest;
    const double now = cz_is_by_length(evidence->limit) ? 1e3 : evidence->limit.cutoff;
    const double least = 100 * pow(narrowest, cause == CZ_SLOW_MIXING ? -2
                                              : cause == CZ_NARROW    ? -1
                                                                      : 0);
    /* A value in which a feature has yet to show is taken to be of that feature's size. */
    const double expected =
        narrowest / 10 * pow(of.range, formula == CZ_VARIANCE ? 2 : formula == CZ_MEAN);
    const double present =
        cause == CZ_DEEP_FEATURE ? largest_effect(floor, evidence, &of, quantity).size / 4 : 0;
    const double size =
        fmax(fmax(size_of(&of, quantity, estimates[quantity].value, cause), expected),
             isfinite(present) ? present : 0);
    cz_evidence later = *evidence;
    for (int power = (int)log10(now) + 1; pow(10, power) <= CZ_MAX_CUTOFF; power++) {
        later.limit = cz_by_stability(pow(10, power));
        later.defect = evidence->defect * now / later.limit.cutoff;
        if (later.limit.cutoff >= least &&
            largest_effect(floor, &later, &of, quantity).size < size / 10)
            return later.limit.cutoff;
    }
    return INFINITY;
}

void cz_floor_explain(const cz_floor *floor, cz_results *results)
{
    static const char *const causes[CZ_CAUSE_COUNT] = {
        [CZ_TOO_FEW] = "the cycles are too few",
        [CZ_NARROW] = "a branch, a hole, a step or a spike is too narrow for the cycles to enter",
        [CZ_SLOW_MIXING] = "the map has parts that are weakly coupled, and the cycles do not yet "
                           "pass between them",
        [CZ_LONG_RUNS] = "orbits linger at a nearly marginal point, or in a narrow channel, for "
                         "longer than any cycle",
        [CZ_DEEP_FEATURE] =
            "a step or a spike of the observable, or a pruning rule, lies deeper in a laminar "
            "region than the cycles go",
        [CZ_CROSSOVER] = "the map takes on its marginal exponent only deeper than the cycles go",
    };
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (!results->best[quantity].present || !isinf(results->best[quantity].error))
            continue;
        const double cutoff = suggest_cutoff(floor, quantity);
        char cure[CZ_VALUE_SIZE];
        if (isfinite(cutoff))
            snprintf(cure, sizeof cure, "%s %g should do",
                     cz_system_is_table(floor->system)
                         ? "a table that is complete to a stability of"
                         : "a cutoff of",
                     cutoff);
        else
            snprintf(cure, sizeof cure, "no cutoff up to %g is likely to do", CZ_MAX_CUTOFF);
        CZ_WARN_OF(results, CZ_WARNING_UNRESOLVED, quantity, "'%s' is unresolved: %s; %s%s",
                   cz_quantity_name(quantity), causes[floor->unresolved[quantity].cause], cure,
                   floor->map && floor->map->critical_count == 0 ? "; 'operator' needs none" : "");
    }
}
