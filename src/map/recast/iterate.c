/* Takes several steps of a map at a time. A marginal cycle, or a fixed point of slope -1, then
 * becomes fixed points of slope +1, which are the only marginal ones that can be resummed. */

#include "base/fail.h"
#include "map/recast/recast.h"
#include "map/survey/survey.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

/* The first is well past what CZ_MAX_BRANCHES allows most maps. */
enum { MOST_STEPS = 12, MOST_GUESSED = 4 };

typedef struct {
    const cz_branch *branch; /* NULL once the orbit has escaped */
    int piece;               /* of the given description */
} leg;

typedef struct {
    const cz_map *map;
    int steps;
    leg legs[CZ_MAX_BREAKS + 1][MOST_STEPS]; /* for each piece of the iterate */
} iteration;

static cz_long_jet evaluate_long(const void *context, int piece, long double x)
{
    const iteration *own = context;
    const long double width = (long double)own->map->system.cell[1] - own->map->system.cell[0];
    long double slope = 1;
    int jump = 0;
    for (const leg *next = own->legs[piece]; next < own->legs[piece] + own->steps; next++) {
        if (!next->branch) /* any place outside will do */
            return (cz_long_jet){own->map->system.cell[1] + width / 3, 0};
        const cz_long_jet image = own->map->evaluate_long(own->map, next->piece, x);
        x = image.value - next->branch->jump * width;
        slope *= image.slope;
        jump += next->branch->jump;
    }
    return (cz_long_jet){x + jump * width, slope};
}

static double observe(const void *context, double x)
{
    const iteration *own = context;
    const cz_branch *branch = cz_map_branch_at(own->map, x);
    double sum = 0;
    for (int i = 0; i < own->steps && branch; i++) {
        sum += own->map->observe(own->map, x);
        x = fmin(fmax(cz_branch_image_of(own->map, branch, x), branch->image[0]), branch->image[1]);
        branch = cz_map_branch_at(own->map, x);
    }
    return sum;
}

/* Returns false if there is no room. */
static bool add_point(const cz_map *map, cz_breaks *points, double x)
{
    const double rounding = cz_map_rounding(map);
    if (x <= map->system.cell[0] + rounding || x >= map->system.cell[1] - rounding ||
        cz_breaks_include(points, x, rounding))
        return true;
    if (points->count == CZ_MAX_BREAKS)
        return false;
    points->positions[points->count++] = x;
    return true;
}

/* Adds all that reaches one of the points before the last step. */
static bool add_preimages(const iteration *own, cz_breaks *points)
{
    const cz_map *map = own->map;
    const double rounding = cz_map_rounding(map);
    bool room = true;
    for (int step = 1, next = 0; step < own->steps; step++)
        for (const int end = points->count; next < end; next++)
            for (const cz_branch *branch = map->branches;
                 branch < map->branches + map->branch_count; branch++) {
                const double y = points->positions[next];
                if (y > branch->image[0] + rounding && y < branch->image[1] - rounding)
                    room &= add_point(map, points,
                                      (double)cz_branch_preimage_long(map, branch, y).value);
            }
    return room;
}

static void find_legs(iteration *own, int piece, double x)
{
    const cz_description *given = own->map->description;
    for (leg *next = own->legs[piece]; next < own->legs[piece] + own->steps; next++) {
        next->branch = cz_map_branch_at(own->map, x);
        if (!next->branch)
            return;
        next->piece = cz_first_piece(next->branch->piece);
        while (next->piece < cz_last_piece(next->branch->piece) && x >= given->breaks[next->piece])
            next->piece++;
        x = cz_branch_step(own->map, next->branch, x).value;
    }
}

/* A break inside a given branch, such as a marginal point, stays inside one. Its preimages are
 * stated as ends of branches, since the iterate is not analytic there. */
static bool describe(iteration *own, cz_description *description)
{
    const cz_map *map = own->map;
    description->facts = map->description->facts;
    description->facts.symmetry = CZ_SYMMETRY_UNSTATED;
    cz_breaks *ends = &description->facts.breaks;
    bool room = own->steps <= MOST_STEPS;
    for (int i = 0; i < 2 * map->branch_count; i++)
        room &= add_point(map, ends, map->branches[i / 2].domain[i % 2]);
    cz_breaks all = *ends;
    for (int i = 0; i < map->description->break_count; i++)
        room &= add_point(map, &all, map->description->breaks[i]);
    const int given_count = all.count;
    if (!room || !add_preimages(own, &all) || !add_preimages(own, &description->observable_breaks))
        return false;
    for (int i = given_count; i < all.count; i++)
        add_point(map, ends, all.positions[i]);
    gsl_sort(all.positions, 1, (size_t)all.count);
    description->break_count = all.count;
    for (int piece = 0; piece <= all.count; piece++) {
        const double low = piece > 0 ? all.positions[piece - 1] : map->system.cell[0];
        const double high = piece < all.count ? all.positions[piece] : map->system.cell[1];
        if (piece < all.count)
            description->breaks[piece] = high;
        find_legs(own, piece, (low + high) / 2);
    }
    return true;
}

static cz_status try_steps(cz_map **map, int steps, cz_error *error)
{
    cz_map *given = *map;
    iteration *own = calloc(1, sizeof *own);
    CZ_NEED(own, error);
    own->map = given;
    own->steps = steps;
    cz_description description = {.evaluate_long = evaluate_long,
                                  .epsilon = steps * given->epsilon,
                                  .observe = given->observe ? observe : NULL,
                                  .observable_breaks = given->description->observable_breaks,
                                  .free_context = free};
    if (!describe(own, &description)) {
        free(own);
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has too many branches; use 'cyclezeta simulate'");
    }
    description.context = own;
    CZ_TRY(cz_map_recast(map, &description, CZ_ITERATED, error));
    /* The given map is still listed and simulated. */
    given->iterate = (*map)->system.structure.iterate = steps;
    given->system.gamma = (*map)->system.gamma;
    double least = 1;
    for (int i = 0; i < given->branch_count; i++)
        least = fmin(least, given->branches[i].least_slope);
    given->setback = (*map)->setback / pow(least, steps - 1);
    return CZ_OK;
}

cz_status cz_map_iterate(cz_map **map, cz_error *error)
{
    const int steps = (*map)->iterate;
    cz_error reason = {0};
    cz_status status = try_steps(map, steps > 0 ? steps : 2, &reason);
    for (int guess = 3; steps < 0 && status == CZ_BAD_INPUT && guess <= MOST_GUESSED; guess++)
        status = try_steps(map, guess, &reason);
    if (status != CZ_BAD_INPUT)
        return status == CZ_OK ? CZ_OK : CZ_FAIL(error, status, "%s", reason.message);
    if (steps < 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map does not expand: some orbits contract a thousandfold, or hardly "
                       "grow; use 'cyclezeta simulate'");
    return CZ_FAIL(
        error, CZ_BAD_INPUT,
        "a marginal cycle makes it necessary to take %d steps at a time, and then %.900s", steps,
        reason.message);
}
