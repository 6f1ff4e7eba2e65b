/* The invariant density, from that of the starts of passages. */
#ifndef CZ_OPERATOR_DENSITY_H
#define CZ_OPERATOR_DENSITY_H

#include "operator/solution.h"

/* What cz_density_at is to be divided by, to have the integral 1. If that is infinite, it is the
 * integral over the branches that are not marginal that becomes 1, or with none of those, the
 * density of the starts. */
long double cz_density_measure(const cz_solution *solution);

/* At a point of the surveyed map, which is in its own coordinate if it was unfolded. For an open
 * map, this is the density that keeps its shape as orbits escape. */
long double cz_density_at(const cz_solution *solution, long double x);

#endif
