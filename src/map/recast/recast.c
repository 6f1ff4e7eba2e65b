#include "map/recast/recast.h"

#include "base/fail.h"
#include <stddef.h>

cz_status cz_map_recast(cz_map **map, cz_description *description, cz_recast kind, cz_error *error)
{
    cz_map *given = *map;
    cz_map *recast = NULL;
    description->system = given->system;
    description->system.structure = (cz_structure){0};
    CZ_TRY(cz_map_survey(description, &recast, error));
    if (recast->critical_count > 0 || recast->iterate != 0) {
        const bool folds = recast->critical_count > 0;
        cz_map_free(recast);
        return CZ_FAIL(
            error, CZ_BAD_INPUT, "the map %s; use 'cyclezeta simulate'",
            folds ? "has a critical point that cannot be removed"
                  : "does not expand: some orbits contract a thousandfold, or hardly grow");
    }
    cz_structure *structure = &recast->system.structure;
    structure->recast = kind;
    structure->critical_count = given->critical_count;
    structure->sealed = given->system.structure.sealed;
    recast->given = given;
    *map = recast;
    return CZ_OK;
}
