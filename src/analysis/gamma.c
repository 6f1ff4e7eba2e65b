/* Fits  log|a_n| = c - (gamma + 1) log n + (c' + c'' log n) / n  to the smoothed coefficients,
 * between the short lengths, which are not asymptotic, and the long ones, which the cutoff spoils.
 * A design is a shortest length. Its error comes from moving both ends of the range, adding the
 * next correction, and stepping down the ladder. The design with the least error wins. */
#include "analysis/gamma.h"

#include "record/results.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

enum { CONSTANT, SLOPE, INVERSE, LOG_INVERSE, NEXT_POWER, TERMS };
enum { FIRST_START = 8, STARTS = 3, STOPS = 3, SPARE_BANDS = 6, MAX_BANDS = 256 };

/* Multiples of a design's shortest length, and fractions of the rung's longest. Set with known
 * answers in view. */
static const double starts[STARTS] = {1, 1.5, 2};
static const double stops[STOPS] = {1. / 3, 1. / 4, 1. / 5};

/* The lengths are averaged in bands whose ends have this ratio. */
static const double band_ratio = 1.08;

/* A fit that misses log|a_n| by more than this, in the weighted mean, has found no power law.
 * Set with known answers in view. */
static const double largest_residual = 0.05;

/* With a larger relative error, the fits cannot tell a power law from another decay. Set with
 * known answers in view. */
static const double largest_error = 0.25;

typedef struct {
    int n_max;
    int count;
    double log_length[MAX_BANDS];
    double mean[MAX_BANDS];
} banded;

/* From better to worse. */
typedef enum { FITTED, NO_POWER_LAW, TOO_SHORT } verdict;

/* A flow's pseudocycles are spread by a Gaussian as wide as its shortest period. */
static double coefficient(const cz_rung *rung, int n)
{
    const int extent = 6 * CZ_STEPS_PER_PERIOD;
    const double *series = rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A];
    if (rung->period_step == 0)
        return series[n];
    double sum = 0;
    for (int offset = -extent; offset <= extent; offset++) {
        const int index = n * CZ_STEPS_PER_PERIOD + offset;
        if (index > 0 && index <= rung->n_max)
            sum += series[index] * exp(-0.5 * pow((double)offset / CZ_STEPS_PER_PERIOD, 2));
    }
    return sum;
}

static void fill_bins(const cz_rung *rung, banded *bands)
{
    *bands = (banded){.n_max = cz_rung_longest(rung)};
    for (int first = 1, end = 0; first <= bands->n_max && bands->count < MAX_BANDS; first = end) {
        end = (int)fmin(bands->n_max + 1., fmax(first + 1, first * band_ratio));
        for (int n = first; n < end; n++) {
            const double value = coefficient(rung, n);
            bands->log_length[bands->count] += log(n) / (end - first);
            /* A geometric mean keeps a power law exact. NaN marks a change of sign. */
            const bool same_sign = value * coefficient(rung, n - 1) > 0;
            bands->mean[bands->count] += same_sign ? log(fabs(value)) / (end - first) : NAN;
        }
        bands->count++;
    }
}

/* n^-gamma, less the multiples of 1 / n and log n / n that it tends to as gamma tends to 1. */
static double next_power(double log_length, double gamma)
{
    const double small = 1e-4;
    const double x = (1 - gamma) * log_length;
    const double ratio = fabs(x) < small ? 0.5 : (expm1(x) - x) / (x * x);
    return ratio * log_length * log_length * exp(-log_length);
}

