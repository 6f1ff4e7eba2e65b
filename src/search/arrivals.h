/* The cycles with one endless laminar run, which give 1 / zeta its branch point.
 *
 * As the run grows, the rest of such a cycle becomes an orbit that ends on the marginal point.
 * So those orbits are found by going back from the point, with no Newton's method round a cycle.
 * The run itself then gives a factor that depends only on the map's first two terms there. */
#ifndef CZ_SEARCH_ARRIVALS_H
#define CZ_SEARCH_ARRIVALS_H

#include "map/branches.h"

#include <cyclezeta/expansion.h>

/* For a search to this cutoff. Leaves *arrivals zeroed unless transport may be anomalous. */
cz_status cz_arrivals_find(const cz_map *map, double cutoff, cz_arrivals *arrivals,
                           cz_error *error);

#endif
