/* With z = exp(-s), runs of more than n steps with the probability tail n^-gamma give 1 / zeta a
 * term tail Gamma(1 - gamma) s^gamma. In the third derivative that term leads for every gamma in
 * question, and has no pole at 1 or 2. It is fitted with its first corrections, where s is
 * small, but not so small that the cutoff is felt. */

#include "analysis/anomalous/tail.h"
#include "analysis/ladder.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { SAMPLES = 24, TERMS = 3 };

/* The ratio of the ends of the range of s, and the power of the cutoff with which the error falls
 * at worst. Set with known answers in view. */
static const double span = 3;
static const double rate = 0.15;

/* Two rungs can agree by chance, so no bar is relatively less than this times that power. */
static const double least_share = 0.8;

static double scaled_derivative(const cz_rung *rung, double gamma, double step, double s)
{
    const double *a = rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A];
    double sum = 0;
    for (int n = 1; n <= rung->n_max && s * n * step < 60; n++)
        sum += a[n] * pow(n * step, 3) * exp(-s * n * step);
    return -sum * pow(s, 3 - gamma) / (gamma * tgamma(3 - gamma));
}

/* The sample of least s has the weight of runs so long that two in one cycle reach the cutoff. */
static double fit(const cz_rung *rung, double gamma)
{
    const double step = cz_rung_step(rung);
    const double unit = rung->period_step > 0 ? CZ_STEPS_PER_PERIOD * step : 1;
    const double low = 1 / sqrt(cz_rung_longest(rung) + 1.0);
    double design[SAMPLES * TERMS];
    double values[SAMPLES];
    double reflections[TERMS];
    double solution[TERMS];
    double residuals[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        const double s = low * pow(span, i / (SAMPLES - 1.0));

        const double row[TERMS] = {1, s * log(s), s};
        for (int j = 0; j < TERMS; j++)
            design[i * TERMS + j] = row[j];
        values[i] = scaled_derivative(rung, gamma, step, s / unit);
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(design, SAMPLES, TERMS);
    gsl_vector_view tau = gsl_vector_view_array(reflections, TERMS);
    gsl_vector_view side = gsl_vector_view_array(values, SAMPLES);
    gsl_vector_view found = gsl_vector_view_array(solution, TERMS);
    gsl_vector_view rest = gsl_vector_view_array(residuals, SAMPLES);
    gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
    gsl_linalg_QR_lssolve(&matrix.matrix, &tau.vector, &side.vector, &found.vector, &rest.vector);
    return solution[0];
}

/* The bar is what the ladder says is still to come. */
cz_estimate cz_tail_from_coefficients(const cz_expansion *expansion, double cutoff, double gamma)
{
    cz_ladder ladder;
    cz_results ignored = {0};
    if (cz_ladder_select(expansion, cutoff, &ladder, &ignored, NULL) != CZ_OK ||
        ladder.lower_count == 0)
        return (cz_estimate){0};
    cz_estimate tail = {.method = CZ_METHOD_FIT, .value = fit(ladder.top, gamma)};
    const double change = fabs(fit(ladder.lower[0], gamma) - tail.value);
    tail.error = fmax(cz_ladder_remainder(&ladder, 0, change, rate),
                      fabs(tail.value) * least_share * pow(ladder.top->cutoff, -rate));
    tail.present = isfinite(tail.value + tail.error);
    return tail;
}
