/* /sweep: the estimates, counts and warnings at each value of a parameter, and the transition. */
#include "io/layout.h"

#include <stdlib.h>
#include <string.h>

#define AXIS "value"

/* One member of an array of structs, as a dataset. A table of them ends with a zeroed one. */
typedef struct {
    cz_field field;
    const char *description;
} column;

static const column point_columns[] = {
    {CZ_FIELD("gamma", CZ_TYPE_DOUBLE, cz_sweep_point, gamma), "The map's gamma at each value"},
    {CZ_FIELD("lambda_max", CZ_TYPE_DOUBLE, cz_sweep_point, cutoff),
     "The cutoff of the search at each value"},
    {CZ_FIELD("prime_cycles", CZ_TYPE_UINT64, cz_sweep_point, prime_cycles),
     "The number of prime cycles at each value"},
    {CZ_FIELD("pseudocycles", CZ_TYPE_UINT64, cz_sweep_point, pseudocycles),
     "The number of pseudocycles at each value"},
    {CZ_FIELD("n_max", CZ_TYPE_INT, cz_sweep_point, n_max),
     "The length of the longest pseudocycle at each value"},
    {CZ_FIELD("n_exact", CZ_TYPE_INT, cz_sweep_point, n_exact),
     "The length up to which no pseudocycle is cut off, at each value"},
    {{0}, NULL},
};

static const column warning_columns[] = {
    {CZ_FIELD("index", CZ_TYPE_INT, cz_sweep_warning, index),
     "The index of the value that each warning concerns"},
    {CZ_FIELD("message", CZ_TYPE_TEXT, cz_sweep_warning, message),
     "The warnings of the single runs"},
    {{0}, NULL},
};

static const cz_field sweep_fields[] = {
    CZ_FIELD("parameter", CZ_TYPE_TEXT, cz_sweep, parameter),
    CZ_FIELD("shard", CZ_TYPE_INT, cz_sweep, shard.index),
    CZ_FIELD("shard_count", CZ_TYPE_INT, cz_sweep, shard.count),
    {0},
};

static const cz_field slope_fields[] = {
    CZ_FIELD("slope", CZ_TYPE_DOUBLE, cz_slope, value),
    CZ_FIELD("error", CZ_TYPE_DOUBLE, cz_slope, error),
    CZ_FIELD("points", CZ_TYPE_INT, cz_slope, points),
    {0},
};

static cz_status transfer_columns(const cz_store *store, const char *group, const char *scale,
                                  const column *columns, void *rows, size_t row_size, size_t count)
{
    cz_status status = CZ_OK;
    for (; status == CZ_OK && columns->description; columns++) {
        const cz_field *field = &columns->field;
        const cz_array array = {.description = columns->description,
                                .type = field->type,
                                .text_size = field->size,
                                .dimensions = 1,
                                .shape = {count},
                                .scales = {scale}};
        char *packed = calloc(count, field->size);
        char *members = (char *)rows + field->offset;
        if (!packed)
            return CZ_FAIL_MEMORY(store->error);
        for (size_t i = 0; store->saving && i < count; i++)
            memcpy(packed + i * field->size, members + i * row_size, field->size);
        status = cz_store_array(store, cz_path_join(group, field->name).text, &array, packed);
        for (size_t i = 0; !store->saving && i < count; i++)
            memcpy(members + i * row_size, packed + i * field->size, field->size);
        free(packed);
    }
    return status;
}

static cz_status transfer_warnings(const cz_store *store, cz_sweep *sweep)
{
    const char *group = "/sweep/warnings";
    const int values = sweep->by_value.count;
    CZ_TRY(cz_store_count(store, "/sweep", "warning_count", values * CZ_MAX_WARNINGS,
                          &sweep->warning_count));
    const size_t count = (size_t)sweep->warning_count;
    if (count == 0)
        return CZ_OK;
    if (!store->saving)
        sweep->warnings = calloc(count, sizeof *sweep->warnings);
    if (!sweep->warnings)
        return CZ_FAIL_MEMORY(store->error);
    CZ_TRY(cz_store_group(store, group));
    CZ_TRY(transfer_columns(store, group, NULL, warning_columns, sweep->warnings,
                            sizeof *sweep->warnings, count));
    for (size_t i = 0; i < count; i++)
        if (sweep->warnings[i].index < 0 || sweep->warnings[i].index >= values)
            return cz_store_fail(store, "/sweep/warnings/index", NULL);
    return CZ_OK;
}

static cz_status transfer_transition(const cz_store *store, cz_transition *transition)
{
    const char *group = "/sweep/transition";
    CZ_TRY(cz_store_optional_group(store, group, &transition->present));
    if (!transition->present)
        return CZ_OK;
    CZ_TRY(cz_store_attribute(store, group, "value", CZ_TYPE_DOUBLE, &transition->position,
                              sizeof transition->position));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_path path = cz_path_join(group, cz_quantity_name(quantity));
        cz_slope *slope = &transition->slopes[quantity];
        CZ_TRY(cz_store_optional_group(store, path.text, &slope->present));
        if (slope->present)
            CZ_TRY(cz_store_fields(store, path.text, slope_fields, slope));
    }
    return CZ_OK;
}

cz_status cz_layout_sweep(const cz_store *store, cz_sweep *sweep)
{
    CZ_TRY(cz_layout_trend(store, "/sweep", AXIS, "The values of the parameter that is varied",
                           &sweep->by_value));
    const int count = sweep->by_value.count;
    if (count == 0)
        return CZ_OK;
    if (count > CZ_MAX_SWEEP_VALUES)
        return cz_store_fail(store, "/sweep", "count");
    CZ_TRY(cz_store_fields(store, "/sweep", sweep_fields, sweep));
    const cz_shard shard = sweep->shard;
    if (shard.index < 0 || shard.index >= shard.count || shard.count > count)
        return cz_store_fail(store, "/sweep", "shard");
    if (!store->saving)
        sweep->points = calloc((size_t)count, sizeof *sweep->points);
    if (!sweep->points)
        return CZ_FAIL_MEMORY(store->error);
    CZ_TRY(transfer_columns(store, "/sweep", "/sweep/" AXIS, point_columns, sweep->points,
                            sizeof *sweep->points, (size_t)count));
    CZ_TRY(transfer_warnings(store, sweep));
    return transfer_transition(store, &sweep->transition);
}
