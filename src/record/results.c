#include "record/results.h"

#include "base/fail.h"

#include <stdlib.h>
#include <string.h>

const cz_curve_row cz_curves[CZ_CURVE_COUNT] = {
    [CZ_CURVE_DENSITY] = {"density", "x", {"x", "invariant density"}},
    [CZ_CURVE_CORRELATION] = {"correlation",
                              "lag",
                              {"lag, in steps", "covariance of the observable"}},
    [CZ_CURVE_PRESSURE] = {"pressure", "beta", {"β", "pressure P(β)"}},
};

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

cz_status cz_scan_alloc(int rows, int columns, cz_scan *scan, cz_error *error)
{
    *scan = (cz_scan){.n_count = rows, .z_count = columns};
    scan->n_prime = calloc((size_t)rows, sizeof *scan->n_prime);
    scan->z_prime = calloc((size_t)columns, sizeof *scan->z_prime);
    bool complete = scan->n_prime && scan->z_prime;
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        scan->values[quantity] = calloc((size_t)rows * (size_t)columns, sizeof(double));
        complete = complete && scan->values[quantity];
    }
    return complete ? CZ_OK : CZ_FAIL_MEMORY(error);
}

void cz_scan_free(cz_scan *scan)
{
    free(scan->n_prime);
    free(scan->z_prime);
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        free(scan->values[quantity]);
    *scan = (cz_scan){0};
}

/* The three arrays are one block, which starts with the positions. */
cz_status cz_curve_alloc(cz_curve *curve, int count, cz_error *error)
{
    double *block = calloc((size_t)count + 1, 3 * sizeof *block);
    CZ_NEED(block, error);
    *curve = (cz_curve){count, curve->method, block, block + count, block + count + count};
    return CZ_OK;
}

const cz_estimate *cz_results_find(const cz_results *results, const char *name, const char *method)
{
    const cz_quantity quantity = cz_quantity_find(name);
    const cz_estimate *found = NULL;
    if (quantity < CZ_QUANTITY_COUNT && !method)
        found = &results->best[quantity];
    else if (quantity < CZ_QUANTITY_COUNT && cz_method_find(method) < CZ_METHOD_COUNT)
        found = &results->methods[cz_method_find(method)][quantity];
    else if (!method && strcmp(name, "gamma") == 0)
        found = &results->gamma;
    else if (!method && strcmp(name, "flow_defect") == 0)
        found = &results->flow_defect;
    return found && found->present ? found : NULL;
}

const cz_curve *cz_results_find_curve(const cz_results *results, const char *name)
{
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        if (strcmp(name, cz_curves[kind].name) == 0 && results->curves[kind].count > 0)
            return &results->curves[kind];
    return NULL;
}

void cz_results_free(cz_results *results)
{
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        cz_trend_free(&results->by_length[method]);
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        free(results->curves[kind].positions);
    cz_scan_free(&results->scan);
    *results = (cz_results){0};
}

bool cz_any_present(const cz_estimate estimates[CZ_QUANTITY_COUNT])
{
    cz_quantity quantity = 0;
    while (quantity < CZ_QUANTITY_COUNT && !estimates[quantity].present)
        quantity++;
    return quantity < CZ_QUANTITY_COUNT;
}

int cz_trend_points(const cz_trend *trend, cz_quantity quantity)
{
    int points = 0;
    for (int index = 0; index < trend->count; index++)
        points += cz_is_finite(&trend->estimates[index][quantity]);
    return points;
}

static void scale(const cz_system *system, cz_estimate estimates[CZ_QUANTITY_COUNT])
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        estimates[quantity].value *= cz_one_step_factor(system, quantity);
        estimates[quantity].error *= cz_one_step_factor(system, quantity);
    }
}

void cz_results_for_one_step(const cz_system *system, cz_results *results)
{
    scale(system, results->best);
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        scale(system, results->methods[method]);
        for (int i = 0; i < results->by_length[method].count; i++)
            scale(system, results->by_length[method].estimates[i]);
    }
    const cz_scan *scan = &results->scan;
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        for (int i = 0; scan->values[quantity] && i < scan->n_count * scan->z_count; i++)
            scan->values[quantity][i] *= cz_one_step_factor(system, quantity);
}
