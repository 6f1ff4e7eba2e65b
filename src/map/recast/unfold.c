/* Removes quadratic critical points whose orbits end on cycles, by a change of coordinate.
 *
 * Those orbits, with the edges of the cell and their orbits, are a finite set of knots. Between two
 * knots a length L apart, the new coordinate y is given by x = L sin^2(pi y / 2L), with both
 * measured from either knot. So y is a square root of the distance to a knot, which undoes the
 * square of the fold. For 4x(1 - x) this is the change, due to Ulam and von Neumann, that gives the
 * tent map.
 *
 * Stabilities are unchanged, but for a cycle of knots, which gets its square root. That is the
 * weight with which the cycles that pass by it need it in 1 / zeta. */
#include "map/recast/recast.h"
#include "map/survey/survey.h"

#include <gsl/gsl_poly.h>
#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

enum { MAX_KNOTS = 16, TERMS = 10 };

/* An orbit has landed if only its rounding parts it from a knot, and that has not grown past this
 * share of the cell. */
static const double loosest_landing = 1e-12;

static const long double pi = 3.14159265358979323846264338327950288L;

/* One end of a piece. Near it f(x) - f(end) would lose its digits, and comes from a series. */
typedef struct {
    long double x;
    long double value; /* of the lifted map */
    double image;      /* in the cell; exactly a knot, if it is one */
    long double angle; /* pi y / 2L, from the nearer knot */
    bool critical;
    double reach;         /* of the series; negative at the upper end */
    double series[TERMS]; /* of f' in t = distance / reach, or of f' / t if critical */
} anchor;

/* A stretch that lies on one branch and between two knots, and steps to between two knots. */
typedef struct {
    const cz_branch *branch;
    const double *knots;
    const double *image_knots;
    double ends[2]; /* in y */
    anchor anchors[2];
} piece;

typedef struct {
    const cz_map *map;
    int knot_count;
    double knots[MAX_KNOTS];
    double blur; /* the most by which an orbit missed its knot */
    int piece_count;
    piece pieces[CZ_MAX_BRANCHES];
} unfolding;

static int knot_near(const unfolding *own, double x, double tolerance)
{
    for (int i = 0; i < own->knot_count; i++)
        if (fabs(own->knots[i] - x) <= tolerance)
            return i;
    return -1;
}

/* Adds x and its whole orbit. Returns false if that does not end. */
static bool add_orbit(unfolding *own, double x, double blur)
{
    const cz_map *map = own->map;
    const double rounding = cz_map_rounding(map);
    const int known = knot_near(own, x, blur);
    if (known >= 0) {
        own->blur = fmax(own->blur, fabs(own->knots[known] - x));
        return true;
    }
    if (own->knot_count == MAX_KNOTS || blur > loosest_landing * cz_map_width(map))
        return false;
    own->knots[own->knot_count++] = x;
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++)
        if (cz_branch_holds(branch, x, -rounding) &&
            !add_orbit(own, cz_branch_image_of(map, branch, x),
                       fmin(blur * fabs(cz_branch_step(map, branch, x).slope), 1) + rounding))
            return false;
    return true;
}

static bool find_knots(unfolding *own)
{
    const cz_map *map = own->map;
    const double rounding = cz_map_rounding(map);
    bool found = add_orbit(own, map->system.cell[0], rounding) &&
                 add_orbit(own, map->system.cell[1], rounding);
    for (int i = 0; found && i < 2 * map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i / 2];
        if (cz_critical_distance(map, branch->domain[i % 2], NULL) <= rounding)
            found =
                add_orbit(own, cz_branch_image_of(map, branch, branch->domain[i % 2]), rounding);
    }
    gsl_sort(own->knots, 1, (size_t)own->knot_count);
    return found;
}

/* The two knots on either side of a point, in either coordinate. */
static const double *knots_around(const unfolding *own, double x)
{
    int index = 0;
    while (index + 2 < own->knot_count && x >= own->knots[index + 1])
        index++;
    return &own->knots[index];
}

static long double angle_of(const double knots[2], long double x)
{
    const bool upper = knots[1] - x < x - knots[0];
    return (upper ? -1 : 1) * asinl(sqrtl(fabsl(x - knots[upper]) / (knots[1] - knots[0])));
}

