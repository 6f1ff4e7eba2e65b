/* The density, the correlation function, the resonances and the pressure, from the operator. */
#ifndef CZ_OPERATOR_CURVES_H
#define CZ_OPERATOR_CURVES_H

#include "operator/solution.h"

/* Adds them to results that have the averages. The solutions are the coarse one and the fine one.
 */
cz_status cz_operator_curves(const cz_solution solutions[2], int most_panels,
                             const cz_curve_options *options, cz_results *results, cz_error *error);

#endif
