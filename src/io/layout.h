/* The parts of a file, as docs/file-format.md describes them. Each call both saves and loads. */
#ifndef CZ_IO_LAYOUT_H
#define CZ_IO_LAYOUT_H

#include "io/store.h"

#include <cyclezeta/record.h>

/* Comes first, as it tells whether the rest can be understood. */
cz_status cz_layout_root(const cz_store *store, cz_record *record);
cz_status cz_layout_expansion(const cz_store *store, cz_expansion *expansion);
cz_status cz_layout_spectrum(const cz_store *store, cz_spectrum *spectrum);
cz_status cz_layout_arrivals(const cz_store *store, cz_arrivals *arrivals);
cz_status cz_layout_table(const cz_store *store, cz_table *table);
cz_status cz_layout_scan(const cz_store *store, cz_scan *scan);
cz_status cz_layout_results(const cz_store *store, cz_results *results);
/* The group `path`, if the trend is there, with its positions in the dataset `axis`. */
cz_status cz_layout_trend(const cz_store *store, const char *path, const char *axis,
                          const char *description, cz_trend *trend);
cz_status cz_layout_simulation(const cz_store *store, cz_simulation *simulation);
cz_status cz_layout_provenance(const cz_store *store, cz_provenance *provenance);
cz_status cz_layout_checkpoint(const cz_store *store, cz_checkpoint *checkpoint);
cz_status cz_layout_sweep(const cz_store *store, cz_sweep *sweep);
/* Comes late, as it uses the names that the others leave free at the root. */
cz_status cz_layout_parameters(const cz_store *store, cz_system *system);
/* Follows the parameters: a file without this group holds the paper's map, at their alpha. */
cz_status cz_layout_map(const cz_store *store, cz_system *system);

/* Methods are stored by name, so that the enum can change without changing what a file means. */
cz_status cz_layout_method(const cz_store *store, const char *name, cz_method *method);

/* The tags of `count` warnings, which lie `stride` bytes apart. A file may have none. */
cz_status cz_layout_tags(const cz_store *store, const char *group, void *tags, size_t stride,
                         int count);

#endif
