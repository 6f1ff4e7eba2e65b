/* Here the two roads to D fork. add_to_spectrum files a prime by its stability alone, for the
 * extrapolation. add_to_class files it by length, to be multiplied by its cofactors into the
 * coefficients that the scan resums: those of the paper's section "Expanding zeta functions". */
#include "expansion/deposit.h"

#include "base/vector.h"

/* Members are prepared this many at a time, so that their columns leave the cache to the sums. */
enum { CHUNK = 64 };

/* The members of a chunk, as the scalar loop wants them. */
typedef struct {
    _Alignas(64) double inverse[CHUNK]; /* the signed count over |Lambda| */
    double direct[CHUNK];               /* the signed count times |Lambda| */
    double logarithm[CHUNK];
    double drift_square[CHUNK];
    double offset[CHUNK]; /* from the bin */
    double offset_square[CHUNK];
    int32_t bin[CHUNK];
    int32_t length[CHUNK];
} columns;

INLINED void prepare(const cz_batch *batch, cz_batch_kind kind, int first, int count, columns *out)
{
    for (int i = 0; i < count; i += LANES)
        vector_store(&out->logarithm[i], -vector_log(vector_load(&batch->weight[first + i])));
    for (int i = 0; i < count; i += LANES) {
        const vector weight = vector_load(&batch->weight[first + i]);
        const vector drift = vector_load(&batch->drift[first + i]);
        const vector signed_count = kind == CZ_COMPOSITES
                                        ? vector_load(&batch->signed_count[first + i])
                                        : vector_splat(kind == CZ_MIRROR_PAIRS ? -2 : -1);
        vector_store(&out->inverse[i], signed_count * weight);
        vector_store(&out->direct[i], signed_count / weight);
        vector_store(&out->drift_square[i], kind == CZ_COMPOSITES
                                                ? vector_load(&batch->drift_square[first + i])
                                                : drift * drift);
        const vector place = vector_load(&out->logarithm[i]) * (double)CZ_BINS_PER_UNIT;
        const vector_index bin = __builtin_convertvector(place + 0.5, vector_index);
        const vector_index length =
            __builtin_convertvector(vector_load(&batch->length[first + i]), vector_index);
        memcpy(&out->bin[i], &bin, sizeof bin);
        memcpy(&out->length[i], &length, sizeof length);
        if (kind == CZ_COMPOSITES)
            continue;
        const vector offset = place - __builtin_convertvector(bin, vector);
        vector_store(&out->offset[i], offset);
        vector_store(&out->offset_square[i], offset * offset);
    }
}

INLINED void add_to_spectrum(cz_hot_sums *hot, const cz_batch *batch, ptrdiff_t member,
                             const columns *in, ptrdiff_t i, int channels)
{
    double(*bin)[CZ_OFFSET_POWERS] = &hot->spectrum[(ptrdiff_t)in->bin[i] * channels];
    const quad moments = quad_of_powers(in->offset[i], in->offset_square[i]) * -in->inverse[i];
    *(quad *)bin[CZ_CHANNEL_ONE] += moments;
    quad_add(bin[CZ_CHANNEL_LENGTH], batch->length[member], moments);
    quad_add(bin[CZ_CHANNEL_DRIFT_SQUARE], in->drift_square[i], moments);
    if (channels == CZ_BASE_CHANNELS)
        return;
    double factors[CZ_CHANNEL_COUNT];
    cz_channel_factors(batch->length[member], batch->drift[member], batch->observable[member],
                       factors);
    UNROLLED for (int channel = CZ_BASE_CHANNELS; channel < CZ_CHANNEL_COUNT; channel++)
    {
        if (channel < channels)
            quad_add(bin[channel], factors[channel], moments);
    }
}

INLINED void add_to_class(cz_tally *tally, cz_hot_sums *hot, const cz_batch *batch,
                          cz_batch_kind kind, ptrdiff_t member, const columns *in, ptrdiff_t i)
{
    size_t group = hot->bin_classes[(uint32_t)in->bin[i]];
    const size_t row = (uint32_t)in->length[i] & (CZ_ROWS - 1U);
    if (__builtin_expect(group >= CZ_CLASSES, 0)) {
        group &= ~(size_t)CZ_MIXED_BIN;
        while (batch->weight[member] > hot->thresholds[group + 1])
            group++;
        if (group == CZ_CLASSES) {
            cz_tally_add_heavy(tally, batch, (int)member);
            return;
        }
    }
    if (__builtin_expect(hot->row_lengths[row] != in->length[i], 0)) {
        cz_tally_empty_row(tally, (int)row);
        hot->row_lengths[row] = in->length[i];
    }
    const quad moments = quad_of_moments(
        in->logarithm[i], kind == CZ_MIRROR_PAIRS ? 0 : batch->drift[member], in->drift_square[i]);
    quad_add(hot->moments[row][group][CZ_OVER_STABILITY], in->inverse[i], moments);
    quad_add(hot->moments[row][group][CZ_TIMES_STABILITY], in->direct[i], moments);
    if (kind == CZ_COMPOSITES)
        hot->counts[row][group].composites += (uint64_t)(int64_t)fabs(batch->signed_count[member]);
    else
        hot->counts[row][group].primes += kind == CZ_MIRROR_PAIRS ? 2 : 1;
}

INLINED void deposit(cz_tally *tally, cz_hot_sums *hot, const cz_batch *batch, cz_batch_kind kind,
                     int channels)
{
    columns in;
    for (int first = 0; first < batch->count; first += CHUNK) {
        const int count = batch->count - first < CHUNK ? batch->count - first : CHUNK;
        prepare(batch, kind, first, count, &in);
        for (ptrdiff_t i = 0; i < count; i++) {
            if (kind != CZ_COMPOSITES)
                add_to_spectrum(hot, batch, first + i, &in, i, channels);
            add_to_class(tally, hot, batch, kind, first + i, &in, i);
        }
    }
}

/* Each common case gets a loop of its own, with the tests of kind and channels compiled out. */
void CZ_FOR_ISA(cz_deposit)(cz_tally *tally, cz_hot_sums *hot, const cz_batch *batch)
{
    if (batch->kind == CZ_COMPOSITES)
        deposit(tally, hot, batch, CZ_COMPOSITES, 0);
    else if (batch->kind == CZ_MIRROR_PAIRS)
        deposit(tally, hot, batch, CZ_MIRROR_PAIRS, CZ_BASE_CHANNELS);
    else if (hot->channel_count == CZ_BASE_CHANNELS)
        deposit(tally, hot, batch, CZ_PRIMES, CZ_BASE_CHANNELS);
    else
        deposit(tally, hot, batch, CZ_PRIMES, hot->channel_count);
}
