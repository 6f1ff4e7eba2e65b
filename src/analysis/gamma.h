/* The exponent gamma from the coefficients alone, which fall like n^-(gamma + 1). */
#ifndef CZ_ANALYSIS_GAMMA_H
#define CZ_ANALYSIS_GAMMA_H

#include "analysis/ladder.h"

/* Sets results->gamma, or leaves it absent and adds a warning that says why. */
void cz_gamma_fit(const cz_ladder *ladder, cz_results *results);

#endif
