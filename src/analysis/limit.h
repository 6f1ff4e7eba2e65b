/* The limit of one direct sum as the cutoff L grows, by a fit with the known exponents. */
#ifndef CZ_ANALYSIS_LIMIT_H
#define CZ_ANALYSIS_LIMIT_H

#include "analysis/sums.h"

enum { CZ_LIMIT_ORDERS = 2 };

/* With x = L^(-1 / (1 + gamma)), fits the terms up to x^(gamma + order) to `count` samples, the
 * highest cutoff first. Needs gamma > 1. Returns NaN if the samples are too few. */
double cz_sum_limit(cz_sum sum, double gamma, int order, const double *samples, int count);

#endif
