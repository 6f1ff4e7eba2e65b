/* The resonances and the pressure, from the zeros of a determinant that is expanded by length. */
#ifndef CZ_ANALYSIS_HYPERBOLIC_SPECTRAL_H
#define CZ_ANALYSIS_HYPERBOLIC_SPECTRAL_H

#include <cyclezeta/analysis.h>

/* Adds them to results that have the averages. `gamma` is the one in use. The table leaves out so
 * many marginal fixed points. */
cz_status cz_spectral_estimate(const cz_system *system, double gamma, const cz_table *table,
                               int marginal, const cz_curve_options *options, cz_results *results,
                               cz_error *error);

#endif
