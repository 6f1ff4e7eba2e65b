/* The sums over cycles from which every average is made, and what a cycle adds to each. A channel
 * is one of these sums, resolved in log|Lambda|; together the channels are the spectrum. */
#ifndef CZ_EXPANSION_CHANNELS_H
#define CZ_EXPANSION_CHANNELS_H

#include "base/batch.h"
#include "record/quantities.h"

#include <math.h>

/* With t = (-1)^k / |Lambda| for a pseudocycle of k primes, the sums of t times each channel's
 * factor, then of t log|Lambda|. They are derivatives of 1 / zeta at z = 1: the sum of t is the
 * paper's a_0, and that of t n is minus its a_1. */
enum { CZ_SUM_LOGARITHM = CZ_CHANNEL_COUNT, CZ_SUM_COUNT, CZ_NO_SUM = -1 };

/* For each variable X, which sums are those of t X, t X^2 and t X n. */
static const struct {
    int sum, square, times_length;
} cz_variable_sums[CZ_VARIABLE_COUNT] = {
    [CZ_STRETCHING] = {CZ_SUM_LOGARITHM, CZ_NO_SUM, CZ_NO_SUM},
    [CZ_JUMPS] = {CZ_CHANNEL_DRIFT, CZ_CHANNEL_DRIFT_SQUARE, CZ_CHANNEL_DRIFT_LENGTH},
    [CZ_OBSERVED] = {CZ_CHANNEL_OBSERVABLE, CZ_CHANNEL_OBSERVABLE_SQUARE,
                     CZ_CHANNEL_OBSERVABLE_LENGTH},
};

/* A spectrum keeps only the first so many channels, since each costs time in the hot loop. The
 * order of cz_channel is part of the file format, and is chosen to allow this. */
enum {
    CZ_BASE_CHANNELS = CZ_CHANNEL_DRIFT_SQUARE + 1,
    CZ_DRIFT_CHANNELS = CZ_CHANNEL_DRIFT_LENGTH + 1
};

static inline int cz_channels_needed(const cz_system *system)
{
    if (cz_quantity_applies(system, CZ_OBSERVABLE_MEAN))
        return CZ_CHANNEL_COUNT;
    return cz_quantity_applies(system, CZ_DRIFT) ? CZ_DRIFT_CHANNELS : CZ_BASE_CHANNELS;
}

static inline void cz_channel_factors(double length, double drift, double observable,
                                      double factors[CZ_CHANNEL_COUNT])
{
    factors[CZ_CHANNEL_ONE] = 1;
    factors[CZ_CHANNEL_LENGTH] = length;
    factors[CZ_CHANNEL_DRIFT_SQUARE] = drift * drift;
    factors[CZ_CHANNEL_LENGTH_SQUARE] = length * length;
    factors[CZ_CHANNEL_DRIFT] = drift;
    factors[CZ_CHANNEL_DRIFT_LENGTH] = drift * length;
    factors[CZ_CHANNEL_OBSERVABLE] = observable;
    factors[CZ_CHANNEL_OBSERVABLE_SQUARE] = observable * observable;
    factors[CZ_CHANNEL_OBSERVABLE_LENGTH] = observable * length;
}

/* Adds the repeats of a prime that are below the cutoff, from the `first` on, to a spectrum that is
 * laid out by bin, then channel. */
void cz_channels_add_repeats(double (*spectrum)[CZ_OFFSET_POWERS], int channels,
                             const cz_prime *prime, int first, double cutoff);

#endif
