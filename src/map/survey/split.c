/* Splits a sampled map into its monotone branches, and finds their images. */
#include "base/fail.h"
#include "map/survey/survey.h"

enum { MAX_JUMP = 1000000 };

typedef enum { RISING, FALLING, ABOVE, BELOW, UNDEFINED } course;

/* What all the points of a branch, or of a gap between branches, have in common. */
typedef struct {
    course course;
    double jump;
} label;

typedef struct {
    label label;
    int piece;
    double ends[2];
} segment;

typedef struct {
    cz_map *map;
    segment growing;  /* its right end is not yet known */
    segment pending;  /* the one before, which may still take over a sliver */
    bool has_pending; /* within this stretch */
    segment accepted; /* the one before that */
    cz_error *error;
} splitter;

/* The distance of f(x) from the nearest edge of a cell. */
static long double edge_distance(const cz_map *map, int piece, double x)
{
    const double *cell = map->system.cell;
    return fabsl(remainderl(map->evaluate_long(map, piece, x).value - cell[0],
                            (long double)cell[1] - cell[0]));
}

static label label_at(const cz_map *map, int piece, double x)
{
    const double *cell = map->system.cell;
    cz_long_jet jet = map->evaluate_long(map, piece, x);
    /* A fold that touches the edge of a cell stays on the side to which it bends. */
    if (fabsl(jet.slope) < 1e-4 && edge_distance(map, piece, x) <= cz_map_rounding(map)) {
        const double reach = 0.01 * cz_map_width(map);
        jet.value = (map->evaluate_long(map, piece, x - reach).value +
                     map->evaluate_long(map, piece, x + reach).value) /
                    2;
    }
    if (map->system.open && (jet.value < cell[0] || jet.value > cell[1]))
        return (label){jet.value < cell[0] ? BELOW : ABOVE, 0};
    if (!isfinite(jet.value) || isnan(jet.slope))
        return (label){UNDEFINED, 0};
    const long double jump = floorl((jet.value - cell[0]) / ((long double)cell[1] - cell[0]));
    return (label){jet.slope > 0 ? RISING : FALLING, map->system.open ? 0 : (double)jump};
}

static bool is_same(label first, label second)
{
    return first.course == second.course && first.jump == second.jump;
}

static bool is_kept(const segment *part)
{
    return part->label.course == RISING || part->label.course == FALLING;
}

static double value_at(const cz_map *map, int piece, double x)
{
    return (double)map->evaluate_long(map, piece, x).value;
}

/* How far f(x) is uncertain because it and x are rounded, looking to one side. */
static double value_blur(const cz_map *map, int piece, double x, double side)
{
    const double value = value_at(map, piece, x);
    const double beside = value_at(map, piece, x + side * 16 * DBL_EPSILON * fabs(x));
    return cz_map_rounding(map) + 8 * DBL_EPSILON * fabs(value) + fabs(beside - value);
}

static bool joins_smoothly(const cz_map *map, const segment *left, const segment *right)
{
    const double x = right->ends[0];
    if (!is_same(left->label, right->label) ||
        cz_breaks_include(&map->description->facts.breaks, x, cz_map_rounding(map)))
        return false;
    const cz_jet before = map->evaluate(map, left->piece, x);
    const cz_jet after = map->evaluate(map, right->piece, x);
    return isfinite(before.slope + after.slope) &&
           fabs(after.value - before.value) <= value_blur(map, left->piece, x, -1) &&
           fabs(after.slope - before.slope) <=
               cz_slope_blur(map, left->piece, x, -1) + cz_slope_blur(map, right->piece, x, 1);
}

static cz_status refuse_undefined(double x, cz_error *error)
{
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the map or its slope is not a number at x = %.10g, where orbits do not "
                   "escape; define it there (a power of a negative number needs abs)",
                   x);
}

