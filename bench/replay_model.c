/* An event simulation of src/parallel/dispatch.c and of the stretches of src/job/run.c. */
#include "replay.h"

#include "base/fail.h"
#include "parallel/dispatch.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    double arrival; /* at rank 0 */
    int worker;
} request;

typedef struct {
    const request_costs *requests;
    const job_costs *job;
    double delay; /* of a message, one way */
    int workers;
    double *free_at; /* when each worker will have done the units that it has been given */
    request *heap;   /* the open requests, the earliest first */
    int open;
    gsl_rng *random;
    int64_t units_left;
    double work; /* the time of the units so far */
} simulation;

/* Puts a request in the place of the earliest. */
static void replace_earliest(simulation *state, request next)
{
    request *heap = state->heap;
    int place = 0;
    for (int child = 1; child < state->open; place = child, child = 2 * child + 1) {
        child += child + 1 < state->open && heap[child + 1].arrival < heap[child].arrival;
        if (heap[child].arrival >= next.arrival)
            break;
        heap[place] = heap[child];
    }
    heap[place] = next;
}

/* Hands out units until the pause, and returns the time at which the last request is refused.
 * Times count from the stretch's start. */
static double run_stretch(simulation *state, double pause, double *last_handed_out)
{
    const job_costs *job = state->job;
    state->open = CZ_OPEN_REQUESTS * state->workers;
    for (int i = 0; i < state->open; i++) {
        state->heap[i] = (request){state->delay, i % state->workers};
        state->free_at[i % state->workers] = 0;
    }
    double now = 0;
    for (bool paused = false; state->open > 0; paused = now > pause) {
        const int worker = state->heap[0].worker;
        now = fmax(now, state->heap[0].arrival) + state->requests->service;
        if (paused || state->units_left == 0) {
            state->open--;
            replace_earliest(state, state->heap[state->open]);
            continue;
        }
        const double seconds =
            job->samples[gsl_rng_uniform_int(state->random, (unsigned long)job->sample_count)];
        state->units_left--;
        state->work += seconds;
        *last_handed_out = now;
        state->free_at[worker] = fmax(state->free_at[worker], now + state->delay) + seconds;
        replace_earliest(state, (request){state->free_at[worker] + state->delay, worker});
    }
    return now + state->delay;
}

/* Each level of halving passes half as much as the one before, out and back. Two ranks are the
 * first level, so all the levels together cost twice what those took here, and the time on the
 * wire. */
static double reduction_seconds(const job_costs *job, const cluster *machine, int ranks)
{
    /* Each array takes two agreements, and each slice two messages; this is more than enough. */
    const double messages = 100 + job->sum_bytes / 1e6;
    const double passes = (ranks & (ranks - 1)) == 0 ? 2 : 3;
    return passes * (job->reduction + job->sum_bytes / machine->bandwidth) +
           ceil(log2(ranks)) * messages * machine->latency;
}

static prediction run_job(simulation *state, const cluster *machine)
{
    const job_costs *job = state->job;
    const int ranks = state->workers + 1;
    prediction result = {.reducing = fmax(0, job->first_reduction - job->reduction)};
    double searching = 0;
    for (;; result.checkpoints++) {
        double last_handed_out = 0;
        const double seconds = run_stretch(state, machine->checkpoint_every, &last_handed_out);
        searching += seconds;
        result.draining += seconds - last_handed_out;
        result.reducing += reduction_seconds(job, machine, ranks);
        if (state->units_left == 0)
            break;
    }
    const double serial = job->setup + job->finish;
    result.seconds = serial + searching + result.reducing + result.checkpoints * job->checkpoint;
    result.efficiency = (serial + state->work) / (ranks * result.seconds);
    result.leader_load = (double)job->unit_count * state->requests->service / searching;
    return result;
}

cz_status predict(const request_costs *requests, const job_costs *job, const cluster *machine,
                  int ranks, prediction *result, cz_error *error)
{
    simulation state = {.requests = requests,
                        .job = job,
                        .delay = requests->round_trip / 2 + machine->latency,
                        .workers = ranks - 1,
                        .free_at = calloc((size_t)ranks, sizeof(double)),
                        .heap = calloc((size_t)ranks * CZ_OPEN_REQUESTS, sizeof(request)),
                        .random = gsl_rng_alloc(gsl_rng_mt19937),
                        .units_left = job->unit_count};
    const bool allocated = state.free_at && state.heap;
    if (allocated)
        *result = run_job(&state, machine);
    gsl_rng_free(state.random);
    free(state.heap);
    free(state.free_at);
    return allocated ? CZ_OK : CZ_FAIL_MEMORY(error);
}
