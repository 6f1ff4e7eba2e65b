/* The direct formula: the pseudocycle sums at z = 1, with no resummation. */
#ifndef CZ_ANALYSIS_SCAN_DIRECT_H
#define CZ_ANALYSIS_SCAN_DIRECT_H

#include "analysis/ladder.h"

/* From the smoothed coefficients. `better` is an estimate by a method that converges faster: the
 * bar is wide enough to hold it. Absent if the sums give no finite value. */
cz_estimate cz_direct_estimate(const cz_system *system, const cz_ladder *ladder, double gamma,
                               cz_quantity quantity, const cz_estimate *better);

/* Near gamma = 1 the resummation magnifies what its denominator lacks, and can collapse towards 0,
 * where its changes look small. The direct formula errs the other way. So a bar that is over
 * this share of the value is widened to reach halfway to that. So is every bar if the marginal
 * points differ in their exponents, since only the powers of one are resummed. */
void cz_direct_backstop(const cz_system *system, const cz_rung *rung, cz_quantity quantity,
                        double share, cz_estimate *resummed);

#endif
