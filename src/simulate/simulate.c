/* The trajectories are cut into blocks by their indices. One rank follows a whole block, and rank 0
 * joins the blocks in order, so no sum depends on the ranks. */
#include "base/clock.h"
#include "base/fail.h"
#include "base/progress.h"
#include "formula/map.h"
#include "io/lock.h"
#include "io/provenance.h"
#include "parallel/collective.h"
#include "parallel/dispatch.h"
#include "record/results.h"
#include "simulate/bias.h"
#include "simulate/growth.h"
#include "simulate/moments.h"

#include <cyclezeta/simulate.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_BLOCKS = 4096,
    SHORTEST_LENGTH = 10,    /* of the trend, whose lengths halve down to it */
    STEPS_AT_A_TIME = 16384, /* between looks at the clock and the other ranks */
    FEW_TRAJECTORIES = 300
};

typedef struct {
    const cz_simulate_options *options;
    const cz_system *system; /* with the marginal points of any iterate */
    const cz_error *refusal; /* of the map by the survey */
    cz_record *record;
    bool leader;
    cz_lock lock;
    cz_stepper stepper;
    int block_count;
    cz_moments *moments; /* [length][block] */
    double start;
    /* Of the block in hand. */
    cz_dispatcher *dispatcher;
    double blocks_done;
    double blocks_per_step;
} simulator;

static cz_status check_count(const char *name, uint64_t count, int least, cz_error *error)
{
    if (count >= (uint64_t)least && (double)count <= CZ_MAX_SIMULATION_COUNT)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT, "the number of %s is %" PRIu64 "; give from %d to %g", name,
                   count, least, CZ_MAX_SIMULATION_COUNT);
}

static cz_status set_up(simulator *job, const cz_map *map, cz_error *error)
{
    const cz_simulate_options *options = job->options;
    const cz_ensemble *ensemble = &options->ensemble;
    CZ_TRY(check_count("trajectories", ensemble->trajectories, CZ_MIN_TRAJECTORIES, error));
    CZ_TRY(check_count("steps", ensemble->steps, 1, error));
    CZ_TRY(check_count("burn-in steps", ensemble->burn_in, 0, error));
    CZ_TRY(cz_stepper_init(&job->stepper, map, error));
    if (job->leader)
        CZ_TRY(cz_lock_claim(&job->lock, options->output, options->replace, error));

    cz_trend *trend = &job->record->simulation.by_steps;
    int lengths = 1;
    while (ensemble->steps >> (unsigned)lengths >= SHORTEST_LENGTH)
        lengths++;
    CZ_TRY(cz_trend_alloc(trend, lengths, error));
    for (int i = 0; i < lengths; i++)
        trend->positions[i] = (double)(ensemble->steps >> (unsigned)(lengths - 1 - i));
    job->block_count =
        ensemble->trajectories < MAX_BLOCKS ? (int)ensemble->trajectories : MAX_BLOCKS;
    job->moments = calloc((size_t)lengths * (size_t)job->block_count, sizeof *job->moments);
    return job->moments ? CZ_OK : CZ_FAIL_MEMORY(error);
}

static cz_moments *blocks_at(const simulator *job, int length)
{
    return &job->moments[(size_t)length * (size_t)job->block_count];
}

static void show_progress(const simulator *job, double fraction)
{
    if (!job->leader || !job->options->progress)
        return;
    const cz_progress progress = cz_progress_of(fraction, 0, 1, cz_clock() - job->start);
    job->options->progress(&progress, job->options->context);
}

static void advance(simulator *job, cz_trajectory *trajectory, uint64_t steps)
{
    for (; steps > STEPS_AT_A_TIME; steps -= STEPS_AT_A_TIME) {
        cz_trajectory_advance(trajectory, &job->stepper, STEPS_AT_A_TIME);
        job->blocks_done += job->blocks_per_step * STEPS_AT_A_TIME;
        show_progress(job, job->blocks_done / job->block_count);
        cz_dispatcher_serve(job->dispatcher);
    }
    cz_trajectory_advance(trajectory, &job->stepper, steps);
    job->blocks_done += job->blocks_per_step * (double)steps;
}

