#include "base/fail.h"

#include <cyclezeta/expansion.h>
#include <stdlib.h>

cz_status cz_rung_alloc(cz_rung *rung, int n_max, cz_error *error)
{
    const size_t size = (size_t)n_max + 1;
    double *block = calloc(size * CZ_WINDOW_COUNT * CZ_SERIES_COUNT, sizeof *block);
    if (!block)
        return CZ_FAIL_MEMORY(error);
    rung->n_max = n_max;
    for (int window = 0; window < CZ_WINDOW_COUNT; window++) {
        for (int series = 0; series < CZ_SERIES_COUNT; series++) {
            rung->coefficients[window][series] = block;
            block += size;
        }
    }
    return CZ_OK;
}

void cz_expansion_free(cz_expansion *expansion)
{
    for (int rung = 0; rung < CZ_MAX_RUNGS; rung++)
        free(expansion->rungs[rung].coefficients[0][0]);
    *expansion = (cz_expansion){0};
}
