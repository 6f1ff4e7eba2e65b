/* The exponents and amplitudes of anomalous transport, from cycles. */
#ifndef CZ_ANALYSIS_ANOMALOUS_ANOMALOUS_H
#define CZ_ANALYSIS_ANOMALOUS_ANOMALOUS_H

#include "analysis/floor/floor.h"

#include <cyclezeta/analysis.h>

/* Adds them to results that already have the drift, if there is one, and its gamma. The cutoff is 0
 * for all the cycles. */
cz_status cz_anomalous_estimate(const cz_floor *floor, const cz_expansion *expansion, double cutoff,
                                double gamma, cz_results *results, cz_error *error);

#endif
