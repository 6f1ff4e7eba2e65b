/* The post-pass that a run and a merge share: from the finished sums to results. */
#ifndef CZ_JOB_OUTCOME_H
#define CZ_JOB_OUTCOME_H

#include "expansion/totals.h"

#include <cyclezeta/run.h>

/* Gives the record its expansion and results in place of its checkpoint, which must hold no
 * arrays, and marks it complete. Without the map, which may be NULL, there is no determinant. */
cz_status cz_outcome_complete(cz_record *record, const cz_map *map, const cz_totals *totals,
                              const cz_run_options *options, cz_error *error);

#endif
