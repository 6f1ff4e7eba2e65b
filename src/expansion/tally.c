#include "expansion/tally.h"

#include "base/array.h"
#include "base/fail.h"
#include "expansion/deposit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A rung's sums by length. Those outside first .. end - 1 are zero. */
typedef struct {
    double least_weight;
    cz_sums *sums;
    size_t capacity;
    int first;
    int end;
} rung_sums;

/* What a class has that the one before it lacks. */
typedef struct {
    const cz_cofactor *cofactor;
    int rung;
} pairing;

struct cz_tally {
    cz_bins bins;
    pairing pairings[CZ_CLASSES];
    cz_deposit *deposit;
    const cz_cofactors *table;
    cz_totals *totals;
    rung_sums rungs[CZ_MAX_RUNGS];
    rung_sums shells[CZ_MAX_RUNGS]; /* terms with no cofactor, at the lowest rung that holds them */
    bool out_of_memory;
};

/* The sums of a rung from one length on, with room for `count` lengths; NULL if there is none. */
static inline cz_sums *sums_at(cz_tally *tally, rung_sums *target, int length, int count)
{
    if (!CZ_RESERVE(target->sums, target->capacity, length + count)) {
        tally->out_of_memory = true;
        return NULL;
    }
    if (length < target->first)
        target->first = length;
    if (length + count > target->end)
        target->end = length + count;
    return &target->sums[length];
}

static void add_product(cz_tally *tally, int rung, const cz_sums *sums, int length,
                        const cz_cofactor *cofactor)
{
    cz_sums *target = sums_at(tally, &tally->rungs[rung], length + cofactor->length, 1);
    if (target)
        cz_sums_add_product(target, sums, &cofactor->sums);
}

void cz_tally_add_alone(cz_tally *tally, const cz_term *term, double logarithm, bool prime)
{
    int rung = tally->totals->rung_count - 1;
    while (rung > 0 && term->weight > tally->rungs[rung - 1].least_weight)
        rung--;
    cz_sums sums = cz_sums_with(term, logarithm);
    sums.primes = prime ? sums.count : 0;
    cz_sums *target = sums_at(tally, &tally->shells[rung], term->length, 1);
    if (target)
        cz_sums_add(target, &sums);
}

/* Each shell goes to its own rung and to all above. */
static void empty_shells(cz_tally *tally)
{
    for (int rung = 0; rung < tally->totals->rung_count; rung++) {
        rung_sums *shell = &tally->shells[rung];
        for (int n = shell->first; n < shell->end; n++) {
            if (shell->sums[n].count == 0)
                continue;
            for (int above = rung; above < tally->totals->rung_count; above++)
                add_product(tally, above, &shell->sums[n], n, tally->table->cofactors);
            shell->sums[n] = (cz_sums){0};
        }
        shell->first = INT_MAX;
        shell->end = 0;
    }
}

void cz_tally_add_heavy(cz_tally *tally, const cz_batch *batch, int member)
{
    const cz_cofactors *table = tally->table;
    const cz_term term = cz_batch_term(batch, member);
    const bool prime = batch->kind != CZ_COMPOSITES;
    if (prime && term.weight > table->small_weight) {
        /* The hot loop has put the prime itself in the spectrum. Only a small one has repeats that
         * fit. */
        const cz_prime small = {.period = term.length,
                                .stability = 1 / term.weight,
                                .multiplicity = -term.signed_count,
                                .drift = batch->drift[member],
                                .observable = batch->observable[member]};
        cz_channels_add_repeats(tally->bins.spectrum, tally->bins.channel_count, &small, 2,
                                table->cutoff);
        return;
    }
    cz_sums sums = cz_sums_of(&term);
    sums.primes = prime ? sums.count : 0;
    for (int rung = tally->totals->rung_count - 1; rung >= 0; rung--) {
        const size_t count =
            cz_cofactors_above(table, tally->rungs[rung].least_weight / term.weight);
        if (count == 0)
            return;
        const cz_subtotal *subtotal = cz_cofactors_subtotal(table, count);
        cz_sums *target = sums_at(tally, &tally->rungs[rung], term.length, subtotal->lengths);
        for (int n = 0; target && n < subtotal->lengths; n++)
            cz_sums_add_product(&target[n], &sums, &table->rows[subtotal->first + (size_t)n]);
        for (size_t i = subtotal->count; i < count; i++)
            add_product(tally, rung, &sums, term.length, &table->cofactors[i]);
    }
}

