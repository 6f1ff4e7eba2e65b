/* The post-pass: from an expansion to averages with error bars. */
#ifndef CYCLEZETA_ANALYSIS_H
#define CYCLEZETA_ANALYSIS_H

#include <cyclezeta/expansion.h>
#include <cyclezeta/map.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    CZ_DIFFUSION, /* the variance of the displacement in cells, over twice the time */
    CZ_LYAPUNOV,
    CZ_DRIFT,
    CZ_OBSERVABLE_MEAN,
    CZ_OBSERVABLE_VARIANCE, /* of its sum along an orbit, over the time */
    CZ_ESCAPE_RATE,
    CZ_DIMENSION, /* Hausdorff's, of a repeller */
    /* Where transport is anomalous, the variance of the displacement after n steps goes as K n^nu
       (log n)^m. */
    CZ_ANOMALOUS_DIFFUSION, /* K */
    CZ_ANOMALOUS_EXPONENT,  /* nu */
    CZ_ANOMALOUS_LOG_POWER, /* m, where it is not 0 */
    /* For gamma <= 1, the mean sum of log|f'| over n steps is this times n^gamma, or n / log n at
       gamma = 1. */
    CZ_ANOMALOUS_LYAPUNOV,
    CZ_QUANTITY_COUNT
} cz_quantity;

/* A cz_scan has arrays for the quantities before this number: D and the Lyapunov exponent. */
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
    CZ_METHOD_OPERATOR,      /* the transfer operator, with no cycles */
    CZ_METHOD_COUNT
} cz_method;

/* Whether a system has this quantity at all. A symmetric map has no drift, for one. */
bool cz_quantity_applies(const cz_system *system, cz_quantity quantity);

/* The names used in JSON and HDF5, or NULL for a number that names nothing. */
const char *cz_quantity_name(cz_quantity quantity);
const char *cz_method_name(cz_method method);

typedef struct {
    bool present;
    cz_method method;
    double value;
    double error; /* infinite if the cycles cannot resolve the quantity yet */
    int n_prime;  /* for the scan, the point that gave the value */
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

/* A result that is a function, not a number. */
typedef enum {
    CZ_CURVE_DENSITY,     /* the invariant density, against x */
    CZ_CURVE_CORRELATION, /* the observable's covariance, against the lag */
    CZ_CURVE_PRESSURE,    /* against beta, for the weight 1 / |Lambda|^beta */
    CZ_CURVE_COUNT
} cz_curve_kind;

typedef struct {
    int count; /* 0 where there is none */
    cz_method method;
    double *positions;
    double *values;
    double *errors;
} cz_curve;

/* Gives an empty curve zeroed arrays, which cz_results_free releases with the results. */
cz_status cz_curve_alloc(cz_curve *curve, int count, cz_error *error);

enum { CZ_MAX_RESONANCES = 32, CZ_MAX_CURVE_POINTS = 100000, CZ_MAX_PRESSURES = 1000 };

/* An eigenvalue of the transfer operator. The error is a distance in the complex plane. */
typedef struct {
    double real;
    double imaginary;
    double error;
} cz_resonance;

/* Those after the leading one, by falling size. Both of a complex pair are listed. */
typedef struct {
    int count;
    cz_method method;
    cz_resonance values[CZ_MAX_RESONANCES];
} cz_resonances;

/* Which curves are wanted. A zeroed struct asks for none. Only the operator gives the first two. */
typedef struct {
    int density;     /* at the midpoints of so many equal parts of the cell */
    int correlation; /* the greatest lag */
    int resonances;
    int pressure;    /* at so many evenly spaced beta */
    double betas[2]; /* the first and the last of those */
} cz_curve_options;

/* What a warning is about. Programs should go by this: the wording of a warning may change. */
typedef enum {
    CZ_WARNING_UNCLASSIFIED, /* from a file that records no kinds, or kinds of a later version */
    /* What theory says: */
    CZ_WARNING_NO_DENSITY,       /* gamma <= 1, so that averages are those at a marginal point */
    CZ_WARNING_POWER_LAW_ESCAPE, /* an open intermittent map has no escape rate but 0 */
    CZ_WARNING_INFINITE,         /* a variance is infinite */
    CZ_WARNING_ASSUMED_FINITE,   /* a variance is finite only if a mean is exactly what it seems */
    /* Estimates that are missing or doubtful: */
    CZ_WARNING_NO_ESTIMATE,
    CZ_WARNING_METHODS_DISAGREE,
    CZ_WARNING_FLOW_DEFECT,
    CZ_WARNING_NOT_EXTRAPOLATED,
    CZ_WARNING_LOW_CUTOFF,
    CZ_WARNING_LADDER, /* it lacks the rung that was asked for, or any to compare with */
    CZ_WARNING_GAMMA_GIVEN,
    CZ_WARNING_GAMMA_UNFITTED,
    CZ_WARNING_UPPER_LIMITS, /* a fitted gamma may be 1 or less */
    /* Of the search: */
    CZ_WARNING_PLAIN_KERNEL,
    CZ_WARNING_CUTOFF_LOWERED,
    CZ_WARNING_MEMORY,
    /* Of a simulation: */
    CZ_WARNING_BIAS,
    CZ_WARNING_FEW_TRAJECTORIES,
    /* Of an imported table: */
    CZ_WARNING_READING,      /* how something ambiguous was read */
    CZ_WARNING_SUSPECT_ROWS, /* rows that are not unstable primes, or may not be */
    CZ_WARNING_MISSING_CYCLES,
    CZ_WARNING_NOT_DRAWN,    /* there is no gnuplot */
    CZ_WARNING_UNRESOLVED,   /* an error is infinite */
    CZ_WARNING_TRANSIENT,    /* the map was cut down to its attractor */
    CZ_WARNING_CHECK_FAILED, /* the operator disagrees */
    CZ_WARNING_UNCHECKED,    /* the operator gave no value to compare with */
    CZ_WARNING_UNPROVED,     /* a critical point leaves the search with no proof */
    CZ_WARNING_STABLE_CYCLE, /* the map is not chaotic */
    CZ_WARNING_BRANCH_CUT, /* an intermittent map has no isolated resonances, and a flat pressure */
    CZ_WARNING_NORMALISATION, /* a density is no probability density that is invariant */
    CZ_WARNING_KIND_COUNT
} cz_warning_kind;

/* The name used in JSON and HDF5, or NULL for a number that names nothing. */
const char *cz_warning_kind_name(cz_warning_kind kind);

typedef struct {
    cz_warning_kind kind;
    bool has_quantity; /* whether it concerns one quantity alone */
    cz_quantity quantity;
} cz_warning_tag;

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
    cz_warning_tag warning_tags[CZ_MAX_WARNINGS];
    cz_curve curves[CZ_CURVE_COUNT];
    cz_estimate mean_return_time; /* as in cz_operator_results */
    /* The transfer operator's values, if a check was asked for. No other estimate draws on them. */
    cz_estimate check[CZ_QUANTITY_COUNT];
    cz_resonances resonances;
} cz_results;

/* An estimate by the names that it has in JSON and HDF5, such as "diffusion" and "scan". With a
 * NULL method, the best one, and then "gamma" and "flow_defect" are names too. Returns NULL if
 * there is no such estimate, and otherwise points into *results. */
const cz_estimate *cz_results_find(const cz_results *results, const char *name, const char *method);

/* The same for a curve, such as "density". */
const cz_curve *cz_results_find_curve(const cz_results *results, const char *name);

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
    cz_curve_options curves;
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

#ifdef __cplusplus
}
#endif

#endif
