/* A run for each value of one of a map's parameters. */
#ifndef CYCLEZETA_SWEEP_H
#define CYCLEZETA_SWEEP_H

#include <cyclezeta/run.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *parameter;
    const double *values; /* all different, in any order */
    int count;
    /* As for a run, but `analysis` is not read, the progress is that of the whole sweep, and shard
     * I of N does the values I, I + N and so on. The checkpoint of value I goes to OUTPUT.value-I
     * until that value is done. */
    cz_run_options run;
} cz_sweep_options;

/* Collective, and like cz_run in what it returns. The results are in record->sweep, and the
 * warnings, each with the values that it concerns, in record->results. */
cz_status cz_sweep_run(const cz_system *system, const cz_sweep_options *options, cz_record *record,
                       cz_error *error);

/* Not collective. Joins the files of all the finished shards of one sweep, in any order. Of the
 * options it reads output, replace and command_line. */
cz_status cz_sweep_merge(const char *const *paths, int count, const cz_run_options *options,
                         cz_record *record, cz_error *error);

/* Whether the value at this index has been run. */
bool cz_sweep_has(const cz_sweep *sweep, int index);

/* How many values the sweep's shard has to run, and how many of them are done. */
int cz_sweep_share(const cz_sweep *sweep);
int cz_sweep_done(const cz_sweep *sweep);

#ifdef __cplusplus
}
#endif

#endif
