#include "analysis/floor/horizon.h"

#include "map/survey/survey.h"

enum { RANGE_SAMPLES = 16, MOST_STRIDES = 20000, MOST_STEPS = 2000 };

/* All of these were set with known answers in view. A branch with a slope under this is sticky. */
static const double sticky_slope = 1.2;

/* The factors by which something must be more stable than the cutoff: a run, for the windows to
 * keep it whole; a feature in a laminar region, or a change of exponent, for a fit to get past it;
 * and the last rule of a finite grammar, or a steep branch, for cycles to have shown it. */
static const double window_margin = 10;
static const double fit_margin = 30;
static const double rule_margin = 300;

/* The same for all of them in a truncation by length. */
static const double length_margin = 3;

/* A fit's own terms take up much of a crossover that changes the tail by less than this share. */
static const double mild_crossover = 0.1;

/* A plateau of the observable is sought between so many halvings of a laminar region, and must be
 * this share of the observable's range from the value at the marginal point. */
enum { SHALLOWEST_PLATEAU = 4, DEEPEST_PLATEAU = 46 };
static const double least_plateau = 1e-3;

static int step_count(const cz_map *map)
{
    return map->observe ? map->description->observable_breaks.count : 0;
}

/* The ends of the branches, their images, and the steps of the observable. */
static double feature(const cz_map *map, int index)
{
    const int ends = 2 * map->branch_count;
    if (index >= 2 * ends)
        return map->description->observable_breaks.positions[index - 2 * ends];
    const cz_branch *branch = &map->branches[index % ends / 2];
    return (index < ends ? branch->domain : branch->image)[index % 2];
}

static void include(double extremes[2], double value)
{
    extremes[0] = isfinite(value) ? fmin(extremes[0], value) : extremes[0];
    extremes[1] = isfinite(value) ? fmax(extremes[1], value) : extremes[1];
}

static void find_extremes(const cz_map *map, double extremes[CZ_VARIABLE_COUNT][2])
{
    for (cz_variable variable = 0; variable < CZ_VARIABLE_COUNT; variable++)
        extremes[variable][1] = -(extremes[variable][0] = DBL_MAX / 4);
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++) {
        include(extremes[CZ_JUMPS], branch->jump);
        include(extremes[CZ_STRETCHING], log(branch->least_slope));
        include(extremes[CZ_STRETCHING], log(branch->greatest_slope));
        for (int i = 0; i < RANGE_SAMPLES; i++) {
            const double x = branch->domain[0] + (branch->domain[1] - branch->domain[0]) *
                                                     cz_uneven_share(i, RANGE_SAMPLES);
            include(extremes[CZ_STRETCHING], log(fabs(cz_branch_step(map, branch, x).slope)));
            include(extremes[CZ_OBSERVED], map->observe ? map->observe(map, x) : 0);
        }
    }
    /* A step may be narrower than the samples, and may reach to an edge of the cell. */
    for (int i = 0; i < 2 * step_count(map) + 2 && map->observe; i++) {
        const double x =
            i < 2 ? cz_map_end(map, 1 - i) : feature(map, 4 * map->branch_count + i / 2 - 1);
        if (i >= 2 || step_count(map) > 0)
            include(extremes[CZ_OBSERVED],
                    map->observe(map, x + (i % 2 ? 1 : -1) * cz_map_rounding(map)));
    }
    for (int i = 0; i < 2 * map->sharp_count; i++)
        if (map->sharps[i / 2].observed)
            include(extremes[CZ_OBSERVED], map->sharps[i / 2].extremes[i % 2]);
    for (int i = 0; i < map->system.structure.marginal_count; i++)
        include(extremes[CZ_OBSERVED], map->system.structure.marginals[i].observable);
    for (int i = 0; i < map->branch_count; i++)
        if (map->branches[i].timeless)
            include(extremes[CZ_OBSERVED], cz_branch_pole(map, &map->branches[i]).observable);
}

cz_outline cz_outline_of(const cz_map *map, const cz_system *system)
{
    const cz_structure *structure = &system->structure;
    cz_outline outline = {
        {[CZ_STRETCHING] = {0, fmin(fmax(log(structure->greatest_slope), 0), log(DBL_MAX))},
         [CZ_JUMPS] = {-structure->drift_size, structure->drift_size},
         [CZ_OBSERVED] = {-structure->observable_size, structure->observable_size}},
        1};
    if (!map)
        return outline;
    find_extremes(map, outline.extremes);
    for (int i = 0; i < 4 * map->branch_count + step_count(map); i++) {
        for (int j = 0; j < i; j++) {
            const double gap = fabs(feature(map, i) - feature(map, j));
            if (gap > cz_map_rounding(map))
                outline.narrowest = fmin(outline.narrowest, gap / cz_map_width(map));
        }
    }
    for (int i = 0; i < map->sharp_count; i++)
        outline.narrowest = fmin(outline.narrowest, map->sharps[i].scale / cz_map_width(map));
    return outline;
}

