#include "analysis/hyperbolic/determinant.h"

#include "analysis/hyperbolic/settle.h"
#include "expansion/channels.h"

#include <math.h>

typedef struct {
    const cz_table *table;
    int length;
    bool observing;
} truncation;

/* The logarithm's sums by length: repeat r of a prime adds its weight over r. */
static void add_prime(const truncation *cut, const cz_prime *prime, cz_tilt tilt,
                      long double traces[][CZ_SUM_COUNT])
{
    const double logarithm = log(fabs(prime->stability));
    const double weight =
        exp(tilt.rate * prime->period + tilt.power * logarithm) / fabs(prime->stability);
    long double power = prime->multiplicity;
    long double inverse = 1;
    for (int r = 1; r * prime->length <= cut->length; r++) {
        power *= weight;
        inverse /= prime->stability;
        long double term = power / r;
        for (int i = 0; i < (int)cut->table->determinant; i++)
            term /= 1 - inverse;
        double factors[CZ_SUM_COUNT];
        cz_channel_factors(r * prime->period, r * prime->drift, r * prime->observable, factors);
        factors[CZ_SUM_LOGARITHM] = r * logarithm;
        for (int sum = 0; sum < CZ_SUM_COUNT; sum++)
            traces[(ptrdiff_t)r * prime->length][sum] += term * factors[sum];
    }
}

static void sums_of(const void *context, cz_tilt tilt, double sums[CZ_SUM_COUNT])
{
    const truncation *cut = context;
    long double traces[CZ_MAX_LENGTH + 1][CZ_SUM_COUNT] = {{0}};
    long double series[CZ_MAX_LENGTH + 1][CZ_SUM_COUNT] = {{1}};
    for (size_t i = 0; i < cut->table->count; i++) {
        if (cut->table->primes[i].length <= cut->length)
            add_prime(cut, &cut->table->primes[i], tilt, traces);
    }
    long double totals[CZ_SUM_COUNT] = {1};
    for (int n = 1; n <= cut->length; n++) {
        for (int sum = 0, x = 0, y = 0; sum < CZ_SUM_COUNT; sum++) {
            const bool product = cz_sum_is_product(sum, &x, &y);
            for (int k = 1; k <= n; k++) {
                const long double share = sum == CZ_CHANNEL_ONE ? (long double)k / n : 1;
                series[n][sum] -= share * traces[k][sum] * series[n - k][CZ_CHANNEL_ONE] +
                                  (product ? traces[k][x] * series[n - k][y] : 0);
            }
            totals[sum] += series[n][sum];
        }
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++)
        sums[sum] = (double)totals[sum];
    if (!cut->observing)
        sums[CZ_CHANNEL_OBSERVABLE] = NAN;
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

cz_status cz_determinant_estimate(const cz_system *system, const cz_table *table, int length,
                                  cz_method method, cz_results *results, cz_error *error)
{
    const cz_structure *structure = &system->structure;
    double values[CZ_MAX_LENGTH][CZ_TARGET_COUNT];
    for (int i = 0; i < length; i++) {
        /* Short cycles can all miss a step in the observable, and so converge to a wrong value. */
        const truncation cut = {table, i + 1, !structure->rough_observable};
        cz_averages(system, sums_of, &cut, values[i]);
    }
    const cz_settling rule = {.method = method,
                              .span = 3,
                              .step_time = time_for_each_symbol(table),
                              .may_hasten = table->determinant != CZ_ZETA_FUNCTION &&
                                            !structure->pruned && !structure->rough_map,
                              .least_exponent = cz_table_least_exponent(table),
                              .rounding = CZ_DETERMINANT_ROUNDING};
    return cz_settle_lengths(system, rule, values, length, results, error);
}
