/* The prime cycles of a map, one at a time. */
#ifndef CYCLEZETA_CYCLES_H
#define CYCLEZETA_CYCLES_H

#include <cyclezeta/run.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *word; /* the itinerary, starting at x0; valid during the visit only */
    int length;       /* n_p */
    double stability; /* Lambda_p, with its sign */
    double drift;     /* sigma_p, in cells */
    double x0;
    double observable; /* its sum round the cycle, or 0 if the map has none */
} cz_cycle;

/* Returns false to end the search early. */
typedef bool cz_cycle_visitor(const cz_cycle *cycle, void *context);

/* Visits every prime cycle with |stability| < cutoff once, mirror images separately, in a fixed
 * order. Marginal fixed points are left out. Runs the plain kernel in the calling process. */
cz_status cz_cycles_visit(const cz_map *map, double cutoff, cz_cycle_visitor *visitor,
                          void *context, cz_error *error);

typedef struct {
    double cutoff;
    int length_max; /* limits the length instead, with a cutoff of 0 */
    /* A letter, digit or sign for each branch, from left to right; NULL for the map's own. */
    const char *symbols;
    /* May be NULL. Called up to some thousands of times, and last with a fraction of 1. */
    void (*progress)(const cz_progress *progress, void *context);
    void *context; /* of `progress` */
} cz_cycles_options;

/* The same, with these options. */
cz_status cz_cycles_list(const cz_map *map, const cz_cycles_options *options,
                         cz_cycle_visitor *visitor, void *context, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
