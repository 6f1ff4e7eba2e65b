/* The averages that the resummation gives, at one point (n', z') or over a grid of them. */
#ifndef CZ_ANALYSIS_SCAN_GRID_H
#define CZ_ANALYSIS_SCAN_GRID_H

#include "analysis/scan/resum.h"

#include <cyclezeta/analysis.h>

/* A point is spoilt, and reads NaN, if rounding may have changed it by more than this fraction. */
#define CZ_ROUNDING_LIMIT 1e-8

/* Whether the resummation gives this quantity. Its ansatz holds for D only if there is no drift,
 * whether on average or at a marginal point. */
bool cz_scan_gives(const cz_system *system, cz_quantity quantity);

/* What the averages need of the zeta function at one z'. */
typedef struct {
    cz_taylor denominator;
    cz_taylor numerators[CZ_SCAN_QUANTITIES];
} cz_zeta_taylor;

cz_status cz_zeta_taylor_from_rung(const cz_rung *rung, cz_window window, double z_prime, int order,
                                   cz_zeta_taylor *zeta, cz_error *error);

/* NaN where rounding spoils it. */
double cz_zeta_average(const cz_zeta_taylor *zeta, cz_quantity quantity, int n_prime, double gamma);

/* Resums the smoothed coefficients over a grid that suits their length. The caller frees *scan,
 * after a failure too. */
cz_status cz_grid_fill(const cz_rung *rung, double gamma, cz_scan *scan, cz_error *error);

#endif
