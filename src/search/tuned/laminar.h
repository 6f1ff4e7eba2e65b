/* Many steps of the inverse branch toward a marginal fixed point, in a time logarithmic in their
 * number. The inverse branch is tabulated against the logarithm of the distance, and so are its
 * 2nd, 4th, 8th ... iterates, each composed from the one before. */
#ifndef CZ_SEARCH_TUNED_LAMINAR_H
#define CZ_SEARCH_TUNED_LAMINAR_H

#include "map/branches.h"

typedef struct cz_laminar cz_laminar;

typedef struct {
    long double log_distance; /* from the fixed point */
    long double log_slope;    /* of all the steps taken so far */
    long double sum;          /* of the observable, over the points reached so far */
} cz_laminar_point;

/* For the side of the fixed point that ends at `edge`. The tables reach in to where a step of the
 * map is shorter than `least_step`. */
cz_status cz_laminar_alloc(const cz_map *map, const cz_branch *branch, double edge,
                           double least_step, cz_laminar **laminar, cz_error *error);
void cz_laminar_free(cz_laminar *laminar);

/* Returns false if the point leaves the tables before it has taken all the steps. */
bool cz_laminar_advance(const cz_laminar *laminar, cz_laminar_point *point, int steps);

#endif
