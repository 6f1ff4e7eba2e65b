/* What is known of an intermittent map without a computation. */
#ifndef CZ_ANALYSIS_THEORY_H
#define CZ_ANALYSIS_THEORY_H

#include <cyclezeta/analysis.h>

/* For an open map, or for gamma <= 1: orbits then spend nearly all their time at marginal points.
 */
void cz_theory_estimate(const cz_system *system, double gamma, cz_results *results);

#endif
