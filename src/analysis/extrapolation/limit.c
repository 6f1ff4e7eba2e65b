#include "analysis/extrapolation/limit.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { MAX_TERMS = 32 };

/* Powers closer than this are one. Any further apart, their difference is a usable column. */
static const double same_power = 3e-7;

/* L^-power log^logarithms L */
typedef struct {
    double power;
    int logarithms;
} term;

static int add_term(term *terms, int count, term next)
{
    for (int i = 0; i < count; i++) {
        if (fabs(terms[i].power - next.power) < same_power &&
            terms[i].logarithms == next.logarithms)
            return count;
    }
    if (count == MAX_TERMS)
        return count;
    terms[count] = next;
    return count + 1;
}

/* `slow` counts the factors that are the slower part of an observable. */
static double power_of(const cz_decay *decay, int point, int k, int j, int slow)
{
    const double gamma = decay->gammas[point];
    const int lengths = decay->lengths[point] > slow ? decay->lengths[point] : slow;
    return (k * gamma + j - lengths + slow * decay->slower[point]) / (1 + gamma);
}

/* A factor whose slower part is its leading one grows otherwise only as a constant does. */
static double leading_power(const cz_decay *decay, int point, int j)
{
    const double plain = power_of(decay, point, 1, j, 0);
    return decay->slower[point] > 0
               ? fmin(plain, power_of(decay, point, 1, j, decay->least_slower[point]))
               : plain;
}

/* With x = L^(-1 / (1 + gamma)), the terms are x^(k gamma + j) log^l x, with k >= 1 and l <= j. A
 * factor log|Lambda| adds a logarithm. A factor n lowers each power by one, as the longest runs
 * have a length near 1 / x. The point whose terms fall slowest sets how far all the series are
 * taken. */
static int list_terms(const cz_decay *decay, int order, term *terms)
{
    int slowest = 0;
    for (int point = 0; point < decay->count; point++) {
        if (leading_power(decay, point, 0) < leading_power(decay, slowest, 0))
            slowest = point;
    }
    const int last = order + (decay->lengths[slowest] > 0);
    const double highest = leading_power(decay, slowest, last) + same_power;
    int count = 0;
    for (int point = 0; point < decay->count; point++) {
        const int most_slow = decay->slower[point] > 0
                                  ? (int)fmax(decay->lengths[point], decay->least_slower[point])
                                  : 0;
        const double finer = decay->finer[point] / (1 + decay->gammas[point]);
        for (int slow = 0; slow <= most_slow; slow++)
            for (int k = 1; k <= 1 + last / fmin(decay->gammas[point], 1) && k < MAX_TERMS; k++)
                for (int j = 0; j <= last; j++)
                    for (int m = 0; m <= (finer > 0) * last; m++) {
                        const double power = power_of(decay, point, k, j, slow) + m * finer;
                        for (int l = 0; power <= highest && l <= j + decay->logarithm; l++)
                            count = add_term(terms, count, (term){power, l});
                    }
    }
    return count;
}

/* Least squares weighted by L, since the noise falls about as 1 / L. The constant is the last
 * column, so the last row of the QR factorisation gives it, however alike the others are. */
double cz_sum_limit(const cz_decay *decay, int order, const double *samples, int count,
                    double *noise)
{
    term terms[MAX_TERMS];
    *noise = NAN;
    const int last = list_terms(decay, order, terms);
    if (last == MAX_TERMS || count < 3 * (last + 1))
        return NAN;
    const size_t columns = (size_t)last + 1;
    double design[CZ_MAX_SAMPLES * MAX_TERMS];
    double values[CZ_MAX_SAMPLES];
    double reflections[MAX_TERMS];
    for (int i = 0; i < count; i++) {
        const double drop = (double)i * CZ_SAMPLE_STEP / CZ_BINS_PER_UNIT; /* in log L */
        double *row = &design[(size_t)i * columns];
        for (int j = 0; j < last; j++)
            row[j] = exp(drop * (terms[j].power - 1)) * pow(drop, terms[j].logarithms);
        row[last] = exp(-drop);
        values[i] = (samples[i] - samples[0]) * row[last];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(design, (size_t)count, columns);
    gsl_vector_view tau = gsl_vector_view_array(reflections, columns);
    gsl_vector_view side = gsl_vector_view_array(values, (size_t)count);
    gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
    gsl_linalg_QR_QTvec(&matrix.matrix, &tau.vector, &side.vector);
    /* The rest of the transformed values are the residuals. Neighbouring samples share their
     * cycles, so those are taken as one error of the whole fit, and not as many that would average
     * out. */
    double square = 0;
    for (int i = last + 1; i < count; i++)
        square += values[i] * values[i];
    *noise = sqrt(square) / fabs(design[columns * columns - 1]);
    return samples[0] + values[last] / design[columns * columns - 1];
}
