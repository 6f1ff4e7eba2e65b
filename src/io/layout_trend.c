/* A trend: an axis, and for each quantity its values, errors and methods along it. */
#include "io/layout.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    double *values;
    double *errors;
    char (*methods)[CZ_NAME_SIZE];
} columns;

static cz_status transfer_columns(const cz_store *store, const char *group, const char *axis,
                                  int count, const columns *data)
{
    cz_array array = {.description = "The estimate at each point, or NaN where there is none",
                      .type = CZ_TYPE_DOUBLE,
                      .dimensions = 1,
                      .shape = {(hsize_t)count},
                      .scales = {axis}};
    CZ_TRY(cz_store_array(store, cz_path_join(group, "value").text, &array, data->values));
    array.description = "The error bar at each point";
    CZ_TRY(cz_store_array(store, cz_path_join(group, "error").text, &array, data->errors));
    array.description = "The method at each point, or nothing where there is no estimate";
    array.type = CZ_TYPE_TEXT;
    array.text_size = CZ_NAME_SIZE;
    return cz_store_array(store, cz_path_join(group, "method").text, &array, data->methods);
}

static cz_status transfer_quantity(const cz_store *store, const char *path, const char *axis,
                                   cz_quantity quantity, cz_trend *trend, const columns *data)
{
    bool present = false;
    for (int i = 0; i < trend->count; i++) {
        const cz_estimate *estimate = &trend->estimates[i][quantity];
        present |= estimate->present;
        data->values[i] = estimate->present ? estimate->value : NAN;
        data->errors[i] = estimate->present ? estimate->error : NAN;
        snprintf(data->methods[i], CZ_NAME_SIZE, "%s",
                 estimate->present ? cz_method_name(estimate->method) : "");
    }
    const cz_path group = cz_path_join(path, cz_quantity_name(quantity));
    CZ_TRY(cz_store_optional_group(store, group.text, &present));
    if (!present)
        return CZ_OK;
    CZ_TRY(transfer_columns(store, group.text, axis, trend->count, data));
    for (int i = 0; !store->saving && i < trend->count; i++) {
        cz_estimate *estimate = &trend->estimates[i][quantity];
        if (!data->methods[i][0])
            continue;
        *estimate =
            (cz_estimate){.present = true, .value = data->values[i], .error = data->errors[i]};
        CZ_TRY(cz_layout_method(store, data->methods[i], &estimate->method));
    }
    return CZ_OK;
}

cz_status cz_layout_trend(const cz_store *store, const char *path, const char *axis,
                          const char *description, cz_trend *trend)
{
    int count = trend->count;
    bool present = count > 0;
    CZ_TRY(cz_store_optional_group(store, path, &present));
    if (!present)
        return CZ_OK;
    CZ_TRY(cz_store_count(store, path, "count", INT_MAX, &count));
    if (!store->saving) {
        CZ_TRY(cz_store_check_size(store, path, count));
        CZ_TRY(cz_trend_alloc(trend, count, store->error));
    }
    const cz_path scale = cz_path_join(path, axis);
    const cz_array array = {.description = description,
                            .type = CZ_TYPE_DOUBLE,
                            .dimensions = 1,
                            .shape = {(hsize_t)count}};
    CZ_TRY(cz_store_array(store, scale.text, &array, trend->positions));

    const size_t size = (size_t)count + 1;
    const columns data = {calloc(size, sizeof(double)), calloc(size, sizeof(double)),
                          calloc(size, CZ_NAME_SIZE)};
    cz_status status =
        data.values && data.errors && data.methods ? CZ_OK : CZ_FAIL_MEMORY(store->error);
    for (cz_quantity quantity = 0; status == CZ_OK && quantity < CZ_QUANTITY_COUNT; quantity++)
        status = transfer_quantity(store, path, scale.text, quantity, trend, &data);
    free(data.values);
    free(data.errors);
    free(data.methods);
    return status;
}