/* How far x moves towards `side`, and the slope there less 1. */
static cz_jet creep(const cz_map *map, const cz_branch *branch, int side, long double x)
{
    const cz_long_jet jet = map->evaluate_long(map, branch->piece, x);
    return (cz_jet){
        (double)(side * (jet.value - branch->jump * (long double)cz_map_width(map) - x)),
        (double)(jet.slope - 1)};
}

/* Orbits are taken to enter a branch evenly, but for what cusps do. Then the starts of the runs of
 * k steps fill one step's length, at k steps back from where they leave. */
typedef struct {
    double moments[2]
                  [2]; /* of k and k^2 over those lengths: [all, or beyond the limit][power - 1] */
    double exponent;   /* with which f' - 1 falls, where the limit is reached */
    long double slowest; /* the point with the shortest step */
} run_sums;

static void add_runs(run_sums *sums, double length, double steps, double lost)
{
    for (int part = 0; part < 2; part++) {
        sums->moments[part][0] += (part ? lost : 1) * length * steps;
        sums->moments[part][1] += (part ? lost : 1) * length * steps * steps;
    }
}

/* Goes back from the edge of the branch, many steps at a time once they are all alike. A fixed
 * point that is not marginal is a cycle, whose factor in 1 / zeta supplies the runs as far as
 * they are geometric. It also makes every sum as small as its slope is near 1, which magnifies
 * the rest. */
static run_sums sum_runs(const cz_map *map, const cz_branch *branch, int side, cz_truncation limit)
{
    const double point = cz_branch_fixed_point(map, branch);
    const double alpha = branch->marginal ? cz_branch_exponent(map, branch, side) : 0;
    const double offset =
        isnan(point) || branch->marginal ? 0 : creep(map, branch, side, point).slope;
    const double end = !isnan(point) ? point : branch->domain[side < 0];
    const double cusp = cz_branch_side(map, branch, side).cusp;
    const double reach = side * (branch->domain[side > 0] - end);
    run_sums sums = {.exponent = NAN};
    /* The edge may be a cusp, from which no step of any length leads back. */
    long double x = branch->domain[side > 0] - side * 1e-9L * reach;
    double steps = 1;
    double shortest = INFINITY;
    double lost = 0;
    for (int i = 0; i < MOST_STRIDES && side * (x - end) > 0; i++) {
        const cz_jet here = creep(map, branch, side, x);
        const double y = (double)(side * (x - end));
        if (!(here.value > 1e5 * map->epsilon * fabsl(x) && y > 1e-60 * cz_map_width(map)))
            break;
        const double count = fmax(floor(0.03 / (fabs(here.slope) + 1 / steps)), 1);
        const double length = fmin(count * here.value / (1 + here.slope * (count + 1) / 2), y);
        const bool beyond =
            here.value * limit.cutoff < window_margin * cz_map_width(map) || steps > limit.length;
        if (beyond && isnan(sums.exponent))
            sums.exponent = here.slope * y / here.value - 1;
        lost = beyond && offset > 0 ? fabs(here.slope / offset - 1) : 0;
        add_runs(&sums, length * (1 + cusp) * pow(y / reach, cusp), steps + (count - 1) / 2,
                 offset > 0 ? lost : beyond);
        sums.slowest = here.value < shortest ? x : sums.slowest;
        shortest = fmin(shortest, here.value);
        x -= side * (long double)length;
        steps += count;
    }
    const double rest = fmax((double)(side * (x - end)), 0);
    add_runs(&sums, rest * pow(rest / reach, cusp),
             alpha > 0 ? steps / fmax(1 - alpha / (1 + cusp), 1e-3)
                       : steps + (offset > 0 ? 1 / offset : 0),
             offset > 0 ? lost : 1);
    return sums;
}

static bool runs_leave(const cz_map *map, const cz_branch *branch, int side)
{
    return map->critical_count == 0 && !branch->timeless && branch->rising &&
           branch->least_slope < sticky_slope && branch->image[0] < branch->domain[1] &&
           branch->image[1] > branch->domain[0] &&
           side * (branch->image[side > 0] - branch->domain[side > 0]) > cz_map_rounding(map);
}

double cz_total_time(const cz_map *map)
{
    double time = cz_map_width(map) / 2;
    for (int i = 0; i < 2 * map->branch_count; i++)
        if (runs_leave(map, &map->branches[i / 2], 2 * (i % 2) - 1))
            time += sum_runs(map, &map->branches[i / 2], 2 * (i % 2) - 1, cz_by_stability(INFINITY))
                        .moments[0][0];
    return time;
}

