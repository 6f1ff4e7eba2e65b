#include "operator/tail.h"

#include "base/fail.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* The handover is an error function, cut into panels one unit of its argument wide. */
enum { HANDOVER_PANELS = 13, DIFFERENCES = CZ_TAIL_RULE };

/* In steps. By Poisson's formula, sum and integral differ by exp(-(pi handover_unit)^2). */
static const long double handover_unit = 2.4L;
/* In e-folds of the distance, for alpha up to 1. */
static const long double widest_panel = 2;

void cz_tail_terms(const cz_tail *tail, long double distance, long double excess,
                   long double terms[CZ_ADDENDS])
{
    const int direction = tail->growth.direction;
    const double point = tail->branch->fixed_point;
    double x = (double)(tail->growth.origin + direction * distance);
    if (!((x - point) * direction > 0))
        x = nextafter(point, direction * HUGE_VAL);
    terms[CZ_STEPS] = !tail->branch->timeless;
    terms[CZ_STRETCHING] = log1pl(excess);
    terms[CZ_JUMPS] = tail->branch->jump;
    terms[CZ_OBSERVED] = tail->map->observe ? tail->map->observe(tail->map, x) : 0;
    terms[CZ_RETURNS] = tail->growth.offset > 0;
}

/* The power of the distance in which steps are about evenly spaced. A small one serves for none. */
static long double spacing_power(const cz_tail *tail)
{
    return tail->growth.alpha > 0 ? tail->growth.alpha : 1e-3L;
}

/* The argument of the error function, counted from the start of the handover. */
static long double handover_position(const cz_tail *tail, long double distance)
{
    return expm1l(spacing_power(tail) * logl(tail->start / distance)) / tail->handover;
}

long double cz_tail_share(const cz_tail *tail, long double distance)
{
    if (distance >= tail->start)
        return 1;
    const long double position = handover_position(tail, distance);
    return position < HANDOVER_PANELS ? erfcl(position - HANDOVER_PANELS / 2.0L) / 2 : 0;
}

/* The e-folds from the start to the outer edge of a panel. One more panel like the handover's
 * follows it, and then they widen. */
static long double panel_edge(const cz_tail *tail, int panel)
{
    const long double alpha = spacing_power(tail);
    if (panel <= HANDOVER_PANELS + 1)
        return log1pl(panel * tail->handover) / alpha;
    return log1pl((HANDOVER_PANELS + 1) * tail->handover) / alpha +
           (panel - HANDOVER_PANELS - 1) * widest_panel / fmaxl(alpha, 1);
}

/* The sum over k of coefficient k times the kth forward difference. Overwrites the values. */
static long double difference_series(long double *values, const long double *coefficients,
                                     int count)
{
    long double sum = 0;
    for (int order = 0; order < count; order++) {
        sum += coefficients[order] * values[0];
        for (int i = 0; i + 1 < count - order; i++)
            values[i] = values[i + 1] - values[i];
    }
    return sum;
}

/* The series of ln(1 + d) / d, which turns differences into a derivative, and of its reciprocal,
 * which is Gregory's and turns an integral into a sum. */
typedef struct {
    long double newton[DIFFERENCES + 1];
    long double gregory[DIFFERENCES + 1];
} series;

static series expand_series(void)
{
    series found = {.newton = {1}, .gregory = {1}};
    for (int order = 1; order <= DIFFERENCES; order++) {
        found.newton[order] = (order % 2 ? -1.0L : 1.0L) / (order + 1);
        for (int lower = 0; lower < order; lower++)
            found.gregory[order] -= found.gregory[lower] * found.newton[order - lower];
    }
    return found;
}

/* Sets the speed, and the sums to their end corrections, from a few steps forwards. `rates` gets
 * what the first step adds beyond the resting value. */
static void examine(const cz_tail *tail, const series *rules, cz_tail_point *point,
                    long double rates[CZ_ADDENDS])
{
    long double steps[DIFFERENCES] = {0};
    long double values[CZ_ADDENDS][DIFFERENCES] = {{0}};
    long double distance = point->distance;
    int count = 0;
    for (long double size = 1; count < DIFFERENCES && size > LDBL_EPSILON / 16; count++) {
        const cz_long_jet step = cz_growth_at(&tail->growth, distance);
        long double terms[CZ_ADDENDS];
        cz_tail_terms(tail, distance, step.slope, terms);
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            values[sum][count] = terms[sum] - tail->resting[sum];
        steps[count] = step.value;
        distance += step.value;
        size *= (count + 1) * step.slope;
    }
    /* Differences across a step of the observable mean nothing. */
    bool smooth = true;
    for (int i = 0; i < tail->deep_count; i++)
        smooth &= tail->deep_jumps[i] < point->distance || tail->deep_jumps[i] > distance;
    point->speed = difference_series(steps, rules->newton, count);
    for (int sum = 0; sum < CZ_ADDENDS; sum++) {
        rates[sum] = values[sum][0];
        point->sums[sum] = difference_series(values[sum], rules->gregory + 1, smooth ? count : 1);
    }
}

