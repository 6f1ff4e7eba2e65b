#include "expansion/deposit.h"

#include "base/vector.h"

/* Unaligned, and allowed to alias the doubles that it covers. */
typedef double quad __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));
typedef double pair __attribute__((vector_size(2 * sizeof(double)), aligned(8), may_alias));

/* The members of a batch, as the scalar loop wants them. */
typedef struct {
    _Alignas(64) double inverse[CZ_BATCH_ROOM]; /* the signed count over |Lambda| */
    double direct[CZ_BATCH_ROOM];               /* the signed count times |Lambda| */
    double logarithm[CZ_BATCH_ROOM];
    double drift[CZ_BATCH_ROOM];
    double drift_square[CZ_BATCH_ROOM];
    double count[CZ_BATCH_ROOM];
    /* The count over |Lambda|, times each power of the offset from the cell. */
    double offsets[CZ_OFFSET_POWERS][CZ_BATCH_ROOM];
    int32_t cell[CZ_BATCH_ROOM];
    int32_t length[CZ_BATCH_ROOM];
} columns;

static void prepare(const cz_batch *batch, columns *out)
{
    const bool composite = batch->kind == CZ_COMPOSITES;
    const bool mirrored = batch->kind == CZ_MIRROR_PAIRS;
    for (int i = 0; i < batch->count; i += LANES) {
        const vector weight = vector_load(&batch->weight[i]);
        const vector drift = vector_load(&batch->drift[i]);
        const vector count =
            composite ? vector_load(&batch->signed_count[i]) : vector_splat(mirrored ? -2 : -1);
        const vector logarithm = -vector_log(weight);
        vector_store(&out->inverse[i], count * weight);
        vector_store(&out->direct[i], count / weight);
        vector_store(&out->logarithm[i], logarithm);
        vector_store(&out->drift[i], mirrored ? (vector){0} : drift);
        vector_store(&out->drift_square[i],
                     composite ? vector_load(&batch->drift_square[i]) : drift * drift);
        vector_store(&out->count[i], vector_abs(count));
        const vector place = logarithm * (double)CZ_CELLS_PER_UNIT;
        const vector_index cell = __builtin_convertvector(place + 0.5, vector_index);
        const vector offset = place - __builtin_convertvector(cell, vector);
        vector moment = -count * weight;
        UNROLLED for (int power = 0; power < CZ_OFFSET_POWERS; power++, moment *= offset)
            vector_store(&out->offsets[power][i], moment);
        const vector_index length =
            __builtin_convertvector(vector_load(&batch->length[i]), vector_index);
        memcpy(&out->cell[i], &cell, sizeof cell);
        memcpy(&out->length[i], &length, sizeof length);
    }
}

static void add_to_spectrum(cz_bins *bins, const cz_batch *batch, const columns *in)
{
    const int count = batch->count;
    const ptrdiff_t channels = bins->channel_count;
    for (int i = 0; i < count; i++) {
        double(*cell)[CZ_OFFSET_POWERS] = &bins->spectrum[in->cell[i] * channels];
        const quad moments = {in->offsets[0][i], in->offsets[1][i], in->offsets[2][i],
                              in->offsets[3][i]};
        *(quad *)cell[CZ_CHANNEL_ONE] += moments;
        *(quad *)cell[CZ_CHANNEL_LENGTH] += batch->length[i] * moments;
        *(quad *)cell[CZ_CHANNEL_DRIFT_SQUARE] += in->drift_square[i] * moments;
        if (channels == CZ_BASE_CHANNELS)
            continue;
        double factors[CZ_CHANNEL_COUNT];
        cz_channel_factors(batch->length[i], batch->drift[i], batch->observable[i], factors);
        UNROLLED for (int channel = CZ_BASE_CHANNELS; channel < CZ_CHANNEL_COUNT; channel++)
        {
            if (channel < channels)
                *(quad *)cell[channel] += factors[channel] * moments;
        }
    }
}

void CZ_FOR_ISA(cz_deposit)(cz_tally *tally, cz_bins *bins, const cz_batch *batch)
{
    columns in;
    prepare(batch, &in);
    if (batch->kind != CZ_COMPOSITES)
        add_to_spectrum(bins, batch, &in);
    const pair counted = {1, batch->kind != CZ_COMPOSITES};
    const int count = batch->count;
    for (int i = 0; i < count; i++) {
        int group = bins->cell_classes[in.cell[i]];
        while (__builtin_expect(batch->weight[i] > bins->thresholds[group + 1], 0))
            group++;
        if (__builtin_expect(group == CZ_CLASSES, 0)) {
            cz_tally_add_heavy(tally, batch, i);
            continue;
        }
        const int row = in.length[i] & (CZ_ROWS - 1);
        if (__builtin_expect(bins->row_lengths[row] != in.length[i], 0)) {
            cz_tally_empty_row(tally, row);
            bins->row_lengths[row] = in.length[i];
        }
        cz_sums *sums = &bins->rows[row][group];
        const quad moments = {1, in.logarithm[i], in.drift[i], in.drift_square[i]};
        *(quad *)sums->moments[0] += in.inverse[i] * moments;
        *(quad *)sums->moments[1] += in.direct[i] * moments;
        *(pair *)&sums->count += in.count[i] * counted;
    }
}
