/* The ladder of cutoffs: which rung to analyse, and what the rungs below say of its error. */
#ifndef CZ_ANALYSIS_LADDER_H
#define CZ_ANALYSIS_LADDER_H

#include <cyclezeta/analysis.h>
#include <math.h>

enum { CZ_MAX_LOWER_RUNGS = 4 };

typedef struct {
    const cz_rung *top;
    int lower_count;
    const cz_rung *lower[CZ_MAX_LOWER_RUNGS]; /* to compare with, the nearest first */
} cz_ladder;

/* The time for which an index of the coefficients stands. */
static inline double cz_rung_step(const cz_rung *rung)
{
    return rung->period_step > 0 ? rung->period_step : 1;
}

/* The length of the longest pseudocycle; for a flow, in units of the shortest period. */
static inline int cz_rung_longest(const cz_rung *rung)
{
    return rung->period_step > 0 ? rung->n_max / CZ_STEPS_PER_PERIOD : rung->n_max;
}

/* The highest rung that is not above the cutoff, or else the lowest. */
static inline const cz_rung *cz_rung_below(const cz_expansion *expansion, double cutoff)
{
    const cz_rung *rung = &expansion->rungs[expansion->rung_count - 1];
    while (rung > expansion->rungs && rung->cutoff > cutoff)
        rung--;
    return rung;
}

static inline bool cz_truncated_by_length(const cz_expansion *expansion)
{
    return expansion->rung_count == 1 && isinf(expansion->rungs->cutoff);
}

/* Takes as top the highest rung not above `cutoff`, or the highest of all for 0. Adds a warning to
 * *results where that is not what was asked for, or has nothing below it. */
cz_status cz_ladder_select(const cz_expansion *expansion, double cutoff, cz_ladder *ladder,
                           cz_results *results, cz_error *error);

/* For a value that approaches its limit like cutoff^-rate, and changed by `change` between
 * lower[lower] and the top: the change still to come. */
double cz_ladder_remainder(const cz_ladder *ladder, int lower, double change, double rate);

#endif
