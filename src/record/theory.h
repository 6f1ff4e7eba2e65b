/* What is known of an intermittent map without a computation. */
#ifndef CZ_RECORD_THEORY_H
#define CZ_RECORD_THEORY_H

#include <cyclezeta/analysis.h>

/* For an open map, or for gamma <= 1, where orbits spend nearly all their time at marginal points:
 * the exact value of a quantity, or NaN if it does not apply or theory gives none. */
double cz_theory_value(const cz_system *system, double gamma, cz_quantity quantity);

/* Adds those values to the results, with a warning that says why they hold. */
void cz_theory_estimate(const cz_system *system, double gamma, cz_results *results);

#endif
