/* /parameters: the map's parameters, which are repeated at the root for people to read. */
#include "io/layout.h"

#include <string.h>

static const cz_store_column columns[] = {
    {CZ_FIELD("name", CZ_TYPE_TEXT, cz_parameter, name), "The names of the map's parameters"},
    {CZ_FIELD("value", CZ_TYPE_DOUBLE, cz_parameter, value), "The values of the map's parameters"},
    {{0}, NULL},
};

/* An attribute of /parameters/formula for each parameter that follows from others. */
static cz_status transfer_formulas(const cz_store *store, cz_system *system)
{
    const char *path = "/parameters/formula";
    bool present = false;
    for (int index = 0; index < system->parameter_count; index++)
        present |= system->parameters[index].formula[0] != '\0';
    present = cz_store_has_group(store, path, present);
    for (int index = 0; present && index < system->parameter_count; index++) {
        cz_parameter *parameter = &system->parameters[index];
        if (store->saving ? parameter->formula[0] != '\0'
                          : cz_store_has_attribute(store, path, parameter->name))
            CZ_TRY(cz_store_attribute(store, path, parameter->name, CZ_TYPE_TEXT,
                                      parameter->formula, sizeof parameter->formula));
    }
    return CZ_OK;
}

cz_status cz_layout_parameters(const cz_store *store, cz_system *system)
{
    CZ_TRY(cz_store_group(store, "/parameters"));
    CZ_TRY(
        cz_store_count(store, "/parameters", "count", CZ_MAX_PARAMETERS, &system->parameter_count));
    CZ_TRY(cz_store_columns(store, "/parameters", NULL, columns, system->parameters,
                            sizeof(cz_parameter), (size_t)system->parameter_count));
    CZ_TRY(transfer_formulas(store, system));
    for (int index = 0; store->saving && index < system->parameter_count; index++) {
        cz_parameter *parameter = &system->parameters[index];
        /* length_max is absent from most files, but has its meaning in all. */
        if (!cz_store_has_attribute(store, "/", parameter->name) &&
            strcmp(parameter->name, "length_max") != 0)
            CZ_TRY(cz_store_attribute(store, "/", parameter->name, CZ_TYPE_DOUBLE,
                                      &parameter->value, sizeof parameter->value));
    }
    return CZ_OK;
}
