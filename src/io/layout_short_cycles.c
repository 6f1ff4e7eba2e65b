/* /short_cycles: the primes from which the expansions by length are made. */
#include "io/layout.h"

#include <limits.h>

#define GROUP "/short_cycles"

static const cz_store_column columns[] = {
    {CZ_FIELD("length", CZ_TYPE_INT, cz_prime, length),
     "The number of symbols of each prime cycle"},
    {CZ_FIELD("period", CZ_TYPE_DOUBLE, cz_prime, period), "The period of each prime cycle"},
    {CZ_FIELD("stability", CZ_TYPE_DOUBLE, cz_prime, stability),
     "Its multiplier Lambda, with the sign"},
    {CZ_FIELD("multiplicity", CZ_TYPE_DOUBLE, cz_prime, multiplicity),
     "The number of cycles that it stands for"},
    {CZ_FIELD("drift", CZ_TYPE_DOUBLE, cz_prime, drift), "Its displacement sigma"},
    {CZ_FIELD("observable", CZ_TYPE_DOUBLE, cz_prime, observable),
     "The sum A of the observable round it, or 0"},
    {{0}, NULL},
};

static cz_status transfer_spectra(const cz_store *store, cz_table *table)
{
    if (!cz_store_has_group(store, GROUP "/spectra", table->spectrum_size > 0))
        return CZ_OK;
    CZ_TRY(
        cz_store_count(store, GROUP "/spectra", "size", CZ_MAX_MULTIPLIERS, &table->spectrum_size));
    const cz_array array = {.description =
                                "The multipliers of each prime that are not marginal, "
                                "as pairs of real and imaginary parts, padded with zeros",
                            .type = CZ_TYPE_DOUBLE,
                            .dimensions = 2,
                            .shape = {table->count, 2 * (hsize_t)table->spectrum_size}};
    CZ_TRY(cz_store_alloc(store, GROUP "/spectra", &table->spectra,
                          2 * table->count * (size_t)table->spectrum_size, sizeof(double)));
    return cz_store_array(store, GROUP "/spectra/multipliers", &array, table->spectra);
}

cz_status cz_layout_table(const cz_store *store, cz_table *table)
{
    if (!cz_store_has_group(store, GROUP, table->length_max > 0))
        return CZ_OK;
    int count = (int)table->count;
    int power = (int)table->determinant;
    CZ_TRY(cz_store_count(store, GROUP, "length_max", CZ_MAX_LENGTH, &table->length_max));
    CZ_TRY(
        cz_store_count(store, GROUP, "determinant_power", CZ_DETERMINANT_AREA_PRESERVING, &power));
    CZ_TRY(cz_store_count(store, GROUP, "count", INT_MAX, &count));
    table->determinant = (cz_determinant)power;
    table->count = (size_t)count;
    CZ_TRY(cz_store_alloc(store, GROUP, &table->primes, table->count, sizeof(cz_prime)));
    CZ_TRY(cz_store_columns(store, GROUP, NULL, columns, table->primes, sizeof(cz_prime),
                            table->count));
    for (size_t i = 0; i < table->count; i++)
        if (table->primes[i].length < 1 || table->primes[i].length > table->length_max)
            return cz_store_fail(store, GROUP "/length", NULL);
    return transfer_spectra(store, table);
}
