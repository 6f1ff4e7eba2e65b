/* The algebra of pseudocycles: how their weights and moments multiply. */
#ifndef CZ_EXPANSION_TERMS_H
#define CZ_EXPANSION_TERMS_H

#include "expansion/totals.h"

/* Pseudocycles with one stability and one length, such as a cycle and its mirror image. */
typedef struct {
    double weight;       /* 1 / |Lambda| */
    double signed_count; /* their number times (-1)^k */
    double drift;        /* the mean over them */
    double drift_square; /* likewise */
    int length;
} cz_term;

static inline cz_term cz_term_product(const cz_term *a, const cz_term *b)
{
    return (cz_term){a->weight * b->weight, a->signed_count * b->signed_count, a->drift + b->drift,
                     a->drift_square + b->drift_square + 2 * a->drift * b->drift,
                     a->length + b->length};
}

/* The smoothed weight of the paper's section "Resumming stability ordered cycle expansions", (1
 * - (Lambda / cutoff)^2) / |Lambda|, is 1 / |Lambda| less a multiple of |Lambda|. Each of those
 * multiplies along a pseudocycle, so moments are kept with both weights, and give the smoothed
 * sums at any cutoff. */
enum { CZ_OVER_STABILITY, CZ_TIMES_STABILITY, CZ_WEIGHTINGS };

/* Sums over pseudocycles of one length. */
typedef struct {
    double moments[CZ_WEIGHTINGS][CZ_MOMENTS]; /* each term with its sign (-1)^k */
    double count;
    double primes;
} cz_sums;

static inline cz_sums cz_sums_of(const cz_term *term, double logarithm)
{
    const double moments[CZ_MOMENTS] = {1, logarithm, term->drift, term->drift_square};
    cz_sums sums = {.count = fabs(term->signed_count)};
    for (int i = 0; i < CZ_MOMENTS; i++) {
        sums.moments[CZ_OVER_STABILITY][i] = term->signed_count * term->weight * moments[i];
        sums.moments[CZ_TIMES_STABILITY][i] = term->signed_count / term->weight * moments[i];
    }
    return sums;
}

static inline void cz_sums_add(cz_sums *restrict sums, const cz_sums *restrict more)
{
    for (int kind = 0; kind < CZ_WEIGHTINGS; kind++) {
        for (int i = 0; i < CZ_MOMENTS; i++)
            sums->moments[kind][i] += more->moments[kind][i];
    }
    sums->count += more->count;
    sums->primes += more->primes;
}

/* What the product of two sets has of a moment, from each set's own share of it. */
static inline double cz_cross(const double *x, const double *y, int moment)
{
    return x[CZ_MOMENT_ONE] * y[moment] + x[moment] * y[CZ_MOMENT_ONE];
}

/* Adds every product of one of `a` with one of `cofactors`. A prime stays one only with the empty
 * cofactor, which is the one that has `primes` set. */
static inline void cz_sums_add_product(cz_sums *restrict sums, const cz_sums *a,
                                       const cz_sums *cofactors)
{
    for (int kind = 0; kind < CZ_WEIGHTINGS; kind++) {
        const double *x = a->moments[kind];
        const double *y = cofactors->moments[kind];
        double *sum = sums->moments[kind];
        sum[CZ_MOMENT_ONE] += x[CZ_MOMENT_ONE] * y[CZ_MOMENT_ONE];
        sum[CZ_MOMENT_LOGARITHM] += cz_cross(x, y, CZ_MOMENT_LOGARITHM);
        sum[CZ_MOMENT_DRIFT] += cz_cross(x, y, CZ_MOMENT_DRIFT);
        sum[CZ_MOMENT_DRIFT_SQUARE] +=
            cz_cross(x, y, CZ_MOMENT_DRIFT_SQUARE) + 2 * x[CZ_MOMENT_DRIFT] * y[CZ_MOMENT_DRIFT];
    }
    sums->count += a->count * cofactors->count;
    sums->primes += a->primes * cofactors->primes;
}

#endif
