/* Maps that do not expand, recast as ones that do and have the same averages.
 *
 * A recast is a description that evaluates the given map in another way, and is surveyed like
 * any other. The search, the error bars and the operator see only the recast. */
#ifndef CZ_MAP_RECAST_RECAST_H
#define CZ_MAP_RECAST_RECAST_H

#include "map/survey/discover.h"

/* Surveys a description of *map, and on success puts the result, which then owns the given map, in
 * its place. Takes over the description's context. */
cz_status cz_map_recast(cz_map **map, cz_description *description, cz_recast kind, cz_error *error);

/* Recasts a closed map whose critical orbits all end on cycles. Leaves any other as it is. */
void cz_map_unfold(cz_map **map);

/* Recasts a map whose `iterate` is not 0. On failure it is left as it is. */
cz_status cz_map_iterate(cz_map **map, cz_error *error);

/* Makes the map of a description with poles, as cz_map_discover does of any other. */
cz_status cz_map_slow_down(const cz_description *description, cz_map **map, cz_error *error);

#endif
