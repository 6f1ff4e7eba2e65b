#include "io/atomic_file.h"
#include "io/layout.h"

static cz_status transfer_record(const cz_store *store, void *data)
{
    cz_record *record = data;
    CZ_TRY(cz_layout_root(store, record));
    CZ_TRY(cz_layout_expansion(store, &record->expansion));
    CZ_TRY(cz_layout_spectrum(store, &record->expansion.spectrum));
    CZ_TRY(cz_layout_arrivals(store, &record->expansion.arrivals));
    CZ_TRY(cz_layout_table(store, &record->expansion.short_cycles));
    CZ_TRY(cz_layout_scan(store, &record->results.scan));
    CZ_TRY(cz_layout_results(store, &record->results));
    CZ_TRY(cz_layout_simulation(store, &record->simulation));
    CZ_TRY(cz_layout_provenance(store, &record->provenance));
    CZ_TRY(cz_layout_checkpoint(store, &record->checkpoint));
    CZ_TRY(cz_layout_sweep(store, &record->sweep));
    CZ_TRY(cz_layout_parameters(store, &record->system));
    return cz_layout_map(store, &record->system);
}

cz_status cz_record_check_output(const char *path, bool replace, cz_error *error)
{
    return cz_atomic_file_check(path, replace, error);
}

cz_status cz_record_write(const cz_record *record, const char *path, bool replace, cz_error *error)
{
    cz_atomic_file file;
    CZ_TRY(cz_atomic_file_begin(&file, path, replace, error));
    cz_record copy = *record; /* the layout also loads, so it takes nothing const */
    const cz_status status = cz_store_save(file.temporary, path, transfer_record, &copy, error);
    if (status != CZ_OK) {
        cz_atomic_file_discard(&file);
        return status;
    }
    return cz_atomic_file_commit(&file, error);
}

cz_status cz_record_read(const char *path, cz_record *record, cz_error *error)
{
    *record = (cz_record){0};
    const cz_status status = cz_store_load(path, transfer_record, record, error);
    if (status != CZ_OK)
        cz_record_free(record);
    return status;
}