/* An open map may be undefined only beyond where it has left the cell. */
static bool runs_into_undefined(const cz_map *map, const segment *part, const segment *other,
                                int end)
{
    const double x = part->ends[end];
    return is_kept(part) && other->label.course == UNDEFINED &&
           !(edge_distance(map, part->piece, x) <= value_blur(map, part->piece, x, 1 - 2 * end));
}

static cz_status accept(splitter *split, const segment *part)
{
    cz_map *map = split->map;
    const segment before = split->accepted;
    split->accepted = *part;
    if (runs_into_undefined(map, &before, part, 1) || runs_into_undefined(map, part, &before, 0) ||
        (part->label.course == UNDEFINED && !map->system.open))
        return refuse_undefined(part->ends[0], split->error);
    if (!is_kept(part))
        return CZ_OK;
    if (joins_smoothly(map, &before, part)) {
        cz_branch *last = &map->branches[map->branch_count - 1];
        last->domain[1] = part->ends[1];
        last->piece += (part->piece - cz_last_piece(last->piece)) * CZ_PIECE_STRIDE;
        return CZ_OK;
    }
    if (map->branch_count == CZ_MAX_BRANCHES)
        return CZ_FAIL(split->error, CZ_BAD_INPUT,
                       "the map has more than %d branches, perhaps infinitely many (the limit is "
                       "reached at x = %.10g); lower its slope, or keep a part as an open map",
                       CZ_MAX_BRANCHES, part->ends[0]);
    if (fabs(part->label.jump) > MAX_JUMP)
        return CZ_FAIL(split->error, CZ_BAD_INPUT,
                       "the map jumps by more than %d cells at x = %.10g, and may have infinitely "
                       "many branches; subtract a whole number of cells, or choose another cell",
                       MAX_JUMP, part->ends[0]);
    map->branches[map->branch_count++] = (cz_branch){.domain = {part->ends[0], part->ends[1]},
                                                     .rising = part->label.course == RISING,
                                                     .piece = part->piece,
                                                     .jump = (int)part->label.jump};
    return CZ_OK;
}

/* A segment that only rounding has made. */
static bool is_sliver(const cz_map *map, const segment *part)
{
    const double length = part->ends[1] - part->ends[0];
    const cz_jet start = map->evaluate(map, part->piece, part->ends[0]);
    const double rise = fabs(value_at(map, part->piece, part->ends[1]) - start.value);
    if (!is_kept(part))
        return length <= cz_map_rounding(map);
    return length <= cz_map_rounding(map) +
                         4 * DBL_EPSILON * fabs(start.value) / fmax(fabs(start.slope), 1) &&
           !(rise > 1e-6 * cz_map_width(map));
}

/* Ends the growing segment at x. A sliver goes to the segment before it, or else to the next. */
static cz_status cut(splitter *split, double x, label next)
{
    segment *growing = &split->growing;
    growing->ends[1] = x;
    const bool sliver = is_sliver(split->map, growing);
    if (split->has_pending && (sliver || is_same(split->pending.label, growing->label))) {
        split->pending.ends[1] = x;
    } else if (!sliver) {
        if (split->has_pending)
            CZ_TRY(accept(split, &split->pending));
        split->pending = *growing;
        split->has_pending = true;
    }
    growing->label = next;
    if (split->has_pending)
        growing->ends[0] = x;
    return CZ_OK;
}

/* Cuts wherever the label changes on the way from `low`, which has the growing one, to `high`. */
static cz_status advance(splitter *split, double low, double high)
{
    const cz_map *map = split->map;
    const int piece = split->growing.piece;
    const label last = label_at(map, piece, high);
    while (!is_same(split->growing.label, last)) {
        double beyond = high;
        for (double x = (low + beyond) / 2; x > low && x < beyond; x = (low + beyond) / 2) {
            if (is_same(label_at(map, piece, x), split->growing.label))
                low = x;
            else
                beyond = x;
        }
        double x =
            edge_distance(map, piece, low) < edge_distance(map, piece, beyond) ? low : beyond;
        if (fabs(x) < map->epsilon * cz_map_scale(map) &&
            edge_distance(map, piece, 0) <= cz_map_rounding(map))
            x = 0;
        CZ_TRY(cut(split, x, label_at(map, piece, beyond)));
        low = beyond;
    }
    return CZ_OK;
}

