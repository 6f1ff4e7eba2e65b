/* Times the library's own routines at the real cutoff, without doing the whole job. */
#include "replay.h"

#include "base/clock.h"
#include "base/fail.h"
#include "job/worker.h"
#include "map/branches.h"
#include "parallel/collective.h"
#include "parallel/dispatch.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_sort.h>
#include <gsl/gsl_statistics_double.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum { RANKS = 2, BURSTS = 15 };

static const double burst_seconds = 0.03;

/* A whole run to this cutoff gives the post-pass sound coefficients to work on. */
static const double trial_cutoff = 1e8;

/* Unlike the wall clock, this leaves out other users of the core. */
static double thread_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double peak_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024 * (double)usage.ru_maxrss;
}

/* Collective. Gives rank 0 each rank's value. */
static void gather(double own, double values[RANKS])
{
    cz_rank_seconds all[RANKS] = {0};
    cz_parallel_gather(&(cz_rank_seconds){.busy = own}, all);
    for (int rank = 0; rank < RANKS; rank++)
        values[rank] = all[rank].busy;
}

/* Rank 0 spends its one unit serving, while rank 1 asks for empty ones as fast as it can. */
static cz_status serve_burst(int64_t unit, cz_dispatcher *dispatcher, void *context,
                             cz_error *error)
{
    (void)unit, (void)context, (void)error;
    const double end = cz_clock() + burst_seconds;
    while (cz_parallel_rank() == 0 && cz_clock() < end)
        cz_dispatcher_serve(dispatcher);
    return CZ_OK;
}

static bool leader_pauses(int64_t started, void *context)
{
    (void)started, (void)context;
    return cz_parallel_rank() == 0;
}

cz_status measure_requests(request_costs *costs, cz_error *error)
{
    double services[BURSTS];
    double trips[BURSTS];
    for (int i = 0; i < BURSTS; i++) {
        cz_workload load = {.end = INT64_MAX, .work = serve_burst, .should_pause = leader_pauses};
        CZ_TRY(cz_dispatch(&load, error));
        services[i] = load.seconds.communication / (double)load.next;
        trips[i] = CZ_OPEN_REQUESTS * burst_seconds / (double)load.next;
    }
    /* The best bursts are those in which both ranks had a core. */
    *costs = (request_costs){gsl_stats_min(services, 1, BURSTS), gsl_stats_min(trips, 1, BURSTS)};
    return CZ_OK;
}

static void take_batch(const cz_batch *batch, void *tally)
{
    cz_tally_add_batch(tally, batch);
}

static cz_status sample_units(cz_worker *worker, job_costs *costs, cz_error *error)
{
    const cz_sink sink = {take_batch, worker->expander.tally};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 1 + (unsigned long)cz_parallel_rank());
    cz_status status = CZ_OK;
    for (int i = 0; status == CZ_OK && i < costs->sample_count; i += RANKS) {
        const int64_t unit = (int64_t)(gsl_rng_uniform(random) * (double)worker->unit_count);
        const double start = thread_seconds();
        status = cz_worker_run(worker, unit, &sink, error);
        costs->samples[i] = thread_seconds() - start;
    }
    gsl_rng_free(random);
    CZ_TRY(cz_parallel_agree(status, error));
    for (int i = 0; i < costs->sample_count; i += RANKS)
        gather(costs->samples[i], &costs->samples[i]);
    gsl_sort(costs->samples, 1, (size_t)costs->sample_count);
    return CZ_OK;
}

/* A sample misses the few units with the longest cycles, which set the size of the sums. */
static cz_status add_longest_cycles(const cz_map *map, cz_worker *worker, cz_error *error)
{
    for (int rung = 0; rung < worker->expander.totals.rung_count; rung++) {
        const double cutoff = worker->expander.totals.cutoffs[rung];
        const cz_batch longest = {.weight = {2 / cutoff},
                                  .length = {floor(cz_map_longest_run(map, cutoff))},
                                  .count = 1,
                                  .kind = CZ_PRIMES};
        cz_expander_take(&longest, &worker->expander);
    }
    return cz_tally_commit(worker->expander.tally, error);
}

static cz_status time_reduction(cz_totals *totals, double *seconds, cz_error *error)
{
    CZ_TRY(cz_parallel_agree(CZ_OK, error));
    const double start = thread_seconds();
    for (int i = 0; i <= totals->rung_count; i++)
        CZ_TRY(cz_parallel_sum(&totals->arrays[i], error));
    *seconds = thread_seconds() - start;
    return CZ_OK;
}

