/* The steps that a run and a merge share: telling whether two records are of one job, and turning
 * the finished sums into results. */
#ifndef CZ_JOB_OUTCOME_H
#define CZ_JOB_OUTCOME_H

#include "expansion/totals.h"
#include "io/lock.h"

#include <cyclezeta/run.h>

/* Fails, naming the first difference, unless `found`, read from `path`, has the map and the cutoff
 * of `wanted`. `source` says where those came from. */
cz_status cz_outcome_match(const cz_record *found, const char *path, const cz_record *wanted,
                           const char *source, cz_error *error);

/* The same for two checkpoints' kernels and work units, which must agree for sums to be added. */
cz_status cz_outcome_match_units(const cz_record *found, const char *path, const cz_record *wanted,
                                 const char *source, cz_error *error);

/* Fails, naming those that are missing, unless each shard has a file. */
cz_status cz_outcome_check_shards(const char *const *holders, int count, cz_error *error);

/* Sets the provenance that describes this process, and keeps the kernel and the times. */
void cz_outcome_describe(cz_record *record, const cz_run_options *options);

/* Gives the record its expansion and results in place of its checkpoint, which must hold no
 * arrays, and marks it complete. Without the map, which may be NULL, there is no determinant. */
cz_status cz_outcome_complete(cz_record *record, const cz_map *map, const cz_totals *totals,
                              const cz_analysis_options *options, cz_error *error);

typedef cz_status cz_shard_taker(void *context, const cz_record *shard, const char *path,
                                 cz_error *error);

/* Claims a merge's output, if it has one, then passes each file to `take`. The caller releases the
 * lock. */
cz_status cz_outcome_read_shards(const char *const *paths, int count, const cz_run_options *options,
                                 cz_lock *lock, cz_shard_taker *take, void *context,
                                 cz_error *error);

#endif
