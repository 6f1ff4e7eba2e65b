#include "analysis/limit.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { MAX_TERMS = 24 };

/* Powers closer than this are one. Any further apart, their difference is a usable column. */
static const double same_power = 1e-6;

/* x^power log^logarithms x */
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
    terms[count] = next;
    return count + 1;
}

/* The terms are x^(k gamma + j) log^l x, with k >= 1 and l <= j. A factor log|Lambda| adds a
 * logarithm. A factor n lowers each power by one, as the longest runs have a length near 1 / x. */
static int list_terms(cz_sum sum, double gamma, int order, term *terms)
{
    const int lowering = sum == CZ_SUM_LENGTH;
    int count = 0;
    for (int k = 1; k <= 1 + order + lowering; k++) {
        for (int j = 0; (k - 1) * gamma + j - lowering <= order + same_power; j++) {
            for (int l = 0; l <= j + (sum == CZ_SUM_LOGARITHM); l++)
                count = add_term(terms, count, (term){k * gamma + j - lowering, l});
        }
    }
    return count;
}

/* Least squares weighted by L, since the noise falls about as 1 / L. The constant is the last
 * column, so the last row of the QR factorisation gives it, however alike the others are. */
double cz_sum_limit(cz_sum sum, double gamma, int order, const double *samples, int count)
{
    term terms[MAX_TERMS];
    const int last = list_terms(sum, gamma, order, terms);
    if (count < 3 * (last + 1))
        return NAN;
    const size_t columns = (size_t)last + 1;
    double design[CZ_MAX_SAMPLES * MAX_TERMS];
    double values[CZ_MAX_SAMPLES];
    double reflections[MAX_TERMS];
    for (int i = 0; i < count; i++) {
        const double drop = (double)i * CZ_SAMPLE_STEP / CZ_CELLS_PER_UNIT; /* in log L */
        double *row = &design[(size_t)i * columns];
        for (int j = 0; j < last; j++)
            row[j] =
                exp(drop * (terms[j].power / (1 + gamma) - 1)) * pow(drop, terms[j].logarithms);
        row[last] = exp(-drop);
        values[i] = (samples[i] - samples[0]) * row[last];
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(design, (size_t)count, columns);
    gsl_vector_view tau = gsl_vector_view_array(reflections, columns);
    gsl_vector_view side = gsl_vector_view_array(values, (size_t)count);
    gsl_linalg_QR_decomp(&matrix.matrix, &tau.vector);
    gsl_linalg_QR_QTvec(&matrix.matrix, &tau.vector, &side.vector);
    return samples[0] + values[last] / design[columns * columns - 1];
}
