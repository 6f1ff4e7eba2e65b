/* The root's attributes: what kind of file this is, and what it is about. */
#include "io/layout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define FORMAT_NAME "cyclezeta"

/* Rises only when an older program would misread the file, not when something is added. */
enum { FORMAT_VERSION = 1 };

static const cz_field root_fields[] = {
    CZ_FIELD("map", CZ_TYPE_TEXT, cz_record, system.name),
    CZ_FIELD("formula", CZ_TYPE_TEXT, cz_record, system.formula),
    CZ_FIELD("cell", CZ_TYPE_DOUBLE, cz_record, system.cell),
    CZ_FIELD("gamma", CZ_TYPE_DOUBLE, cz_record, system.gamma),
    CZ_FIELD("lambda_max", CZ_TYPE_DOUBLE, cz_record, cutoff),
    CZ_FIELD("complete", CZ_TYPE_BOOL, cz_record, complete),
    {0},
};

static cz_status fail_as_foreign(const cz_store *store)
{
    return CZ_FAIL(store->error, CZ_BAD_INPUT,
                   "'%s' is an HDF5 file, but not a cyclezeta file; name one that cyclezeta wrote",
                   store->name);
}

static cz_status transfer_format(const cz_store *store)
{
    if (!store->saving && !cz_store_has_attribute(store, "/", "format"))
        return fail_as_foreign(store);
    char format[CZ_NAME_SIZE] = FORMAT_NAME;
    CZ_TRY(cz_store_attribute(store, "/", "format", CZ_TYPE_TEXT, format, sizeof format));
    if (strcmp(format, FORMAT_NAME) != 0)
        return fail_as_foreign(store);

    int version = FORMAT_VERSION;
    CZ_TRY(cz_store_attribute(store, "/", "format_version", CZ_TYPE_INT, &version, sizeof version));
    if (version > FORMAT_VERSION)
        return CZ_FAIL(store->error, CZ_BAD_INPUT,
                       "'%s' has format version %d, and this program reads up to version %d; "
                       "use a newer cyclezeta",
                       store->name, version, FORMAT_VERSION);
    return version >= 1 ? CZ_OK : cz_store_fail(store, "/", "format_version");
}

cz_status cz_layout_root(const cz_store *store, cz_record *record)
{
    CZ_TRY(transfer_format(store));
    CZ_TRY(cz_store_fields(store, "/", root_fields, record));
    if (store->saving ? record->length_max > 0 : cz_store_has_attribute(store, "/", "length_max"))
        CZ_TRY(cz_store_count(store, "/", "length_max", CZ_MAX_LENGTH, &record->length_max));
    /* For other readers. This one tells by the contents, which serves for older files too. */
    char kind[CZ_NAME_SIZE];
    snprintf(kind, sizeof kind, "%s", cz_record_kind_name(cz_record_kind_of(record)));
    if (store->saving)
        CZ_TRY(cz_store_attribute(store, "/", "record_kind", CZ_TYPE_TEXT, kind, sizeof kind));
    return isnan(record->cutoff) ? cz_store_fail(store, "/", "lambda_max") : CZ_OK;
}
