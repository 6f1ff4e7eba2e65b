/* What a cycle adds to each channel of the spectrum. */
#ifndef CZ_EXPANSION_CHANNELS_H
#define CZ_EXPANSION_CHANNELS_H

#include <cyclezeta/analysis.h>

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

#endif
