/* Recasts a map with endless branches, such as Gauss's 1/x mod 1, as one with a few.
 *
 * Toward a pole the map is a function g less a whole number of cells. The slow map steps from x
 * to the point where g is one cell less, which lies on the next branch outwards and has the same
 * image. From the outermost whole branch it steps as the given map does. So one given step is a
 * run of slow steps that take no time, and then one that does, and the slopes multiply up to the
 * given one. The pole is a marginal fixed point of the slow map, and the endless branches are
 * its laminar runs. Of Gauss's map this makes Farey's. */

#include "base/fail.h"
#include "map/recast/recast.h"
#include "map/survey/survey.h"

#include <stdlib.h>

enum { MAX_NEWTON_STEPS = 100 };

/* The context of both maps is the description that was given. */

static double end_of(const cz_description *given, int piece, int side)
{
    const int index = piece - (side < 0);
    return index < 0 || index >= given->break_count ? given->system.cell[side > 0]
                                                    : given->breaks[index];
}

static int piece_at(const cz_description *given, double x)
{
    int piece = 0;
    while (piece < given->break_count && x >= given->breaks[piece])
        piece++;
    return piece;
}

static long double width_of(const cz_description *given)
{
    return (long double)given->system.cell[1] - given->system.cell[0];
}

/* The point at which g is one cell further from the pole (way = 1) or nearer to it (-1), by
 * Newton's method in a bracket. */
static cz_long_jet shift(const cz_description *given, int piece, long double x, int way)
{
    const int side = (int)given->poles[piece];
    const long double pole = end_of(given, piece, side);
    const cz_long_jet start = given->evaluate_long(given->context, piece, x);
    if (!(side * (pole - x) > 0) || !isfinite(start.value + start.slope))
        return (cz_long_jet){x, 1};
    const long double target = start.value - way * copysignl(width_of(given), side * start.slope);
    long double short_of = x;
    long double past = way > 0 ? end_of(given, piece - side, -side) : pole;
    cz_long_jet at = start;
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        const long double step = (target - at.value) / at.slope;
        *(step * side * way < 0 ? &short_of : &past) = x;
        /* The last break is rounded, so the answer can lie just past it. */
        const bool done = fabsl(step) < 1e-11L * fabsl(x - pole) + LDBL_EPSILON * fabsl(x);
        x = done || (x + step - short_of) * (x + step - past) < 0 ? x + step
                                                                  : (short_of + past) / 2;
        at = given->evaluate_long(given->context, piece, x);
        if (done)
            break;
    }
    /* Beside a pole off 0, the rounding of x is no small share of the step. */
    const long double farther =
        given->evaluate_long(given->context, piece, x + (x - pole) / 1024).slope;
    const long double bend =
        pole != 0 ? logl(farther / at.slope) / log1pl(1.0L / 1024) / (x - pole) : 0;
    return (cz_long_jet){x, start.slope / at.slope * (1 - bend * (target - at.value) / at.slope)};
}

static cz_long_jet step_slowly(const void *context, int piece, long double x)
{
    const cz_description *given = context;
    return given->poles[piece] != 0 ? shift(given, piece, x, 1)
                                    : given->evaluate_long(given->context, piece, x);
}

/* Along a run these cancel, and leave the value at its start. */
static double observe_slowly(const void *context, double x)
{
    const cz_description *given = context;
    const int piece = piece_at(given, x);
    const double value = given->observe(given->context, x);
    if (given->poles[piece] == 0)
        return value;
    return value - given->observe(given->context, (double)shift(given, piece, x, 1).value);
}

static cz_jet step_as_given(const void *context, int ignored, double x)
{
    (void)ignored;
    const cz_description *given = context;
    const int piece = piece_at(given, x);
    cz_jet image = given->evaluate(given->context, piece, x);
    const double width = (double)width_of(given);
    const double beyond = fmod(image.value - given->system.cell[0], width);
    if (given->poles[piece] != 0)
        image.value = given->system.cell[0] + beyond + (beyond < 0 ? width : 0);
    return image;
}

static double observe_as_given(const void *context, double x)
{
    const cz_description *given = context;
    return given->observe(given->context, x);
}

static void free_given(void *context)
{
    cz_description *given = context;
    if (given->free_context)
        given->free_context(given->context);
    free(given);
}

/* A step of the observable is met too from one slow step before it. */
static cz_status describe_observable(const cz_description *given, cz_breaks *steps, cz_error *error)
{
    for (int piece = 0; piece <= given->break_count; piece++) {
        const int side = (int)given->poles[piece];
        if (side == 0)
            continue;
        const double pole = end_of(given, piece, side);
        if (!isfinite(given->observe(given->context, pole)))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the observable is not finite at x = %.10g, where the branches pile up; "
                           "bound it there, with min and max",
                           pole);
        for (int i = 0; i < given->observable_breaks.count && steps->count < CZ_MAX_BREAKS; i++) {
            const double x = given->observable_breaks.positions[i];
            if (side * (pole - x) > 0 && side * (x - end_of(given, piece - side, -side)) > 0)
                steps->positions[steps->count++] = (double)shift(given, piece, x, -1).value;
        }
    }
    return CZ_OK;
}

static cz_status check_slowed(const cz_map *map, cz_error *error)
{
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++)
        if (branch->jump != 0 || (branch->timeless && !branch->marginal))
            return CZ_FAIL(
                error, CZ_BAD_INPUT, "the map has endless branches, %s; use 'cyclezeta simulate'",
                branch->jump != 0 ? "and also leaves its cell"
                                  : "whose slopes do not grow as a power of their number");
    return CZ_OK;
}

cz_status cz_map_slow_down(const cz_description *description, cz_map **map, cz_error *error)
{
    cz_description *given = malloc(sizeof *given);
    if (!given) {
        description->free_context(description->context);
        return CZ_FAIL_MEMORY(error);
    }
    *given = *description;
    cz_map *found = NULL;
    CZ_TRY(cz_map_glance(&(cz_description){.system = given->system,
                                           .evaluate = step_as_given,
                                           .observe = given->observe ? observe_as_given : NULL,
                                           .context = given,
                                           .free_context = free_given},
                         &found, error));
    cz_description slow = *given;
    slow.evaluate = NULL;
    slow.evaluate_long = step_slowly;
    slow.epsilon = 4 * (double)LDBL_EPSILON;
    slow.observe = given->observe ? observe_slowly : NULL;
    slow.context = given;
    slow.free_context = NULL;
    cz_status status =
        given->observe ? describe_observable(given, &slow.observable_breaks, error) : CZ_OK;
    if (status == CZ_OK)
        status = cz_map_recast(&found, &slow, CZ_SLOWED, error);
    if (status == CZ_OK)
        status = check_slowed(found, error);
    if (status == CZ_OK)
        *map = found;
    else
        cz_map_free(found);
    return status;
}
