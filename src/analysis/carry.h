/* Carrying the error of a fitted gamma into the results. */
#ifndef CZ_ANALYSIS_CARRY_H
#define CZ_ANALYSIS_CARRY_H

#include "analysis/floor/floor.h"

/* Adds the estimates of every method, for a gamma above 1, to *results. */
typedef cz_status cz_answer(cz_floor *floor, const cz_expansion *expansion, double gamma,
                            const cz_analysis_options *options, cz_results *results,
                            cz_error *error);

/* Whether gamma may be above 1, for all that its estimate says. */
bool cz_gamma_may_exceed_one(const cz_estimate *gamma);

/* Answers at results->gamma, which may exceed 1, with bars that hold the answers at both ends of
 * its own bar. */
cz_status cz_carry_gamma(cz_answer *answer, cz_floor *floor, const cz_expansion *expansion,
                         const cz_analysis_options *options, cz_results *results, cz_error *error);

#endif
