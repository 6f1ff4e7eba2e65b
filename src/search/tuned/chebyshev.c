#include "search/tuned/chebyshev.h"

#include <math.h>

void cz_chebyshev_init(cz_chebyshev *basis, int terms)
{
    const long double pi = 3.14159265358979323846264338327950288L;
    long double cosines[4 * CZ_MAX_TERMS] = {0};
    for (int i = 0; i < 4 * terms; i++)
        cosines[i] = cosl(pi * i / (2 * terms));
    basis->terms = terms;
    for (int j = 0; j < terms; j++) {
        for (int k = 0; k < CZ_MAX_TERMS; k++)
            basis->powers[j][k] =
                j < 2 ? j == k
                      : (k > 0 ? 2 * basis->powers[j - 1][k - 1] : 0) - basis->powers[j - 2][k];
    }
    for (int i = 0; i < terms; i++) {
        basis->nodes[i] = cosines[2 * i + 1];
        for (int j = 0; j < terms; j++)
            basis->transform[i][j] =
                (double)((j ? 2 : 1) * cosines[j * (2 * i + 1) % (4 * terms)] / terms);
    }
}

/* Only the departures from one value are transformed, which keeps most rounding out. */
void cz_chebyshev_fit(const cz_chebyshev *basis, const long double *values, double *coefficients)
{
    const long double base = values[basis->terms / 2];
    double departures[CZ_MAX_TERMS];
    for (int i = 0; i < basis->terms; i++)
        departures[i] = (double)(values[i] - base);
    for (int first = 0; first < basis->terms; first += CZ_TERMS_STEP) {
        double sums[CZ_TERMS_STEP] = {0};
        for (int i = 0; i < basis->terms; i++) {
            for (int j = 0; j < CZ_TERMS_STEP; j++)
                sums[j] += basis->transform[i][first + j] * departures[i];
        }
        for (int j = 0; j < CZ_TERMS_STEP; j++)
            coefficients[first + j] = first + j == 0 ? (double)(base + sums[0]) : sums[j];
    }
}

double cz_chebyshev_tail(const double *coefficients, int terms)
{
    /* Two terms, since a symmetric function lacks every other one. */
    return (fabs(coefficients[terms - 1]) + fabs(coefficients[terms - 2])) / fabs(coefficients[0]);
}

bool cz_chebyshev_holds_sum(const double *coefficients, int terms, double noise)
{
    const double tolerance = 1e-14;
    double size = 0;
    for (int j = 0; j < terms; j++)
        size += fabs(coefficients[j]);
    return fabs(coefficients[terms - 1]) + fabs(coefficients[terms - 2]) <=
           tolerance * size + noise;
}

void cz_chebyshev_taylor(int terms, double u, double taylor[][CZ_TAYLOR_ORDERS])
{
    for (int order = 0; order < CZ_TAYLOR_ORDERS; order++) {
        taylor[0][order] = order == 0;
        taylor[1][order] = order == 0 ? u : order == 1;
        for (int j = 2; j < terms; j++) {
            const double lower = order > 0 ? taylor[j - 1][order - 1] : 0;
            taylor[j][order] = 2 * (u * taylor[j - 1][order] + lower) - taylor[j - 2][order];
        }
    }
}
