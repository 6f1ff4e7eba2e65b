#include "job/vary.h"

#include "base/fail.h"

#include <stdio.h>
#include <string.h>

cz_status cz_system_vary(cz_system *system, const char *name, double value, cz_error *error)
{
    char known[CZ_MESSAGE_SIZE / 2] = "";
    for (int i = 0; i < system->parameter_count; i++) {
        if (strcmp(system->parameters[i].name, name) == 0) {
            system->parameters[i].value = value;
            system->parameters[i].formula[0] = '\0';
            return CZ_OK;
        }
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i > 0 ? " or " : "",
                 system->parameters[i].name);
    }
    return CZ_FAIL(error, CZ_BAD_INPUT, "the map has no parameter '%s'; vary %s", name,
                   known[0] ? known : "a map that has one");
}

cz_status cz_sweep_map_alloc(const cz_record *record, double value, cz_map **map, cz_error *error)
{
    cz_system system = record->system;
    CZ_TRY(cz_system_vary(&system, record->sweep.parameter, value, error));
    return cz_map_alloc(&system, map, error);
}
