/* What the two searches on the map itself share: they find one cycle at a time, and hand it to a
 * batch or to a visitor. */
#ifndef CZ_SEARCH_FINDER_H
#define CZ_SEARCH_FINDER_H

#include "base/units.h"
#include "search/orbit.h"

#include <cyclezeta/cycles.h>

/* A visitor, which takes the cycles instead of the sink. */
typedef struct {
    cz_cycle_visitor *visit;
    void *context;
    const char *symbols; /* or NULL */
    /* For a map with marginal cycles, the iterate that lists their points, or else NULL. No cycle
     * below the cutoff follows one for more than so many steps. */
    const cz_structure *iterate;
    double longest_repeat;
    bool stopped; /* set once it has asked for no more */
} cz_listener;

/* The first member of either tree. */
typedef struct {
    cz_batch batch;
    const cz_map *map;
    cz_truncation limit;
    cz_listener *listener;  /* or NULL */
    cz_orbit_point *points; /* of the word in hand, as in orbit.h */
    size_t capacity;
    char *spelling;
    size_t spelling_capacity;
    bool stopped;
    cz_error error;
} cz_finder;

/* Fills a zeroed finder. */
cz_status cz_finder_init(cz_finder *finder, const cz_map *map, cz_truncation limit,
                         cz_listener *listener, cz_error *error);
void cz_finder_free(cz_finder *finder);

/* The message of a failure is already in finder->error. */
void cz_finder_stop(cz_finder *finder, cz_status status);

/* Hands on the cycle whose points are 1 to `length`, if it is below the cutoff. Its word starts at
 * point 1. */
void cz_finder_deliver(cz_finder *finder, int length, double stability);

/* The `end` of a tree type. */
cz_status cz_finder_end(void *tree, cz_error *error);

#endif
