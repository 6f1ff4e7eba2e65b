/* Direct simulation: the averages from an ensemble of trajectories, with no cycles. */
#ifndef CYCLEZETA_SIMULATE_H
#define CYCLEZETA_SIMULATE_H

#include <cyclezeta/run.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { CZ_MIN_TRAJECTORIES = 10 };

/* The limit on the trajectories, on their steps and on the burn-in. */
#define CZ_MAX_SIMULATION_COUNT 1e12

typedef struct {
    cz_ensemble ensemble;
    const char *output;       /* the HDF5 file, or NULL for none */
    bool replace;             /* whether an existing output may be replaced */
    const char *command_line; /* for the provenance */
    /* Called often on rank 0, and last with a fraction of 1. May be NULL. */
    void (*progress)(const cz_progress *progress, void *context);
    void *context;
} cz_simulate_options;

/* Collective, with the same map and options on every rank, and the same status and error returned
 * to each. Overwrites *record: filled on rank 0, zeroed elsewhere. The caller frees it. The results
 * do not depend on the number of ranks, and the record is complete even if only writing it failed.
 */
cz_status cz_simulate(const cz_map *map, const cz_simulate_options *options, cz_record *record,
                      cz_error *error);

/* The same for any system whose formula can be evaluated, even one that cz_map_alloc refuses. A
 * warning then gives the reason for that. */
cz_status cz_simulate_system(const cz_system *system, const cz_simulate_options *options,
                             cz_record *record, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
