/* From sums over pseudocycles to the averages, whichever expansion gave the sums. */
#ifndef CZ_ANALYSIS_AVERAGES_H
#define CZ_ANALYSIS_AVERAGES_H

#include <cyclezeta/analysis.h>

/* With t = (-1)^k / |Lambda|, the sums of t times each channel's factor, then of t log|Lambda|.
 * They are derivatives of 1 / zeta: the first is the paper's a_0, and the second minus its a_1. */
enum { CZ_SUM_LOGARITHM = CZ_CHANNEL_COUNT, CZ_SUM_COUNT };

/* The quantities, then the flow defect. */
enum { CZ_DEFECT = CZ_QUANTITY_COUNT, CZ_TARGET_COUNT };

/* With 1 / zeta = F = exp(-G), a sum is -G_sum F, and if it is of a product xy, also -G_x F_y.
 * Returns whether it is. */
bool cz_sum_is_product(int sum, int *x, int *y);

/* Something that adds up along an orbit: its two quantities and its three sums. */
typedef struct {
    cz_quantity mean, variance;
    int sum, square, times_length;
    double share; /* of the variance that is the quantity */
} cz_variable;

enum { CZ_VARIABLE_COUNT = 2 };
extern const cz_variable cz_variables[CZ_VARIABLE_COUNT];

/* The sum of t (X - mean n)^2. */
double cz_centred_square(const cz_variable *variable, const double *sums, double mean);

/* Each pseudocycle's weight is multiplied by exp(rate n) |Lambda|^power. */
typedef struct {
    double rate;
    double power;
} cz_tilt;

/* Fills in NaN for a sum, or a tilt, that it cannot give. */
typedef void cz_sum_source(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT]);

/* The direct formulae, which for an open map are taken at the leading zero. NaN for what does not
 * apply or cannot be had. */
void cz_averages(const cz_system *system, cz_sum_source *source, const void *context,
                 double values[CZ_TARGET_COUNT]);

/* The size against which a target's rounding is to be judged, which is not 0 if its value is. */
double cz_target_scale(const double values[CZ_TARGET_COUNT], int target);

#endif
