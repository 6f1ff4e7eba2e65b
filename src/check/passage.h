/* The laminar passage of the paper's map. Points are injected into 0 < x < 1/2 at the rate (2x)^k
 * a step, and move outwards until they jump. Each result is an array over the degree k. */
#ifndef CZ_CHECK_PASSAGE_H
#define CZ_CHECK_PASSAGE_H

#include "check/tail.h"
#include "map/branches.h"

#include <stddef.h>

enum { CZ_PASSAGE_DEGREES = 36 };

typedef struct {
    const cz_map *map;
    const cz_branch *central;
    int steps;       /* that are summed one by one */
    long double end; /* where they take 1/2, backwards */
    bool has_tail;   /* false if what lies beyond is negligible */
    cz_tail tails[CZ_PASSAGE_DEGREES];
} cz_passage;

/* The asymptotic series takes over where f(x) / x - 1 has fallen to `tail_growth`. */
void cz_passage_init(cz_passage *passage, const cz_map *map, double tail_growth);

/* The steady density at y. */
void cz_passage_density(const cz_passage *passage, long double y,
                        long double density[CZ_PASSAGE_DEGREES]);

/* Its integral over the half cell. */
void cz_passage_mass(const cz_passage *passage, long double mass[CZ_PASSAGE_DEGREES]);

/* The same with the weight ln f', by a Gauss rule of `points` points, at most 20. */
cz_status cz_passage_stretching(const cz_passage *passage, size_t points,
                                long double stretching[CZ_PASSAGE_DEGREES], cz_error *error);

#endif
