/* One rank's view of a run. */
#ifndef CZ_JOB_JOB_H
#define CZ_JOB_JOB_H

#include "io/lock.h"
#include "job/worker.h"
#include "parallel/dispatch.h"
#include "parallel/node.h"

typedef struct {
    const cz_map *map;
    const cz_run_options *options;
    bool leader;
    bool brief; /* see cz_job_run */
    double start;
    double cutoff;
    cz_kernel kernel;   /* this rank's own choice */
    cz_error why_plain; /* zeroed unless the map left no other */
    cz_shard shard;
    cz_node node;
    cz_shared cofactors; /* of all the ranks on the node */
    cz_worker worker;
    cz_workload workload;
    cz_dispatcher *dispatcher;

    /* The rest matter on rank 0 only. */
    cz_record *record; /* its checkpoint holds no arrays, since the worker's totals are those */
    cz_lock lock;
    bool replace;
    double search_start;
    int64_t first_unit; /* of this stage */
    double saved_share; /* of the job, in the output's checkpoint; negative if it has none */
    double last_save;   /* when it ended */
    double save_seconds;
} cz_job;

/* Not collective. Fails if a run would refuse the request, with so many ranks on this node. */
cz_status cz_job_check(const cz_map *map, const cz_run_options *options, int neighbours,
                       cz_error *error);

/* As cz_run. A `brief` job writes its result only over a checkpoint of its own. */
cz_status cz_job_run(const cz_map *map, const cz_run_options *options, bool brief,
                     cz_record *record, cz_error *error);

/* Collective. Checks the request, claims the output, builds the tables and takes up a checkpoint.
 * If the output is complete already, sets *finished and loads it as the record. */
cz_status cz_job_set_up(cz_job *job, bool *finished, cz_error *error);

/* Not collective. Fails if the output cannot be written, or exists and may not be replaced. The
 * message for an unfinished job advises --resume. */
cz_status cz_job_check_output(const char *path, bool replace, cz_error *error);

/* How many seconds before its time limit a job stops. A run stops earlier if saving is slow. */
#define CZ_LIMIT_MARGIN(limit) fmin(0.2 * (limit), 60)

#endif
