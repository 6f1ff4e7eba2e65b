#include "base/fail.h"

#include <cyclezeta/expansion.h>
#include <stdlib.h>

cz_status cz_rung_alloc(cz_rung *rung, int n_max, cz_error *error)
{
    const size_t size = (size_t)n_max + 1;
    double *block = calloc(size * CZ_WINDOW_COUNT * CZ_SERIES_COUNT, sizeof *block);
    CZ_NEED(block, error);
    rung->n_max = n_max;
    for (int window = 0; window < CZ_WINDOW_COUNT; window++) {
        for (int series = 0; series < CZ_SERIES_COUNT; series++) {
            rung->coefficients[window][series] = block;
            block += size;
        }
    }
    return CZ_OK;
}

cz_status cz_spectrum_alloc(cz_spectrum *spectrum, int cell_count, cz_error *error)
{
    const size_t size = (size_t)cell_count;
    double(*block)[CZ_OFFSET_POWERS] = calloc(size * CZ_CHANNEL_COUNT + 1, sizeof *block);
    CZ_NEED(block, error);
    spectrum->cell_count = cell_count;
    spectrum->channel_count = CZ_CHANNEL_LENGTH_SQUARE;
    for (size_t channel = 0; channel < CZ_CHANNEL_COUNT; channel++)
        spectrum->channels[channel] = block + channel * size;
    return CZ_OK;
}

void cz_expansion_free(cz_expansion *expansion)
{
    free(expansion->spectrum.channels[0]);
    free(expansion->arrivals.bins);
    free(expansion->short_cycles.primes);
    free(expansion->short_cycles.spectra);
    for (int rung = 0; rung < CZ_MAX_RUNGS; rung++)
        free(expansion->rungs[rung].coefficients[0][0]);
    *expansion = (cz_expansion){0};
}
