/* A run is a series of stretches. Each ends with all its units done and every rank's sums moved to
 * rank 0, so a checkpoint is those sums and a count of units. */
#include "base/clock.h"
#include "base/fail.h"
#include "base/progress.h"
#include "job/job.h"
#include "job/outcome.h"
#include "parallel/collective.h"
#include "record/results.h"

#include <string.h>

static void take_batch(const cz_batch *batch, void *context)
{
    cz_job *job = context;
    cz_expander_take(batch, &job->worker.expander);
    cz_dispatcher_serve(job->dispatcher);
}

static cz_status work(int64_t unit, cz_dispatcher *dispatcher, void *context, cz_error *error)
{
    cz_job *job = context;
    const cz_sink sink = {take_batch, job};
    job->dispatcher = dispatcher;
    return cz_worker_run(&job->worker, unit, &sink, error);
}

static void show_progress(const cz_job *job, int64_t done)
{
    if (!job->options->progress)
        return;
    const cz_progress progress =
        cz_progress_of((double)done, (double)job->first_unit, (double)job->worker.unit_count,
                       cz_clock() - job->search_start);
    job->options->progress(&progress, job->options->context);
}

static bool must_stop(const cz_job *job)
{
    const cz_run_options *options = job->options;
    const double margin = CZ_LIMIT_MARGIN(options->time_limit) + 2 * job->save_seconds;
    const bool late = job->leader && options->time_limit > 0 &&
                      cz_clock() - job->start > options->time_limit - margin;
    return options->output && (late || (options->stop && *options->stop));
}

static bool should_pause(int64_t started, void *context)
{
    const cz_job *job = context;
    const cz_run_options *options = job->options;
    if (!job->leader)
        return must_stop(job);
    show_progress(job, started - 1);
    const double interval =
        options->checkpoint_every > 0 ? options->checkpoint_every : CZ_CHECKPOINT_EVERY;
    return must_stop(job) || (options->output && cz_clock() - job->last_save > interval);
}

static cz_status run_stretch(cz_job *job, cz_error *error)
{
    cz_provenance *provenance = &job->record->provenance;
    cz_totals *totals = &job->worker.expander.totals;
    const double start = cz_clock();
    CZ_TRY(cz_dispatch(&job->workload, error));
    const double searched = cz_clock();
    for (int i = 0; i <= totals->rung_count; i++)
        CZ_TRY(cz_parallel_sum(&totals->arrays[i], error));
    const double reducing = cz_clock() - searched;
    job->workload.seconds.communication += reducing;
    cz_parallel_gather(&job->workload.seconds, provenance->rank_seconds);
    provenance->seconds.search += searched - start;
    provenance->seconds.reduce += reducing;
    job->record->checkpoint.units_done = (uint64_t)job->workload.next;
    return CZ_OK;
}

static cz_status write_output(const cz_job *job, const cz_record *record, cz_error *error)
{
    cz_error cause;
    const cz_status status = cz_record_write(record, job->options->output, job->replace, &cause);
    if (status == CZ_OK)
        return CZ_OK;
    if (job->saved_share < 0)
        return CZ_FAIL(error, status, "%s", cause.message);
    return CZ_FAIL(error, status,
                   "%.900s. The last checkpoint stands, at %.1f%%, and --resume goes on from there",
                   cause.message, 100 * job->saved_share);
}

static cz_status save_checkpoint(cz_job *job, cz_error *error)
{
    const double start = cz_clock();
    const cz_totals *totals = &job->worker.expander.totals;
    cz_record view = *job->record;
    view.checkpoint.array_count = totals->rung_count + 1;
    memcpy(view.checkpoint.arrays, totals->arrays, sizeof totals->arrays);
    CZ_TRY(write_output(job, &view, error));
    job->saved_share = (double)view.checkpoint.units_done / (double)view.checkpoint.units;
    job->replace = true;
    job->last_save = cz_clock();
    job->save_seconds = job->last_save - start;
    return CZ_OK;
}

static cz_status finish(cz_job *job, cz_error *error)
{
    const cz_run_options *options = job->options;
    show_progress(job, job->worker.unit_count);
    if (job->shard.count > 1)
        return save_checkpoint(job, error);
    cz_search_free(job->worker.search);
    job->worker.search = NULL;
    CZ_TRY(
        cz_outcome_complete(job->record, job->map, &job->worker.expander.totals, options, error));
    if (job->why_plain.status != CZ_OK)
        CZ_WARN(&job->record->results, CZ_WARNING_PLAIN_KERNEL,
                "%s, so the search took the plain kernel, which is far slower",
                job->why_plain.message);
    if (job->cutoff < options->cutoff)
        CZ_WARN(&job->record->results, CZ_WARNING_CUTOFF_LOWERED,
                "the search stopped at a cutoff of %g, since the cycles beyond it are too long for "
                "the memory",
                job->cutoff);
    if (!options->output || (job->brief && !job->replace))
        return CZ_OK;
    return write_output(job, job->record, error);
}

static cz_status search(cz_job *job, cz_error *error)
{
    job->first_unit = (int64_t)job->record->checkpoint.units_done;
    job->workload = (cz_workload){.next = job->first_unit,
                                  .end = job->worker.unit_count,
                                  .work = work,
                                  .should_pause = should_pause,
                                  .context = job};
    job->search_start = job->last_save = cz_clock();
    job->record->provenance.seconds.setup += job->search_start - job->start;
    for (;;) {
        CZ_TRY(run_stretch(job, error));
        if (!cz_parallel_least(!job->leader || job->workload.next < job->workload.end))
            return cz_parallel_agree(job->leader ? finish(job, error) : CZ_OK, error);
        CZ_TRY(cz_parallel_agree(job->leader ? save_checkpoint(job, error) : CZ_OK, error));
        if (!cz_parallel_least(!must_stop(job)))
            break;
    }
    /* Only rank 0 knows how far the job has come, and its message goes to all. */
    return cz_parallel_agree(
        CZ_FAIL(error, CZ_STOPPED,
                "stopped at %.1f%%, with a checkpoint in '%s'; run again with --resume to go on",
                100 * (double)job->workload.next / (double)job->workload.end, job->options->output),
        error);
}

cz_status cz_job_run(const cz_map *map, const cz_run_options *options, bool brief,
                     cz_record *record, cz_error *error)
{
    cz_job job = {.map = map,
                  .options = options,
                  .leader = cz_parallel_leads(),
                  .brief = brief,
                  .start = cz_clock(),
                  .saved_share = -1,
                  .record = record};
    bool finished = false;
    *record = (cz_record){0};
    cz_status status = cz_job_set_up(&job, &finished, error);
    if (status == CZ_OK && !finished)
        status = search(&job, error);
    cz_lock_release(&job.lock);
    cz_worker_free(&job.worker);
    cz_shared_free(&job.cofactors);
    if (!job.leader)
        cz_record_free(record);
    return status;
}

cz_status cz_run(const cz_map *map, const cz_run_options *options, cz_record *record,
                 cz_error *error)
{
    return cz_job_run(map, options, false, record, error);
}
