#include "expansion/tally.h"

#include "base/array.h"
#include "base/fail.h"
#include "expansion/deposit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Longer pseudocycles are so few that they go straight to the totals, which spares a rank a second
 * array of every length. */
enum { LONGEST_GATHERED = 1 << 15 };

/* A rung's sums by length. Those outside first .. end - 1 are zero. */
typedef struct {
    double least_weight;
    cz_sums *sums;
    size_t capacity;
    int first;
    int end;
} rung_sums;

/* The step from one class to the next heavier: this cofactor now fits under this rung's cutoff. */
typedef struct {
    const cz_cofactor *cofactor;
    int rung;
} pairing;

struct cz_tally {
    cz_hot_sums hot;
    pairing pairings[CZ_CLASSES];
    cz_deposit *deposit;
    const cz_cofactors *small;
    cz_totals *totals;
    rung_sums rungs[CZ_MAX_RUNGS];
    rung_sums shells[CZ_MAX_RUNGS]; /* terms with no cofactor, at the lowest rung that holds them */
    bool out_of_memory;
    void *block; /* in which all this lies */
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

static void commit_length(cz_tally *tally, int rung, int length, const cz_sums *sums)
{
    cz_totals *totals = tally->totals;
    if (!cz_fixed_array_extend(&totals->arrays[rung], ((size_t)length + 1) * CZ_TOTALS_ROW)) {
        tally->out_of_memory = true;
        return;
    }
    const double smoothing = 1 / (totals->cutoffs[rung] * totals->cutoffs[rung]);
    cz_fixed *row = &totals->arrays[rung].values[(size_t)length * CZ_TOTALS_ROW];
    for (int i = 0; i < CZ_MOMENTS; i++) {
        const double scale = 1 / totals->moment_units[i];
        cz_fixed_add_real(&row[i], sums->moments[CZ_OVER_STABILITY][i] * scale);
        cz_fixed_add_real(&row[CZ_MOMENTS + i],
                          sums->moments[CZ_TIMES_STABILITY][i] * smoothing * scale);
    }
    row[CZ_PSEUDOCYCLE_COLUMN].high += (uint64_t)sums->count;
    row[CZ_PRIME_COLUMN].high += (uint64_t)sums->primes;
}

/* Adds the products of `sums` with each of `count` others. The first has this length, and each of
 * the rest one more. */
static inline void add_products(cz_tally *tally, int rung, const cz_sums *sums, int length,
                                const cz_sums *others, int count)
{
    if (length <= LONGEST_GATHERED) {
        cz_sums *target = sums_at(tally, &tally->rungs[rung], length, count);
        for (int n = 0; target && n < count; n++)
            cz_sums_add_product(&target[n], sums, &others[n]);
        return;
    }
    for (int n = 0; n < count; n++) {
        cz_sums product = {0};
        cz_sums_add_product(&product, sums, &others[n]);
        if (product.count != 0)
            commit_length(tally, rung, length + n, &product);
    }
}

static void add_product(cz_tally *tally, int rung, const cz_sums *sums, int length,
                        const cz_cofactor *cofactor)
{
    add_products(tally, rung, sums, length + cofactor->length, &cofactor->sums, 1);
}

void cz_tally_add_alone(cz_tally *tally, const cz_term *term, double logarithm, bool prime)
{
    int rung = tally->totals->rung_count - 1;
    while (rung > 0 && term->weight > tally->rungs[rung - 1].least_weight)
        rung--;
    cz_sums sums = cz_sums_of(term, logarithm);
    sums.primes = prime ? sums.count : 0;
    cz_sums *target = sums_at(tally, &tally->shells[rung], term->length, 1);
    if (target)
        cz_sums_add(target, &sums);
}

/* A shell holds the terms that first fit at its rung. They count there and at every rung above. */
static void empty_shells(cz_tally *tally)
{
    for (int rung = 0; rung < tally->totals->rung_count; rung++) {
        rung_sums *shell = &tally->shells[rung];
        for (int n = shell->first; n < shell->end; n++) {
            if (shell->sums[n].count == 0)
                continue;
            for (int above = rung; above < tally->totals->rung_count; above++)
                add_product(tally, above, &shell->sums[n], n, tally->small->cofactors);
            shell->sums[n] = (cz_sums){0};
        }
        shell->first = INT_MAX;
        shell->end = 0;
    }
}

/* A member heavier than every class has too many cofactors for those, and is multiplied out by
 * itself, with the help of their subtotals. */
void cz_tally_add_heavy(cz_tally *tally, const cz_batch *batch, int member)
{
    const cz_cofactors *small = tally->small;
    const cz_term term = cz_batch_term(batch, member);
    const bool prime = batch->kind != CZ_COMPOSITES;
    if (prime && term.weight > small->small_weight) {
        /* The hot loop has put the prime itself in the spectrum. Only a small one has repeats that
         * fit. */
        const cz_prime repeated = {.period = term.length,
                                   .stability = 1 / term.weight,
                                   .multiplicity = -term.signed_count,
                                   .drift = batch->drift[member],
                                   .observable = batch->observable[member]};
        cz_channels_add_repeats(tally->hot.spectrum, tally->hot.channel_count, &repeated, 2,
                                small->cutoff);
        return;
    }
    cz_sums sums = cz_sums_of(&term, -log(term.weight));
    sums.primes = prime ? sums.count : 0;
    for (int rung = tally->totals->rung_count - 1; rung >= 0; rung--) {
        const size_t count =
            cz_cofactors_above(small, tally->rungs[rung].least_weight / term.weight);
        if (count == 0)
            return;
        const cz_subtotal *subtotal = cz_cofactors_subtotal(small, count);
        add_products(tally, rung, &sums, term.length, &small->rows[subtotal->first],
                     subtotal->lengths);
        for (size_t i = subtotal->count; i < count; i++)
            add_product(tally, rung, &sums, term.length, &small->cofactors[i]);
    }
}

/* Multiplies out the primes of one length. The pairing that opens a class holds for every
 * heavier class too, so going from heavy to light it multiplies a running sum. */
void cz_tally_empty_row(cz_tally *tally, int row)
{
    cz_hot_sums *hot = &tally->hot;
    const int length = hot->row_lengths[row];
    if (length == 0)
        return;
    cz_sums running = {0};
    for (int group = CZ_CLASSES - 1; group >= 0; group--) {
        const uint64_t primes = hot->counts[row][group].primes;
        cz_sums sums = {.count = (double)(primes + hot->counts[row][group].composites),
                        .primes = (double)primes};
        if (sums.count > 0) {
            memcpy(sums.moments, hot->moments[row][group], sizeof sums.moments);
            cz_sums_add(&running, &sums);
            memset(hot->moments[row][group], 0, sizeof sums.moments);
            memset(&hot->counts[row][group], 0, sizeof hot->counts[row][group]);
        }
        const pairing *own = &tally->pairings[group];
        if (running.count > 0)
            add_product(tally, own->rung, &running, length, own->cofactor);
    }
    hot->row_lengths[row] = 0;
}

void cz_tally_add_batch(cz_tally *tally, const cz_batch *batch)
{
    tally->deposit(tally, &tally->hot, batch);
}

static void commit_rung(cz_tally *tally, int rung)
{
    rung_sums *gathered = &tally->rungs[rung];
    for (int n = gathered->first; n < gathered->end; n++) {
        if (gathered->sums[n].count != 0)
            commit_length(tally, rung, n, &gathered->sums[n]);
        gathered->sums[n] = (cz_sums){0};
    }
    gathered->first = INT_MAX;
    gathered->end = 0;
}

static bool commit_spectrum(cz_tally *tally)
{
    const int bins = cz_spectrum_bins(tally->small->cutoff);
    const size_t channels = (size_t)tally->hot.channel_count;
    cz_fixed_array *totals = &tally->totals->arrays[tally->totals->rung_count];
    if (!cz_fixed_array_extend(totals, (size_t)bins * channels * CZ_OFFSET_POWERS))
        return false;
    for (int bin = 0; bin < bins; bin++) {
        double(*sums)[CZ_OFFSET_POWERS] = &tally->hot.spectrum[(size_t)bin * channels];
        if (sums[CZ_CHANNEL_ONE][0] == 0)
            continue;
        cz_fixed *total = &totals->values[(size_t)bin * channels * CZ_OFFSET_POWERS];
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
        commit_rung(tally, i);
    tally->out_of_memory |= !commit_spectrum(tally);
    return tally->out_of_memory ? CZ_FAIL_MEMORY(error) : CZ_OK;
}

/* Sets the classes. A prime of weight w makes a pseudocycle with a cofactor of weight v, under a
 * rung's cutoff, if w > 1 / (cutoff v). Each pair of cofactor and rung thus has a threshold in
 * w, and the primes between two neighbouring thresholds are a class: they have the same
 * partners. Each rung's thresholds rise along the list of cofactors, so merging those lists
 * gives the lowest CZ_CLASSES of all. Cofactors are complete only for large primes, so the
 * classes stop at the first small one.
 *
 * The second loop lets the hot loop find a class from a bin, with no search unless a threshold
 * falls in that bin. */
static void make_classes(cz_tally *tally)
{
    const cz_cofactors *small = tally->small;
    double *thresholds = tally->hot.thresholds;
    size_t next[CZ_MAX_RUNGS] = {0};
    for (int group = 0; group <= CZ_CLASSES; group++) {
        pairing best = {small->cofactors, 0};
        thresholds[group] = small->small_weight;
        for (int rung = 0; rung < tally->totals->rung_count; rung++) {
            if (next[rung] == small->cofactor_count)
                continue;
            const cz_cofactor *cofactor = &small->cofactors[next[rung]];
            const double threshold = tally->rungs[rung].least_weight / cofactor->weight;
            if (threshold < thresholds[group]) {
                thresholds[group] = threshold;
                best = (pairing){cofactor, rung};
            }
        }
        next[best.rung] += thresholds[group] < small->small_weight;
        if (group < CZ_CLASSES)
            tally->pairings[group] = best;
    }
    thresholds[CZ_CLASSES + 1] = INFINITY;
    int group = 0;
    for (int bin = CZ_MAX_BINS - 1; bin >= 0; bin--) {
        const double lightest = exp(-(bin + 0.501) / CZ_BINS_PER_UNIT);
        while (lightest > thresholds[group + 1])
            group++;
        const bool mixed = exp(-(bin - 0.501) / CZ_BINS_PER_UNIT) > thresholds[group + 1];
        tally->hot.bin_classes[bin] = (uint16_t)(group + mixed * CZ_MIXED_BIN);
    }
}

cz_status cz_tally_alloc(const cz_cofactors *small, cz_kernel kernel, cz_totals *totals,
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
    /* A small run touches few of the hot sums, and calloc leaves the others' pages unmapped. */
    char *block = calloc(1, sizeof **tally + _Alignof(cz_tally));
    *tally = NULL;
    CZ_NEED(block, error);
    cz_tally *made = *tally = (void *)(block + -(uintptr_t)block % _Alignof(cz_tally));
    made->block = block;
    made->deposit = deposits[kernel];
    made->hot.channel_count = totals->channel_count;
    made->small = small;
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
    free(tally ? tally->block : NULL);
}
