/* The post-pass: from an expansion to averages with error bars. */
#ifndef CYCLEZETA_ANALYSIS_H
#define CYCLEZETA_ANALYSIS_H

#include <cyclezeta/expansion.h>
#include <cyclezeta/map.h>
#include <stdbool.h>

typedef enum {
    CZ_DIFFUSION, /* the variance of the displacement in cells, over twice the time */
    CZ_LYAPUNOV,
    CZ_DRIFT,
    CZ_OBSERVABLE_MEAN,
    CZ_OBSERVABLE_VARIANCE, /* of its sum along an orbit, over the time */
    CZ_ESCAPE_RATE,
    CZ_DIMENSION, /* Hausdorff's, of a repeller */
    CZ_QUANTITY_COUNT
} cz_quantity;

/* The scan gives only the first two. */
#define CZ_SCAN_QUANTITIES (CZ_LYAPUNOV + 1)

typedef enum {
    CZ_METHOD_SCAN,          /* the double resummation */
    CZ_METHOD_DIRECT,        /* the pseudocycle sums at z = 1, as they stand */
    CZ_METHOD_THEORY,        /* known without a computation, as D = 0 is for gamma <= 1 */
    CZ_METHOD_EXTRAPOLATION, /* those sums, extrapolated to an infinite cutoff */
    CZ_METHOD_SIMULATION,    /* an ensemble of trajectories */
    CZ_METHOD_FIT,           /* of gamma: from the decay of the coefficients */
    CZ_METHOD_GIVEN,         /* of gamma: set by the caller */
    CZ_METHOD_LENGTH,        /* the zeta function, cut where its coefficients stop being exact */
    CZ_METHOD_DETERMINANT,   /* the spectral determinant, by length */
    CZ_METHOD_COUNT
} cz_method;

/* Whether a system has this quantity at all. A symmetric map has no drift, for one. */
bool cz_quantity_applies(const cz_system *system, cz_quantity quantity);

/* The names used in JSON and HDF5. */
const char *cz_quantity_name(cz_quantity quantity);
const char *cz_method_name(cz_method method);

typedef struct {
    bool present;
    cz_method method;
    double value;
    double error;
    int n_prime; /* for the scan, the point that gave the value */
    double z_prime;
} cz_estimate;

/* Estimates against something that was varied, such as a length or a parameter. */
typedef struct {
    int count; /* 0 where there is none */
    double *positions;
    cz_estimate (*estimates)[CZ_QUANTITY_COUNT];
} cz_trend;

/* Gives the trend zeroed arrays. Freeing zeroes the struct, and is safe on a zeroed one. */
cz_status cz_trend_alloc(cz_trend *trend, int count, cz_error *error);
void cz_trend_free(cz_trend *trend);

/* The resummation on a grid. Arrays are row-major [n', z'], with NaN where rounding spoils it. */
typedef struct {
    int n_count;
    int z_count;
    int *n_prime;
    double *z_prime;
    double *values[CZ_SCAN_QUANTITIES];
} cz_scan;

/* One of several components of a drift, or of several observables. */
typedef struct {
    char name[CZ_NAME_SIZE];
    cz_estimate mean;
    cz_estimate variance; /* of its sum, over the time */
} cz_column_results;

enum { CZ_MAX_WARNINGS = 16, CZ_MAX_COLUMNS = 8 };

typedef struct {
    cz_estimate best[CZ_QUANTITY_COUNT];
    cz_estimate methods[CZ_METHOD_COUNT][CZ_QUANTITY_COUNT];
    cz_estimate flow_defect;             /* 1 / zeta at z = 1, which should be 0 */
    cz_estimate gamma;                   /* absent where it is the system's own */
    cz_scan scan;                        /* n_count is 0 where there is none */
    cz_trend by_length[CZ_METHOD_COUNT]; /* of a truncation by length */
    int column_count;                    /* 0 unless an imported list has several of a kind */
    cz_column_results columns[2 * CZ_MAX_COLUMNS];
    int warning_count;
    char warnings[CZ_MAX_WARNINGS][CZ_MESSAGE_SIZE];
} cz_results;

/* A zeroed struct asks for the defaults. */
typedef struct {
    double cutoff;  /* use only the cycles below this; 0 for all */
    double gamma;   /* 0 for the system's own */
    bool one_point; /* give the scan at (n_prime, z_prime) instead of choosing the point */
    int n_prime;
    double z_prime;
    /* Estimate gamma from the coefficients. If they do not allow it the analysis still succeeds,
     * so that a search is not lost, but with no estimates and one warning, which says why. */
    bool fit_gamma;
} cz_analysis_options;

/* Fails if a search to this cutoff would leave too little to resum, so that a caller can find
 * that out before it searches. */
cz_status cz_analysis_check_cutoff(double cutoff, cz_error *error);

/* Fails if the options are unsound whatever the expansion, again so that a caller can ask early. */
cz_status cz_analysis_check_options(const cz_analysis_options *options, cz_error *error);

/* Overwrites *results, which the caller frees with cz_results_free. */
cz_status cz_analyse(const cz_system *system, const cz_expansion *expansion,
                     const cz_analysis_options *options, cz_results *results, cz_error *error);

/* Releases the arrays and zeroes the struct. Safe on a zeroed struct. */
void cz_results_free(cz_results *results);

#endif