/* A class's own cofactor goes with it and with all the heavier classes. */
void cz_tally_empty_row(cz_tally *tally, int row)
{
    cz_bins *bins = &tally->bins;
    const int length = bins->row_lengths[row];
    if (length == 0)
        return;
    cz_sums running = {0};
    for (int group = CZ_CLASSES - 1; group >= 0; group--) {
        const uint64_t primes = bins->counts[row][group].primes;
        cz_sums sums = {.count = (double)(primes + bins->counts[row][group].composites),
                        .primes = (double)primes};
        if (sums.count > 0) {
            memcpy(sums.moments, bins->moments[row][group], sizeof sums.moments);
            cz_sums_add(&running, &sums);
            memset(bins->moments[row][group], 0, sizeof sums.moments);
            memset(&bins->counts[row][group], 0, sizeof bins->counts[row][group]);
        }
        const pairing *own = &tally->pairings[group];
        if (running.count > 0)
            add_product(tally, own->rung, &running, length, own->cofactor);
    }
    bins->row_lengths[row] = 0;
}

void cz_tally_add_batch(cz_tally *tally, const cz_batch *batch)
{
    tally->deposit(tally, &tally->bins, batch);
}

static bool commit_rung(rung_sums *rung, double cutoff, const double *units, cz_fixed_array *totals)
{
    if (!cz_fixed_array_extend(totals, (size_t)rung->end * CZ_COLUMNS))
        return false;
    const double smoothing = 1 / (cutoff * cutoff);
    const double scales[CZ_MOMENTS] = {1 / units[0], 1 / units[1], 1 / units[2], 1 / units[3]};
    for (int n = rung->first; n < rung->end; n++) {
        cz_sums *sums = &rung->sums[n];
        if (sums->count == 0)
            continue;
        cz_fixed *row = &totals->values[(size_t)n * CZ_COLUMNS];
        for (int i = 0; i < CZ_MOMENTS; i++) {
            cz_fixed_add_real(&row[i], sums->moments[0][i] * scales[i]);
            cz_fixed_add_real(&row[CZ_MOMENTS + i], sums->moments[1][i] * smoothing * scales[i]);
        }
        row[CZ_PSEUDOCYCLE_COLUMN].high += (uint64_t)sums->count;
        row[CZ_PRIME_COLUMN].high += (uint64_t)sums->primes;
        *sums = (cz_sums){0};
    }
    rung->first = INT_MAX;
    rung->end = 0;
    return true;
}

static bool commit_spectrum(cz_tally *tally)
{
    const int cells = cz_spectrum_cells(tally->table->cutoff);
    const size_t channels = (size_t)tally->bins.channel_count;
    cz_fixed_array *totals = &tally->totals->arrays[tally->totals->rung_count];
    if (!cz_fixed_array_extend(totals, (size_t)cells * channels * CZ_OFFSET_POWERS))
        return false;
    for (int cell = 0; cell < cells; cell++) {
        double(*sums)[CZ_OFFSET_POWERS] = &tally->bins.spectrum[(size_t)cell * channels];
        if (sums[CZ_CHANNEL_ONE][0] == 0)
            continue;
        cz_fixed *total = &totals->values[(size_t)cell * channels * CZ_OFFSET_POWERS];
        for (size_t channel = 0; channel < channels; channel++) {
            const double scale = 1 / tally->totals->channel_units[channel];
            for (int power = 0; power < CZ_OFFSET_POWERS; power++) {
                cz_fixed_add_real(total++, sums[channel][power] * scale);
                sums[channel][power] = 0;
            }
        }
    }
    return true;
}

