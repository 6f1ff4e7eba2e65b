/* All that the operator gives, in the form that a record holds. */
#ifndef CZ_OPERATOR_RESULTS_H
#define CZ_OPERATOR_RESULTS_H

#include <cyclezeta/analysis.h>

/* Fills zeroed results, which the caller frees even after a failure. */
cz_status cz_operator_results_find(const cz_map *map, const cz_curve_options *curves,
                                   cz_results *results, cz_error *error);

#endif
