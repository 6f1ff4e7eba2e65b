/* The estimates of a truncation by length, for each length up to the rung's. */
#ifndef CZ_ANALYSIS_SCAN_BY_LENGTH_H
#define CZ_ANALYSIS_SCAN_BY_LENGTH_H

#include <cyclezeta/analysis.h>

/* Fills the methods and the trends of the scan, which is taken at z' = 0, and of the direct
 * formula. */
cz_status cz_by_length_estimate(const cz_system *system, const cz_rung *rung, double gamma,
                                cz_results *results, cz_error *error);

#endif
