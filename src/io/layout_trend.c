/* A trend: an axis, and for each quantity its values, errors and methods along it. */
#include "io/layout.h"
#include "record/quantities.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* One quantity at one point, as the file has it. */
typedef struct {
    double value;
    double error;
    char method[CZ_NAME_SIZE];
} entry;

static const cz_store_column columns[] = {
    {CZ_FIELD("value", CZ_TYPE_DOUBLE, entry, value),
     "The estimate at each point, or NaN where there is none"},
    {CZ_FIELD("error", CZ_TYPE_DOUBLE, entry, error), "The error bar at each point"},
    {CZ_FIELD("method", CZ_TYPE_TEXT, entry, method),
     "The method at each point, or nothing where there is no estimate"},
    {{0}, NULL},
};

cz_status cz_layout_method(const cz_store *store, const char *name, cz_method *method)
{
    *method = cz_method_find(name);
    if (*method < CZ_METHOD_COUNT)
        return CZ_OK;
    return CZ_FAIL(store->error, CZ_BAD_INPUT,
                   "'%s' has a result of the unknown method '%s'; use a newer cyclezeta",
                   store->name, name);
}

static cz_status transfer_quantity(const cz_store *store, const char *path, const char *axis,
                                   cz_quantity quantity, cz_trend *trend, entry *data)
{
    bool present = false;
    for (int i = 0; i < trend->count; i++) {
        const cz_estimate *estimate = &trend->estimates[i][quantity];
        present |= estimate->present;
        data[i].value = estimate->present ? estimate->value : NAN;
        data[i].error = estimate->present ? estimate->error : NAN;
        snprintf(data[i].method, CZ_NAME_SIZE, "%s",
                 estimate->present ? cz_method_name(estimate->method) : "");
    }
    const cz_path group = cz_path_join(path, cz_quantity_name(quantity));
    if (!cz_store_has_group(store, group.text, present))
        return CZ_OK;
    CZ_TRY(cz_store_columns(store, group.text, axis, columns, data, sizeof *data,
                            (size_t)trend->count));
    for (int i = 0; !store->saving && i < trend->count; i++) {
        cz_estimate *estimate = &trend->estimates[i][quantity];
        if (!data[i].method[0])
            continue;
        *estimate = (cz_estimate){.present = true, .value = data[i].value, .error = data[i].error};
        CZ_TRY(cz_layout_method(store, data[i].method, &estimate->method));
    }
    return CZ_OK;
}

cz_status cz_layout_trend(const cz_store *store, const char *path, const char *axis,
                          const char *description, cz_trend *trend)
{
    int count = trend->count;
    if (!cz_store_has_group(store, path, count > 0))
        return CZ_OK;
    CZ_TRY(cz_store_count(store, path, "count", INT_MAX, &count));
    if (!store->saving) {
        CZ_TRY(cz_store_check_size(store, path, count));
        CZ_TRY(cz_trend_alloc(trend, count, store->error));
    }
    const cz_path scale = cz_path_join(path, axis);
    CZ_TRY(cz_store_numbers(store, scale.text, description, NULL, trend->positions, count));

    entry *data = calloc((size_t)count + 1, sizeof *data);
    cz_status status = data ? CZ_OK : CZ_FAIL_MEMORY(store->error);
    for (cz_quantity quantity = 0; status == CZ_OK && quantity < CZ_QUANTITY_COUNT; quantity++)
        status = transfer_quantity(store, path, scale.text, quantity, trend, data);
    free(data);
    return status;
}
