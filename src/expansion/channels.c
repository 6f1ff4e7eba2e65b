#include "expansion/channels.h"

/* Past this many repeats, their terms change so slowly that they are summed in blocks. */
enum { SINGLE_REPEATS = 4096 };

/* Adds `count` terms that are all like repeat r. */
static void add_repeat(double (*spectrum)[CZ_OFFSET_POWERS], int channels, const cz_prime *prime,
                       double r, double count)
{
    const double weight = 1 / fabs(prime->stability);
    const double place = -r * log(weight) * CZ_BINS_PER_UNIT;
    const int bin = (int)(place + 0.5);
    double factors[CZ_CHANNEL_COUNT];
    cz_channel_factors(r * prime->period, r * prime->drift, r * prime->observable, factors);
    double moment = count * prime->multiplicity * pow(weight, r) / r;
    for (int power = 0; power < CZ_OFFSET_POWERS; power++, moment *= place - bin) {
        for (int channel = 0; channel < channels; channel++)
            spectrum[bin * channels + channel][power] += moment * factors[channel];
    }
}

/* A barely unstable prime has billions of repeats. A block of them is no wider than a bin, and two
 * terms, placed as in Gauss's rule, have its moments up to the third. */
void cz_channels_add_repeats(double (*spectrum)[CZ_OFFSET_POWERS], int channels,
                             const cz_prime *prime, int first, double cutoff)
{
    const double weight = 1 / fabs(prime->stability);
    for (double r = first; pow(weight, r) > cz_least_weight(cutoff);) {
        const double room = log(cz_least_weight(cutoff)) / log(weight) - r;
        const double size =
            floor(fmin(fmin(r / SINGLE_REPEATS, room), -1 / (CZ_BINS_PER_UNIT * log(weight))));
        for (int side = -1; size > 1 && side <= 1; side += 2)
            add_repeat(spectrum, channels, prime,
                       r + (size - 1) / 2 + side * sqrt((size * size - 1) / 12), size / 2);
        if (size <= 1)
            add_repeat(spectrum, channels, prime, r, 1);
        r += fmax(size, 1);
    }
}
