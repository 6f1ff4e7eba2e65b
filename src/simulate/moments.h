/* The statistics of an ensemble, gathered in independent blocks of trajectories. */
#ifndef CZ_SIMULATE_MOMENTS_H
#define CZ_SIMULATE_MOMENTS_H

#include "record/quantities.h"
#include "simulate/trajectory.h"

typedef struct {
    double mean;
    double squares; /* summed, about the mean */
} cz_spread;

/* Of one block, after some number of steps. */
typedef struct {
    double count;
    cz_spread spreads[CZ_VARIABLE_COUNT]; /* of the sums along a trajectory */
} cz_moments;

void cz_moments_add(cz_moments *moments, const cz_trajectory *trajectory);

/* The whole ensemble after that many steps. */
typedef struct {
    const cz_moments *blocks;
    int block_count;
    double steps;
    cz_moments total;
} cz_snapshot;

cz_snapshot cz_snapshot_of(const cz_moments *blocks, int block_count, double steps);

/* With its standard error, for any quantity of a closed map. */
cz_estimate cz_snapshot_estimate(const cz_snapshot *snapshot, cz_quantity quantity);

/* The standard error of the difference between two snapshots of the same trajectories. */
double cz_snapshot_change_error(const cz_snapshot *earlier, const cz_snapshot *later,
                                cz_quantity quantity);

#endif
