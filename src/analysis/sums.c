#include "analysis/sums.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

enum { REACH = 2 };

/* Masses on five neighbouring points that have the moments 0 to 3 of a cell. Convolution keeps
 * those moments, and a smooth window feels little else. */
static const double stencil[2 * REACH + 1][CZ_OFFSET_POWERS] = {
    {0, 1.0 / 12, -1.0 / 24, -1.0 / 12}, {0, -2.0 / 3, 2.0 / 3, 1.0 / 6},     {1, 0, -5.0 / 4, 0},
    {0, 2.0 / 3, 2.0 / 3, -1.0 / 6},     {0, -1.0 / 12, -1.0 / 24, 1.0 / 12},
};

static void spread(const cz_spectrum *spectrum, cz_channel channel, int top, double *masses)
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

void cz_comb_fill(cz_comb *comb, const cz_spectrum *spectrum, double cutoff)
{
    const int whole_cells = (int)fmin(CZ_CELLS_PER_UNIT * log(cutoff) + 0.5, spectrum->cell_count);
    const int top = comb->top = whole_cells - 1 - REACH;
    double *flow = comb->masses[CZ_SUM_FLOW];
    /* This row is scratch until its own turn comes. */
    double *primes = comb->masses[CZ_SUM_LOGARITHM];

    /* 1 / zeta = F = exp(-G), so F' = -G' F in any variable: first in the logarithm, which gives F
     * point by point, then in those that weigh length and drift. */
    spread(spectrum, CZ_CHANNEL_ONE, top, primes);
    for (int point = 0; point <= top; point++) {
        primes[point] *= point;
        flow[point] = 0;
        flow[point] = point == 0 ? 1 : -convolve(primes, flow, point) / point;
    }
    spread(spectrum, CZ_CHANNEL_LENGTH, top, primes);
    for (int point = 0; point <= top; point++)
        comb->masses[CZ_SUM_LENGTH][point] = -convolve(primes, flow, point);
    spread(spectrum, CZ_CHANNEL_DRIFT_SQUARE, top, primes);
    for (int point = 0; point <= top; point++)
        comb->masses[CZ_SUM_DRIFT][point] = -convolve(primes, flow, point) / 2;
    for (int point = 0; point <= top; point++)
        comb->masses[CZ_SUM_LOGARITHM][point] = flow[point] * point / CZ_CELLS_PER_UNIT;
}

void cz_comb_sample(const cz_comb *comb, cz_beta_window window, int count,
                    double samples[CZ_SUM_COUNT][CZ_MAX_SAMPLES])
{
    double shape[CZ_MAX_CELLS];
    for (int below = 0; below <= comb->top; below++)
        shape[below] =
            gsl_sf_beta_inc(window.p, window.q, -expm1(-(double)below / CZ_CELLS_PER_UNIT));
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        for (int i = 0; i < count; i++)
            samples[sum][i] = convolve(comb->masses[sum], shape, comb->top - i * CZ_SAMPLE_STEP);
    }
}
