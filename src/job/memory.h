/* How much memory a run needs, and how much there is. */
#ifndef CZ_JOB_MEMORY_H
#define CZ_JOB_MEMORY_H

#include <cyclezeta/map.h>

/* An estimate of a rank's peak, in bytes. */
double cz_memory_needed(const cz_map *map, double cutoff);

/* The bytes that each of this many ranks on this machine may have. */
double cz_memory_available(int ranks);

/* Fails if this many ranks on this machine would not fit. */
cz_status cz_memory_check(const cz_map *map, double cutoff, int ranks, cz_error *error);

#endif
