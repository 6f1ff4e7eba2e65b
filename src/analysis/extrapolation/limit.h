/* The limit of a sum over pseudocycles, as its cutoff goes to infinity. */
#ifndef CZ_ANALYSIS_EXTRAPOLATION_LIMIT_H
#define CZ_ANALYSIS_EXTRAPOLATION_LIMIT_H

#include "analysis/comb.h"

enum { CZ_LIMIT_ORDERS = 2 };

/* How a sum's terms grow along the laminar runs at each marginal point. */
typedef struct {
    int count;
    double gammas[CZ_MAX_MARGINALS];
    /* Where cusps lead to the point, the power of a run's length with which its nearest approach
     * falls. Elsewhere that is gamma, and this is 0. */
    double finer[CZ_MAX_MARGINALS];
    int lengths[CZ_MAX_MARGINALS]; /* the power of the run's length */
    /* An observable that nears its value at the point as the distance to the beta has a part that
     * grows more slowly along a run, by the power beta gamma. 0 where that adds nothing new,
     * as when beta is whole and the sum grows with the length. */
    double slower[CZ_MAX_MARGINALS];
    int least_slower[CZ_MAX_MARGINALS]; /* in how many of the factors it is the leading part */
    bool logarithm;                     /* whether there is a factor log|Lambda| too */
} cz_decay;

/* Fits `count` samples, from the highest cutoff down. NaN if they are too few for the order.
 * *noise gets the error that the scatter of the samples about the fit would give the limit. */
double cz_sum_limit(const cz_decay *decay, int order, const double *samples, int count,
                    double *noise);

#endif
