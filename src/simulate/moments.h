/* The statistics of an ensemble, gathered in independent blocks of trajectories. */
#ifndef CZ_SIMULATE_MOMENTS_H
#define CZ_SIMULATE_MOMENTS_H

#include "simulate/trajectory.h"

#include <cyclezeta/analysis.h>

typedef struct {
    double mean;
    double squares; /* summed, about the mean */
} cz_spread;

/* Of one block, after some number of steps. */
typedef struct {
    double count;
    cz_spread displacement;
    cz_spread log_stability;
    cz_spread observed;
} cz_moments;

void cz_moments_add(cz_moments *moments, const cz_trajectory *trajectory);

/* The whole ensemble after that many steps. */
typedef struct {
    const cz_moments *blocks;
    int block_count;
    double steps;
    cz_moments total;
} cz_sample;

cz_sample cz_sample_of(const cz_moments *blocks, int block_count, double steps);

/* With its standard error, for any quantity of a closed map. */
cz_estimate cz_sample_estimate(const cz_sample *sample, cz_quantity quantity);

/* The standard error of the difference between two samples of the same trajectories. */
double cz_sample_change_error(const cz_sample *earlier, const cz_sample *later,
                              cz_quantity quantity);

#endif
