/* Maps from formulas, beyond what the public header offers. */
#ifndef CZ_FORMULA_MAP_H
#define CZ_FORMULA_MAP_H

#include <cyclezeta/map.h>

/* Like cz_map_alloc, but a map that the survey refuses is made all the same if it can be evaluated;
 * see cz_map_glance. Then *refusal has the reason, and otherwise the status CZ_OK. */
cz_status cz_map_alloc_any(const cz_system *system, cz_map **map, cz_error *refusal,
                           cz_error *error);

#endif
