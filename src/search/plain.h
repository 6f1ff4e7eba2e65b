/* The plain kernel, which solves every word on the map itself. It is the oracle for the tuned
 * one. */
#ifndef CZ_SEARCH_PLAIN_H
#define CZ_SEARCH_PLAIN_H

#include "search/finder.h"

/* The map and the listener, which may be NULL, must outlive the units. The caller frees *units even
 * after a failure. */
cz_status cz_plain_units_alloc(const cz_map *map, cz_truncation limit, cz_listener *listener,
                               cz_units **units, cz_error *error);

#endif
