/* The direct formula: the pseudocycle sums at z = 1, with no resummation. */
#ifndef CZ_ANALYSIS_SCAN_DIRECT_H
#define CZ_ANALYSIS_SCAN_DIRECT_H

#include "analysis/ladder.h"

/* From the smoothed coefficients. `better` is an estimate by a method that converges faster: the
 * bar is wide enough to hold it. Absent if the sums give no finite value. */
cz_estimate cz_direct_estimate(const cz_system *system, const cz_ladder *ladder, double gamma,
                               cz_quantity quantity, const cz_estimate *better);

#endif
