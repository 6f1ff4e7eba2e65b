/* A map given by functions of the caller's program. */
#include "base/fail.h"
#include "map/survey/discover.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static cz_jet evaluate(const void *context, int piece, double x)
{
    const cz_callbacks *callbacks = context;
    cz_jet jet = {.slope = NAN};
    jet.value = callbacks->evaluate(x, piece, &jet.slope, callbacks->context);
    return jet;
}

static cz_long_jet evaluate_long(const void *context, int piece, long double x)
{
    const cz_callbacks *callbacks = context;
    if (callbacks->evaluate_long) {
        cz_long_jet jet = {.slope = NAN};
        jet.value = callbacks->evaluate_long(x, piece, &jet.slope, callbacks->context);
        return jet;
    }
    const double rounded = (double)x;
    const cz_jet jet = evaluate(context, piece, rounded);
    return (cz_long_jet){jet.value + (isfinite(jet.slope) ? jet.slope * (x - rounded) : 0),
                         jet.slope};
}

static double observe(const void *context, double x)
{
    const cz_callbacks *callbacks = context;
    return callbacks->observe(x, callbacks->context);
}

static cz_status copy_list(void *copy, const void *list, int count, int limit, size_t size,
                           const char *name, cz_error *error)
{
    if (count < 0 || count > limit || (count > 0 && !list))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the callbacks count %d %s; give from 0 to %d, and an array of them", count,
                       name, limit);
    if (count > 0)
        memcpy(copy, list, (size_t)count * size);
    return CZ_OK;
}

cz_status cz_map_alloc_callbacks(const cz_callbacks *callbacks, cz_map **map, cz_error *error)
{
    if (!callbacks->evaluate)
        return CZ_FAIL(error, CZ_BAD_INPUT, "the callbacks give no map; set `evaluate`");
    cz_description description = {.system = {.name = "callbacks",
                                             .cell = {callbacks->cell[0], callbacks->cell[1]},
                                             .parameter_count = callbacks->parameter_count,
                                             .open = callbacks->open},
                                  .break_count = callbacks->break_count,
                                  .evaluate = evaluate,
                                  .evaluate_long = evaluate_long,
                                  .epsilon = callbacks->evaluate_long ? 0 : DBL_EPSILON,
                                  .observe = callbacks->observe ? observe : NULL,
                                  .observable_breaks.count = callbacks->observable_break_count,
                                  .free_context = free};
    if (callbacks->observe)
        strcpy(description.system.observable, "(callback)");
    CZ_TRY(copy_list(description.breaks, callbacks->breaks, callbacks->break_count, CZ_MAX_BREAKS,
                     sizeof(double), "breaks", error));
    CZ_TRY(copy_list(description.observable_breaks.positions, callbacks->observable_breaks,
                     callbacks->observable_break_count, CZ_MAX_BREAKS, sizeof(double),
                     "breaks of the observable", error));
    CZ_TRY(copy_list(description.system.parameters, callbacks->parameters,
                     callbacks->parameter_count, CZ_MAX_PARAMETERS, sizeof(cz_parameter),
                     "parameters", error));
    cz_callbacks *copy = malloc(sizeof *copy);
    CZ_NEED(copy, error);
    *copy = *callbacks;
    description.context = copy;
    return cz_map_discover(&description, map, error);
}
