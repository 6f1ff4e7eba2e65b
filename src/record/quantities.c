#include "record/quantities.h"

#include <string.h>

static bool always(const cz_system *system)
{
    (void)system;
    return true;
}

static bool travels(const cz_system *system)
{
    return !system->open && !system->structure.confined;
}

static bool drifts(const cz_system *system)
{
    return travels(system) && system->structure.asymmetric;
}

static bool observed(const cz_system *system)
{
    return system->observable[0] != '\0';
}

static bool escapes(const cz_system *system)
{
    return system->open;
}

/* With several expanding directions, the zero in the power is no dimension. */
static bool has_dimension(const cz_system *system)
{
    return system->open && !system->structure.several_unstable;
}

static bool lingers(const cz_system *system)
{
    return !system->open && system->gamma > 0 && system->gamma <= 1;
}

/* Whether it does depends on the drift too. */
static bool may_be_anomalous(const cz_system *system)
{
    bool flies = false;
    for (int i = 0; i < system->structure.marginal_count; i++)
        flies |= system->structure.marginals[i].gamma <= 2 &&
                 (drifts(system) || system->structure.marginals[i].jump != 0);
    return travels(system) && (lingers(system) || flies);
}

const cz_quantity_row cz_quantities[] = {
    [CZ_DIFFUSION] = {"diffusion", "diffusion coefficient", " D", travels, CZ_VARIANCE, CZ_JUMPS,
                      0.5},
    [CZ_LYAPUNOV] = {"lyapunov", "Lyapunov exponent", " λ", always, CZ_MEAN, CZ_STRETCHING, 1},
    [CZ_DRIFT] = {"drift", "drift", ", in cells a step", drifts, CZ_MEAN, CZ_JUMPS, 1},
    [CZ_OBSERVABLE_MEAN] = {"observable_mean", "mean of observable", "", observed, CZ_MEAN,
                            CZ_OBSERVED, 1},
    [CZ_OBSERVABLE_VARIANCE] = {"observable_variance", "variance of observable", "", observed,
                                CZ_VARIANCE, CZ_OBSERVED, 1},
    [CZ_ESCAPE_RATE] = {"escape_rate", "escape rate", "", escapes, .formula = CZ_ZERO_IN_RATE},
    [CZ_DIMENSION] = {"dimension", "dimension", " of the repeller", has_dimension,
                      .formula = CZ_ZERO_IN_POWER},
    [CZ_ANOMALOUS_DIFFUSION] = {"anomalous_diffusion", "anomalous coefficient", " K",
                                may_be_anomalous, CZ_FROM_LAW, CZ_JUMPS, 1},
    [CZ_ANOMALOUS_EXPONENT] = {"anomalous_exponent", "anomalous exponent", " ν", may_be_anomalous,
                               CZ_FROM_LAW, CZ_JUMPS, 1},
    [CZ_ANOMALOUS_LOG_POWER] = {"anomalous_log_power", "power of log n", "", may_be_anomalous,
                                CZ_FROM_LAW, CZ_JUMPS, 1},
    [CZ_ANOMALOUS_LYAPUNOV] = {"anomalous_lyapunov", "amplitude of stretching", "", lingers,
                               CZ_FROM_LAW, CZ_STRETCHING, 1},
};
_Static_assert(sizeof cz_quantities / sizeof *cz_quantities == CZ_QUANTITY_COUNT, "a row for each");

const cz_method_row cz_methods[] = {
    [CZ_METHOD_SCAN] = {"scan", 1},
    [CZ_METHOD_DIRECT] = {"direct", 2},
    [CZ_METHOD_THEORY] = {"theory", 3},
    [CZ_METHOD_EXTRAPOLATION] = {"extrapolation", 4},
    [CZ_METHOD_SIMULATION] = {"simulation", 5},
    [CZ_METHOD_FIT] = {"fit", 6},
    [CZ_METHOD_GIVEN] = {"given", 7},
    [CZ_METHOD_LENGTH] = {"length", 8},
    [CZ_METHOD_DETERMINANT] = {"determinant", 9},
    [CZ_METHOD_OPERATOR] = {"operator", 10},
};
_Static_assert(sizeof cz_methods / sizeof *cz_methods == CZ_METHOD_COUNT, "a row for each");

bool cz_quantity_applies(const cz_system *system, cz_quantity quantity)
{
    return quantity < CZ_QUANTITY_COUNT && cz_quantities[quantity].applies(system);
}

const char *cz_quantity_name(cz_quantity quantity)
{
    return quantity < CZ_QUANTITY_COUNT ? cz_quantities[quantity].name : NULL;
}

const char *cz_method_name(cz_method method)
{
    return method < CZ_METHOD_COUNT ? cz_methods[method].name : NULL;
}

cz_quantity cz_quantity_find(const char *name)
{
    cz_quantity quantity = 0;
    while (quantity < CZ_QUANTITY_COUNT && strcmp(name, cz_quantities[quantity].name) != 0)
        quantity++;
    return quantity;
}

cz_method cz_method_find(const char *name)
{
    cz_method method = 0;
    while (method < CZ_METHOD_COUNT && strcmp(name, cz_methods[method].name) != 0)
        method++;
    return method;
}

cz_quantity cz_mean_of(cz_quantity quantity)
{
    cz_quantity mean = 0;
    while (cz_quantities[mean].formula != CZ_MEAN ||
           cz_quantities[mean].variable != cz_quantities[quantity].variable)
        mean++;
    return mean;
}
