#include "base/root.h"

#include <gsl/gsl_roots.h>
#include <math.h>

double cz_root_find(gsl_function function, double low, double high, double *width)
{
    enum { MAX_ITERATIONS = 100 };
    gsl_root_fsolver *brent = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int failure = !brent || gsl_root_fsolver_set(brent, &function, low, high);
    const double wanted = *width;
    *width = INFINITY;
    for (int i = 0; i < MAX_ITERATIONS && !failure && *width > wanted; i++) {
        failure = gsl_root_fsolver_iterate(brent);
        *width = gsl_root_fsolver_x_upper(brent) - gsl_root_fsolver_x_lower(brent);
    }
    const double root = failure ? NAN : gsl_root_fsolver_root(brent);
    gsl_root_fsolver_free(brent);
    return root;
}