/* At a marginal point the resummation supplies the runs, as far as their exponent has settled. */
cz_lost_runs cz_runs_lost(const cz_map *map, double time, const cz_branch *branch, int side,
                          cz_truncation limit, bool fitted)
{
    if (!runs_leave(map, branch, side))
        return (cz_lost_runs){0};
    const run_sums sums = sum_runs(map, branch, side, limit);

    const double x = (double)sums.slowest;
    cz_lost_runs lost = {sums.moments[1][0] / time,
                         sums.moments[1][1] / time,
                         {[CZ_STRETCHING] = log(cz_branch_step(map, branch, x).slope),
                          [CZ_JUMPS] = branch->jump,
                          [CZ_OBSERVED] = map->observe ? cz_branch_observe(map, branch, x) : 0},
                         branch->marginal};
    if (branch->marginal) {
        const double alpha = cz_branch_exponent(map, branch, side);
        const double order = 1 + cz_branch_side(map, branch, side).cusp;
        const cz_truncation judged = {fitted ? limit.cutoff / fit_margin
                                             : window_margin * sqrt(limit.cutoff),
                                      cz_is_by_length(limit) ? limit.length / 2 : limit.length};
        const double slip =
            fmin(fmax(fabs(sum_runs(map, branch, side, judged).exponent - alpha), 0) /
                     fmax(order - alpha, 1e-3),
                 1);
        const double share = slip * fmin(slip / mild_crossover, 1);
        lost.time *= share;
        lost.square = 2 * alpha < order ? lost.square * share : 0;
    }
    return lost;
}

/* What is being asked of the features' orbits, and the answer so far. */
typedef struct {
    const cz_map *map;
    cz_variable variable;
    double mean;
    double range;
    cz_truncation limit;
    cz_hidden hidden;
    double spread; /* the least slope of the branch whose image ends at the feature in hand, or 1 */
} inquiry;

/* A feature's orbit reaches x, beside a marginal point, with this weight and after so many
 * steps. The time that orbits spend closer in than x is a power of its distance. Adds as much of
 * that as a fit may misjudge: all, until cycles get past x with a margin, and ever less from
 * there on. */
static void look_past(inquiry *work, const cz_branch *branch, double x, double weight, int steps,
                      bool is_step)
{
    const cz_map *map = work->map;
    const cz_truncation limit = work->limit;
    cz_hidden *hidden = &work->hidden;
    const int side = x > branch->fixed_point ? 1 : -1;
    const double y = fabs(x - branch->fixed_point);
    const double alpha = cz_branch_exponent(map, branch, side);
    const double order = 1 + cz_branch_side(map, branch, side).cusp;
    const double step = y * fmax(creep(map, branch, side, x).slope, DBL_MIN) / (1 + alpha);
    const double reach = fabs(branch->domain[side > 0] - branch->fixed_point);
    const double cost = cz_is_by_length(limit)
                            ? length_margin * (steps + y / (alpha * step)) / limit.length
                            : fit_margin * cz_map_width(map) / (step * weight * limit.cutoff);
    const double unseen = weight * pow(fmin(cost, 1), 2);
    /* A run that takes no time counts only by its weight. */
    const double time = unseen * pow(y / reach, branch->timeless ? 1 : fmax(order - alpha, 0));
    hidden->time += time;
    hidden->flux += unseen;
    hidden->rate += unseen * pow(y / reach, order) / work->spread;

    /* By how much each step of a run in there may depart from the mean. */
    const double resting =
        work->variable == CZ_OBSERVED
            ? cz_branch_observe(map, branch, branch->fixed_point + side * y * DBL_EPSILON)
            : branch->jump;
    const double gap = is_step && steps == 0 ? work->range : resting - work->mean;
    if (gap != 0 && !branch->timeless)
        hidden->square += 2 * alpha >= order && cost >= 1 ? INFINITY
                                                          : gap * gap * time * y / (alpha * step) /
                                                                fmax(order - 2 * alpha, 0.1);
}

/* An orbit that lands on a marginal point, or escapes, has no more to hide. */
static bool is_an_end(const cz_map *map, const cz_branch *branch, double x)
{
    return !cz_branch_holds(branch, x, cz_map_rounding(map)) ||
           (branch->marginal && fabs(x - branch->fixed_point) <= cz_map_rounding(map));
}

/* An orbit that escapes, or lands on an end of a branch or a fixed point, has no more to hide
 * from cycles that go well past that. */