static cz_status follow_block(int64_t block, cz_dispatcher *dispatcher, void *context,
                              cz_error *error)
{
    simulator *job = context;
    const cz_ensemble *ensemble = &job->options->ensemble;
    const cz_trend *trend = &job->record->simulation.by_steps;
    const uint64_t first = ensemble->trajectories * (uint64_t)block / (uint64_t)job->block_count;
    const uint64_t end =
        ensemble->trajectories * (uint64_t)(block + 1) / (uint64_t)job->block_count;
    job->dispatcher = dispatcher;
    job->blocks_done = (double)block;
    job->blocks_per_step =
        1 / ((double)(end - first) * (double)(ensemble->burn_in + ensemble->steps));
    for (uint64_t index = first; index < end; index++) {
        cz_trajectory trajectory = cz_trajectory_start(&job->stepper, ensemble->seed, index);
        advance(job, &trajectory, ensemble->burn_in);
        trajectory.displacement = 0;
        trajectory.log_stability = 0;
        trajectory.observed = 0;
        for (int i = 0; i < trend->count; i++) {
            advance(job, &trajectory,
                    (uint64_t)(trend->positions[i] - (i > 0 ? trend->positions[i - 1] : 0)));
            cz_moments_add(&blocks_at(job, i)[block], &trajectory);
        }
        if (!isfinite(trajectory.observed))
            return CZ_FAIL(error, CZ_FAILED,
                           "trajectory %" PRIu64 " met a point where the observable is not "
                           "finite; check the observable",
                           index);
        cz_dispatcher_serve(dispatcher);
    }
    return CZ_OK;
}

static bool never_pause(int64_t started, void *context)
{
    const simulator *job = context;
    const int64_t in_hand = (int64_t)CZ_OPEN_REQUESTS * (cz_parallel_size() - 1);
    const double done = fmax(job->blocks_done, (double)(started - in_hand));
    if (done < job->block_count)
        show_progress(job, done / job->block_count);
    return false;
}

static cz_snapshot snapshot_at(const simulator *job, int length)
{
    return cz_snapshot_of(blocks_at(job, length), job->block_count,
                          job->record->simulation.by_steps.positions[length]);
}

/* Compares the final estimates with those from the first quarter of the steps. */
static void warn_of_change(const simulator *job)
{
    cz_results *results = &job->record->results;
    const int last = job->record->simulation.by_steps.count - 1;
    if (last < 2) {
        CZ_WARN(results, CZ_WARNING_BIAS,
                "the trajectories are too short to tell whether the estimates "
                "still change with their length; use more steps");
        return;
    }
    const cz_snapshot earlier = snapshot_at(job, last - 2);
    const cz_snapshot later = snapshot_at(job, last);
    cz_bias_warn_of_change(&earlier, &later, results);
}

/* Returns whether transport is anomalous. */
static bool measure_growth(const simulator *job)
{
    const cz_trend *trend = &job->record->simulation.by_steps;
    if (job->system->gamma == 0)
        return false;
    const cz_law law = cz_growth_law(job->system, &trend->estimates[trend->count - 1][CZ_DRIFT]);
    for (int i = 0; i < trend->count; i++) {
        const cz_snapshot earlier = snapshot_at(job, i < 2 ? i : i - 2);
        const cz_snapshot later = snapshot_at(job, i);
        cz_growth_measure(&law, i < 2 ? NULL : &earlier, &later,
                          (double)job->options->ensemble.burn_in, trend->estimates[i]);
    }
    return cz_law_lingers(&law) || cz_law_spreads(&law);
}

static void leave_out_lyapunov(cz_record *record)
{
    cz_results *results = &record->results;
    const cz_trend *trend = &record->simulation.by_steps;
    results->best[CZ_LYAPUNOV] = results->methods[CZ_METHOD_SIMULATION][CZ_LYAPUNOV] =
        (cz_estimate){0};
    for (int i = 0; i < trend->count; i++)
        trend->estimates[i][CZ_LYAPUNOV] = (cz_estimate){0};
    CZ_WARN_OF(
        results, CZ_WARNING_INFINITE, CZ_LYAPUNOV,
        "'lyapunov' is left out, since trajectories meet points where the slope is 0 or infinite");
}

