#include "analysis/scan/resum.h"

#include "base/fail.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Sums run in double precision over this many terms, and in long double beyond. */
enum { BLOCK = 16 };

/* Term m weighs series[m + j] by the binomial probability C(m + j, m) z'^j s'^m. Past this many j
 * those add up to less than 1e-20 for every m up to `order`. */
static int weight_count(int n_max, double z_prime, int order)
{
    if (z_prime == 0)
        return 1;
    return (int)fmin(n_max, ceil((2.0 * order + 55) / -log(z_prime))) + 1;
}

static cz_rounded weighted_sum(const double *weights, const double *series, int count)
{
    long double sum = 0;
    double size = 0;
    for (int start = 0; start < count; start += BLOCK) {
        const int end = start + BLOCK < count ? start + BLOCK : count;
        double block_sum = 0;
        double block_size = 0;
        for (int j = start; j < end; j++) {
            const double term = weights[j] * series[j];
            block_sum += term;
            block_size += fabs(term);
        }
        sum += block_sum;
        size += block_size;
    }
    return (cz_rounded){(double)sum, DBL_EPSILON * size};
}

cz_status cz_taylor_from_series(const double *series, int n_max, double z_prime, int order,
                                cz_taylor *taylor, cz_error *error)
{
    int count = weight_count(n_max, z_prime, order);
    double *weights = calloc((size_t)count, sizeof *weights);
    CZ_NEED(weights, error);
    long double power = 1;
    for (int j = 0; j < count; j++) {
        weights[j] = (double)power;
        power *= z_prime;
    }

    /* The factor s'^m / m! stays out of the weights, where its rounding would not average out. */
    *taylor = (cz_taylor){.distance = 1 - z_prime};
    long double scale = 1;
    for (int m = 0; m <= order && m <= n_max; m++) {
        if (m + count > n_max + 1)
            count--;
        const cz_rounded sum = weighted_sum(weights, series + m, count);
        taylor->terms[m] =
            (cz_rounded){(double)(scale * sum.value), (double)(scale * sum.rounding)};
        scale *= (1.0L - z_prime) / (m + 1);
        for (int j = 0; j < count; j++)
            weights[j] *= j + m + 1;
    }
    free(weights);
    return CZ_OK;
}

/* Term m weighs a period T by the Poisson probability of m at the mean s' T. */
void cz_taylor_from_dirichlet(const double *series, int n_max, double step, double s_prime,
                              int order, cz_taylor *taylor)
{
    long double sums[CZ_MAX_ORDER + 1] = {0};
    *taylor = (cz_taylor){.distance = s_prime};
    for (int n = 0; n <= n_max && s_prime * step * n < 2.0 * order + 55; n++) {
        const double mean = s_prime * step * n;
        double term = series[n] * exp(-mean);
        for (int m = 0; m <= order; m++, term *= mean / m) {
            sums[m] += term;
            taylor->terms[m].rounding += DBL_EPSILON * fabs(term);
        }
    }
    for (int m = 0; m <= order; m++)
        taylor->terms[m].value = (double)sums[m];
}

/* The matching system need not be solved. With theta = s d/ds, the operator
 * (theta - p) / (lowest_power - p) removes s^p and keeps s^lowest_power, so the product over the
 * other n' powers leaves the leading term alone. Where two powers coincide the repeated factor
 * removes s^p log s too, which is the right ansatz there: integer gamma is no special case.
 *
 * On the scaled terms, (theta T)[m] = m T[m] - (m + 1) T[m + 1]. This applies the transpose, and so
 * builds the row of the inverse matrix that belongs to the leading coefficient. */
static void matching_weights(int n_prime, int lowest_power, double gamma, long double *weights)
{
    long double regular = lowest_power + 1;
    long double singular = gamma;
    weights[0] = 1;
    for (int order = 1; order <= n_prime; order++) {
        const long double power = regular <= singular ? regular++ : singular++;
        weights[order] = 0;
        for (int m = order; m >= 0; m--) {
            const long double below = m > 0 ? weights[m - 1] : 0;
            weights[m] = ((m - power) * weights[m] - m * below) / (lowest_power - power);
        }
    }
}

cz_rounded cz_taylor_leading(const cz_taylor *taylor, int n_prime, int lowest_power, double gamma)
{
    long double weights[CZ_MAX_ORDER + 1];
    matching_weights(n_prime, lowest_power, gamma, weights);
    long double value = 0;
    long double rounding = 0;
    for (int m = 0; m <= n_prime; m++) {
        value += weights[m] * taylor->terms[m].value;
        rounding += fabsl(weights[m]) * taylor->terms[m].rounding;
    }
    const double leading_power = pow(taylor->distance, lowest_power);
    return (cz_rounded){(double)value / leading_power, (double)rounding / leading_power};
}
