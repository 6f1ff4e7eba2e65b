/* The scan as a method: grid, choice of point and error bar. */
#ifndef CZ_ANALYSIS_SCAN_SCAN_H
#define CZ_ANALYSIS_SCAN_SCAN_H

#include "analysis/ladder.h"

/* Fills results->scan and results->methods[CZ_METHOD_SCAN]. */
cz_status cz_scan_estimate(const cz_system *system, const cz_ladder *ladder, double gamma,
                           cz_results *results, cz_error *error);

/* Moves the estimates of cz_scan_estimate to (n', z'). Each bar grows by the distance moved. */
cz_status cz_scan_move(const cz_rung *rung, double gamma, int n_prime, double z_prime,
                       cz_estimate *estimates, cz_error *error);

#endif
