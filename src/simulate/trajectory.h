/* One trajectory of a map, which rounding can neither trap in a short cycle nor stall. */
#ifndef CZ_SIMULATE_TRAJECTORY_H
#define CZ_SIMULATE_TRAJECTORY_H

#include "map/branches.h"

#include <stdint.h>

/* What all the trajectories of a map share. */
typedef struct {
    const cz_map *map;
    double ends[2]; /* of where trajectories stay */
    double noise;   /* the width of the noise where the slope is 1 */
    /* How far to the left and right of a marginal point a step is too small to add to x. */
    double reach[CZ_MAX_BRANCHES][2];
    double exponents[CZ_MAX_BRANCHES][2];
} cz_stepper;

/* Fails for a map from which trajectories escape. */
cz_status cz_stepper_init(cz_stepper *stepper, const cz_map *map, cz_error *error);

typedef struct {
    uint64_t random;
    double x;
    double offset;        /* from the marginal point, while within its reach; otherwise 0 */
    int64_t displacement; /* in cells */
    double log_stability; /* the sum of log|f'| */
    double observed;      /* the sum of the observable */
} cz_trajectory;

/* Starts uniformly in the cell. Its whole future is a function of the seed and the index. */
cz_trajectory cz_trajectory_start(const cz_stepper *stepper, uint64_t seed, uint64_t index);

void cz_trajectory_advance(cz_trajectory *trajectory, const cz_stepper *stepper, uint64_t steps);

#endif
