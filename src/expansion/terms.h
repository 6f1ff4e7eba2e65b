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

/* Sums over pseudocycles of one length. The smoothing 1 / Lambda - Lambda / cutoff^2 is a
 * difference of two products, so these give it at any cutoff. */
typedef struct {
    /* (-1)^k (1, log|Lambda|, sigma, sigma^2), over |Lambda| and then times |Lambda| */
    double moments[2][CZ_MOMENTS];
    double count;
    double primes;
} cz_sums;

static inline cz_sums cz_sums_with(const cz_term *term, double logarithm)
{
    const double moments[CZ_MOMENTS] = {1, logarithm, term->drift, term->drift_square};
    cz_sums sums = {.count = fabs(term->signed_count)};
    for (int i = 0; i < CZ_MOMENTS; i++) {
        sums.moments[0][i] = term->signed_count * term->weight * moments[i];
        sums.moments[1][i] = term->signed_count / term->weight * moments[i];
    }
    return sums;
}

static inline cz_sums cz_sums_of(const cz_term *term)
{
    return cz_sums_with(term, -log(term->weight));
}

static inline void cz_sums_add(cz_sums *restrict sums, const cz_sums *restrict more)
{
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < CZ_MOMENTS; i++)
            sums->moments[kind][i] += more->moments[kind][i];
    }
    sums->count += more->count;
    sums->primes += more->primes;
}

/* Adds every product of one of `a` with one of `cofactors`. A prime stays one only with the empty
 * cofactor, which is the one that has `primes` set. */
static inline void cz_sums_add_product(cz_sums *restrict sums, const cz_sums *a,
                                       const cz_sums *cofactors)
{
    for (int kind = 0; kind < 2; kind++) {
        const double *x = a->moments[kind];
        const double *y = cofactors->moments[kind];
        sums->moments[kind][0] += x[0] * y[0];
        sums->moments[kind][1] += x[0] * y[1] + x[1] * y[0];
        sums->moments[kind][2] += x[0] * y[2] + x[2] * y[0];
        sums->moments[kind][3] += x[0] * y[3] + x[3] * y[0] + 2 * x[2] * y[2];
    }
    sums->count += a->count * cofactors->count;
    sums->primes += a->primes * cofactors->primes;
}

#endif
