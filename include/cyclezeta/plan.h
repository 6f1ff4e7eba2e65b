/* What a run will cost and what it will give, predicted from a short trial. */
#ifndef CYCLEZETA_PLAN_H
#define CYCLEZETA_PLAN_H

#include <cyclezeta/run.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double cutoff; /* Lambda_max; read only if `digits` is 0 */
    int digits;    /* choose the cutoff for relative error bars of at most 10^-digits */
    int ranks;     /* at least 1 */
    cz_kernel kernel;
} cz_plan_options;

typedef struct {
    double cutoff;
    int ranks;
    cz_kernel kernel; /* the one that was timed */
    double prime_cycles;
    double pseudocycles;
    double n_max;
    cz_seconds seconds;    /* on idle cores like this one; the reduction is not predicted */
    double rank_memory;    /* a lone rank's peak in bytes, without MPI's own */
    double machine_memory; /* the bytes that this machine allows a lone rank */
    double relative_errors[CZ_QUANTITY_COUNT]; /* of the best estimates; NaN where there is none */
    double further_rank_memory; /* what each further rank on a node adds, since they share tables */
} cz_plan;

/* Takes a second or two whatever the cutoff. Runs in the calling process, which must not be one of
 * several ranks joined by cz_parallel_start. */
cz_status cz_plan_make(const cz_map *map, const cz_plan_options *options, cz_plan *plan,
                       cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
