/* The tally's hot loop, which deposit.c compiles once for each instruction set.
 *
 * Nearly every prime lies close to the cutoff, where it has few cofactors. Those with the same
 * cofactors at every rung form a class. They are summed by class and length, and multiplied out
 * once. */
#ifndef CZ_EXPANSION_DEPOSIT_H
#define CZ_EXPANSION_DEPOSIT_H

#include "expansion/channels.h"
#include "expansion/tally.h"

enum { CZ_CLASSES = 192, CZ_MIXED_BIN = 256, CZ_ROWS = 256 };

typedef struct {
    /* Class c holds the weights above thresholds[c], up to the next. Class CZ_CLASSES is all that
     * is heavier still, and the last threshold is infinite. */
    double thresholds[CZ_CLASSES + 2];
    /* For each bin of log|Lambda|, the class of its lightest weights, plus CZ_MIXED_BIN if it has
     * others. */
    uint16_t bin_classes[CZ_MAX_BINS];
    /* Length n uses row n mod CZ_ROWS. A row's length is 0 while it is empty. */
    int row_lengths[CZ_ROWS];
    _Alignas(64) double moments[CZ_ROWS][CZ_CLASSES][CZ_WEIGHTINGS][CZ_MOMENTS]; /* as in cz_sums */
    struct {
        uint64_t primes;
        uint64_t composites;
    } counts[CZ_ROWS][CZ_CLASSES];
    int channel_count;
    _Alignas(64) double spectrum[CZ_MAX_BINS * CZ_CHANNEL_COUNT]
                                [CZ_OFFSET_POWERS]; /* by bin, then channel */
} cz_hot_sums;

/* What the hot loop leaves to the tally. */
void cz_tally_add_heavy(cz_tally *tally, const cz_batch *batch, int member);
void cz_tally_empty_row(cz_tally *tally, int row);

typedef void cz_deposit(cz_tally *tally, cz_hot_sums *hot, const cz_batch *batch);
cz_deposit cz_deposit_portable, cz_deposit_avx2, cz_deposit_avx512;

#endif
