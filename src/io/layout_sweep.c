/* /sweep: the estimates, counts and warnings at each value of a parameter, and the transition. */
#include "io/layout.h"

#define AXIS "value"

static const cz_store_column point_columns[] = {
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

static const cz_store_column warning_columns[] = {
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

static cz_status transfer_warnings(const cz_store *store, cz_sweep *sweep)
{
    const char *group = "/sweep/warnings";
    const int values = sweep->by_value.count;
    CZ_TRY(cz_store_count(store, "/sweep", "warning_count", values * CZ_MAX_WARNINGS,
                          &sweep->warning_count));
    const size_t count = (size_t)sweep->warning_count;
    if (count == 0)
        return CZ_OK;
    CZ_TRY(cz_store_alloc(store, group, &sweep->warnings, count, sizeof *sweep->warnings));
    CZ_TRY(cz_store_group(store, group));
    CZ_TRY(cz_store_columns(store, group, NULL, warning_columns, sweep->warnings,
                            sizeof *sweep->warnings, count));
    for (size_t i = 0; i < count; i++)
        if (sweep->warnings[i].index < 0 || sweep->warnings[i].index >= values)
            return cz_store_fail(store, "/sweep/warnings/index", NULL);
    return cz_layout_tags(store, "/sweep", &sweep->warnings->tag, sizeof *sweep->warnings,
                          sweep->warning_count);
}

static cz_status transfer_transition(const cz_store *store, cz_transition *transition)
{
    const char *group = "/sweep/transition";
    transition->present = cz_store_has_group(store, group, transition->present);
    if (!transition->present)
        return CZ_OK;
    CZ_TRY(cz_store_attribute(store, group, "value", CZ_TYPE_DOUBLE, &transition->position,
                              sizeof transition->position));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_path path = cz_path_join(group, cz_quantity_name(quantity));
        cz_slope *slope = &transition->slopes[quantity];
        slope->present = cz_store_has_group(store, path.text, slope->present);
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
    CZ_TRY(cz_store_alloc(store, "/sweep", &sweep->points, (size_t)count, sizeof *sweep->points));
    CZ_TRY(cz_store_columns(store, "/sweep", "/sweep/" AXIS, point_columns, sweep->points,
                            sizeof *sweep->points, (size_t)count));
    CZ_TRY(cz_layout_trend(store, "/sweep/check", AXIS, "The same values", &sweep->checks));
    if (sweep->checks.count != 0 && sweep->checks.count != count)
        return cz_store_fail(store, "/sweep/check", "count");
    CZ_TRY(transfer_warnings(store, sweep));
    return transfer_transition(store, &sweep->transition);
}
