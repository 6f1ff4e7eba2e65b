/* Everything that a run produces, and the HDF5 file that holds it. No call here is collective. */
#ifndef CYCLEZETA_RECORD_H
#define CYCLEZETA_RECORD_H

#include <cyclezeta/analysis.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Wall-clock seconds on rank 0, summed over the stages of a resumed or merged job. */
typedef struct {
    double setup;
    double search;
    double reduce;
    double post;
} cz_seconds;

/* How one rank spent the search and the reductions, in seconds. */
typedef struct {
    double busy;          /* on work units */
    double idle;          /* waiting for a unit, or for the other ranks */
    double communication; /* asking for units or handing them out, and adding up the sums */
} cz_rank_seconds;

/* Part `index` of `count`, from 0. The whole job is part 0 of 1. */
typedef struct {
    int index;
    int count;
} cz_shard;

enum { CZ_MAX_SHARDS = 100000 };

/* high 2^-32 + low 2^-96, with `high` in two's complement: up to 2e9 in steps of 1e-29. */
typedef struct {
    uint64_t low;
    uint64_t high;
} cz_fixed;

typedef struct {
    cz_fixed *values;
    size_t count;
    size_t capacity;
} cz_fixed_array;

/* The exact state of a search that is unfinished, or is one shard of several. */
typedef struct {
    bool present;
    cz_shard shard;
    uint64_t layout; /* a hash of the work units */
    uint64_t units;  /* in this shard */
    uint64_t units_done;
    int branches; /* of the map, and how many of them are marginal */
    int marginal_branches;
    int array_count;
    cz_fixed_array arrays[CZ_MAX_RUNGS + 1]; /* the sums of each rung, then the spectrum */
} cz_checkpoint;

enum { CZ_TEXT_SIZE = 1024, CZ_COMMAND_SIZE = 8192 };

typedef struct {
    char version[CZ_NAME_SIZE];
    char commit[CZ_NAME_SIZE];
    char compiler[CZ_TEXT_SIZE];
    char flags[CZ_TEXT_SIZE];
    char mpi_version[CZ_TEXT_SIZE];
    char hdf5_version[CZ_NAME_SIZE];
    char gsl_version[CZ_NAME_SIZE];
    char kernel[CZ_NAME_SIZE];
    char command_line[CZ_COMMAND_SIZE];
    char job_id[CZ_NAME_SIZE];
    char date[CZ_NAME_SIZE];
    int ranks;
    cz_seconds seconds;
    cz_rank_seconds *rank_seconds; /* one for each rank of the last stage, or NULL */
} cz_provenance;

typedef struct {
    uint64_t trajectories;
    uint64_t steps;   /* of each, that are measured */
    uint64_t burn_in; /* the steps discarded before those */
    uint64_t seed;
} cz_ensemble;

/* An ensemble of trajectories. Its final estimates are the record's results. */
typedef struct {
    cz_ensemble ensemble;
    cz_trend by_steps; /* the estimates from the first so many steps */
} cz_simulation;

enum { CZ_MAX_SWEEP_VALUES = 1000 };

/* What a sweep keeps of one run, besides its best estimates. */
typedef struct {
    double gamma;
    double cutoff; /* past the transition it may be below the sweep's */
    uint64_t prime_cycles;
    uint64_t pseudocycles;
    int n_max;
    int n_exact;
} cz_sweep_point;

typedef struct {
    int index; /* of the value */
    char message[CZ_MESSAGE_SIZE];
    cz_warning_tag tag;
} cz_sweep_warning;

typedef struct {
    bool present;
    double value;
    double error;
    int points; /* how many of the sweep's gave it */
} cz_slope;

/* The parameter value at which gamma reaches 1, and the averages' derivatives as they vanish. */
typedef struct {
    bool present;
    double position;
    cz_slope slopes[CZ_QUANTITY_COUNT];
} cz_transition;

/* A run for each value of one parameter. A value whose point has a cutoff of 0 has yet to be run.
 * The record's system is that of the first value. */
typedef struct {
    char parameter[CZ_NAME_SIZE];
    cz_trend by_value;
    cz_sweep_point *points; /* one for each value */
    cz_shard shard;
    int warning_count;
    cz_sweep_warning *warnings; /* in the order of the values */
    cz_transition transition;
    cz_trend checks; /* like by_value, from the transfer operator; of count 0 if there are none */
} cz_sweep;

typedef struct {
    cz_system system;
    double cutoff;  /* 0 if the cycles were not truncated by stability */
    int length_max; /* 0 if they were not truncated by length */
    bool complete;
    cz_expansion expansion;
    cz_results results;
    cz_provenance provenance;
    cz_checkpoint checkpoint; /* takes the place of the expansion until it is complete */
    cz_simulation simulation;
    cz_sweep sweep;
} cz_record;

typedef enum {
    CZ_RECORD_RUN,        /* a finished search, with its expansion and results */
    CZ_RECORD_CHECKPOINT, /* a search that is unfinished, or is one shard of several */
    CZ_RECORD_SWEEP,      /* whole or in part */
    CZ_RECORD_SIMULATION,
    CZ_RECORD_IMPORT,
    CZ_RECORD_OPERATOR,
    CZ_RECORD_KIND_COUNT
} cz_record_kind;

/* Tells by what the record holds, so it serves for a file of any version. */
cz_record_kind cz_record_kind_of(const cz_record *record);

/* The name used in JSON and HDF5, or NULL for a number that names nothing. */
const char *cz_record_kind_name(cz_record_kind kind);

/* Sets what is known of this build and this process: every field but the MPI version, the kernel,
 * the command line, the ranks and the seconds. */
void cz_provenance_fill(cz_provenance *provenance);

/* Fails if `path` cannot be written, or exists and `replace` is false. Changes nothing there. */
cz_status cz_record_check_output(const char *path, bool replace, cz_error *error);

/* Atomic: `path` holds either what it held before or the whole record. */
cz_status cz_record_write(const cz_record *record, const char *path, bool replace, cz_error *error);

/* Overwrites *record, which the caller frees with cz_record_free. */
cz_status cz_record_read(const char *path, cz_record *record, cz_error *error);

/* Releases the arrays and zeroes the struct. Safe on a zeroed struct. */
void cz_record_free(cz_record *record);

#ifdef __cplusplus
}
#endif

#endif