static void follow(inquiry *work, double x, bool is_step)
{
    const cz_map *map = work->map;
    const cz_truncation limit = work->limit;
    cz_hidden *hidden = &work->hidden;
    const cz_branch *before = NULL;
    double weight = 1;
    for (int steps = 0; steps < MOST_STEPS && weight > 1e-3 / limit.cutoff; steps++) {
        const cz_branch *branch = cz_map_branch_at(map, x);
        hidden->open_ended |=
            weight * limit.cutoff < rule_margin || length_margin * steps > limit.length;
        if (steps == limit.length)
            hidden->weight = fmax(hidden->weight, weight);
        if (!branch || steps == limit.length || is_an_end(map, branch, x))
            return;
        if (branch->marginal && branch != before)
            look_past(work, branch, x, weight, steps, is_step);
        const cz_jet image = cz_branch_step(map, branch, x);
        if (steps > 0 && image.value == x)
            return;
        weight /= fabs(image.slope);
        x = fmin(fmax(image.value, branch->image[0]), branch->image[1]);
        before = branch;
    }
    hidden->open_ended = true;
}

/* A sharp place is like a step, until many cycles pass through it. Its images are ever wider, so
 * none lies deeper in a laminar region than its own scale. */
static void look_into(inquiry *work, const cz_sharp *sharp)
{
    const cz_map *map = work->map;
    if (sharp->observed && work->variable != CZ_OBSERVED)
        return;
    work->spread = 1;
    work->hidden.open_ended |= cz_is_by_length(work->limit) ||
                               sharp->scale * work->limit.cutoff < rule_margin * cz_map_width(map);
    const cz_branch *before = NULL;
    const cz_branch *branch = NULL;
    double x = sharp->peak;
    double weight = 1;
    for (int steps = 0; steps < MOST_STEPS && (branch = cz_map_branch_at(map, x)); steps++) {
        const double scale = sharp->scale / weight;
        if (branch->marginal && branch != before) {
            const double point = branch->fixed_point;
            const int side = x > point || point <= branch->domain[0] ? 1 : -1;
            const double y = fmax(side * ((steps == 0 ? sharp->ends[side < 0] : x) - point), scale);
            if (y < side * (branch->domain[side > 0] - point))
                look_past(work, branch, point + side * y, weight, steps, sharp->observed);
        }
        if (scale > cz_map_width(map))
            return;
        const cz_jet image = cz_branch_step(map, branch, x);
        weight /= fabs(image.slope);
        x = fmin(fmax(image.value, branch->image[0]), branch->image[1]);
        before = branch;
    }
}

/* Without any sharp place, an observable may keep to a plateau far into a laminar region, and only
 * then begin to near its value at the marginal point with even half its final exponent. */
static void look_for_plateau(inquiry *work, const cz_branch *branch, int side)
{
    const cz_map *map = cz_map_observer(work->map);
    const cz_marginal point = branch->timeless ? cz_branch_pole(work->map, branch)
                                               : cz_branch_side(work->map, branch, side);
    const double reach = branch->domain[side > 0] - branch->fixed_point;
    if (point.gamma == 0 || !(side * reach > 0) || work->map->system.structure.rough_observable)
        return;
    const double least_growth = exp2(fmin(cz_observable_exponent(map, &point, side), 1) / 2);
    double inner = 0;
    for (int halvings = DEEPEST_PLATEAU; halvings >= SHALLOWEST_PLATEAU; halvings--) {
        const double x = branch->fixed_point + ldexp(reach, -halvings);
        const double gap = fabs(map->observe(map, x) - point.observable);
        if (inner > least_plateau * work->range && gap < least_growth * inner) {
            work->spread = 1;
            look_past(work, branch, x, 1, 0, true);
            return;
        }
        inner = gap;
    }
}

cz_hidden cz_features_hide(const cz_map *map, cz_variable variable, double mean, double range,
                           cz_truncation limit)
{
    inquiry work = {map,   variable, mean,
                    range, limit,    .hidden.open_ended = map->critical_count > 0};
    const int ends = 2 * map->branch_count;
    for (int i = ends; i < 2 * ends + (variable == CZ_OBSERVED ? step_count(map) : 0); i++) {
        work.spread = i < 2 * ends ? fmax(map->branches[i % ends / 2].least_slope, 1) : 1;
        follow(&work, feature(map, i), i >= 2 * ends);
    }
    for (int i = 0; i < map->sharp_count; i++)
        look_into(&work, &map->sharps[i]);
    for (int i = 0; i < ends && variable == CZ_OBSERVED && map->observe; i++)
        if (map->branches[i / 2].marginal)
            look_for_plateau(&work, &map->branches[i / 2], 2 * (i % 2) - 1);
    /* Only very unstable cycles enter a steep branch, and no flow defect tells an open map so. */
    for (int i = 0; i < map->branch_count; i++)
        work.hidden.open_ended |= map->branches[i].least_slope * rule_margin > limit.cutoff;
    return work.hidden;
}
