/* /scan: the double resummation over its grid. */
#include "io/layout.h"

#include "record/results.h"

#include <limits.h>

#define N_AXIS "/scan/n_prime"
#define Z_AXIS "/scan/z_prime"

static cz_status allocate(const cz_store *store, cz_scan *scan)
{
    if (scan->n_count == 0 || scan->z_count == 0)
        return cz_store_fail(store, "/scan", NULL);
    CZ_TRY(cz_store_check_size(store, "/scan", (double)scan->n_count * scan->z_count));
    return cz_scan_alloc(scan->n_count, scan->z_count, scan, store->error);
}

static cz_status transfer_axes(const cz_store *store, cz_scan *scan)
{
    const cz_array n_axis = {.description = "n', the order at which the resummed series is cut",
                             .type = CZ_TYPE_INT,
                             .dimensions = 1,
                             .shape = {(hsize_t)scan->n_count}};

    CZ_TRY(cz_store_array(store, N_AXIS, &n_axis, scan->n_prime));
    return cz_store_numbers(store, Z_AXIS, "z', the point about which the series is re-expanded",
                            NULL, scan->z_prime, scan->z_count);
}

cz_status cz_layout_scan(const cz_store *store, cz_scan *scan)
{
    if (!cz_store_has_group(store, "/scan", scan->n_count > 0))
        return CZ_OK;
    CZ_TRY(cz_store_count(store, "/scan", "n_count", INT_MAX, &scan->n_count));
    CZ_TRY(cz_store_count(store, "/scan", "z_count", INT_MAX, &scan->z_count));
    if (!store->saving)
        CZ_TRY(allocate(store, scan));
    CZ_TRY(transfer_axes(store, scan));

    const cz_array grid = {.description =
                               "The resummed value at [n', z'], or NaN where rounding spoils it",
                           .type = CZ_TYPE_DOUBLE,
                           .dimensions = 2,
                           .shape = {(hsize_t)scan->n_count, (hsize_t)scan->z_count},
                           .scales = {N_AXIS, Z_AXIS}};
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        const cz_path path = cz_path_join("/scan", cz_quantity_name(quantity));
        CZ_TRY(cz_store_array(store, path.text, &grid, scan->values[quantity]));
    }
    return CZ_OK;
}
