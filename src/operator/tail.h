/* The end of every backward orbit into one side of a sticky fixed point. A smooth handover
 * passes the sum over its steps to an integral along the flow that interpolates them. See
 * docs/operator.md. */
#ifndef CZ_OPERATOR_TAIL_H
#define CZ_OPERATOR_TAIL_H

#include "operator/growth.h"
#include "operator/mesh.h"
#include "operator/nodes.h"
#include "record/quantities.h"

/* An addend is what is summed along a passage: each variable, then 1 at every step, and 1 at every
 * step off the marginal branches. */
enum { CZ_STEPS = CZ_VARIABLE_COUNT, CZ_RETURNS, CZ_ADDENDS };

typedef struct {
    int nodes; /* in a panel of the mesh */
    int tail_nodes;
    double tail_excess; /* the handover starts where f' - 1 is no more than this */
    double tail_depth;  /* and the integral goes so many e-folds further in */
    double passages;    /* the most that may be followed */
} cz_resolution;

enum { CZ_MAX_DEEP_JUMPS = 64 };

/* The sums count backwards from a common start, and leave out `steps` times the resting value. */
typedef struct {
    long double distance;
    long double speed; /* of the flow */
    long double steps;
    long double sums[CZ_ADDENDS];
    long double weight; /* in the integral over the distance, handover included */
    /* The first node of the mesh's panel that holds the point, and the share of each of its nodes.
     */
    int first;
    long double shares[CZ_MAX_NODES];
} cz_tail_point;

typedef struct {
    const cz_map *map;
    const cz_branch *branch;
    const cz_nodes *nodes;
    cz_growth growth;
    long double cusp; /* the power of the distance with which what arrives vanishes */
    long double resting[CZ_ADDENDS]; /* what a step adds at the marginal point */
    long double start;               /* of the handover; 0 if orbits fade before they slow down */
    long double handover;            /* its scale, in (start / distance)^alpha */
    /* The distances of the mesh's jumps that are too deep to be reached step by step, outermost
     * first, and the relative error of taking those in the integral. */
    int deep_count;
    long double deep_jumps[CZ_MAX_DEEP_JUMPS];
    double blur;
    /* One step's stretch of distances, inside every other jump. Every long run passes through it,
     * and what it adds from there on is an analytic function of where. So that is followed only
     * from the gate's own nodes, and interpolated. */
    long double gate[2];
    int count;
    cz_tail_point *points; /* inwards; the last stands for all that is deeper */
} cz_tail;

/* A backward orbit that contracts by this before it meets a handover is dropped. In an open map its
 * weight is raised to the dimension, and so fades more slowly. */
static inline long double cz_negligible_contraction(const cz_map *map)
{
    return map->system.open ? 1e-150L : 1e-22L;
}

/* The caller frees tail->points. */
cz_status cz_tail_init(cz_tail *tail, const cz_mesh *mesh, const cz_branch *branch, int direction,
                       const cz_nodes *nodes, const cz_resolution *resolution, cz_error *error);

/* What a step at this distance, where f' - 1 is `excess`, adds to each sum. */
void cz_tail_terms(const cz_tail *tail, long double distance, long double excess,
                   long double terms[CZ_ADDENDS]);

/* The share of a step that the handover leaves to the sum: 1 before it, and exactly 0 after. */
long double cz_tail_share(const cz_tail *tail, long double distance);

/* Interpolates the points, for a distance just past the handover. */
cz_tail_point cz_tail_at(const cz_tail *tail, long double distance);

/* The distance that steps to this one, with f' - 1 there. */
cz_long_jet cz_tail_step_back(const cz_tail *tail, long double distance);

enum { CZ_TAIL_RULE = 13 };

/* Gregory's rule for a function summed along a backward orbit, each term times the contraction so
 * far. The sum is the integral of the function up to the first distance, over the speed, plus these
 * multiples of its values. */
typedef struct {
    long double speed;
    long double distances[CZ_TAIL_RULE];
    long double weights[CZ_TAIL_RULE];
} cz_tail_rule;

/* For a distance inside the start of the handover. */
cz_tail_rule cz_tail_rule_at(const cz_tail *tail, long double distance);

#endif