/* By the wall clock, since waiting for the disk is part of it. */
static cz_status time_write(const cz_record *record, const char *path, double *seconds,
                            cz_error *error)
{
    const double start = cz_clock();
    CZ_TRY(cz_record_write(record, path, false, error));
    *seconds = cz_clock() - start;
    remove(path);
    return CZ_OK;
}

/* The post-pass costs by the length of the series, so the trial's coefficients stand in for the
 * job's on rungs of the real lengths. */
static void borrow_coefficients(cz_expansion *expansion, cz_expansion *trial)
{
    for (int down = 1; down <= expansion->rung_count; down++) {
        cz_rung *rung = &expansion->rungs[expansion->rung_count - down];
        if (down > trial->rung_count) {
            rung->cutoff = rung[1].cutoff / 10;
            continue;
        }
        const cz_rung *source = &trial->rungs[trial->rung_count - down];
        rung->cutoff = source->cutoff;
        for (int window = 0; window < CZ_WINDOW_COUNT; window++) {
            for (int series = 0; series < CZ_SERIES_COUNT; series++) {
                for (int n = 0; n <= rung->n_max; n++)
                    rung->coefficients[window][series][n] =
                        n <= source->n_max ? source->coefficients[window][series][n] : 0;
            }
        }
    }
    const cz_spectrum own = expansion->spectrum;
    expansion->spectrum = trial->spectrum;
    trial->spectrum = own;
}

static cz_status time_files(const cz_totals *totals, cz_record *trial, cz_record *record,
                            const char *scratch, job_costs *costs, cz_error *error)
{
    cz_record view = {.system = trial->system, .cutoff = trial->cutoff};
    view.provenance = trial->provenance;
    view.checkpoint =
        (cz_checkpoint){.present = true, .shard = {0, 1}, .array_count = totals->rung_count + 1};
    memcpy(view.checkpoint.arrays, totals->arrays, sizeof totals->arrays);
    CZ_TRY(time_write(&view, scratch, &costs->checkpoint, error));

    double start = thread_seconds();
    CZ_TRY(cz_totals_expand(totals, &(cz_structure){0}, 0, &record->expansion, error));
    costs->finish = thread_seconds() - start;
    borrow_coefficients(&record->expansion, &trial->expansion);
    start = thread_seconds();
    CZ_TRY(cz_analyse(&trial->system, &record->expansion, &(cz_analysis_options){0},
                      &record->results, error));
    costs->finish += thread_seconds() - start;

    double writing = 0;
    view.checkpoint = (cz_checkpoint){0};
    view.expansion = record->expansion;
    view.results = record->results;
    view.complete = true;
    CZ_TRY(time_write(&view, scratch, &writing, error));
    costs->finish += writing;
    return CZ_OK;
}

static cz_status measure_worker(const cz_map *map, cz_kernel kernel, double cutoff,
                                cz_worker *worker, job_costs *costs, cz_error *error)
{
    const double start = thread_seconds();
    const cz_status status = cz_worker_init(worker, map, kernel, cz_by_stability(cutoff), error);
    costs->setup = thread_seconds() - start;
    CZ_TRY(cz_parallel_agree(status, error));
    costs->shared_bytes = (double)cz_cofactors_packed_size(&worker->expander.cofactors);
    costs->unit_count = worker->unit_count;
    CZ_TRY(sample_units(worker, costs, error));
    CZ_TRY(cz_parallel_agree(
        cz_parallel_rank() == 0 ? CZ_OK : add_longest_cycles(map, worker, error), error));
    CZ_TRY(time_reduction(&worker->expander.totals, &costs->first_reduction, error));
    CZ_TRY(time_reduction(&worker->expander.totals, &costs->reduction, error));
    for (int i = 0; i <= worker->expander.totals.rung_count; i++)
        costs->sum_bytes += (double)(worker->expander.totals.arrays[i].count * sizeof(cz_fixed));
    return CZ_OK;
}

cz_status measure_job(const cz_map *map, cz_kernel kernel, double cutoff, const char *scratch,
                      job_costs *costs, cz_error *error)
{
    cz_worker worker = {0};
    cz_record trial;
    cz_record record = {0};
    cz_status status = cz_run(map, &(cz_run_options){.cutoff = trial_cutoff}, &trial, error);
    if (status == CZ_OK)
        status = measure_worker(map, kernel, cutoff, &worker, costs, error);
    if (status == CZ_OK && cz_parallel_rank() == 0)
        status = time_files(&worker.expander.totals, &trial, &record, scratch, costs, error);
    double peaks[RANKS];
    gather(peak_bytes(), peaks);
    costs->leader_bytes = peaks[0];
    costs->worker_bytes = peaks[1];
    cz_record_free(&record);
    cz_record_free(&trial);
    cz_worker_free(&worker);
    return cz_parallel_agree(status, error);
}
