/* The limit of a sum over pseudocycles, as its cutoff goes to infinity. */
#ifndef CZ_ANALYSIS_EXTRAPOLATION_LIMIT_H
#define CZ_ANALYSIS_EXTRAPOLATION_LIMIT_H

#include "analysis/comb.h"

enum { CZ_LIMIT_ORDERS = 2 };

/* How a sum's terms grow along the laminar runs at each marginal point. */
typedef struct {
    int count;
    double gammas[CZ_MAX_MARGINALS];
    int lengths[CZ_MAX_MARGINALS]; /* the power of the run's length, which is less than gamma */
    bool logarithm;                /* whether there is a factor log|Lambda| too */
} cz_decay;

/* Fits `count` samples, from the highest cutoff down. NaN if they are too few for the order. */
double cz_sum_limit(const cz_decay *decay, int order, const double *samples, int count);

#endif
