#include "expansion/totals.h"

#include "base/array.h"
#include "base/batch.h"
#include "base/fail.h"

#include <stdlib.h>

enum { LONGEST_EXACT = 64 };

double cz_fixed_value(cz_fixed number)
{
    const bool negative = number.high >> 63U;
    if (negative)
        number = (cz_fixed){-number.low, ~number.high + (number.low == 0)};
    const double size = (double)number.high * 0x1p-32 + (double)number.low * 0x1p-96;
    return negative ? -size : size;
}

static double unit_for(double size)
{
    return size > 0 ? ldexp(1, ilogb(size)) : 1;
}

void cz_totals_init(cz_totals *totals, const cz_system *system, cz_truncation limit)
{
    const double drift = unit_for(system->structure.drift_size);
    *totals = (cz_totals){.length_max = cz_is_by_length(limit) ? limit.length : 0,
                          .channel_count = cz_channels_needed(system),
                          .moment_units = {1, 1, drift, drift * drift}};
    cz_channel_factors(1, drift, unit_for(system->structure.observable_size),
                       totals->channel_units);
    for (uint64_t power = 10; totals->length_max == 0 && (double)power < limit.cutoff; power *= 10)
        totals->cutoffs[totals->rung_count++] = (double)power;
    totals->cutoffs[totals->rung_count++] = limit.cutoff;
}

void cz_totals_free(cz_totals *totals)
{
    for (int i = 0; i <= totals->rung_count; i++)
        free(totals->arrays[i].values);
    *totals = (cz_totals){0};
}

bool cz_fixed_array_extend(cz_fixed_array *array, size_t count)
{
    if (!CZ_RESERVE(array->values, array->capacity, count))
        return false;
    if (count > array->count)
        array->count = count;
    return true;
}

cz_status cz_totals_add(cz_totals *totals, const cz_checkpoint *checkpoint, cz_error *error)
{
    if (checkpoint->array_count != totals->rung_count + 1)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the checkpoint does not match its own cutoff; start the run afresh");
    for (int i = 0; i < checkpoint->array_count; i++) {
        const cz_fixed_array *more = &checkpoint->arrays[i];
        if (!cz_fixed_array_extend(&totals->arrays[i], more->count))
            return CZ_FAIL_MEMORY(error);
        for (size_t j = 0; j < more->count; j++)
            cz_fixed_add(&totals->arrays[i].values[j], more->values[j]);
    }
    return CZ_OK;
}

/* With no cutoff, the pseudocycles are counted by the product of 1 + z^n over the primes. For b
 * complete branches that is (1 - b z^2) / (1 - b z), less a factor 1 + z for each marginal point.
 */
static int exact_length(const cz_fixed *values, int n_max, int branches, int marginal)
{
    long double counts[LONGEST_EXACT + 1] = {1, branches, (long double)branches * (branches - 1)};
    for (int n = 3; n <= LONGEST_EXACT; n++)
        counts[n] = counts[n - 1] * branches;
    for (int i = 0; i < marginal; i++) {
        for (int n = 1; n <= LONGEST_EXACT; n++)
            counts[n] -= counts[n - 1];
    }
    int n = 1;
    while (n <= n_max && n <= LONGEST_EXACT &&
           counts[n] == (long double)values[n * CZ_TOTALS_ROW + CZ_PSEUDOCYCLE_COLUMN].high)
        n++;
    return n - 1;
}

static void expand_length(const cz_totals *totals, const cz_fixed *row, int n, cz_rung *rung)
{

    for (int series = 0; series < CZ_SERIES_COUNT; series++) {
        const int moment = cz_series_moments[series].moment;
        const double scale = totals->moment_units[moment] * cz_series_moments[series].factor;
        const double sharp = cz_fixed_value(row[moment]);
        const double smoothing = cz_fixed_value(row[CZ_MOMENTS + moment]);
        rung->coefficients[CZ_SHARP][series][n] = scale * sharp;
        rung->coefficients[CZ_SMOOTHED][series][n] = scale * (sharp - smoothing);
    }
    rung->pseudocycles += row[CZ_PSEUDOCYCLE_COLUMN].high;
    rung->prime_cycles += row[CZ_PRIME_COLUMN].high;
}

static cz_status expand_spectrum(const cz_totals *totals, cz_spectrum *spectrum, cz_error *error)
{
    const cz_fixed_array *array = &totals->arrays[totals->rung_count];
    const size_t bins = array->count / (size_t)totals->channel_count / CZ_OFFSET_POWERS;
    CZ_TRY(cz_spectrum_alloc(spectrum, (int)bins, error));
    spectrum->channel_count = totals->channel_count;
    const cz_fixed *value = array->values;
    for (int bin = 0; bin < spectrum->cell_count; bin++) {
        for (int channel = 0; channel < totals->channel_count; channel++) {
            for (int power = 0; power < CZ_OFFSET_POWERS; power++)
                spectrum->channels[channel][bin][power] =
                    cz_fixed_value(*value++) * totals->channel_units[channel];
        }
    }
    return CZ_OK;
}

cz_status cz_totals_expand(const cz_totals *totals, const cz_structure *structure,
                           int marginal_branches, cz_expansion *expansion, cz_error *error)
{
    expansion->rung_count = totals->rung_count;
    for (int i = 0; i < totals->rung_count; i++) {
        const cz_fixed *values = totals->arrays[i].values;
        const int lengths = (int)(totals->arrays[i].count / CZ_TOTALS_ROW);
        cz_rung *rung = &expansion->rungs[i];
        CZ_TRY(cz_rung_alloc(rung, lengths > 0 ? lengths - 1 : 0, error));
        rung->cutoff = totals->cutoffs[i];
        rung->n_exact =
            structure->pruned
                ? (int)fmin(rung->n_max,
                            -log(cz_least_weight(rung->cutoff)) / log(structure->greatest_slope))
                : exact_length(values, rung->n_max, structure->branch_count, marginal_branches);
        for (int window = 0; window < CZ_WINDOW_COUNT; window++)
            rung->coefficients[window][CZ_SERIES_A][0] = 1;
        for (int n = 1; n < lengths; n++)
            expand_length(totals, &values[(size_t)n * CZ_TOTALS_ROW], n, rung);
    }
    return expand_spectrum(totals, &expansion->spectrum, error);
}
