/* Error bars for values that converge at an unknown rate as a truncation is relaxed. */
#ifndef CZ_ANALYSIS_HYPERBOLIC_SETTLE_H
#define CZ_ANALYSIS_HYPERBOLIC_SETTLE_H

#include "analysis/floor/floor.h"

typedef struct {
    cz_method method;
    int span;        /* the steps over which the values may stand still by chance */
    bool may_hasten; /* whether they can converge faster than geometrically, so that two will do */
    bool noisy; /* whether changes that fail to shrink are chance, and no sign of a slow trend */
    double rounding; /* relative */

    /* By length: the least log|Lambda| for each symbol of any cycle, and the length reached. */
    double least_exponent;
    int length;
} cz_settling;

/* Estimates each target from the last of `count` rows of values. */
void cz_settle(const cz_settling *rule, double (*values)[CZ_VALUE_COUNT], int count,
               cz_estimate estimates[CZ_TARGET_COUNT]);

/* Files the estimates under their method. The flow defect with the least error is kept. */
void cz_settle_report(const cz_estimate estimates[CZ_TARGET_COUNT], cz_method method,
                      cz_results *results);

/* Estimates every length from 1 to `count`, and reports the trend and the last. */
cz_status cz_settle_lengths(cz_floor *floor, cz_settling rule, double (*values)[CZ_VALUE_COUNT],
                            int count, cz_results *results, cz_error *error);

#endif
