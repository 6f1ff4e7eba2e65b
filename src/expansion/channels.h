/* What a cycle adds to each channel of the spectrum. */
#ifndef CZ_EXPANSION_CHANNELS_H
#define CZ_EXPANSION_CHANNELS_H

#include "base/batch.h"

#include <cyclezeta/analysis.h>
#include <math.h>

enum { CZ_BASE_CHANNELS = CZ_CHANNEL_LENGTH_SQUARE };

static inline int cz_channels_needed(const cz_system *system)
{
    if (cz_quantity_applies(system, CZ_OBSERVABLE_MEAN))
        return CZ_CHANNEL_COUNT;
    return cz_quantity_applies(system, CZ_DRIFT) ? CZ_CHANNEL_OBSERVABLE : CZ_BASE_CHANNELS;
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
 * laid out by cell, then channel. */
static inline void cz_channels_add_repeats(double (*spectrum)[CZ_OFFSET_POWERS], int channels,
                                           const cz_prime *prime, int first, double cutoff)
{
    const double weight = 1 / fabs(prime->stability);
    for (int r = first; pow(weight, r) > cz_least_weight(cutoff); r++) {
        const double place = -r * log(weight) * CZ_CELLS_PER_UNIT;
        const int cell = (int)(place + 0.5);
        double factors[CZ_CHANNEL_COUNT];
        cz_channel_factors(r * prime->period, r * prime->drift, r * prime->observable, factors);
        double moment = prime->multiplicity * pow(weight, r) / r;
        for (int power = 0; power < CZ_OFFSET_POWERS; power++, moment *= place - cell) {
            for (int channel = 0; channel < channels; channel++)
                spectrum[cell * channels + channel][power] += moment * factors[channel];
        }
    }
}

#endif
