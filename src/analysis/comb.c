#include "analysis/comb.h"

#include "base/fail.h"

#include <math.h>
#include <string.h>

typedef double cz_real;
#include "expansion/exponential.h"

enum { STENCIL_RADIUS = 2 };

/* Set with known answers in view, as extrapolate.c says. */
const cz_beta_window cz_beta_windows[CZ_BETA_WINDOWS] = {{8, 2}, {12, 3}, {20, 2}, {20, 4}};

/* Masses on five neighbouring points that have the moments 0 to 3 of a bin. Convolution keeps
 * those moments, and a smooth window feels little else. */
static const double stencil[2 * STENCIL_RADIUS + 1][CZ_OFFSET_POWERS] = {
    {0, 1.0 / 12, -1.0 / 24, -1.0 / 12}, {0, -2.0 / 3, 2.0 / 3, 1.0 / 6},     {1, 0, -5.0 / 4, 0},
    {0, 2.0 / 3, 2.0 / 3, -1.0 / 6},     {0, -1.0 / 12, -1.0 / 24, 1.0 / 12},
};

/* The lowest bins, which only a barely unstable cycle reaches, have too few points below them. They
 * go to the first four points instead, with the same moments, by Lagrange's cubics. */
static void spread_lowest(const double moments[CZ_OFFSET_POWERS], int bin, double *masses)
{
    for (int point = 0; point < CZ_OFFSET_POWERS; point++) {
        double cubic[CZ_OFFSET_POWERS] = {1};
        for (int other = 0; other < CZ_OFFSET_POWERS; other++)
            for (int power = CZ_OFFSET_POWERS - 1; other != point && power >= 0; power--)
                cubic[power] = ((power > 0 ? cubic[power - 1] : 0) + (bin - other) * cubic[power]) /
                               (point - other);
        for (int power = 0; power < CZ_OFFSET_POWERS; power++)
            masses[point] += cubic[power] * moments[power];
    }
}

static void spread(const cz_spectrum *spectrum, int channel, int top, double *masses)
{
    for (int point = 0; point <= top; point++) {
        masses[point] = 0;
        for (int shift = -STENCIL_RADIUS; shift <= STENCIL_RADIUS; shift++) {
            const int bin = point - shift;
            for (int power = 0; bin >= STENCIL_RADIUS && power < CZ_OFFSET_POWERS; power++)
                masses[point] += stencil[shift + STENCIL_RADIUS][power] *
                                 spectrum->channels[channel][bin][power];
        }
    }
    for (int bin = 0; bin < STENCIL_RADIUS; bin++)
        spread_lowest(spectrum->channels[channel][bin], bin, masses);
}

cz_status cz_comb_fill(cz_comb *comb, const cz_spectrum *spectrum, double cutoff, cz_error *error)
{
    if (spectrum->cell_count < CZ_BINS_PER_UNIT * log(cutoff))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the spectrum stops short of the cutoff; run the search again");
    const int whole_bins = (int)fmin(CZ_BINS_PER_UNIT * log(cutoff) + 0.5, spectrum->cell_count);
    const int top = comb->top = whole_bins - 1 - STENCIL_RADIUS;
    comb->channel_count = spectrum->channel_count;
    double *primes[CZ_SUM_COUNT] = {0};
    double *pseudocycles[CZ_SUM_COUNT] = {0};
    for (int channel = 0; channel < comb->channel_count; channel++) {
        spread(spectrum, channel, top, primes[channel] = comb->primes[channel]);
        pseudocycles[channel] = memset(comb->masses[channel], 0, sizeof comb->masses[channel]);
    }
    cz_exponentiate(primes, pseudocycles, top);
    /* A point's place on the grid is its log|Lambda|, so that sum needs no channel. */
    for (int point = 0; point <= top; point++)
        comb->masses[CZ_SUM_LOGARITHM][point] =
            comb->masses[CZ_CHANNEL_ONE][point] * point / CZ_BINS_PER_UNIT;
    return CZ_OK;
}

/* For whole p and q, I_x(p, q) is x^p times the first q terms of the series of x^-p in 1 - x. */
void cz_comb_shape(const cz_comb *comb, cz_beta_window window, double shape[CZ_MAX_BINS])
{
    for (int below = 0; below <= comb->top; below++) {
        const double x = -expm1(-(double)below / CZ_BINS_PER_UNIT);
        double sum = 1;
        for (int k = window.q - 1; k > 0; k--)
            sum = 1 + sum * (1 - x) * (window.p + k - 1) / k;
        shape[below] = pow(x, window.p) * sum;
    }
}

int cz_comb_sample_count(const cz_comb *comb, double lowest)
{
    const double room = comb->top - CZ_BINS_PER_UNIT * log(lowest);
    return (int)fmin(1 + room / CZ_SAMPLE_STEP, CZ_MAX_SAMPLES);
}

void cz_comb_sample(const cz_comb *comb, const double *shape, int sample, double power,
                    double sums[CZ_SUM_COUNT])
{
    const int top = comb->top - sample * CZ_SAMPLE_STEP;
    double tilted[CZ_MAX_BINS];
    if (power != 0) {
        for (int below = 0; below <= top; below++)
            tilted[below] = shape[below] * exp(power * (top - below) / CZ_BINS_PER_UNIT);
        shape = tilted;
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        const bool filled = sum < comb->channel_count || sum == CZ_SUM_LOGARITHM;
        sums[sum] = filled ? cz_convolve(comb->masses[sum], shape, top) : 0;
    }
}
