/* /spectrum: the primes and their repeats, resolved in log|Lambda|. */
#include "io/layout.h"

#include <stdio.h>

static const struct {
    const char *name;
    const char *factor;
} channels[CZ_CHANNEL_COUNT] = {
    [CZ_CHANNEL_ONE] = {"weight", ""},
    [CZ_CHANNEL_LENGTH] = {"length", "r n "},
    [CZ_CHANNEL_DRIFT_SQUARE] = {"drift_square", "(r sigma)^2 "},
    [CZ_CHANNEL_LENGTH_SQUARE] = {"length_square", "(r n)^2 "},
    [CZ_CHANNEL_DRIFT] = {"drift", "r sigma "},
    [CZ_CHANNEL_DRIFT_LENGTH] = {"drift_length", "r^2 sigma n "},
    [CZ_CHANNEL_OBSERVABLE] = {"observable", "r A "},
    [CZ_CHANNEL_OBSERVABLE_SQUARE] = {"observable_square", "(r A)^2 "},
    [CZ_CHANNEL_OBSERVABLE_LENGTH] = {"observable_length", "r^2 A n "},
};

cz_status cz_layout_spectrum(const cz_store *store, cz_spectrum *spectrum)
{
    if (!cz_store_has_group(store, "/spectrum", spectrum->cell_count > 0))
        return CZ_OK;
    int resolution = CZ_BINS_PER_UNIT;
    CZ_TRY(cz_store_count(store, "/spectrum", "cells_per_unit", CZ_BINS_PER_UNIT, &resolution));
    if (resolution != CZ_BINS_PER_UNIT)
        return cz_store_fail(store, "/spectrum", "cells_per_unit");
    CZ_TRY(cz_store_count(store, "/spectrum", "cell_count", CZ_MAX_BINS, &spectrum->cell_count));
    if (!store->saving)
        CZ_TRY(cz_spectrum_alloc(spectrum, spectrum->cell_count, store->error));
    if (store->saving || cz_store_has_attribute(store, "/spectrum", "channel_count"))
        CZ_TRY(cz_store_count(store, "/spectrum", "channel_count", CZ_CHANNEL_COUNT,
                              &spectrum->channel_count));
    for (int channel = 0; channel < spectrum->channel_count; channel++) {
        char description[CZ_TEXT_SIZE];
        snprintf(
            description, sizeof description,
            "Element [i, m] is the sum of %sd^m / (r |Lambda|^r) over the primes and repeats r "
            "for which d = cells_per_unit r log|Lambda| - i lies within 1/2 of 0",
            channels[channel].factor);
        const cz_array array = {.description = description,
                                .type = CZ_TYPE_DOUBLE,
                                .dimensions = 2,
                                .shape = {(hsize_t)spectrum->cell_count, CZ_OFFSET_POWERS}};
        const cz_path path = cz_path_join("/spectrum", channels[channel].name);
        CZ_TRY(cz_store_array(store, path.text, &array, spectrum->channels[channel]));
    }
    return CZ_OK;
}

cz_status cz_layout_arrivals(const cz_store *store, cz_arrivals *arrivals)
{
    static const cz_field fields[] = {
        CZ_FIELD("lambda_max", CZ_TYPE_DOUBLE, cz_arrivals, cutoff),
        CZ_FIELD("uncertainty", CZ_TYPE_DOUBLE, cz_arrivals, uncertainty),
        {0},
    };
    if (!cz_store_has_group(store, "/arrivals", arrivals->point_count > 0))
        return CZ_OK;
    CZ_TRY(cz_store_fields(store, "/arrivals", fields, arrivals));
    CZ_TRY(cz_store_count(store, "/arrivals", "point_count", CZ_MAX_MARGINALS,
                          &arrivals->point_count));
    CZ_TRY(cz_store_count(store, "/arrivals", "cell_count", CZ_MAX_BINS, &arrivals->bin_count));
    const size_t rows = (size_t)arrivals->point_count * (size_t)arrivals->bin_count;
    const cz_array array = {.description = "The cycles with one endless run, binned as in "
                                           "/spectrum, for each marginal point in turn",
                            .type = CZ_TYPE_DOUBLE,
                            .dimensions = 2,
                            .shape = {rows, CZ_OFFSET_POWERS}};
    CZ_TRY(
        cz_store_alloc(store, "/arrivals/weight", &arrivals->bins, rows, sizeof *arrivals->bins));
    return cz_store_array(store, "/arrivals/weight", &array, arrivals->bins);
}
