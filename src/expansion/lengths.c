#include "expansion/lengths.h"

#include "base/fail.h"
#include "expansion/cofactors.h"

typedef long double cz_real;
#include "expansion/exponential.h"

void cz_lengths_add_batch(cz_length_tally *tally, int length_max, const cz_batch *batch)
{
    for (int i = 0; i < batch->count; i++) {
        const cz_term prime = cz_batch_term(batch, i);
        if (prime.length > length_max)
            continue;
        tally->primes[prime.length] += (uint64_t)-prime.signed_count;
        const double logarithm = -log(prime.weight);
        double power = -prime.signed_count;
        for (int n = prime.length, r = 1; n <= length_max; n += prime.length, r++) {
            power *= prime.weight;
            tally->moments[CZ_MOMENT_ONE][n] += power / r;
            tally->moments[CZ_MOMENT_LOGARITHM][n] += power * logarithm;
            tally->moments[CZ_MOMENT_DRIFT][n] += power * prime.drift;
            tally->moments[CZ_MOMENT_DRIFT_SQUARE][n] += power * prime.drift_square * r;
        }
    }
}

cz_status cz_lengths_commit(cz_length_tally *tally, cz_totals *totals, cz_error *error)
{
    if (!cz_fixed_array_extend(totals->arrays, ((size_t)totals->length_max + 1) * CZ_TOTALS_ROW))
        return CZ_FAIL_MEMORY(error);
    for (int n = 1; n <= totals->length_max; n++) {
        cz_fixed *row = &totals->arrays->values[(size_t)n * CZ_TOTALS_ROW];
        for (int i = 0; i < CZ_MOMENTS; i++)
            cz_fixed_add_real(&row[i], (double)tally->moments[i][n] / totals->moment_units[i]);
        row[CZ_PRIME_COLUMN].high += tally->primes[n];
    }
    *tally = (cz_length_tally){0};
    return CZ_OK;
}

/* The coefficients of the product of 1 + z^n over the primes, without the first. */
static uint64_t count_pseudocycles(const uint64_t *primes, int length_max)
{
    long double counts[CZ_MAX_LENGTH + 1] = {1};
    for (int length = 1; length <= length_max; length++) {
        for (int n = length_max; n >= length; n--) {
            long double choices = 1;
            for (int k = 1; k * length <= n; k++) {
                choices = choices * ((long double)primes[length] - (k - 1)) / k;
                counts[n] += choices * counts[n - k * length];
            }
        }
    }
    uint64_t total = 0;
    for (int n = 1; n <= length_max; n++)
        total += (uint64_t)counts[n];
    return total;
}

static void exponentiate(cz_length_tally *sums, cz_rung *rung)
{
    long double terms[CZ_SERIES_COUNT][CZ_MAX_LENGTH + 1] = {{0}};
    long double *primes[CZ_SUM_COUNT] = {0};
    long double *pseudocycles[CZ_SUM_COUNT] = {0};
    for (int series = 0; series < CZ_SERIES_COUNT; series++) {
        primes[cz_series_moments[series].sum] = sums->moments[cz_series_moments[series].moment];
        pseudocycles[cz_series_moments[series].sum] = terms[series];
    }
    cz_exponentiate(primes, pseudocycles, rung->n_max);
    for (int window = 0; window < CZ_WINDOW_COUNT; window++)
        for (int series = 0; series < CZ_SERIES_COUNT; series++)
            for (int n = 0; n <= rung->n_max; n++)
                rung->coefficients[window][series][n] =
                    cz_series_moments[series].factor * (double)terms[series][n];
}

cz_status cz_lengths_expand(const cz_totals *totals, cz_expansion *expansion, cz_error *error)
{
    cz_rung *rung = expansion->rungs;
    expansion->rung_count = 1;
    CZ_TRY(cz_rung_alloc(rung, totals->length_max, error));
    rung->cutoff = INFINITY;
    rung->n_exact = rung->n_max;
    cz_length_tally sums = {0};
    for (size_t n = 1; n <= (size_t)rung->n_max && (n + 1) * CZ_TOTALS_ROW <= totals->arrays->count;
         n++) {
        const cz_fixed *row = &totals->arrays->values[n * CZ_TOTALS_ROW];
        for (int i = 0; i < CZ_MOMENTS; i++)
            sums.moments[i][n] = cz_fixed_value(row[i]) * totals->moment_units[i];
        sums.primes[n] = row[CZ_PRIME_COLUMN].high;
        rung->prime_cycles += sums.primes[n];
    }
    rung->pseudocycles = count_pseudocycles(sums.primes, rung->n_max);
    exponentiate(&sums, rung);
    return CZ_OK;
}
