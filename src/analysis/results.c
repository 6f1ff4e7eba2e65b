#include "analysis/results.h"

#include "analysis/grid.h"

#include <stdarg.h>
#include <stdio.h>

const char *cz_quantity_name(cz_quantity quantity)
{
    static const char *const names[CZ_QUANTITY_COUNT] = {
        [CZ_DIFFUSION] = "diffusion", [CZ_LYAPUNOV] = "lyapunov"};
    return names[quantity];
}

const char *cz_method_name(cz_method method)
{
    static const char *const names[CZ_METHOD_COUNT] = {[CZ_METHOD_SCAN] = "scan",
                                                       [CZ_METHOD_DIRECT] = "direct",
                                                       [CZ_METHOD_THEORY] = "theory",
                                                       [CZ_METHOD_EXTRAPOLATION] = "extrapolation"};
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

void cz_results_free(cz_results *results)
{
    cz_grid_free(&results->scan);
    *results = (cz_results){0};
}
