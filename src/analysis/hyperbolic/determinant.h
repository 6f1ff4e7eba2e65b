/* The spectral determinant, or the zeta function, expanded by length from a table of primes. */
#ifndef CZ_ANALYSIS_HYPERBOLIC_DETERMINANT_H
#define CZ_ANALYSIS_HYPERBOLIC_DETERMINANT_H

#include "analysis/floor/floor.h"

/* The relative error bar that rounding leaves. Set with known answers in view. */
#define CZ_DETERMINANT_ROUNDING 5e-14

/* The least log|Lambda| for each symbol of any prime; infinite for an empty table. */
double cz_table_least_exponent(const cz_table *table);

/* Adds the estimates up to `length`, which the table reaches, and their trend, under `method`. */
cz_status cz_determinant_estimate(cz_floor *floor, const cz_table *table, int length,
                                  cz_method method, cz_results *results, cz_error *error);

/* The coefficients of z^0 to z^length_max, with each prime weighted by the tilt. `marginal` fixed
 * points of weight 1 are taken besides. */
void cz_determinant_series(const cz_table *table, cz_tilt tilt, int marginal,
                           long double series[CZ_MAX_LENGTH + 1]);

#endif
