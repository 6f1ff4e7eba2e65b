/* One side of a sticky fixed point, as a sum of powers of the distance y from it. Unlike the map
 * itself, the sum keeps its relative accuracy however small y is. */
#ifndef CZ_OPERATOR_GROWTH_H
#define CZ_OPERATOR_GROWTH_H

#include "map/branches.h"

enum { CZ_GROWTH_TERMS = 16 };

/* f' - 1 is the offset plus the sum of coefficient (y / reach)^exponent, for 0 < y <= reach. */
typedef struct {
    long double origin;
    int direction; /* x = origin + direction y */
    long double reach;
    long double offset; /* 0 at a marginal point */
    long double alpha;  /* the power of y with which f' - 1 vanishes: 0 if there is an offset */
    int count;
    long double exponents[CZ_GROWTH_TERMS]; /* the first is the least */
    long double coefficients[CZ_GROWTH_TERMS];
    double uncertainty; /* relative, of the first coefficient */
    bool refined;       /* alpha is not the branch's own, and is as uncertain as that */
} cz_growth;

/* Fits the stretch where f' - 1 is below `excess`. Fails if no such sum matches to rounding,
 * unless the point is not marginal. Then, or if it is not sticky enough to need one, the reach is
 * 0. */
cz_status cz_growth_fit(cz_growth *growth, const cz_map *map, const cz_branch *branch,
                        int direction, double excess, cz_error *error);

/* The step f(y) - y, and its derivative f' - 1. */
cz_long_jet cz_growth_at(const cz_growth *growth, long double y);

/* The distance that steps to y, with f' - 1 there. */
cz_long_jet cz_growth_preimage(const cz_growth *growth, long double y);

#endif
