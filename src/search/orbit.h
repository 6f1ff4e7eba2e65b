/* Solving for the periodic orbit of one word, on the map itself. */
#ifndef CZ_SEARCH_ORBIT_H
#define CZ_SEARCH_ORBIT_H

#include "map/branches.h"

/* A symbol of the word, and the orbit's point that it names. Point k steps to point k - 1, and
 * point 0 is scratch for the last. */
typedef struct {
    const cz_branch *branch;
    int symbol;       /* the branch's place in the order of the words */
    int period;       /* of the word up to here */
    double low, high; /* the interval of the points that start with the word up to here */
    double bound;     /* on the stability, from below */
    double x, slope, correction;
} cz_orbit_point;

typedef enum { CZ_ORBIT_FOUND, CZ_ORBIT_PRUNED, CZ_ORBIT_UNSOLVED } cz_orbit_outcome;

/* Points this close are the same to rounding. */
double cz_orbit_resolution(const cz_map *map);

cz_orbit_outcome cz_orbit_solve(const cz_map *map, cz_orbit_point *points, int length,
                                double *stability);

/* Takes a solved orbit to the last bit, and returns its stability. */
double cz_orbit_polish(const cz_map *map, cz_orbit_point *points, int length);

#endif