static cz_status split_stretch(splitter *split, const cz_sample *samples, size_t count)
{
    const int piece = samples[0].piece;
    split->growing = (segment){label_at(split->map, piece, samples[0].x), piece, {samples[0].x}};
    split->has_pending = false;
    for (size_t i = 1; i < count; i++)
        CZ_TRY(advance(split, samples[i - 1].x, samples[i].x));
    CZ_TRY(cut(split, samples[count - 1].x, split->growing.label));
    if (split->has_pending)
        return accept(split, &split->pending);
    /* The whole stretch is a sliver. */
    if (is_kept(&split->accepted))
        split->map->branches[split->map->branch_count - 1].domain[1] = samples[count - 1].x;
    return CZ_OK;
}

static double snap_image(const cz_map *map, double y, double blur)
{
    const double *cell = map->system.cell;
    if (y <= cell[0] + blur || y >= cell[1] - blur)
        return y - cell[0] < cell[1] - y ? cell[0] : cell[1];
    for (int i = 0; i < 2 * map->branch_count; i++) {
        if (fabs(y - map->branches[i / 2].domain[i % 2]) <= blur)
            return map->branches[i / 2].domain[i % 2];
    }
    return y;
}

static cz_status find_image(const cz_map *map, cz_branch *branch, cz_error *error)
{
    const long double width = (long double)map->system.cell[1] - map->system.cell[0];
    for (int end = 0; end < 2; end++) {
        const double x = branch->domain[end];
        const cz_long_jet jet = map->evaluate_long(map, branch->piece, x);
        if (!isfinite(jet.value) || isnan(jet.slope))
            return refuse_undefined(x, error);
        branch->image[branch->rising ? end : 1 - end] =
            snap_image(map, (double)(jet.value - branch->jump * width),
                       value_blur(map, branch->piece, x, 1 - 2 * end));
    }
    return CZ_OK;
}

cz_status cz_survey_find_branches(const cz_survey *survey, cz_error *error)
{
    cz_map *map = survey->map;
    const cz_sample *samples = survey->samples;
    splitter split = {.map = map, .accepted.label.course = ABOVE, .error = error};
    map->branch_count = 0;
    for (size_t first = 0, end = 0; first < survey->count; first = end) {
        while (end < survey->count && samples[end].stretch == samples[first].stretch)
            end++;
        CZ_TRY(split_stretch(&split, &samples[first], end - first));
    }
    for (int i = 0; i < map->branch_count; i++)
        CZ_TRY(find_image(map, &map->branches[i], error));
    return CZ_OK;
}

cz_status cz_map_cut_down(cz_map *map, const double hull[2], cz_error *error)
{
    const double slack = 1e-9 * cz_map_width(map);
    int count = 0;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch old = map->branches[i];
        cz_branch part = {.rising = old.rising, .piece = old.piece, .jump = old.jump};
        for (int end = 0; end < 2; end++) {
            const bool inside =
                end ? old.domain[1] < hull[1] + slack : old.domain[0] > hull[0] - slack;
            const bool at_point = old.marginal && fabs(hull[end] - old.fixed_point) < slack;
            part.domain[end] = inside ? old.domain[end] : at_point ? old.fixed_point : hull[end];
        }
        if (part.domain[1] > hull[0] + slack && part.domain[0] < hull[1] - slack)
            map->branches[count++] = part;
    }
    map->branch_count = count;
    for (int i = 0; i < count; i++)
        CZ_TRY(find_image(map, &map->branches[i], error));
    return CZ_OK;
}
