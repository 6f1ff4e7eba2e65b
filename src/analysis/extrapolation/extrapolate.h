/* The direct sums extrapolated to an infinite cutoff, with the fit chosen from the data. */
#ifndef CZ_ANALYSIS_EXTRAPOLATION_EXTRAPOLATE_H
#define CZ_ANALYSIS_EXTRAPOLATION_EXTRAPOLATE_H

#include <cyclezeta/analysis.h>

/* Sets the method's estimates and the flow defect, or warns that the cutoff is too low. The cutoff
 * is no higher than that of the search, and gamma > 1. The map may be NULL. */
cz_status cz_extrapolate(const cz_map *map, const cz_system *system, const cz_spectrum *spectrum,
                         double cutoff, double gamma, cz_results *results, cz_error *error);

/* Warns if the flow defect is too large for its error. */
void cz_extrapolate_check_flow(cz_results *results);

#endif
