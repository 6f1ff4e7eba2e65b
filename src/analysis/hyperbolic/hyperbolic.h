/* The methods for a zeta function whose leading zero is isolated, and so needs no resummation. */
#ifndef CZ_ANALYSIS_HYPERBOLIC_HYPERBOLIC_H
#define CZ_ANALYSIS_HYPERBOLIC_HYPERBOLIC_H

#include "analysis/floor/floor.h"

/* Adds the estimates of every such method that the expansion allows. The cutoff may be 0 for all.
 */
cz_status cz_hyperbolic_estimate(cz_floor *floor, const cz_expansion *expansion, double cutoff,
                                 cz_results *results, cz_error *error);

/* Only the direct formulae with smooth windows, which give an open map nothing but its dimension.
 */
cz_status cz_windowed_estimate(cz_floor *floor, const cz_expansion *expansion, double cutoff,
                               cz_results *results, cz_error *error);

#endif
