/* The search for every prime cycle within a limit, by either kernel, as numbered work units. */
#ifndef CZ_SEARCH_SEARCH_H
#define CZ_SEARCH_SEARCH_H

#include "base/units.h"

#include <cyclezeta/run.h>

typedef struct cz_search cz_search;

/* Replaces CZ_KERNEL_AUTO by the fastest kernel that suits this processor and the map, and checks
 * any other. If the map needs the plain kernel, *why_plain, which may be NULL, gets the reason. */
cz_status cz_search_choose_kernel(const cz_map *map, double cutoff, cz_kernel *kernel,
                                  cz_error *why_plain, cz_error *error);

/* The kernel is an available one, and not CZ_KERNEL_AUTO. The map must outlive the search, which
 * the caller frees even after a failure. */
cz_status cz_search_alloc(const cz_map *map, cz_kernel kernel, cz_truncation limit,
                          cz_search **search, cz_error *error);
void cz_search_free(cz_search *search);

int64_t cz_search_unit_count(const cz_search *search);

/* The memory of a search's tables: what it keeps, and what it takes besides while it builds them.
 */
typedef struct {
    double kept;
    double passing;
} cz_table_bytes;

/* For a search like this one, but to `growth` times its cutoff. */
cz_table_bytes cz_search_bytes(const cz_search *search, double growth);

/* See cz_units_hash. */
uint64_t cz_search_hash(const cz_search *search);

/* Sends the unit's cycles to the sink, always the same ones in the same order. */
cz_status cz_search_run(cz_search *search, int64_t unit, const cz_sink *sink, cz_error *error);

/* A whole search at once, in this process. */
cz_status cz_search_all(const cz_map *map, cz_kernel kernel, cz_truncation limit,
                        const cz_sink *sink, cz_error *error);

#endif
