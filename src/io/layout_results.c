/* /results: the best estimates, those of each method, and the warnings. */
#include "io/layout.h"
#include "record/results.h"

#include <limits.h>
#include <stdio.h>

static const cz_field value_fields[] = {
    CZ_FIELD("value", CZ_TYPE_DOUBLE, cz_estimate, value),
    CZ_FIELD("error", CZ_TYPE_DOUBLE, cz_estimate, error),
    {0},
};

static const cz_field scan_point_fields[] = {
    CZ_FIELD("n_prime", CZ_TYPE_INT, cz_estimate, n_prime),
    CZ_FIELD("z_prime", CZ_TYPE_DOUBLE, cz_estimate, z_prime),
    {0},
};

static cz_status transfer_method(const cz_store *store, const char *path, cz_method *method)
{
    char name[CZ_NAME_SIZE];
    snprintf(name, sizeof name, "%s", cz_method_name(*method));
    CZ_TRY(cz_store_attribute(store, path, "method", CZ_TYPE_TEXT, name, sizeof name));
    return cz_layout_method(store, name, method);
}

static cz_status transfer_estimate(const cz_store *store, const char *path, cz_estimate *estimate)
{
    estimate->present = cz_store_has_group(store, path, estimate->present);
    if (!estimate->present)
        return CZ_OK;
    CZ_TRY(transfer_method(store, path, &estimate->method));
    if (estimate->method == CZ_METHOD_SCAN)
        CZ_TRY(cz_store_fields(store, path, scan_point_fields, estimate));
    return cz_store_fields(store, path, value_fields, estimate);
}

static cz_status transfer_estimates(const cz_store *store, const char *parent,
                                    cz_estimate estimates[CZ_QUANTITY_COUNT])
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_path path = cz_path_join(parent, cz_quantity_name(quantity));
        CZ_TRY(transfer_estimate(store, path.text, &estimates[quantity]));
    }
    return CZ_OK;
}

static cz_status transfer_columns(const cz_store *store, cz_results *results)
{
    if (cz_store_has_group(store, "/results/columns", results->column_count > 0))
        CZ_TRY(cz_store_count(store, "/results/columns", "count", 2 * CZ_MAX_COLUMNS,
                              &results->column_count));
    for (int i = 0; i < results->column_count; i++) {
        cz_column_results *column = &results->columns[i];
        cz_path path;
        snprintf(path.text, sizeof path.text, "/results/columns/%02d", i);
        CZ_TRY(cz_store_group(store, path.text));
        CZ_TRY(cz_store_attribute(store, path.text, "name", CZ_TYPE_TEXT, column->name,
                                  sizeof column->name));
        CZ_TRY(transfer_estimate(store, cz_path_join(path.text, "mean").text, &column->mean));
        CZ_TRY(
            transfer_estimate(store, cz_path_join(path.text, "variance").text, &column->variance));
    }
    return CZ_OK;
}

static cz_status transfer_warnings(const cz_store *store, cz_results *results)
{
    CZ_TRY(cz_store_count(store, "/results", "warning_count", CZ_MAX_WARNINGS,
                          &results->warning_count));
    const cz_array array = {.description = "What to bear in mind when using the estimates",
                            .type = CZ_TYPE_TEXT,
                            .text_size = CZ_MESSAGE_SIZE,
                            .dimensions = 1,
                            .shape = {(hsize_t)results->warning_count}};
    CZ_TRY(cz_store_array(store, "/results/warnings", &array, results->warnings));
    return cz_layout_tags(store, "/results", results->warning_tags, sizeof(cz_warning_tag),
                          results->warning_count);
}

static cz_status transfer_curve(const cz_store *store, const cz_curve_row *row, cz_curve *curve)
{
    const cz_path group = cz_path_join("/results/curves", row->name);
    const cz_path axis = cz_path_join(group.text, row->axis);
    if (!cz_store_has_group(store, group.text, curve->count > 0))
        return CZ_OK;
    CZ_TRY(cz_store_count(store, group.text, "count", INT_MAX, &curve->count));
    CZ_TRY(cz_store_check_size(store, group.text, curve->count));
    CZ_TRY(store->saving ? CZ_OK : cz_curve_alloc(curve, curve->count, store->error));
    CZ_TRY(cz_store_numbers(store, axis.text, "Where the curve is given", NULL, curve->positions,
                            curve->count));
    CZ_TRY(cz_store_numbers(store, cz_path_join(group.text, "value").text, "The curve", axis.text,
                            curve->values, curve->count));
    CZ_TRY(cz_store_numbers(store, cz_path_join(group.text, "error").text, "Its error bars",
                            axis.text, curve->errors, curve->count));
    return transfer_method(store, group.text, &curve->method);
}

static cz_status transfer_resonances(const cz_store *store, cz_resonances *resonances)
{
    static const cz_store_column columns[] = {
        {CZ_FIELD("real", CZ_TYPE_DOUBLE, cz_resonance, real), "The real part of each eigenvalue"},
        {CZ_FIELD("imaginary", CZ_TYPE_DOUBLE, cz_resonance, imaginary), "Its imaginary part"},
        {CZ_FIELD("error", CZ_TYPE_DOUBLE, cz_resonance, error), "Its error, as a distance"},
        {{0}, NULL},
    };
    const char *group = "/results/resonances";
    if (!cz_store_has_group(store, group, resonances->count > 0))
        return CZ_OK;
    CZ_TRY(cz_store_count(store, group, "count", CZ_MAX_RESONANCES, &resonances->count));
    CZ_TRY(transfer_method(store, group, &resonances->method));
    return cz_store_columns(store, group, NULL, columns, resonances->values,
                            sizeof *resonances->values, (size_t)resonances->count);
}

cz_status cz_layout_results(const cz_store *store, cz_results *results)
{
    CZ_TRY(cz_store_group(store, "/results"));
    CZ_TRY(transfer_estimates(store, "/results", results->best));
    CZ_TRY(transfer_estimates(store, "/results/check", results->check));
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        const cz_path path = cz_path_join("/results/methods", cz_method_name(method));
        CZ_TRY(transfer_estimates(store, path.text, results->methods[method]));
        CZ_TRY(cz_layout_trend(store, cz_path_join(path.text, "by_length").text, "length",
                               "The length at which the expansion is cut",
                               &results->by_length[method]));
    }
    CZ_TRY(transfer_estimate(store, "/results/flow_defect", &results->flow_defect));
    CZ_TRY(transfer_estimate(store, "/results/gamma", &results->gamma));
    CZ_TRY(transfer_estimate(store, "/results/mean_return_time", &results->mean_return_time));
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        CZ_TRY(transfer_curve(store, &cz_curves[kind], &results->curves[kind]));
    CZ_TRY(transfer_resonances(store, &results->resonances));
    CZ_TRY(transfer_columns(store, results));
    return transfer_warnings(store, results);
}
