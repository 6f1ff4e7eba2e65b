/* The search for a map with critical points. */
#ifndef CZ_SEARCH_FORWARD_H
#define CZ_SEARCH_FORWARD_H

#include "search/finder.h"

/* As cz_plain_units_alloc, with this much work in a unit. */
cz_status cz_forward_units_alloc(const cz_map *map, cz_truncation limit, cz_listener *listener,
                                 double unit_work, cz_units **units, cz_error *error);

#endif
