/* The averages of a map in a periodic window, which are those of its stable cycle. */
#ifndef CZ_ANALYSIS_STABLE_H
#define CZ_ANALYSIS_STABLE_H

#include "map/branches.h"

#include <cyclezeta/analysis.h>

/* Sets the estimates of the method `theory`, and names the cycle in a warning. */
void cz_stable_estimate(const cz_map *map, cz_results *results);

#endif
