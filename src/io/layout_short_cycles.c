/* /short_cycles: the primes from which the expansions by length are made. */
#include "io/layout.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define GROUP "/short_cycles"

static const struct {
    const char *name;
    const char *description;
    size_t offset;
} columns[] = {
    {"period", "The period of each prime cycle", offsetof(cz_prime, period)},
    {"stability", "Its multiplier Lambda, with the sign", offsetof(cz_prime, stability)},
    {"multiplicity", "The number of cycles that it stands for", offsetof(cz_prime, multiplicity)},
    {"drift", "Its displacement sigma", offsetof(cz_prime, drift)},
    {"observable", "The sum A of the observable round it, or 0", offsetof(cz_prime, observable)},
};

/* `values` has room for a column. */
static cz_status transfer_columns(const cz_store *store, cz_table *table, void *values)
{
    cz_array array = {.description = "The number of symbols of each prime cycle",
                      .type = CZ_TYPE_INT,
                      .dimensions = 1,
                      .shape = {table->count}};
    int *lengths = values;
    for (size_t i = 0; i < table->count; i++)
        lengths[i] = table->primes[i].length;
    CZ_TRY(cz_store_array(store, GROUP "/length", &array, lengths));
    for (size_t i = 0; i < table->count; i++) {
        if (lengths[i] < 1 || lengths[i] > table->length_max)
            return cz_store_fail(store, GROUP "/length", NULL);
        table->primes[i].length = lengths[i];
    }
    double *numbers = values;
    array.type = CZ_TYPE_DOUBLE;
    for (size_t j = 0; j < sizeof columns / sizeof *columns; j++) {
        for (size_t i = 0; i < table->count; i++)
            memcpy(&numbers[i], (char *)&table->primes[i] + columns[j].offset, sizeof *numbers);
        array.description = columns[j].description;
        CZ_TRY(cz_store_array(store, cz_path_join(GROUP, columns[j].name).text, &array, numbers));
        for (size_t i = 0; i < table->count; i++)
            memcpy((char *)&table->primes[i] + columns[j].offset, &numbers[i], sizeof *numbers);
    }
    return CZ_OK;
}

cz_status cz_layout_table(const cz_store *store, cz_table *table)
{
    bool present = table->length_max > 0;
    CZ_TRY(cz_store_optional_group(store, GROUP, &present));
    if (!present)
        return CZ_OK;
    int count = (int)table->count;
    int power = (int)table->determinant;
    CZ_TRY(cz_store_count(store, GROUP, "length_max", CZ_MAX_LENGTH, &table->length_max));
    CZ_TRY(
        cz_store_count(store, GROUP, "determinant_power", CZ_DETERMINANT_AREA_PRESERVING, &power));
    CZ_TRY(cz_store_count(store, GROUP, "count", INT_MAX, &count));
    if (!store->saving) {
        CZ_TRY(cz_store_check_size(store, GROUP, count));
        table->determinant = (cz_determinant)power;
        table->count = (size_t)count;
        table->primes = calloc(table->count + 1, sizeof *table->primes);
    }
    void *values = calloc(table->count + 1, sizeof(double));
    const cz_status status = values && table->primes ? transfer_columns(store, table, values)
                                                     : CZ_FAIL_MEMORY(store->error);
    free(values);
    return status;
}
