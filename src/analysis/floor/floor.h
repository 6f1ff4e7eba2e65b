/* Floors for the error bars. A method's own bar comes from how its estimate changes with the
 * truncation, which shows nothing of what the cycles have not reached yet. So each bar has a
 * floor that comes from the map, and from the true error that the flow defect shows. Where the
 * floor is as large as the quantity, that is unresolved, and its error is infinite. docs/error-
 * bars.md derives the rules. */
#ifndef CZ_ANALYSIS_FLOOR_FLOOR_H
#define CZ_ANALYSIS_FLOOR_FLOOR_H

#include "analysis/averages.h"
#include "analysis/floor/horizon.h"

typedef enum {
    CZ_TOO_FEW,
    CZ_NARROW,
    CZ_SLOW_MIXING,
    CZ_LONG_RUNS,
    CZ_DEEP_FEATURE,
    CZ_CROSSOVER,
    CZ_CAUSE_COUNT
} cz_cause;

/* What one method has to go by. */
typedef struct {
    cz_truncation limit;
    double values[CZ_VALUE_COUNT]; /* from cz_direct_formulae, with the same truncation */
    double defect;                 /* the most that the flow defect may be; 0 if there is none */
    bool sums_all_runs;            /* as the determinant of an analytic map does */
    bool fitted;                   /* as the extrapolation is, to the highest cutoffs alone */
} cz_evidence;

typedef struct {
    const cz_system *system;
    const cz_map *map; /* may be NULL */
    bool intermittent;
    cz_outline outline;
    double total_time; /* from cz_total_time, if there is a map */
    /* For each quantity that a method has left unresolved: why, and what it had to go by. */
    struct {
        cz_cause cause;
        cz_evidence evidence;
        cz_estimate estimates[CZ_QUANTITY_COUNT];
    } unresolved[CZ_QUANTITY_COUNT];
} cz_floor;

/* The gamma is the one in use, and 0 for a hyperbolic system. */
cz_floor cz_floor_of(const cz_map *map, const cz_system *system, double gamma);

/* Raises the bar of each estimate that is present. */
void cz_floor_raise(cz_floor *floor, const cz_evidence *evidence,
                    cz_estimate estimates[CZ_QUANTITY_COUNT]);

/* Whether a mean is what each step at a marginal point adds. Only then do the laminar runs there
 * keep pace with it, and add no flights to the variance. */
typedef enum { CZ_MOVES, CZ_RESTS, CZ_MAY_REST } cz_rest;

/* A mean that is not present is 0 by symmetry. */
cz_rest cz_floor_rest(const cz_floor *floor, const cz_marginal *point, cz_variable variable,
                      const cz_estimate *mean);

/* How far from a mean of the jumps or the observable its true value may lie. */
double cz_mean_tolerance(const cz_system *system, cz_variable variable, const cz_estimate *mean);

/* The floors for the statistics of one return to a marginal point. All are 0 with no map. */
typedef struct {
    double time; /* relative, for the mean length of a return */
    double tail; /* relative, for a tail that is fitted to the cycles */
    double stretching;
    double jump;
    double square; /* of the jump */
} cz_return_floors;

cz_return_floors cz_floor_of_returns(const cz_floor *floor, double cutoff);

/* For each best estimate that is unresolved, warns of the cause and of a cutoff that should do. */
void cz_floor_explain(const cz_floor *floor, cz_results *results);

#endif