static cz_long_jet place(const void *context, long double x)
{
    const double *knots = knots_around(context, (double)x);
    const long double angle = angle_of(knots, x);
    return (cz_long_jet){knots[signbit(angle) != 0] + 2 * (knots[1] - knots[0]) / pi * angle,
                         2 / (pi * fabsl(sinl(2 * angle)))};
}

static double unfold_point(const unfolding *own, double x)
{
    return (double)place(own, x).value;
}

static double observe(const void *context, double y)
{
    const unfolding *own = context;
    const double *knots = knots_around(own, y);
    const bool upper = knots[1] - y < y - knots[0];
    const double length = knots[1] - knots[0];
    const double sine = sin(M_PI / 2 * (y - knots[upper]) / length);
    return own->map->observe(own->map, knots[upper] + (upper ? -1 : 1) * length * sine * sine);
}

/* f(end + distance) - f(end), and the slope there. */
static cz_long_jet rise_from(const unfolding *own, const piece *part, const anchor *end,
                             long double distance)
{
    const long double t = distance / end->reach;
    cz_long_jet rise = {0};
    if (t > 1) {
        rise = own->map->evaluate_long(own->map, part->branch->piece, end->x + distance);
        rise.value -= end->value;
        return rise;
    }
    for (int j = TERMS - 1; j >= 0; j--) {
        rise.slope = rise.slope * t + end->series[j];
        rise.value = rise.value * t + end->series[j] / (j + 1.0L + end->critical);
    }
    const long double factor = end->critical ? t : 1;
    return (cz_long_jet){rise.value * factor * distance, rise.slope * factor};
}

static cz_long_jet evaluate_long(const void *context, int index, long double y)
{
    const unfolding *own = context;
    const piece *part = &own->pieces[index];
    const bool upper = part->ends[1] - y < y - part->ends[0];
    const anchor *end = &part->anchors[upper];
    const long double side = upper ? -1 : 1;
    const long double length = (long double)part->knots[1] - part->knots[0];
    /* At the end itself, a tiny turn gives the limit. */
    const long double turn = side * fmaxl(side * pi / 2 * (y - part->ends[upper]) / length, 1e-60L);
    const cz_long_jet rise =
        rise_from(own, part, end, length * fabsl(sinl(2 * end->angle + turn)) * sinl(turn));

    const double *knots = part->image_knots;
    const long double image_length = (long double)knots[1] - knots[0];
    const bool from_top = knots[1] - end->image < end->image - knots[0];
    const long double share =
        fminl(fabsl((long double)end->image - knots[from_top] + rise.value) / image_length, 1);
    const long double offset = 2 * image_length / pi * asinl(sqrtl(share));
    const long double slope =
        rise.slope * fabsl(sinl(2 * (end->angle + turn))) / (2 * sqrtl(share * (1 - share)));
    return (cz_long_jet){knots[from_top] + (from_top ? -offset : offset) +
                             part->branch->jump * (long double)cz_map_width(own->map),
                         fabsl(slope) < 1e20 ? slope : slope * INFINITY};
}

/* Interpolates at Chebyshev's nodes. Returns whether the series gives the map's own value at its
 * reach. */
static bool fit_series(const unfolding *own, const piece *part, anchor *end)
{
    const cz_map *map = own->map;
    double nodes[TERMS];
    double values[TERMS];
    double differences[TERMS];
    double scratch[TERMS];
    for (int i = 0; i < TERMS; i++) {
        nodes[i] = (1 - cos(M_PI * (i + 0.5) / TERMS)) / 2;
        values[i] = (double)(map->evaluate_long(map, part->branch->piece,
                                                end->x + (long double)nodes[i] * end->reach)
                                 .slope /
                             (end->critical ? nodes[i] : 1));
    }
    gsl_poly_dd_init(differences, nodes, values, TERMS);
    gsl_poly_dd_taylor(end->series, 0, differences, nodes, TERMS, scratch);
    const long double direct =
        map->evaluate_long(map, part->branch->piece, end->x + end->reach).value - end->value;
    return fabsl(rise_from(own, part, end, end->reach).value - direct) <=
           1e-14 * fabsl(direct) + 4 * map->epsilon * cz_map_scale(map);
}

