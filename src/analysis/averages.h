/* The direct formulae: from sums over pseudocycles to the quantities, whichever expansion gave the
 * sums. They are the paper's "standard formulae", in its section "Resumming zeta functions", with
 * the mean taken off a variance. */
#ifndef CZ_ANALYSIS_AVERAGES_H
#define CZ_ANALYSIS_AVERAGES_H

#include "expansion/channels.h"

/* A target is anything that the sums are to give: each quantity, then the flow defect. That is the
 * sum of t itself, which must be 0 for a closed map, and so shows the true error of a sum. */
enum { CZ_DEFECT = CZ_QUANTITY_COUNT, CZ_TARGET_COUNT };

/* After the targets, the direct formulae give the sums of t n and t n^2 at the zero. The time that
 * one symbol takes, which is 1 but in a flow, is for a source that knows it to change. */
enum { CZ_TIME = CZ_TARGET_COUNT, CZ_TIME_SQUARE, CZ_STEP_TIME, CZ_VALUE_COUNT };

/* The sum of t (X - mean n)^2 for the variable X. */
double cz_centred_square(cz_variable variable, const double *sums, double mean);

/* Each pseudocycle's weight is multiplied by exp(rate n) |Lambda|^power. */
typedef struct {
    double rate;
    double power;
} cz_tilt;

/* Fills in NaN for a sum, or a tilt, that it cannot give. */
typedef void cz_sum_source(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT]);

/* A rung's coefficients up to a length. */
typedef struct {
    const cz_rung *rung;
    cz_window window;
    int length;
} cz_rung_cut;

/* Every target, which for an open map is taken at the leading zero. NaN for what does not apply or
 * cannot be had. */
void cz_direct_formulae(const cz_system *system, cz_sum_source *source, const void *context,
                        double values[CZ_VALUE_COUNT]);

/* The same from a rung. */
void cz_rung_formulae(const cz_system *system, cz_rung_cut cut, double values[CZ_VALUE_COUNT]);

/* The size against which a target's rounding is to be judged, which is not 0 if its value is. */
double cz_target_scale(const double values[CZ_TARGET_COUNT], int target);

#endif
