/* What a job's parts cost on this machine, and a model that puts them together for many ranks. */
#ifndef CZ_BENCH_REPLAY_H
#define CZ_BENCH_REPLAY_H

#include <cyclezeta/run.h>

/* All times are in seconds. */
typedef struct {
    double service;    /* rank 0's time for one request */
    double round_trip; /* from a request to its answer */
} request_costs;

typedef struct {
    double setup;
    int64_t unit_count;
    int sample_count;
    double *samples;     /* the times of units drawn at random, rising */
    double shared_bytes; /* of the cofactors, which a real job keeps once on a node */
    double sum_bytes;
    double first_reduction; /* between two ranks, which must first make room for the sums */
    double reduction;
    double checkpoint; /* to write one */
    double finish;     /* the post-pass, and writing the results */
    double worker_bytes, leader_bytes;
} job_costs;

typedef struct {
    double latency;
    double bandwidth; /* bytes a second between two ranks, while all the others are sending too */
    double checkpoint_every;
} cluster;

typedef struct {
    double seconds;
    double efficiency;
    int checkpoints;
    /* Parts of `seconds`. */
    double draining, reducing;
    double leader_load; /* the share of the search that rank 0 spends serving */
} prediction;

/* Collective, on two ranks. The costs are valid on rank 0. */
cz_status measure_requests(request_costs *costs, cz_error *error);

/* Likewise. The caller sets an even sample_count and room for the samples. Files are written to
 * `scratch`, which must not exist, and removed. */
cz_status measure_job(const cz_map *map, cz_kernel kernel, double cutoff, const char *scratch,
                      job_costs *costs, cz_error *error);

/* For a job so large that rank 0 only serves. */
cz_status predict(const request_costs *requests, const job_costs *job, const cluster *machine,
                  int ranks, prediction *result, cz_error *error);

#endif
