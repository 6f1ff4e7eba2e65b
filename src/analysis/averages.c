#include "analysis/averages.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 60 };

const cz_variable cz_variables[CZ_VARIABLE_COUNT] = {
    {CZ_DRIFT, CZ_DIFFUSION, CZ_CHANNEL_DRIFT, CZ_CHANNEL_DRIFT_SQUARE, CZ_CHANNEL_DRIFT_LENGTH,
     0.5},
    {CZ_OBSERVABLE_MEAN, CZ_OBSERVABLE_VARIANCE, CZ_CHANNEL_OBSERVABLE,
     CZ_CHANNEL_OBSERVABLE_SQUARE, CZ_CHANNEL_OBSERVABLE_LENGTH, 1},
};

bool cz_sum_is_product(int sum, int *x, int *y)
{
    *x = *y = CZ_CHANNEL_LENGTH;
    for (const cz_variable *v = cz_variables; v < cz_variables + CZ_VARIABLE_COUNT; v++) {
        if (sum == v->square)
            *y = v->sum;
        if (sum == v->square || sum == v->times_length) {
            *x = v->sum;
            return true;
        }
    }
    return sum == CZ_CHANNEL_LENGTH_SQUARE;
}

double cz_centred_square(const cz_variable *variable, const double *sums, double mean)
{
    return sums[variable->square] +
           mean * (mean * sums[CZ_CHANNEL_LENGTH_SQUARE] - 2 * sums[variable->times_length]);
}

/* Newton's method on log(1 - F), which is nearly straight, for the rate or for the power. Leaves
 * the sums at the zero, or NaN. */
static double leading_zero(cz_sum_source *source, const void *context, bool in_rate, double *sums)
{
    double x = 0;
    double previous = INFINITY;
    for (int i = 0; i < MAX_NEWTON_STEPS && isfinite(x); i++) {
        source(context, in_rate ? (cz_tilt){x, 0} : (cz_tilt){0, x}, sums);
        const double flow = sums[CZ_CHANNEL_ONE];
        const double slope = sums[in_rate ? CZ_CHANNEL_LENGTH : CZ_SUM_LOGARITHM];
        if (previous < 1e-9 && slope < 0)
            return x;
        previous = fabs(flow);
        x += log1p(-flow) * (1 - flow) / slope;
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++)
        sums[sum] = NAN;
    return NAN;
}

void cz_averages(const cz_system *system, cz_sum_source *source, const void *context,
                 double values[CZ_TARGET_COUNT])
{
    double sums[CZ_SUM_COUNT];
    if (system->open) {
        values[CZ_DIMENSION] = 1 - leading_zero(source, context, false, sums);
        values[CZ_ESCAPE_RATE] = leading_zero(source, context, true, sums);
    } else {
        source(context, (cz_tilt){0, 0}, sums);
    }
    const double time = sums[CZ_CHANNEL_LENGTH];
    values[CZ_DEFECT] = system->open ? NAN : sums[CZ_CHANNEL_ONE];
    values[CZ_LYAPUNOV] = sums[CZ_SUM_LOGARITHM] / time;
    for (const cz_variable *v = cz_variables; v < cz_variables + CZ_VARIABLE_COUNT; v++) {
        values[v->mean] = cz_quantity_applies(system, v->mean) ? sums[v->sum] / time : 0;
        values[v->variance] = v->share * cz_centred_square(v, sums, values[v->mean]) / time;
    }
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (!cz_quantity_applies(system, quantity))
            values[quantity] = NAN;
    }
}

double cz_target_scale(const double values[CZ_TARGET_COUNT], int target)
{
    for (const cz_variable *v = cz_variables; v < cz_variables + CZ_VARIABLE_COUNT; v++) {
        /* fmax passes over a NaN. */
        const double square = fmax(fabs(values[v->variance]), values[v->mean] * values[v->mean]);
        if (target == (int)v->mean)
            return sqrt(square);
        if (target == (int)v->variance)
            return square;
    }
    if (target == CZ_ESCAPE_RATE)
        return fmax(fabs(values[target]), fabs(values[CZ_LYAPUNOV]));
    return target == CZ_DEFECT ? 1 : fabs(values[target]);
}
