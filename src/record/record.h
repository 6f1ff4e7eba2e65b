/* What kind of record this is, and whether two are of the same map or the same job. */
#ifndef CZ_RECORD_RECORD_H
#define CZ_RECORD_RECORD_H

#include <cyclezeta/record.h>

/* Fails unless the record, read from `path`, is of one of the `kinds`, given as the bits
 * CZ_KIND(kind). The message is "'PATH' is a sweep, `complaint`". */
cz_status cz_record_expect(const cz_record *record, const char *path, unsigned kinds,
                           const char *complaint, cz_error *error);
#define CZ_KIND(kind) (1U << CZ_RECORD_##kind)

/* Which part of its job a record holds. */
cz_shard cz_record_shard(const cz_record *record);

/* Fails, naming the first difference, unless `found`, read from `path`, is the same map as
 * `wanted`. `source` says where that came from. The observable counts only if `observed`. */
cz_status cz_system_match(const cz_system *found, const char *path, const cz_system *wanted,
                          const char *source, bool observed, cz_error *error);

/* The same for the map, the observable, the truncation and the values of a sweep. */
cz_status cz_record_match(const cz_record *found, const char *path, const cz_record *wanted,
                          const char *source, cz_error *error);

/* The same for two checkpoints' kernels and work units, which must agree for sums to be added. */
cz_status cz_record_match_units(const cz_record *found, const char *path, const cz_record *wanted,
                                const char *source, cz_error *error);

/* The same for the part of the job that a record holds. */
cz_status cz_record_match_shard(const cz_record *found, const char *path, cz_shard wanted,
                                const char *source, cz_error *error);

/* The index of a system's parameter, or -1. */
int cz_system_find(const cz_system *system, const char *name);

#endif
