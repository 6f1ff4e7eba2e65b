/* Brent's method, from GSL. */
#ifndef CZ_BASE_ROOT_H
#define CZ_BASE_ROOT_H

#include <gsl/gsl_math.h>

/* The zero between `low` and `high`, or NaN if the signs there are alike or the method fails.
 * *width is the bracket to aim for, and becomes the one reached. GSL's handler must be off. */
double cz_root_find(gsl_function function, double low, double high, double *width);

#endif
