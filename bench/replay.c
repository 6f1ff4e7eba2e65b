/* Predicts the efficiency of large jobs from costs measured on two ranks. See docs/scaling.md. */
#include "replay.h"

#include "base/fail.h"
#include "job/memory.h"
#include "parallel/dispatch.h"

#include <cyclezeta/parallel.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RANKS = 16384, MOST_SAMPLES = 100000 };
enum { ALPHA, LOWEST, HIGHEST, SAMPLES, LATENCY, BANDWIDTH, CHECKPOINT_EVERY, SETTING_COUNT };

static const char scratch[] = "replay-scratch.h5";

static struct {
    const char *flag;
    double value, least, most;
} settings[SETTING_COUNT] = {
    [ALPHA] = {"--alpha", 0.7, 0.01, 0.99},
    [LOWEST] = {"--from", 1e13, 1e8, CZ_MAX_CUTOFF},
    [HIGHEST] = {"--to", 1e15, 1e8, CZ_MAX_CUTOFF},
    [SAMPLES] = {"--samples", 200, 2, MOST_SAMPLES},
    [LATENCY] = {"--latency", 5e-6, 0, 1},
    [BANDWIDTH] = {"--bandwidth", 2e9, 1, 1e15},
    [CHECKPOINT_EVERY] = {"--checkpoint-every", CZ_CHECKPOINT_EVERY, 1, 1e9},
};

static cz_status read_flags(char **words, cz_error *error)
{
    for (; words[0]; words += 2) {
        int i = 0;
        while (i < SETTING_COUNT && strcmp(words[0], settings[i].flag) != 0)
            i++;
        if (i == SETTING_COUNT)
            return CZ_FAIL(error, CZ_BAD_INPUT, "there is no flag '%s'; docs/scaling.md lists them",
                           words[0]);
        char *end = NULL;
        const double value = words[1] ? strtod(words[1], &end) : NAN;
        if (!(value >= settings[i].least && value <= settings[i].most) || end == words[1] || *end)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s needs a number from %g to %g", words[0],
                           settings[i].least, settings[i].most);
        settings[i].value = value;
    }
    if (settings[LOWEST].value > settings[HIGHEST].value)
        return CZ_FAIL(error, CZ_BAD_INPUT, "--from is above --to; give both");
    return CZ_OK;
}

static void print_costs(const job_costs *job)
{
    const size_t count = (size_t)job->sample_count;
    const double mean = gsl_stats_mean(job->samples, 1, count);
    const double uncertainty = gsl_stats_sd(job->samples, 1, count) / sqrt((double)count) / mean;
    printf("  start-up        %.2f s\n", job->setup);
    printf("  units           %lld, or %.3g core-hours +- %.0f%%\n", (long long)job->unit_count,
           mean * (double)job->unit_count / 3600, 100 * uncertainty);
    printf("  %-6zu sampled  mean %.3f s, median %.3f s, longest %.3f s\n", count, mean,
           gsl_stats_median_from_sorted_data(job->samples, 1, count), job->samples[count - 1]);
    printf("  reduction       %.0f MB, %.3f s at first, then %.3f s\n", job->sum_bytes / 1e6,
           job->first_reduction, job->reduction);
    printf("  checkpoint      %.2f s\n", job->checkpoint);
    printf("  post-pass, file %.2f s\n", job->finish);
    printf("  peak memory     %.0f MB on a worker, %.0f MB on rank 0, each with %.0f MB that a "
           "real job shares\n",
           job->worker_bytes / 1e6, job->leader_bytes / 1e6, job->shared_bytes / 1e6);
}

static cz_status report(double cutoff, const request_costs *requests, const job_costs *job,
                        cz_error *error)
{
    const cluster machine = {settings[LATENCY].value, settings[BANDWIDTH].value,
                             settings[CHECKPOINT_EVERY].value};
    printf("\nMeasured at %g\n", cutoff);
    print_costs(job);
    printf("Predicted at %g\n  ranks   seconds  efficiency  checkpoints  draining/s  reducing/s  "
           "rank 0 busy\n",
           cutoff);
    for (int ranks = CZ_SERVE_ONLY_RANKS; ranks <= MOST_RANKS; ranks *= 4) {
        prediction result;
        CZ_TRY(predict(requests, job, &machine, ranks, &result, error));
        printf("  %5d %9.1f %10.1f%% %12d %11.1f %11.1f %11.2f%%\n", ranks, result.seconds,
               100 * result.efficiency, result.checkpoints, result.draining, result.reducing,
               100 * result.leader_load);
    }
    fflush(stdout);
    return CZ_OK;
}

static cz_status replay(const cz_map *map, cz_error *error)
{
    static double samples[MOST_SAMPLES];
    const bool leader = cz_parallel_rank() == 0;
    cz_kernel kernel = CZ_KERNEL_COUNT - 1;
    while (!cz_kernel_available(kernel))
        kernel--;
    CZ_TRY(cz_parallel_agree(cz_memory_check(map, settings[HIGHEST].value, NULL, 2, error), error));
    request_costs requests;
    CZ_TRY(measure_requests(&requests, error));
    if (leader)
        printf("alpha = %g, kernel %s\nAssumed: latency %g s, bandwidth %g bytes/s, a checkpoint "
               "every %g s\nMeasured for a request: %.2f us of rank 0, %.2f us there and back\n",
               settings[ALPHA].value, cz_kernel_name(kernel), settings[LATENCY].value,
               settings[BANDWIDTH].value, settings[CHECKPOINT_EVERY].value, 1e6 * requests.service,
               1e6 * requests.round_trip);
    /* Rising, since a process's peak memory cannot be reset. */
    for (int decade = 0; settings[LOWEST].value * pow(10, decade) <= settings[HIGHEST].value;
         decade++) {
        const double cutoff = settings[LOWEST].value * pow(10, decade);
        job_costs job = {.sample_count = (int)settings[SAMPLES].value / 2 * 2, .samples = samples};
        CZ_TRY(measure_job(map, kernel, cutoff, scratch, &job, error));
        CZ_TRY(cz_parallel_agree(leader ? report(cutoff, &requests, &job, error) : CZ_OK, error));
    }
    return CZ_OK;
}

static cz_status run(char **flags, cz_map **map, cz_error *error)
{
    CZ_TRY(cz_parallel_start(error));
    CZ_TRY(read_flags(flags, error));
    if (cz_parallel_size() != 2)
        return CZ_FAIL(error, CZ_BAD_INPUT, "this needs exactly 2 ranks; use make predict");
    CZ_TRY(cz_map_alloc_paper(settings[ALPHA].value, map, error));
    return replay(*map, error);
}

int main(int argc, char **argv)
{
    (void)argc;
    cz_error error;
    cz_map *map = NULL;
    const cz_status status = run(argv + 1, &map, &error);
    if (status != CZ_OK && cz_parallel_rank() == 0)
        fprintf(stderr, "replay: %s\n", error.message);
    cz_map_free(map);
    cz_parallel_stop();
    return status == CZ_OK ? 0 : status == CZ_BAD_INPUT ? 2 : 1;
}