static bool make_anchor(const unfolding *own, const piece *part, double x, double other,
                        anchor *end)
{
    const cz_map *map = own->map;
    const int of = part->branch->piece;
    *end =
        (anchor){.x = x,
                 .image = cz_branch_image_of(map, part->branch, x),
                 .angle = angle_of(part->knots, x),
                 .critical = cz_critical_distance(map, x, NULL) <= cz_map_rounding(map),
                 .reach = copysign(fmin(fabs(other - x) / 8, cz_map_width(map) / 64), other - x)};
    if (end->critical) { /* a step of the secant method finds the last bits */
        const long double step = 1e-4L * end->reach;
        const long double slope = map->evaluate_long(map, of, x).slope;
        end->x -= slope * step / (map->evaluate_long(map, of, x + step).slope - slope);
    }
    end->value = map->evaluate_long(map, of, end->x).value;
    const int knot = knot_near(own, end->image, loosest_landing * cz_map_width(map));
    end->image = knot < 0 ? end->image : own->knots[knot];
    return fit_series(own, part, end);
}

/* Cuts a branch at the knots, and at the points that step to them. */
static bool add_pieces(unfolding *own, const cz_branch *branch)
{
    const cz_map *map = own->map;
    const double margin = loosest_landing * cz_map_width(map);
    double cuts[2 * MAX_KNOTS + 2] = {branch->domain[0], branch->domain[1]};
    size_t count = 2;
    for (const double *knot = own->knots; knot < own->knots + own->knot_count; knot++) {
        if (cz_branch_holds(branch, *knot, margin))
            cuts[count++] = *knot;
        if (*knot < branch->image[0] + margin || *knot > branch->image[1] - margin)
            continue;
        cuts[count] = (double)cz_branch_preimage_long(map, branch, *knot).value;
        count += knot_near(own, cuts[count], margin) < 0;
    }
    gsl_sort(cuts, 1, count);
    for (size_t i = 0; i + 1 < count; i++) {
        const double middle = (cuts[i] + cuts[i + 1]) / 2;
        if (own->piece_count == CZ_MAX_BRANCHES)
            return false;
        piece *part = &own->pieces[own->piece_count++];
        *part = (piece){.branch = branch,
                        .knots = knots_around(own, middle),
                        .image_knots = knots_around(own, cz_branch_step(map, branch, middle).value),
                        .ends = {unfold_point(own, cuts[i]), unfold_point(own, cuts[i + 1])}};
        if (!make_anchor(own, part, cuts[i], cuts[i + 1], &part->anchors[0]) ||
            !make_anchor(own, part, cuts[i + 1], cuts[i], &part->anchors[1]))
            return false;
    }
    return true;
}

void cz_map_unfold(cz_map **map)
{
    const cz_map *given = *map;
    if (given->critical_count == 0 || given->stable.period > 0 || given->system.open ||
        given->system.structure.rough_map)
        return;
    unfolding *own = calloc(1, sizeof *own);
    if (!own)
        return;
    own->map = given;
    bool made = find_knots(own);
    for (int i = 0; made && i < given->branch_count; i++)
        made = add_pieces(own, &given->branches[i]);
    if (!made) {
        free(own);
        return;
    }
    cz_description description = {
        .break_count = own->piece_count - 1,

        .evaluate_long = evaluate_long,
        .epsilon = 4 * fmax(DBL_EPSILON, fmax(given->epsilon, own->blur / cz_map_width(given))),
        .observe = given->observe ? observe : NULL,
        .place = place,
        .observable_breaks = given->description->observable_breaks,
        .facts.breaks.count = own->piece_count - 1,
        .context = own,
        .free_context = free};
    for (int i = 0; i < description.break_count; i++)
        description.breaks[i] = description.facts.breaks.positions[i] = own->pieces[i].ends[1];
    cz_breaks *steps = &description.observable_breaks;
    for (int i = 0; i < steps->count; i++)
        steps->positions[i] = unfold_point(own, steps->positions[i]);
    /* If this fails, the search for maps with critical points still serves. */
    (void)cz_map_recast(map, &description, CZ_UNFOLDED, NULL);
}
