/* The steps that a sweep and the merge of its shards share. */
#ifndef CZ_JOB_SWEEP_RECORD_H
#define CZ_JOB_SWEEP_RECORD_H

#include <cyclezeta/sweep.h>

/* Gives a zeroed record a sweep with no value done. */
cz_status cz_sweep_begin(cz_record *record, const cz_system *system,
                         const cz_sweep_options *options, cz_error *error);

/* Takes the finished run as the value at this index. */
cz_status cz_sweep_add_run(cz_record *record, int index, const cz_record *run, cz_error *error);

/* Takes the values that another record of the same sweep has done. */
cz_status cz_sweep_add_part(cz_record *record, const cz_record *part, cz_error *error);

/* Sets what follows from the values done: the warnings, `complete` and, once it is, the slopes. */
void cz_sweep_conclude(cz_record *record);

#endif
