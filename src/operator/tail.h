/* The end of every backward orbit into one side of a marginal point. A smooth handover hands the
 * sum over its steps to an integral along the flow that interpolates them. See docs/operator.md. */
#ifndef CZ_OPERATOR_TAIL_H
#define CZ_OPERATOR_TAIL_H

#include "operator/growth.h"
#include "operator/nodes.h"
#include "record/quantities.h"

/* An addend is what is summed along a passage: each variable, then 1 at every step, and 1 at every
 * step off the marginal branches. */
enum { CZ_STEPS = CZ_VARIABLE_COUNT, CZ_RETURNS, CZ_ADDENDS };

/* An observable that polynomials cannot follow counts as 0. */
static inline double cz_smooth_observable(const cz_map *map, double x)
{
    return map->observe && !map->system.structure.rough_observable ? map->observe(map, x) : 0;
}

/* The sums count backwards from a common start, and leave out `steps` times the resting value. */
typedef struct {
    long double distance;
    long double speed; /* of the flow */
    long double steps;
    long double sums[CZ_ADDENDS];
    long double weight; /* in the integral over the distance, handover included */
} cz_tail_point;

typedef struct {
    const cz_map *map;
    const cz_branch *branch;
    const cz_nodes *nodes;
    cz_growth growth;
    long double resting[CZ_ADDENDS]; /* what a step adds at the marginal point */
    long double start;               /* of the handover; 0 if orbits fade before they slow down */
    long double handover;            /* its scale, in (start / distance)^alpha */
    int count;
    cz_tail_point *points; /* inwards; the last stands for all that is deeper */
} cz_tail;

/* A backward orbit that contracts by this before it meets a handover is dropped. In an open map its
 * weight is raised to the dimension, and so fades more slowly. */
static inline long double cz_negligible_contraction(const cz_map *map)
{
    return map->system.open ? 1e-150L : 1e-24L;
}

/* The handover starts where f' - 1 is `excess`, and the points go `depth` e-folds further in. The
 * caller frees tail->points. */
cz_status cz_tail_init(cz_tail *tail, const cz_map *map, const cz_branch *branch, int direction,
                       const cz_nodes *nodes, double excess, double depth, cz_error *error);

/* What a step at this distance, where f' - 1 is `excess`, adds to each sum. */
void cz_tail_terms(const cz_tail *tail, long double distance, long double excess,
                   long double terms[CZ_ADDENDS]);

/* The share of a step that the handover leaves to the sum: 1 before it, and exactly 0 after. */
long double cz_tail_share(const cz_tail *tail, long double distance);

/* Interpolates the points, for a distance just past the handover. */
cz_tail_point cz_tail_at(const cz_tail *tail, long double distance);

#endif
