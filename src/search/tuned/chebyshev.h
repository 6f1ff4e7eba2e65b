/* Chebyshev series on [-1, 1], as the sum of c_j T_j(u), through the roots of the next T. */
#ifndef CZ_SEARCH_TUNED_CHEBYSHEV_H
#define CZ_SEARCH_TUNED_CHEBYSHEV_H

#include <stdbool.h>

enum { CZ_TERMS_STEP = 8, CZ_MAX_TERMS = 64 };

typedef struct {
    /* transform[i][j] is what the value at node i adds to c_j. */
    _Alignas(64) double transform[CZ_MAX_TERMS][CZ_MAX_TERMS];
    /* powers[j][k] is the coefficient of u^k in T_j. */
    double powers[CZ_MAX_TERMS][CZ_MAX_TERMS];
    long double nodes[CZ_MAX_TERMS];
    int terms;
} cz_chebyshev;

/* `terms` is a multiple of CZ_TERMS_STEP. */
void cz_chebyshev_init(cz_chebyshev *basis, int terms);

void cz_chebyshev_fit(const cz_chebyshev *basis, const long double *values, double *coefficients);

static inline double cz_chebyshev_value(const double *coefficients, int terms, double u)
{
    double next = 0;
    double after = 0;
    for (int j = terms - 1; j > 0; j--) {
        const double current = 2 * u * next + (coefficients[j] - after);
        after = next;
        next = current;
    }
    return u * next + (coefficients[0] - after);
}

/* The size of the last terms beside the first: an estimate of the relative truncation error. */
double cz_chebyshev_tail(const double *coefficients, int terms);

/* Whether a series of sums of the observable has converged, for all that its first term may be 0.
 */
bool cz_chebyshev_holds_sum(const double *coefficients, int terms, double noise);

/* taylor[j] = the Taylor coefficients of T_j at u, of orders 0 .. CZ_TAYLOR_ORDERS - 1. */
enum { CZ_TAYLOR_ORDERS = 7 };
void cz_chebyshev_taylor(int terms, double u, double taylor[][CZ_TAYLOR_ORDERS]);

#endif
