/* The table of short cycles from which a hyperbolic map's spectral determinant is expanded. */
#ifndef CZ_JOB_SHORT_CYCLES_H
#define CZ_JOB_SHORT_CYCLES_H

#include <cyclezeta/expansion.h>
#include <cyclezeta/map.h>

/* Fills a zeroed table, up to `longest` at most, in the calling process. It stops sooner once the
 * determinant has converged to rounding, or the table has grown large. */
cz_status cz_short_cycles_find(const cz_map *map, int longest, cz_table *table, cz_error *error);

/* The same, as far as is affordable, for the resonances and the pressure of any map. */
cz_status cz_short_cycles_find_all(const cz_map *map, cz_table *table, cz_error *error);

#endif
