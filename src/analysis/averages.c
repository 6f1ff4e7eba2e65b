#include "analysis/averages.h"

#include "analysis/ladder.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 60 };

double cz_centred_square(cz_variable variable, const double *sums, double mean)
{
    return sums[cz_variable_sums[variable].square] +
           mean * (mean * sums[CZ_CHANNEL_LENGTH_SQUARE] -
                   2 * sums[cz_variable_sums[variable].times_length]);
}

static void rung_sums(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT])
{
    const cz_rung_cut *cut = context;
    double *const *series = cut->rung->coefficients[cut->window];
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++)
        sums[sum] = tilt.power == 0 && sum != CZ_CHANNEL_OBSERVABLE ? 0 : NAN;
    for (int n = 0; n <= cut->length; n++) {
        const double time = n * cz_rung_step(cut->rung);
        const double power = exp(tilt.rate * time);
        sums[CZ_CHANNEL_ONE] += power * series[CZ_SERIES_A][n];
        sums[CZ_CHANNEL_LENGTH] += power * series[CZ_SERIES_A][n] * time;
        sums[CZ_CHANNEL_LENGTH_SQUARE] += power * series[CZ_SERIES_A][n] * time * time;
        sums[CZ_CHANNEL_DRIFT] += power * series[CZ_SERIES_D][n];
        sums[CZ_CHANNEL_DRIFT_LENGTH] += power * series[CZ_SERIES_D][n] * time;
        sums[CZ_CHANNEL_DRIFT_SQUARE] += power * series[CZ_SERIES_C][n] * 2;
        sums[CZ_SUM_LOGARITHM] += power * series[CZ_SERIES_B][n];
    }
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

static double mean_from(const cz_system *system, cz_quantity mean, const double *sums)
{
    const double sum = sums[cz_variable_sums[cz_quantities[mean].variable].sum];
    return cz_quantity_applies(system, mean) ? cz_ratio(mean, sum, sums[CZ_CHANNEL_LENGTH]) : 0;
}

void cz_direct_formulae(const cz_system *system, cz_sum_source *source, const void *context,
                        double values[CZ_VALUE_COUNT])
{
    double sums[CZ_SUM_COUNT];
    const double power = system->open ? leading_zero(source, context, false, sums) : 0;
    const double rate = system->open ? leading_zero(source, context, true, sums) : 0;
    if (!system->open)
        source(context, (cz_tilt){0, 0}, sums);
    values[CZ_TIME] = sums[CZ_CHANNEL_LENGTH];
    values[CZ_TIME_SQUARE] = sums[CZ_CHANNEL_LENGTH_SQUARE];
    values[CZ_STEP_TIME] = 1;
    values[CZ_DEFECT] = system->open ? NAN : sums[CZ_CHANNEL_ONE];
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_quantity_row *row = &cz_quantities[quantity];
        switch (row->formula) {
        case CZ_MEAN:
            values[quantity] = mean_from(system, quantity, sums);
            break;
        case CZ_VARIANCE:
            values[quantity] =
                cz_ratio(quantity,
                         cz_centred_square(row->variable, sums,
                                           mean_from(system, cz_mean_of(quantity), sums)),
                         sums[CZ_CHANNEL_LENGTH]);
            break;
        case CZ_ZERO_IN_RATE:
            values[quantity] = rate;
            break;
        case CZ_ZERO_IN_POWER:
            values[quantity] = 1 - power;
            break;
        case CZ_FROM_LAW:
            values[quantity] = NAN;
        }
        if (!row->applies(system))
            values[quantity] = NAN;
    }
}

double cz_target_scale(const double values[CZ_TARGET_COUNT], int target)
{
    if (target == CZ_DEFECT)
        return 1;
    const cz_quantity_row *row = &cz_quantities[target];
    if (row->formula != CZ_MEAN && row->formula != CZ_VARIANCE)
        return fmax(fabs(values[target]),
                    row->formula == CZ_ZERO_IN_RATE ? fabs(values[CZ_LYAPUNOV]) : 0);
    /* A variable's mean and variance are judged together. fmax passes over a NaN. */
    double square = pow(values[cz_mean_of((cz_quantity)target)], 2);
    for (const cz_quantity_row *other = cz_quantities; other < cz_quantities + CZ_QUANTITY_COUNT;
         other++)
        if (other->formula == CZ_VARIANCE && other->variable == row->variable)
            square = fmax(square, fabs(values[other - cz_quantities]));
    return row->formula == CZ_MEAN ? sqrt(square) : square;
}

void cz_rung_formulae(const cz_system *system, cz_rung_cut cut, double values[CZ_VALUE_COUNT])
{
    cz_direct_formulae(system, rung_sums, &cut, values);
    values[CZ_STEP_TIME] =
        fmax(cut.rung->period_step * CZ_STEPS_PER_PERIOD, cut.rung->period_step == 0);
}
