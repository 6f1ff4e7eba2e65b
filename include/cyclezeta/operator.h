/* The averages from the first-return transfer operator: a check that uses no cycles. */
#ifndef CYCLEZETA_OPERATOR_H
#define CYCLEZETA_OPERATOR_H

#include <cyclezeta/error.h>
#include <cyclezeta/map.h>

typedef struct {
    double value;
    double error;
} cz_operator_estimate;

typedef struct {
    cz_operator_estimate diffusion;
    cz_operator_estimate lyapunov;
    cz_operator_estimate
        mean_return_time; /* in steps, from one jump to the next; may be infinite */
    const char *warning;  /* static text, or NULL */
} cz_operator_results;

/* Refuses any map but the paper's. Not collective, and needs no MPI. */
cz_status cz_operator_solve(const cz_map *map, cz_operator_results *results, cz_error *error);

#endif
