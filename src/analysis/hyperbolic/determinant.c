#include "analysis/hyperbolic/determinant.h"

#include "analysis/hyperbolic/settle.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>

typedef long double cz_real;
#include "expansion/exponential.h"

typedef struct {
    const cz_table *table;
    int length;
    bool observing;
} truncation;

/* |det(1 - M^r)| over the product of the expanding multipliers, for the prime's monodromy matrix M.
 */
static long double determinant_of(const cz_table *table, const cz_prime *prime, int r)
{
    const int power = (int)table->determinant;
    if (power == 0)
        return 1;
    if (table->spectrum_size == 0) {
        const long double factor = 1 - (long double)gsl_pow_int(prime->stability, -r);
        return power == 1 ? factor : factor * factor;
    }
    const double *next = &table->spectra[2 * (prime - table->primes) * table->spectrum_size];
    long double product = 1;
    for (int i = 0; i < table->spectrum_size; i++, next += 2) {
        const double size = hypot(next[0], next[1]);
        const double shrunk = gsl_pow_int(size, size > 1 ? -r : r);
        const double angle = r * atan2(next[1], next[0]);
        if (size > 1 || power == 1)
            product *= gsl_pow_int(hypot(1 - shrunk * cos(angle), shrunk * sin(angle)), power);
    }
    return product;
}

/* The logarithm's sums by length: repeat r of a prime adds its weight over r. */
static void add_prime(const truncation *cut, const cz_prime *prime, cz_tilt tilt,
                      long double *const traces[CZ_SUM_COUNT])
{
    const double logarithm = log(fabs(prime->stability));
    const double weight =
        exp(tilt.rate * prime->period + tilt.power * logarithm) / fabs(prime->stability);
    long double power = prime->multiplicity;

    for (int r = 1; r * prime->length <= cut->length; r++) {
        power *= weight;
        const long double term = power / r / determinant_of(cut->table, prime, r);
        double factors[CZ_SUM_COUNT];
        cz_channel_factors(r * prime->period, r * prime->drift, r * prime->observable, factors);
        factors[CZ_SUM_LOGARITHM] = r * logarithm;
        for (int sum = 0; sum < CZ_SUM_COUNT && traces[sum]; sum++)
            traces[sum][(ptrdiff_t)r * prime->length] += term * factors[sum];
    }
}

static void sums_of(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT])
{
    const truncation *cut = context;
    long double terms[CZ_SUM_COUNT][2][CZ_MAX_LENGTH + 1] = {{{0}}};
    long double *traces[CZ_SUM_COUNT];
    long double *series[CZ_SUM_COUNT];
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        traces[sum] = terms[sum][0];
        series[sum] = terms[sum][1];
    }
    for (size_t i = 0; i < cut->table->count; i++) {
        if (cut->table->primes[i].length <= cut->length)
            add_prime(cut, &cut->table->primes[i], tilt, traces);
    }
    cz_exponentiate(traces, series, cut->length);
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        long double total = 0;
        for (int n = 0; n <= cut->length; n++)
            total += series[sum][n];
        sums[sum] = sum == CZ_CHANNEL_OBSERVABLE && !cut->observing ? NAN : (double)total;
    }
}

double cz_table_least_exponent(const cz_table *table)
{
    double least = INFINITY;
    for (size_t i = 0; i < table->count; i++)
        least = fmin(least, log(fabs(table->primes[i].stability)) / table->primes[i].length);
    return least;
}

static double time_for_each_symbol(const cz_table *table)
{
    double time = 0;
    double symbols = 0;
    for (size_t i = 0; i < table->count; i++) {
        time += table->primes[i].period / fabs(table->primes[i].stability);
        symbols += table->primes[i].length / fabs(table->primes[i].stability);
    }
    return time / symbols;
}

cz_status cz_determinant_estimate(cz_floor *floor, const cz_table *table, int length,
                                  cz_method method, cz_results *results, cz_error *error)
{
    const cz_system *system = floor->system;
    const cz_structure *structure = &system->structure;
    double values[CZ_MAX_LENGTH][CZ_VALUE_COUNT];
    for (int i = 0; i < length; i++) {
        /* Short cycles can all miss a step in the observable, and so converge to a wrong value. */
        const truncation cut = {table, i + 1, !structure->rough_observable};
        cz_direct_formulae(system, sums_of, &cut, values[i]);
        values[i][CZ_STEP_TIME] = time_for_each_symbol(table);
    }
    const cz_settling rule = {.method = method,
                              .span = 3,

                              .may_hasten = table->determinant != CZ_ZETA_FUNCTION &&
                                            !structure->pruned && !structure->rough_map,
                              .least_exponent = cz_table_least_exponent(table),
                              .rounding = CZ_DETERMINANT_ROUNDING};
    return cz_settle_lengths(floor, rule, values, length, results, error);
}

void cz_determinant_series(const cz_table *table, cz_tilt tilt, int marginal,
                           long double series[CZ_MAX_LENGTH + 1])
{
    const truncation cut = {table, table->length_max, false};
    long double traces[CZ_MAX_LENGTH + 1] = {0};
    for (int n = 0; n <= cut.length; n++) {
        series[n] = 0;
        traces[n] = n > 0 ? marginal * expl(tilt.rate * n) / n : 0;
    }
    for (size_t i = 0; i < table->count; i++)
        add_prime(&cut, &table->primes[i], tilt, (long double *[CZ_SUM_COUNT]){traces});
    cz_exponentiate((long double *[CZ_SUM_COUNT]){traces}, (long double *[CZ_SUM_COUNT]){series},
                    cut.length);
}
