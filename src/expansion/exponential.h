/* From primes to pseudocycles. The paper's product, 1 / zeta = the product over primes of 1 - t_p,
 * is F = exp(-G), where G sums t_p^r / r over the primes and their repeats. Both are power series,
 * in z or on the grid of log|Lambda|.
 *
 * The including file first defines the type cz_real: long double for short series, whose terms
 * cancel to the last digit, or double for long ones, where speed matters. */
#ifndef CZ_EXPANSION_EXPONENTIAL_H
#define CZ_EXPANSION_EXPONENTIAL_H

#include "expansion/channels.h"

/* Term n of the product of two series. Several partial sums keep the additions from waiting. */
static inline cz_real cz_convolve(const cz_real *a, const cz_real *b, int n)
{
    cz_real sums[4] = {0};
    int i = 0;
    for (; i + 3 <= n; i += 4) {
        sums[0] += a[i] * b[n - i];
        sums[1] += a[i + 1] * b[n - i - 1];
        sums[2] += a[i + 2] * b[n - i - 2];
        sums[3] += a[i + 3] * b[n - i - 3];
    }
    for (; i <= n; i++)
        sums[0] += a[i] * b[n - i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* Subtracts a multiple of terms 0 .. last of a series. Where the slopes are constant, nearly every
 * multiple is 0. The terms are taken in fours, which a compiler makes into vectors. */
static inline void cz_subtract_multiple(cz_real *restrict from, cz_real factor,
                                        const cz_real *restrict series, int last)
{
    if (factor == 0)
        return;
    int n = 0;
    for (; n + 3 <= last; n += 4) {
        from[n] -= factor * series[n];
        from[n + 1] -= factor * series[n + 1];
        from[n + 2] -= factor * series[n + 2];
        from[n + 3] -= factor * series[n + 3];
    }
    for (; n <= last; n++)
        from[n] -= factor * series[n];
}

/* The heavy terms of `b` come first in it, and are added last. */
static inline void cz_subtract_product(cz_real *from, const cz_real *a, const cz_real *b, int last)
{
    for (int n = last; from && a && b && n >= 0; n--)
        cz_subtract_multiple(&from[n], b[n], a, last - n);
}

/* g[sum] holds terms 0 .. last of G, each prime weighted by that sum's factor, or is NULL. Fills
 * the zeroed f[sum] with the same for F. Overwrites g[CZ_CHANNEL_ONE].
 *
 * A factor is a derivative, and F' = -G' F in any variable. In the series' own variable that gives
 * F term by term. For a product of two factors it gives F_xy = -G_xy F - G_x F_y. */
static inline void cz_exponentiate(cz_real *const g[CZ_SUM_COUNT], cz_real *const f[CZ_SUM_COUNT],
                                   int last)
{
    cz_real *plain = f[CZ_CHANNEL_ONE];
    cz_real *slope = plain ? g[CZ_CHANNEL_ONE] : NULL;
    for (int n = 1; slope && n <= last; n++)
        slope[n] *= n;
    for (int n = 0; slope && n <= last; n++) {
        plain[n] = n == 0 ? exp((double)-slope[0]) : plain[n] / n;
        cz_subtract_multiple(&plain[n + 1], plain[n], &slope[1], last - n - 1);
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++)
        if (sum != CZ_CHANNEL_ONE)
            cz_subtract_product(f[sum], g[sum], plain, last);
    const cz_real *lengths = f[CZ_CHANNEL_LENGTH];
    cz_subtract_product(f[CZ_CHANNEL_LENGTH_SQUARE], g[CZ_CHANNEL_LENGTH], lengths, last);
    for (cz_variable variable = 0; variable < CZ_VARIABLE_COUNT; variable++) {
        const int x = cz_variable_sums[variable].sum;
        if (cz_variable_sums[variable].square == CZ_NO_SUM)
            continue;
        cz_subtract_product(f[cz_variable_sums[variable].square], g[x], f[x], last);
        cz_subtract_product(f[cz_variable_sums[variable].times_length], g[x], lengths, last);
    }
}

#endif