/* The panel is from `outer` to `inner` e-folds in. `edge` holds the integrals up to it, and is
 * carried across it. */
static void fill_panel(cz_tail *tail, const series *rules, long double outer, long double inner,
                       cz_tail_point *edge)
{
    const cz_nodes *nodes = tail->nodes;
    const int count = nodes->count;
    const long double half = (inner - outer) / 2;
    cz_tail_point *points = &tail->points[tail->count];
    tail->count += count;
    long double times[CZ_MAX_NODES];
    long double amounts[CZ_ADDENDS][CZ_MAX_NODES];
    for (int node = 0; node < count; node++) {
        cz_tail_point *point = &points[node];
        long double rates[CZ_ADDENDS];
        point->distance = tail->start * expl(-outer - half * (1 + nodes->positions[node]));
        point->weight = half * nodes->integrals[count][node] * point->distance *
                        (1 - cz_tail_share(tail, point->distance));
        examine(tail, rules, point, rates);
        times[node] = half * point->distance / point->speed;
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            amounts[sum][node] = rates[sum] * times[node];
    }
    for (int node = 0; node <= count; node++) {
        cz_tail_point *point = node < count ? &points[node] : edge;
        point->steps = edge->steps + cz_dot(nodes->integrals[node], times, count);
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            point->sums[sum] += (node < count ? edge->sums[sum] : 0) +
                                cz_dot(nodes->integrals[node], amounts[sum], count);
    }
}

static void start_at(cz_tail *tail, long double start)
{
    tail->start = start;
    tail->handover =
        handover_unit * spacing_power(tail) * cz_growth_at(&tail->growth, start).value / start;
}

/* The handover needs a smooth function, so it moves in past each jump of the mesh that matters and
 * is within so many steps. A deeper jump is left to the integral. That misplaces it by up to a
 * step, whose weight is the contraction there. */
static void pass_jumps(cz_tail *tail, const cz_mesh *mesh, double most_steps)
{
    const cz_growth *growth = &tail->growth;
    const int *firsts = &mesh->firsts[tail->branch - mesh->map.branches];
    for (int i = firsts[0] + 1; i < firsts[1]; i++) {
        const cz_panel *panel =
            &mesh->panels[growth->direction > 0 ? firsts[0] + firsts[1] - i : i];
        const long double y = growth->direction * (panel->low - growth->origin);
        if (panel->jump < DBL_EPSILON || y <= 0 || y > growth->reach)
            continue;
        const long double step = cz_growth_at(growth, y).value;
        const double blur = panel->jump * (double)step / cz_map_width(tail->map);
        const long double steps =
            y / step * fminl(1 / spacing_power(tail), 1 + logl(growth->reach / y));
        const bool near = logl(tail->start / y) < panel_edge(tail, HANDOVER_PANELS + 1);
        if (near || (blur > DBL_EPSILON && steps < most_steps && tail->deep_count == 0)) {
            start_at(tail, fminl(tail->start, y - (DIFFERENCES + 2) * step));
            continue;
        }
        const bool listed = tail->deep_count < CZ_MAX_DEEP_JUMPS;
        tail->blur += listed ? blur : panel->jump;
        if (listed)
            tail->deep_jumps[tail->deep_count++] = y;
    }
}

/* The gate goes inside the jumps that are reached step by step, and on to where steps are short
 * beside the distance. */
static void place_gate(cz_tail *tail, const cz_mesh *mesh)
{
    const double gentle_slope = 1.3;
    const cz_growth *growth = &tail->growth;
    const int *firsts = &mesh->firsts[tail->branch - mesh->map.branches];
    const long double deep = tail->deep_count > 0 ? tail->deep_jumps[0] : 0;
    long double y =
        growth->direction * (tail->branch->domain[growth->direction > 0] - growth->origin);
    for (const cz_panel *panel = &mesh->panels[firsts[0] + 1]; panel < &mesh->panels[firsts[1]];
         panel++) {
        const long double distance = growth->direction * (panel->low - growth->origin);
        y = panel->jump >= DBL_EPSILON && distance > deep ? fminl(y, distance) : y;
    }
    cz_long_jet inner = {y, INFINITY};
    for (int steps = 0; steps < CZ_MAX_NODES && inner.slope > gentle_slope; steps++) {
        y = inner.value;
        inner = cz_tail_step_back(tail, y);
        inner.slope += 1;
    }
    tail->gate[0] = inner.value;
    tail->gate[1] = y;
}

