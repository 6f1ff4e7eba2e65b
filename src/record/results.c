#include "record/results.h"

#include "analysis/scan/grid.h"
#include "base/fail.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool cz_quantity_applies(const cz_system *system, cz_quantity quantity)
{
    const bool travels = !system->open && !system->structure.confined;
    switch (quantity) {
    case CZ_DIFFUSION:
        return travels;
    case CZ_DRIFT:
        return travels && system->structure.asymmetric;
    case CZ_OBSERVABLE_MEAN:
    case CZ_OBSERVABLE_VARIANCE:
        return system->observable[0] != '\0';
    case CZ_ESCAPE_RATE:
    case CZ_DIMENSION:
        return system->open;
    default:
        return true;
    }
}

static const struct {
    const char *name;
    const char *label;
} quantities[] = {
    [CZ_DIFFUSION] = {"diffusion", "diffusion coefficient"},
    [CZ_LYAPUNOV] = {"lyapunov", "Lyapunov exponent"},
    [CZ_DRIFT] = {"drift", "drift"},
    [CZ_OBSERVABLE_MEAN] = {"observable_mean", "mean of observable"},
    [CZ_OBSERVABLE_VARIANCE] = {"observable_variance", "variance of observable"},
    [CZ_ESCAPE_RATE] = {"escape_rate", "escape rate"},
    [CZ_DIMENSION] = {"dimension", "dimension"},
};
_Static_assert(sizeof quantities / sizeof *quantities == CZ_QUANTITY_COUNT,
               "every quantity needs a name and a label");

const char *cz_quantity_name(cz_quantity quantity)
{
    return quantities[quantity].name;
}

const char *cz_quantity_label(cz_quantity quantity)
{
    return quantities[quantity].label;
}

const char *cz_method_name(cz_method method)
{
    static const char *const names[CZ_METHOD_COUNT] = {[CZ_METHOD_SCAN] = "scan",
                                                       [CZ_METHOD_DIRECT] = "direct",
                                                       [CZ_METHOD_THEORY] = "theory",
                                                       [CZ_METHOD_EXTRAPOLATION] = "extrapolation",
                                                       [CZ_METHOD_SIMULATION] = "simulation",
                                                       [CZ_METHOD_LENGTH] = "length",
                                                       [CZ_METHOD_DETERMINANT] = "determinant",
                                                       [CZ_METHOD_FIT] = "fit",
                                                       [CZ_METHOD_GIVEN] = "given"};
    return names[method];
}

void cz_results_warn(cz_results *results, const char *format, ...)
{
    if (results->warning_count == CZ_MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(results->warnings[results->warning_count++], CZ_MESSAGE_SIZE, format,
                    arguments);
    va_end(arguments);
}

cz_status cz_trend_alloc(cz_trend *trend, int count, cz_error *error)
{
    *trend = (cz_trend){count, calloc((size_t)count + 1, sizeof *trend->positions),
                        calloc((size_t)count + 1, sizeof *trend->estimates)};
    if (trend->positions && trend->estimates)
        return CZ_OK;
    cz_trend_free(trend);
    return CZ_FAIL_MEMORY(error);
}

void cz_trend_free(cz_trend *trend)
{
    free(trend->positions);
    free(trend->estimates);
    *trend = (cz_trend){0};
}

void cz_results_free(cz_results *results)
{
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        cz_trend_free(&results->by_length[method]);
    cz_grid_free(&results->scan);
    *results = (cz_results){0};
}