cz_status cz_tally_commit(cz_tally *tally, cz_error *error)
{
    cz_totals *totals = tally->totals;
    empty_shells(tally);
    for (int row = 0; row < CZ_ROWS; row++)
        cz_tally_empty_row(tally, row);
    for (int i = 0; i < totals->rung_count; i++)
        tally->out_of_memory |= !commit_rung(&tally->rungs[i], totals->cutoffs[i],
                                             totals->moment_units, &totals->arrays[i]);
    tally->out_of_memory |= !commit_spectrum(tally);
    return tally->out_of_memory ? CZ_FAIL_MEMORY(error) : CZ_OK;
}

/* Merges the weights at which each cofactor starts to fit under each rung. The table is complete
 * only for large primes, so the classes stop at the first small one. */
static void make_classes(cz_tally *tally)
{
    const cz_cofactors *table = tally->table;
    double *thresholds = tally->bins.thresholds;
    size_t next[CZ_MAX_RUNGS] = {0};
    for (int group = 0; group <= CZ_CLASSES; group++) {
        pairing best = {table->cofactors, 0};
        thresholds[group] = table->small_weight;
        for (int rung = 0; rung < tally->totals->rung_count; rung++) {
            if (next[rung] == table->cofactor_count)
                continue;
            const cz_cofactor *cofactor = &table->cofactors[next[rung]];
            const double threshold = tally->rungs[rung].least_weight / cofactor->weight;
            if (threshold < thresholds[group]) {
                thresholds[group] = threshold;
                best = (pairing){cofactor, rung};
            }
        }
        next[best.rung] += thresholds[group] < table->small_weight;
        if (group < CZ_CLASSES)
            tally->pairings[group] = best;
    }
    thresholds[CZ_CLASSES + 1] = INFINITY;
    int group = 0;
    for (int cell = CZ_MAX_CELLS - 1; cell >= 0; cell--) {
        const double lightest = exp(-(cell + 0.501) / CZ_CELLS_PER_UNIT);
        while (lightest > thresholds[group + 1])
            group++;
        const bool mixed = exp(-(cell - 0.501) / CZ_CELLS_PER_UNIT) > thresholds[group + 1];
        tally->bins.cell_classes[cell] = (uint16_t)(group + mixed * CZ_MIXED_CELL);
    }
}

cz_status cz_tally_alloc(const cz_cofactors *table, cz_kernel kernel, cz_totals *totals,
                         cz_tally **tally, cz_error *error)
{
    static cz_deposit *const deposits[CZ_KERNEL_COUNT] = {
        [CZ_KERNEL_PLAIN] = cz_deposit_portable,
        [CZ_KERNEL_PORTABLE] = cz_deposit_portable,
#ifdef CZ_X86_KERNELS
        [CZ_KERNEL_AVX2] = cz_deposit_avx2,
        [CZ_KERNEL_AVX512] = cz_deposit_avx512,
#endif
    };
    cz_tally *made = *tally = cz_array_alloc_aligned(1, sizeof *made);
    if (!made)
        return CZ_FAIL_MEMORY(error);
    made->deposit = deposits[kernel];
    made->bins.channel_count = totals->channel_count;
    made->table = table;
    made->totals = totals;
    for (int rung = 0; rung < totals->rung_count; rung++)
        made->rungs[rung] = made->shells[rung] =
            (rung_sums){.least_weight = cz_least_weight(totals->cutoffs[rung]), .first = INT_MAX};
    make_classes(made);
    return CZ_OK;
}

void cz_tally_free(cz_tally *tally)
{
    for (int rung = 0; tally && rung < CZ_MAX_RUNGS; rung++) {
        free(tally->rungs[rung].sums);
        free(tally->shells[rung].sums);
    }
    free(tally);
}
