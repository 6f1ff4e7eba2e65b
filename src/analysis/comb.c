#include "analysis/comb.h"

#include "base/fail.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

enum { REACH = 2 };

const cz_beta_window cz_beta_windows[CZ_BETA_WINDOWS] = {{8, 2}, {12, 3}, {20, 2}, {20, 4}};

/* Masses on five neighbouring points that have the moments 0 to 3 of a cell. Convolution keeps
 * those moments, and a smooth window feels little else. */
static const double stencil[2 * REACH + 1][CZ_OFFSET_POWERS] = {
    {0, 1.0 / 12, -1.0 / 24, -1.0 / 12}, {0, -2.0 / 3, 2.0 / 3, 1.0 / 6},     {1, 0, -5.0 / 4, 0},
    {0, 2.0 / 3, 2.0 / 3, -1.0 / 6},     {0, -1.0 / 12, -1.0 / 24, 1.0 / 12},
};

static void spread(const cz_spectrum *spectrum, int channel, int top, double *masses)
{
    for (int point = 0; point <= top; point++) {
        masses[point] = 0;
        for (int shift = -REACH; shift <= REACH; shift++) {
            const int cell = point - shift;
            for (int power = 0; cell >= 0 && power < CZ_OFFSET_POWERS; power++)
                masses[point] +=
                    stencil[shift + REACH][power] * spectrum->channels[channel][cell][power];
        }
    }
}

/* Term `point` of the convolution. Several partial sums keep the additions from waiting. */
static double convolve(const double *a, const double *b, int point)
{
    double sums[4] = {0};
    int i = 0;
    for (; i + 3 <= point; i += 4) {
        sums[0] += a[i] * b[point - i];
        sums[1] += a[i + 1] * b[point - i - 1];
        sums[2] += a[i + 2] * b[point - i - 2];
        sums[3] += a[i + 3] * b[point - i - 3];
    }
    for (; i <= point; i++)
        sums[0] += a[i] * b[point - i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/* masses -= the channel, convolved with `factor`. */
static void subtract_product(cz_comb *comb, const cz_spectrum *spectrum, int channel,
                             const double *factor, double *masses)
{
    /* This row is scratch until its own turn comes. */
    double *primes = comb->masses[CZ_SUM_LOGARITHM];
    spread(spectrum, channel, comb->top, primes);
    for (int point = 0; point <= comb->top; point++)
        masses[point] -= convolve(primes, factor, point);
}

cz_status cz_comb_fill(cz_comb *comb, const cz_spectrum *spectrum, double cutoff, cz_error *error)
{
    if (spectrum->cell_count < CZ_CELLS_PER_UNIT * log(cutoff))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the spectrum stops short of the cutoff; run the search again");
    const int whole_cells = (int)fmin(CZ_CELLS_PER_UNIT * log(cutoff) + 0.5, spectrum->cell_count);
    const int top = comb->top = whole_cells - 1 - REACH;
    const int channels = comb->channel_count = spectrum->channel_count;
    double *flow = comb->masses[CZ_CHANNEL_ONE];
    double *logarithms = comb->masses[CZ_SUM_LOGARITHM];
    memset(comb->masses, 0, (size_t)channels * sizeof *comb->masses);

    /* 1 / zeta = F = exp(-G), so F' = -G' F in any variable: first in the logarithm, which gives F
     * point by point, then in those of the other channels. */
    spread(spectrum, CZ_CHANNEL_ONE, top, logarithms);
    for (int point = 0; point <= top; point++) {
        logarithms[point] *= point;
        flow[point] = point == 0 ? 1 : -convolve(logarithms, flow, point) / point;
    }
    for (int sum = CZ_CHANNEL_ONE + 1; sum < channels; sum++)
        subtract_product(comb, spectrum, sum, flow, comb->masses[sum]);
    for (int sum = 0, x = 0, y = 0; sum < channels; sum++) {
        if (cz_sum_is_product(sum, &x, &y) && x < channels)
            subtract_product(comb, spectrum, x, comb->masses[y], comb->masses[sum]);
    }
    for (int point = 0; point <= top; point++)
        logarithms[point] = flow[point] * point / CZ_CELLS_PER_UNIT;
    return CZ_OK;
}

void cz_comb_shape(const cz_comb *comb, cz_beta_window window, double shape[CZ_MAX_CELLS])
{
    for (int below = 0; below <= comb->top; below++)
        shape[below] =
            gsl_sf_beta_inc(window.p, window.q, -expm1(-(double)below / CZ_CELLS_PER_UNIT));
}

int cz_comb_sample_count(const cz_comb *comb, double lowest)
{
    const double room = comb->top - CZ_CELLS_PER_UNIT * log(lowest);
    return (int)fmin(1 + room / CZ_SAMPLE_STEP, CZ_MAX_SAMPLES);
}

void cz_comb_sample(const cz_comb *comb, const double *shape, int sample, double power,
                    double sums[CZ_SUM_COUNT])
{
    const int top = comb->top - sample * CZ_SAMPLE_STEP;
    double tilted[CZ_MAX_CELLS];
    if (power != 0) {
        for (int below = 0; below <= top; below++)
            tilted[below] = shape[below] * exp(power * (top - below) / CZ_CELLS_PER_UNIT);
        shape = tilted;
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        const bool filled = sum < comb->channel_count || sum == CZ_SUM_LOGARITHM;
        sums[sum] = filled ? convolve(comb->masses[sum], shape, top) : 0;
    }
}
