/* /parameters: the map's parameters, which are repeated at the root for people to read. */
#include "io/layout.h"

#include <string.h>

static cz_status transfer_columns(const cz_store *store, cz_system *system)
{
    const int count = system->parameter_count;
    char names[CZ_MAX_PARAMETERS][CZ_NAME_SIZE];
    double values[CZ_MAX_PARAMETERS];
    for (int index = 0; index < count; index++) {
        memcpy(names[index], system->parameters[index].name, CZ_NAME_SIZE);
        values[index] = system->parameters[index].value;
    }
    const cz_array name_column = {.description = "The names of the map's parameters",
                                  .type = CZ_TYPE_TEXT,
                                  .text_size = CZ_NAME_SIZE,
                                  .dimensions = 1,
                                  .shape = {(hsize_t)count}};
    const cz_array value_column = {.description = "The values of the map's parameters",
                                   .type = CZ_TYPE_DOUBLE,
                                   .dimensions = 1,
                                   .shape = {(hsize_t)count}};
    CZ_TRY(cz_store_array(store, "/parameters/name", &name_column, names));
    CZ_TRY(cz_store_array(store, "/parameters/value", &value_column, values));
    for (int index = 0; index < count; index++) {
        memcpy(system->parameters[index].name, names[index], CZ_NAME_SIZE);
        system->parameters[index].value = values[index];
    }
    return CZ_OK;
}

/* An attribute of /parameters/formula for each parameter that follows from others. */
static cz_status transfer_formulas(const cz_store *store, cz_system *system)
{
    const char *path = "/parameters/formula";
    bool present = false;
    for (int index = 0; index < system->parameter_count; index++)
        present |= system->parameters[index].formula[0] != '\0';
    CZ_TRY(cz_store_optional_group(store, path, &present));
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
    CZ_TRY(transfer_columns(store, system));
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
