/* Warnings of what a simulation's standard errors leave out. The best results must be filled in. */
#ifndef CZ_SIMULATE_BIAS_H
#define CZ_SIMULATE_BIAS_H

#include "simulate/moments.h"

/* `later` is the snapshot that gave the results, and `earlier` the same after fewer steps. */
void cz_bias_warn_of_change(const cz_snapshot *earlier, const cz_snapshot *later,
                            cz_results *results);

void cz_bias_warn_of_intermittency(const cz_map *map, uint64_t steps, cz_results *results);

#endif
