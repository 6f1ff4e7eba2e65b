/* The sums of a search in wide fixed point. Integer addition is associative, so the totals do not
 * depend on which rank did which unit, or in what order. */
#ifndef CZ_EXPANSION_TOTALS_H
#define CZ_EXPANSION_TOTALS_H

#include "base/truncation.h"
#include "expansion/channels.h"

#include <cyclezeta/record.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

static inline void cz_fixed_add(cz_fixed *sum, cz_fixed term)
{
    sum->low += term.low;
    sum->high += term.high + (sum->low < term.low);
}

static inline void cz_fixed_add_real(cz_fixed *sum, double term)
{
    const double scaled = fabs(term) * 0x1p32;
    const int64_t whole = (int64_t)scaled;
    const uint64_t low = (uint64_t)(int64_t)((scaled - (double)whole) * 0x1p63) << 1U;
    const uint64_t negative = term < 0 ? UINT64_MAX : 0;
    cz_fixed_add(sum, (cz_fixed){(low ^ negative) - negative,
                                 ((uint64_t)whole ^ negative) + (negative && low == 0)});
}

double cz_fixed_value(cz_fixed number);

/* A moment is the sum, over the pseudocycles of one length, of their weight t times one of 1,
 * log|Lambda|, sigma and sigma^2. */
enum { CZ_MOMENT_ONE, CZ_MOMENT_LOGARITHM, CZ_MOMENT_DRIFT, CZ_MOMENT_DRIFT_SQUARE, CZ_MOMENTS };

/* Each series of a rung is a multiple of one moment. Summed over the lengths, that moment is one of
 * the sums of channels.h. */
static const struct {
    int moment;
    int sum;
    double factor;
} cz_series_moments[CZ_SERIES_COUNT] = {
    [CZ_SERIES_A] = {CZ_MOMENT_ONE, CZ_CHANNEL_ONE, 1},
    [CZ_SERIES_B] = {CZ_MOMENT_LOGARITHM, CZ_SUM_LOGARITHM, 1},
    [CZ_SERIES_C] = {CZ_MOMENT_DRIFT_SQUARE, CZ_CHANNEL_DRIFT_SQUARE, 0.5},
    [CZ_SERIES_D] = {CZ_MOMENT_DRIFT, CZ_CHANNEL_DRIFT, 1},
};

/* The totals have a row for each length of a rung: the moments, the same with each term times
 * (Lambda / cutoff)^2, and two counts, which are integers kept in `high`. Checkpoints hold these
 * rows as they are, so their order is part of the file format. */
enum { CZ_PSEUDOCYCLE_COLUMN = 2 * CZ_MOMENTS, CZ_PRIME_COLUMN, CZ_TOTALS_ROW };

typedef struct {
    int length_max; /* 0 in a truncation by stability */
    int channel_count;
    /* The powers of two in which each channel, and each moment of a rung, is held. */
    double channel_units[CZ_CHANNEL_COUNT];
    double moment_units[CZ_MOMENTS];
    int rung_count;
    double cutoffs[CZ_MAX_RUNGS];
    /* Each rung as [length][column], then the spectrum as [bin][channel][power]. */
    cz_fixed_array arrays[CZ_MAX_RUNGS + 1];
} cz_totals;

/* The number of bins that hold the spectrum up to this cutoff. */
static inline int cz_spectrum_bins(double cutoff)
{
    return (int)(CZ_BINS_PER_UNIT * log(cutoff)) + 2;
}

/* Lays out the ladder for this limit, with all sums zero. */
void cz_totals_init(cz_totals *totals, const cz_system *system, cz_truncation limit);
void cz_totals_free(cz_totals *totals);

/* Extends the array with zeros to at least `count` values. */
bool cz_fixed_array_extend(cz_fixed_array *array, size_t count);

/* Adds the sums of a checkpoint of the same cutoff. */
cz_status cz_totals_add(cz_totals *totals, const cz_checkpoint *checkpoint, cz_error *error);

/* Fills a zeroed expansion. The map's structure tells how far its coefficients are exact. */
cz_status cz_totals_expand(const cz_totals *totals, const cz_structure *structure,
                           int marginal_branches, cz_expansion *expansion, cz_error *error);

#endif