cz_long_jet cz_tail_step_back(const cz_tail *tail, long double distance)
{
    const cz_growth *growth = &tail->growth;
    if (distance < growth->reach)
        return cz_growth_preimage(growth, distance);
    const cz_long_jet earlier = cz_branch_preimage_long(
        tail->map, tail->branch, growth->origin + growth->direction * distance);
    return (cz_long_jet){fabsl(earlier.value - growth->origin), earlier.slope - 1};
}

cz_status cz_tail_init(cz_tail *tail, const cz_mesh *mesh, const cz_branch *branch, int direction,
                       const cz_nodes *nodes, const cz_resolution *resolution, cz_error *error)
{
    const cz_map *map = &mesh->map;
    *tail = (cz_tail){.map = map,
                      .branch = branch,
                      .nodes = nodes,
                      .cusp = cz_branch_side(map, branch, direction).cusp};
    CZ_TRY(
        cz_growth_fit(&tail->growth, map, branch, direction, 2 * resolution->tail_excess, error));
    cz_tail_terms(tail, 0, tail->growth.offset, tail->resting);
    long double start = 0.8L * tail->growth.reach;
    while (start == 0 || cz_growth_at(&tail->growth, start).slope > resolution->tail_excess) {
        start *= 0.9L;
        if (start < cz_negligible_contraction(map) * cz_map_width(map)) {
            place_gate(tail, mesh);
            return CZ_OK;
        }
    }
    start_at(tail, start);
    pass_jumps(tail, mesh, resolution->passages / (4.0 * mesh->count * resolution->nodes));

    place_gate(tail, mesh);
    /* The leading power closes the integral once the next is below rounding. With no observable
     * that next one is known, and comes the sooner the larger alpha is. */
    const long double share =
        map->observe ? 1 : fminl(fmaxl(0.25L / spacing_power(tail), 1 / 3.0L), 1);
    const int panels = HANDOVER_PANELS + 1 + (int)(share * resolution->tail_depth / widest_panel);
    tail->points = calloc((size_t)(panels + tail->deep_count) * (size_t)nodes->count + 1,
                          sizeof *tail->points);
    CZ_NEED(tail->points, error);
    const series rules = expand_series();
    cz_tail_point last = {0};
    long double outer = 0;
    for (int panel = 0, deep = 0; panel < panels;) {
        const long double edge = panel_edge(tail, panel + 1);
        const long double jump =
            deep < tail->deep_count ? logl(tail->start / tail->deep_jumps[deep]) : INFINITY;
        fill_panel(tail, &rules, outer, fminl(edge, jump), &last);
        outer = fminl(edge, jump);
        *(jump < edge ? &deep : &panel) += 1;
    }
    last.weight = last.distance = tail->start * expl(-outer);
    last.speed = cz_growth_at(&tail->growth, last.distance).value;
    tail->points[tail->count++] = last;
    return CZ_OK;
}

cz_tail_point cz_tail_at(const cz_tail *tail, long double distance)
{
    const int count = tail->nodes->count;
    const long double outer = panel_edge(tail, HANDOVER_PANELS);
    const long double width = panel_edge(tail, HANDOVER_PANELS + 1) - outer;
    long double shares[CZ_MAX_NODES];
    cz_nodes_shares(tail->nodes, 2 * (logl(tail->start / distance) - outer) / width - 1, shares);
    cz_tail_point found = {.distance = distance};
    for (int node = 0; node < count; node++) {
        const cz_tail_point *point = &tail->points[HANDOVER_PANELS * count + node];
        found.speed += shares[node] * point->speed;
        found.steps += shares[node] * point->steps;
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            found.sums[sum] += shares[node] * point->sums[sum];
    }
    return found;
}

cz_tail_rule cz_tail_rule_at(const cz_tail *tail, long double distance)
{
    const series rules = expand_series();
    cz_tail_rule rule = {0};
    long double steps[DIFFERENCES];
    long double contraction = 1;
    for (int k = 0; k < DIFFERENCES; k++) {
        long double unit[DIFFERENCES] = {0};
        unit[k] = contraction;
        rule.distances[k] = distance;
        rule.weights[k] = difference_series(unit, rules.gregory + 1, DIFFERENCES);
        const cz_long_jet earlier = cz_growth_preimage(&tail->growth, distance);
        distance = earlier.value;
        contraction /= 1 + earlier.slope;
        steps[k] = cz_growth_at(&tail->growth, distance).value;
    }
    rule.speed = difference_series(steps, rules.newton, DIFFERENCES);
    return rule;
}
