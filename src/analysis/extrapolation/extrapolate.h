/* The direct sums extrapolated to an infinite cutoff, with the fit chosen from the data. */
#ifndef CZ_ANALYSIS_EXTRAPOLATION_EXTRAPOLATE_H
#define CZ_ANALYSIS_EXTRAPOLATION_EXTRAPOLATE_H

#include "analysis/floor/floor.h"
#include "expansion/channels.h"
#include <cyclezeta/analysis.h>

/* Sets the method's estimates and the flow defect, or warns that the cutoff is too low. The cutoff
 * is no higher than that of the search, and gamma > 1. */
cz_status cz_extrapolate(const cz_floor *floor, const cz_spectrum *spectrum, double cutoff,
                         double gamma, cz_results *results, cz_error *error);

/* Warns if the flow defect is too large for its error. */
void cz_extrapolate_check_flow(cz_results *results);

/* A combination of the sums of channels.h, whose limit is wanted by itself. */
typedef struct {
    double weights[CZ_SUM_COUNT];
    int lengths[CZ_MAX_MARGINALS]; /* the power of its length that a run at each point adds */
    cz_estimate limit;
} cz_lone_sum;

/* Sets the limits and the flow defect, unless the cutoff is too low. */
cz_status cz_extrapolate_sums(const cz_floor *floor, const cz_spectrum *spectrum, double cutoff,
                              double gamma, cz_lone_sum *sums, int count, cz_estimate *defect,
                              cz_error *error);

#endif