/* With a positive `guess` at gamma, the term n^-guess is fitted too. */
static verdict fit_once(const banded *bands, double shortest, double extent, double guess,
                        double *gamma)
{
    const double longest = extent * bands->n_max;
    const size_t terms = guess > 0 ? TERMS : NEXT_POWER;
    double matrix[MAX_BANDS][TERMS];
    double values[MAX_BANDS];
    double weight_square = 0;
    size_t rows = 0;
    for (int band = 0; band < bands->count; band++) {
        const double x = bands->log_length[band];
        const double n = exp(x);
        if (x < log(shortest) || x > log(longest))
            continue;
        /* The terms left out grow towards one end, and the cutoff's noise towards the other. */
        const double weight = 1 / (pow(shortest / n, 2) + pow(n / longest, 2));
        const double basis[TERMS] = {[CONSTANT] = 1,
                                     [SLOPE] = -x,
                                     [INVERSE] = 1 / n,
                                     [LOG_INVERSE] = x / n,
                                     [NEXT_POWER] = next_power(x, guess)};
        for (size_t term = 0; term < terms; term++)
            matrix[rows][term] = weight * basis[term];
        values[rows++] = weight * bands->mean[band];
        weight_square += weight * weight;
    }
    if (rows < NEXT_POWER + SPARE_BANDS)
        return TOO_SHORT;

    double reflectors[TERMS];
    double solution[TERMS];
    double misses[MAX_BANDS];
    gsl_matrix_view a = gsl_matrix_view_array_with_tda(matrix[0], rows, terms, TERMS);
    gsl_vector_view b = gsl_vector_view_array(values, rows);
    gsl_vector_view tau = gsl_vector_view_array(reflectors, terms);
    gsl_vector_view x = gsl_vector_view_array(solution, terms);
    gsl_vector_view residual = gsl_vector_view_array(misses, rows);
    gsl_linalg_QR_decomp(&a.matrix, &tau.vector);
    gsl_linalg_QR_lssolve(&a.matrix, &tau.vector, &b.vector, &x.vector, &residual.vector);
    *gamma = solution[SLOPE] - 1;
    const double miss = gsl_blas_dnrm2(&residual.vector) / sqrt(weight_square);
    return miss <= largest_residual && isfinite(*gamma) ? FITTED : NO_POWER_LAW;
}

static verdict try_design(const cz_ladder *ladder, const banded *top, const banded *lower,
                          double shortest, cz_estimate *design)
{
    double fits[STARTS * STOPS];
    double earlier = 0;
    double refined = 0;
    *design = (cz_estimate){.present = true, .method = CZ_METHOD_FIT};
    verdict worst = fit_once(lower, shortest, stops[0], 0, &earlier);
    for (int i = 0; i < STARTS * STOPS; i++) {
        fits[i] = 0;
        const verdict one =
            fit_once(top, shortest * starts[i % STARTS], stops[i / STARTS], 0, &fits[i]);
        worst = one > worst ? one : worst;
        design->value += fits[i] / (STARTS * STOPS);
    }
    if (worst != FITTED)
        return worst;
    if (design->value <= 0 || fit_once(top, shortest, stops[0], design->value, &refined) != FITTED)
        return NO_POWER_LAW;

    design->error = fabs(refined - design->value);
    for (int i = 0; i < STARTS * STOPS; i++)
        design->error = fmax(design->error, fabs(fits[i] - design->value));
    /* The fit improves at least as fast as the longest length, cutoff^(1 / (1 + gamma)), grows. */
    const double change = fabs(earlier - design->value);
    design->error += cz_ladder_remainder(ladder, 0, change, 1 / (1 + design->value));
    return design->error <= largest_error * design->value ? FITTED : NO_POWER_LAW;
}

static verdict choose_design(const cz_ladder *ladder, cz_estimate *chosen)
{
    verdict best = TOO_SHORT;
    if (ladder->lower_count == 0)
        return best;
    banded top;
    banded lower;
    fill_bins(ladder->top, &top);
    fill_bins(ladder->lower[0], &lower);
    for (int shortest = FIRST_START; shortest < top.n_max / 2; shortest *= 2) {
        cz_estimate design;
        const verdict one = try_design(ladder, &top, &lower, shortest, &design);
        if (one == FITTED && (best != FITTED || design.error < chosen->error))
            *chosen = design;
        best = one < best ? one : best;
    }
    return best;
}

void cz_gamma_fit(const cz_ladder *ladder, cz_results *results)
{
    cz_estimate *gamma = &results->gamma;
    const verdict best = choose_design(ladder, gamma);

    /* The winner moves to longer lengths as the cutoff grows, with a change that no one design
     * shows. */
    const cz_ladder below = {ladder->lower[0], ladder->lower_count > 1, {ladder->lower[1]}};
    cz_estimate earlier = {0};
    if (best == FITTED && choose_design(&below, &earlier) == FITTED)
        gamma->error = fmax(gamma->error, fabs(gamma->value - earlier.value));

    if (best == TOO_SHORT)
        CZ_WARN(results, CZ_WARNING_GAMMA_UNFITTED,
                "gamma cannot be fitted: at the cutoff %.10g the coefficients stop at "
                "length %d, too soon to show a power law; raise the cutoff, or give gamma",
                ladder->top->cutoff, cz_rung_longest(ladder->top));
    if (best == NO_POWER_LAW)
        CZ_WARN(results, CZ_WARNING_GAMMA_UNFITTED,
                "gamma cannot be fitted: at the cutoff %.10g the coefficients follow no "
                "steady power law; raise the cutoff, or give gamma",
                ladder->top->cutoff);
}
