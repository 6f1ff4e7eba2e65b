/* Listing cycles, beyond what the public header offers. */
#ifndef CZ_SEARCH_LISTING_H
#define CZ_SEARCH_LISTING_H

#include <cyclezeta/cycles.h>

/* Like cz_cycles_list, but an unfolded map gives its own cycles, and not those of the given map. */
cz_status cz_search_list(const cz_map *map, const cz_cycles_options *options,
                         cz_cycle_visitor *visitor, void *context, cz_error *error);

#endif
