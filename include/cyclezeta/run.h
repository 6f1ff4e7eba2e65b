/* The main job: search, reduce, analyse and store. */
#ifndef CYCLEZETA_RUN_H
#define CYCLEZETA_RUN_H

#include <cyclezeta/record.h>
#include <signal.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The largest cutoff accepted. Counters and accumulators are sized for it. */
#define CZ_MAX_CUTOFF 1e16
/* The same for the plain kernel, which is a thousand times slower. */
#define CZ_MAX_PLAIN_CUTOFF 1e11

#define CZ_CHECKPOINT_EVERY 600.0

typedef enum {
    CZ_KERNEL_AUTO, /* the fastest that every rank's processor can run */
    CZ_KERNEL_PLAIN,
    CZ_KERNEL_PORTABLE,
    CZ_KERNEL_AVX2,
    CZ_KERNEL_AVX512,
    CZ_KERNEL_COUNT
} cz_kernel;

const char *cz_kernel_name(cz_kernel kernel);

/* Whether this build has the kernel and this processor can run it. */
bool cz_kernel_available(cz_kernel kernel);

typedef struct {
    double fraction;     /* of the whole job, from 0 to 1 */
    double seconds;      /* since the search began */
    double seconds_left; /* negative until there is an estimate */
} cz_progress;

/* Apart from the cutoff, a zeroed struct asks for the defaults. */
typedef struct {
    double cutoff;  /* Lambda_max */
    int length_max; /* truncates by length instead, with a cutoff of 0 */
    cz_kernel kernel;
    const char *output;       /* the HDF5 file, or NULL for none */
    bool replace;             /* whether an existing output may be replaced */
    const char *command_line; /* for the provenance */
    cz_analysis_options analysis;
    /* Called on rank 0, up to hundreds of times a second, and last with a fraction of 1. */
    void (*progress)(const cz_progress *progress, void *context);
    void *context;

    /* The rest need an output, which holds the checkpoint until the run is complete. */
    bool resume;             /* carry on from the output, if there is one */
    cz_shard shard;          /* a count of 0 for the whole job */
    double checkpoint_every; /* seconds; 0 for CZ_CHECKPOINT_EVERY */
    double time_limit;       /* seconds from the call, as rank 0 has it; 0 for none */
    /* Once this is nonzero on any rank, the run saves and stops. For a signal handler to set. */
    const volatile sig_atomic_t *stop;

    bool check;       /* compare the results with the transfer operator's */
    double lock_wait; /* seconds to wait for another job to let go of the output; 0 for a few */
    /* Only check the request, leaving out what depends on the machine. The record stays empty. */
    bool dry_run;
} cz_run_options;

/* Collective, with the same map and options on every rank, and the same status and error returned
 * to each. Overwrites *record: filled on rank 0, zeroed elsewhere. The caller frees it. Returns
 * CZ_STOPPED after an early stop. A finished shard gives CZ_OK and a record that is not complete.
 */
cz_status cz_run(const cz_map *map, const cz_run_options *options, cz_record *record,
                 cz_error *error);

/* Not collective. Joins the files of all the finished shards of one job, in any order, into what a
 * single run gives. Of the options it reads output, replace, command_line, analysis and check. */
cz_status cz_merge(const char *const *paths, int count, const cz_run_options *options,
                   cz_record *record, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
