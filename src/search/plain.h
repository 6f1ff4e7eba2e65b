/* The plain kernel: Lyndon words of symbols, each solved by Newton's method on the map itself. It
 * shares nothing with the tuned kernel but the map, and is the oracle for it. */
#ifndef CZ_SEARCH_PLAIN_H
#define CZ_SEARCH_PLAIN_H

#include "base/units.h"
#include <cyclezeta/map.h>

cz_status cz_plain_units_alloc(const cz_map *map, cz_truncation limit, cz_units **units,
                               cz_error *error);

#endif