static cz_status finish(const simulator *job, cz_error *error)
{
    const cz_simulate_options *options = job->options;
    cz_record *record = job->record;
    cz_results *results = &record->results;
    const cz_trend *trend = &record->simulation.by_steps;
    show_progress(job, 1);
    for (int i = 0; i < trend->count; i++) {
        const cz_snapshot snapshot = snapshot_at(job, i);
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
            if (cz_quantity_applies(&job->stepper.map->system, quantity) &&
                cz_quantities[quantity].formula != CZ_FROM_LAW)
                trend->estimates[i][quantity] = cz_snapshot_estimate(&snapshot, quantity);
    }
    const bool anomalous = measure_growth(job);
    memcpy(results->best, trend->estimates[trend->count - 1], sizeof results->best);
    memcpy(results->methods[CZ_METHOD_SIMULATION], results->best, sizeof results->best);
    if (!isfinite(results->best[CZ_LYAPUNOV].value))
        leave_out_lyapunov(record);
    if (job->refusal->status != CZ_OK)
        CZ_WARN(
            results, CZ_WARNING_BIAS,
            "the cycle methods refuse this map (%.*s), so nothing has shown that these averages "
            "exist, or that they are the same from every start",
            (int)strcspn(job->refusal->message, ";"), job->refusal->message);
    cz_bias_warn_of_intermittency(job->stepper.map, options->ensemble.steps, results);
    if (anomalous)
        CZ_WARN(results, CZ_WARNING_BIAS,
                "the anomalous quantities near their limits only slowly, which their error bars "
                "leave out%s",
                options->ensemble.burn_in > 0 && job->system->gamma <= 1
                    ? "; for gamma <= 1 the laws are for a fresh start, so use --burn-in 0"
                    : "");
    warn_of_change(job);
    if (options->ensemble.trajectories < FEW_TRAJECTORIES)
        CZ_WARN(results, CZ_WARNING_FEW_TRAJECTORIES,
                "with fewer than %d trajectories the error bars are themselves uncertain",
                FEW_TRAJECTORIES);
    record->system = job->stepper.map->system;
    record->simulation.ensemble = options->ensemble;
    record->complete = true;
    cz_provenance_describe(&record->provenance, options->command_line);
    record->provenance.ranks = cz_parallel_size();
    return options->output ? cz_record_write(record, options->output, options->replace, error)
                           : CZ_OK;
}

static cz_status simulate(simulator *job, cz_error *error)
{
    cz_seconds *seconds = &job->record->provenance.seconds;
    cz_workload workload = {
        .end = job->block_count, .work = follow_block, .should_pause = never_pause, .context = job};
    job->start = cz_clock();
    CZ_TRY(cz_dispatch(&workload, error));
    seconds->search = cz_clock() - job->start;
    for (int i = 0; i < job->record->simulation.by_steps.count; i++)
        cz_parallel_overlay(blocks_at(job, i), job->block_count * (int)sizeof(cz_moments));
    seconds->reduce = cz_clock() - job->start - seconds->search;
    return cz_parallel_agree(job->leader ? finish(job, error) : CZ_OK, error);
}

static cz_status run_job(const cz_map *map, const cz_error *refusal,
                         const cz_simulate_options *options, cz_record *record, cz_error *error)
{
    simulator job = {.options = options,
                     .system = &map->system,
                     .refusal = refusal,
                     .record = record,
                     .leader = cz_parallel_leads()};
    *record = (cz_record){0};
    cz_status status = cz_parallel_agree(set_up(&job, cz_map_as_given(map), error), error);
    if (status == CZ_OK)
        status = simulate(&job, error);
    cz_lock_release(&job.lock);
    free(job.moments);
    if (!record->complete)
        cz_record_free(record);
    return status;
}

cz_status cz_simulate(const cz_map *map, const cz_simulate_options *options, cz_record *record,
                      cz_error *error)
{
    return run_job(map, &(cz_error){.status = CZ_OK}, options, record, error);
}

cz_status cz_simulate_system(const cz_system *system, const cz_simulate_options *options,
                             cz_record *record, cz_error *error)
{
    cz_map *map = NULL;
    cz_error refusal;
    *record = (cz_record){0};
    cz_status status = cz_parallel_agree(cz_map_alloc_any(system, &map, &refusal, error), error);
    if (status == CZ_OK && map)
        status = run_job(map, &refusal, options, record, error);
    cz_map_free(map);
    return status;
}
