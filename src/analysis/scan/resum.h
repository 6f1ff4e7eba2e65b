/* Dettmann and Dahlqvist's double resummation of one power series at one point (n', z'). */
#ifndef CZ_ANALYSIS_SCAN_RESUM_H
#define CZ_ANALYSIS_SCAN_RESUM_H

#include <cyclezeta/error.h>

/* The largest n'. Rounding spoils most points well before it. */
enum { CZ_MAX_ORDER = 32 };

/* A number with an estimate of what rounding has done to it. */
typedef struct {
    double value;
    double rounding;
} cz_rounded;

/* A function of s = 1 - z near s' = 1 - z'. terms[m] multiplies ((s' - s) / s')^m, a scaling that
 * keeps the terms of one size however small s' is. */
typedef struct {
    double distance; /* s' */
    cz_rounded terms[CZ_MAX_ORDER + 1];
} cz_taylor;

/* The first step: terms 0 .. order at 0 <= z' < 1 of the sum of series[n] z^n, n = 0 .. n_max. */
cz_status cz_taylor_from_series(const double *series, int n_max, double z_prime, int order,
                                cz_taylor *taylor, cz_error *error);

/* The same at s' > 0 for a flow's Dirichlet series, the sum of series[n] exp(-s n step). */
void cz_taylor_from_dirichlet(const double *series, int n_max, double step, double s_prime,
                              int order, cz_taylor *taylor);

/* The second step: matches terms 0 .. n' by the n' + 1 lowest powers of s among lowest_power,
 * lowest_power + 1, ... and gamma, gamma + 1, ..., and returns the coefficient of the first.
 * Needs gamma > lowest_power; it may be an integer or infinite. */
cz_rounded cz_taylor_leading(const cz_taylor *taylor, int n_prime, int lowest_power, double gamma);

#endif
