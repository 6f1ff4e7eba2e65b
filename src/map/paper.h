/* What is known of the paper's map without making it. */
#ifndef CZ_MAP_PAPER_H
#define CZ_MAP_PAPER_H

#include <cyclezeta/map.h>

#define CZ_PAPER_FORMULA "x*(1+2*abs(2*x)^alpha)"

static inline cz_structure cz_paper_structure(double alpha)
{
    return (cz_structure){.branch_count = 3,
                          .greatest_slope = 3 + 2 * alpha,
                          .marginal_count = 1,
                          .marginals = {{.gamma = 1 / alpha}}};
}

#endif
