/* The averages from the transfer operator: a check that uses no cycles. */
#ifndef CYCLEZETA_OPERATOR_H
#define CYCLEZETA_OPERATOR_H

#include <cyclezeta/analysis.h>
#include <cyclezeta/error.h>
#include <cyclezeta/map.h>
#include <cyclezeta/record.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double value;
    double error;
    bool present; /* false where it does not apply, or a warning says why it is left out */
} cz_operator_estimate;

typedef struct {
    cz_operator_estimate diffusion; /* these two are in `quantities` too */
    cz_operator_estimate lyapunov;
    /* Of an intermittent map: in steps, to the branches that are not marginal; may be infinite. */
    cz_operator_estimate mean_return_time;
    const char *warning; /* the first of the warnings, or NULL */
    cz_operator_estimate quantities[CZ_QUANTITY_COUNT];
    int warning_count;
    const char *warnings[CZ_MAX_WARNINGS]; /* static texts */
    cz_warning_kind warning_kinds[CZ_MAX_WARNINGS];
} cz_operator_results;

/* Fails with CZ_BAD_INPUT for the rare map that would take it more than a minute or a gigabyte. Not
 * collective, and needs no MPI. */
cz_status cz_operator_solve(const cz_map *map, cz_operator_results *results, cz_error *error);

/* The same with a quarter of those limits, as a run uses it for its check. */
cz_status cz_operator_solve_briefly(const cz_map *map, cz_operator_results *results,
                                    cz_error *error);

typedef struct {
    cz_curve_options curves;
    const char *output;       /* the HDF5 file, or NULL for none */
    bool replace;             /* whether an existing output may be replaced */
    const char *command_line; /* for the provenance */
} cz_operator_options;

/* As cz_operator_solve, but with curves, and into a record, which the caller frees. The record is
 * complete even if only writing it failed. */
cz_status cz_operator_run(const cz_map *map, const cz_operator_options *options, cz_record *record,
                          cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
