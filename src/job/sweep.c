/* Every rank holds the sweep's values, but only rank 0 its results. */
#include "base/clock.h"
#include "base/fail.h"
#include "base/progress.h"
#include "io/lock.h"
#include "io/provenance.h"
#include "job/job.h"
#include "job/sweep_record.h"
#include "job/vary.h"
#include "parallel/collective.h"
#include "parallel/node.h"
#include "record/record.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* Quick values are saved together, since writing the file can take longer than they do. */
static const double least_seconds_between_saves = 1;

typedef struct {
    const cz_run_options *options;
    cz_record *record;
    bool leader;
    bool replace;
    double start;
    int done_before; /* by earlier stages */
    int done;
    int saved;
    double last_save;
    cz_lock lock;
} sweeper;

typedef struct {
    char text[PATH_MAX + CZ_NAME_SIZE];
} side_path;

static side_path side_file(const sweeper *job, int index)
{
    side_path path = {""};
    if (job->options->output)
        snprintf(path.text, sizeof path.text, "%s.value-%d", job->options->output, index);
    return path;
}

static cz_status check_values(const cz_sweep_options *options, cz_error *error)
{
    if (options->count < 1 || options->count > CZ_MAX_SWEEP_VALUES)
        return CZ_FAIL(error, CZ_BAD_INPUT, "a sweep takes from 1 to %d values, not %d",
                       CZ_MAX_SWEEP_VALUES, options->count);
    for (int i = 0; i < options->count; i++)
        for (int j = 0; j < i; j++)
            if (options->values[i] == options->values[j])
                return CZ_FAIL(error, CZ_BAD_INPUT, "%s = %.16g is repeated; give each value once",
                               options->parameter, options->values[i]);
    if (options->run.shard.count > options->count)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%d shards cannot share %d values; use fewer shards",
                       options->run.shard.count, options->count);
    return CZ_OK;
}

/* Finds a bad value now, and not after the hours that the others take. */
static cz_status check_maps(cz_record *record, const cz_run_options *options, int neighbours,
                            cz_error *error)
{
    const cz_trend *trend = &record->sweep.by_value;
    for (int i = 0; i < trend->count; i++) {
        cz_map *map = NULL;
        CZ_TRY(cz_sweep_map_alloc(record, trend->positions[i], &map, error));
        if (i == 0)
            record->system = *cz_map_system(map);
        const cz_status status = cz_job_check(map, options, neighbours, error);
        cz_map_free(map);
        CZ_TRY(status);
    }
    return CZ_OK;
}

static cz_status begin(cz_record *record, const cz_system *system, const cz_sweep_options *options,
                       int neighbours, cz_error *error)
{
    CZ_TRY(check_values(options, error));
    CZ_TRY(cz_sweep_begin(record, system, options, error));
    return check_maps(record, &options->run, neighbours, error);
}

static cz_status save(sweeper *job, cz_error *error)
{
    cz_sweep_conclude(job->record);
    cz_error cause;
    const cz_status status =
        job->options->output
            ? cz_record_write(job->record, job->options->output, job->replace, &cause)
            : CZ_OK;
    if (status != CZ_OK)
        return CZ_FAIL(
            error, status, "%.900s%s", cause.message,
            job->saved > 0 ? ". The last checkpoint stands, and --resume goes on from there" : "");
    job->replace = true;
    job->saved = job->done;
    job->last_save = cz_clock();
    return CZ_OK;
}

static cz_status take_earlier(sweeper *job, const cz_record *earlier, cz_error *error)
{
    const char *path = job->options->output;
    CZ_TRY(
        cz_record_expect(earlier, path, CZ_KIND(SWEEP), "not a sweep; name another file", error));
    CZ_TRY(cz_record_match(earlier, path, job->record, "this sweep", error));
    CZ_TRY(cz_record_match_shard(earlier, path, job->record->sweep.shard, "this sweep", error));
    cz_seconds_add(&job->record->provenance.seconds, &earlier->provenance.seconds);
    job->replace = true;
    job->saved = job->done = job->done_before = cz_sweep_done(&earlier->sweep);
    CZ_TRY(cz_sweep_add_part(job->record, earlier, error));
    cz_sweep_conclude(job->record);
    return CZ_OK;
}

static cz_status claim_output(sweeper *job, cz_error *error)
{
    const cz_run_options *options = job->options;
    const cz_sweep *sweep = &job->record->sweep;
    cz_provenance_describe(&job->record->provenance, options->command_line);
    job->record->provenance.ranks = cz_parallel_size();
    if (!options->output)
        return CZ_OK;
    if (!options->dry_run)
        CZ_TRY(cz_lock_take(&job->lock, options->output, options->lock_wait, error));
    if (options->resume && access(options->output, F_OK) == 0) {
        cz_record earlier;
        CZ_TRY(cz_record_read(options->output, &earlier, error));
        const cz_status status = take_earlier(job, &earlier, error);
        cz_record_free(&earlier);
        CZ_TRY(status);
    } else {
        CZ_TRY(cz_job_check_output(options->output, job->replace, error));
        CZ_TRY(options->dry_run ? CZ_OK : save(job, error));
    }
    const bool afresh = options->replace && !options->resume;
    for (int index = 0; !options->dry_run && index < sweep->by_value.count; index++)
        if (afresh || cz_sweep_has(sweep, index))
            unlink(side_file(job, index).text);
    return CZ_OK;
}

static void show_progress(const cz_progress *value, void *context)
{
    const sweeper *job = context;
    const cz_progress whole =
        cz_progress_of(job->done + value->fraction, job->done_before,
                       cz_sweep_share(&job->record->sweep), cz_clock() - job->start);
    job->options->progress(&whole, job->options->context);
}

static double seconds_left(const sweeper *job)
{
    return job->options->time_limit - (cz_clock() - job->start);
}

/* However short its time limit, a stage does some work. */
static bool must_stop(const sweeper *job)
{
    const cz_run_options *options = job->options;
    const double margin = CZ_LIMIT_MARGIN(options->time_limit);
    const bool late =
        job->done > job->done_before && options->time_limit > 0 && seconds_left(job) < margin;
    return options->output && (late || (options->stop && *options->stop));
}

static cz_status keep_value(sweeper *job, int index, const cz_record *run, cz_error *error)
{
    CZ_TRY(cz_sweep_add_run(job->record, index, run, error));
    job->done++;
    const side_path side = side_file(job, index);
    if (access(side.text, F_OK) != 0 && cz_clock() - job->last_save < least_seconds_between_saves)
        return CZ_OK;
    CZ_TRY(save(job, error));
    unlink(side.text);
    return CZ_OK;
}

static cz_status run_value(sweeper *job, int index, cz_error *error)
{
    const side_path side = side_file(job, index);
    const cz_run_options *whole = job->options;
    const cz_run_options options = {
        .cutoff = whole->cutoff,
        .kernel = whole->kernel,
        .output = whole->output ? side.text : NULL,
        .command_line = whole->command_line,
        .progress = whole->progress ? show_progress : NULL,
        .context = job,
        .resume = whole->output != NULL,
        .checkpoint_every = whole->checkpoint_every,
        .time_limit = whole->time_limit > 0 ? fmax(seconds_left(job), 1e-9) : 0,
        .stop = whole->stop,
        .check = whole->check,
        .lock_wait = whole->lock_wait,
    };
    const double value = job->record->sweep.by_value.positions[index];
    cz_map *map = NULL;
    cz_record run = {0};
    cz_status status =
        cz_parallel_agree(cz_sweep_map_alloc(job->record, value, &map, error), error);
    if (status == CZ_OK)
        status = cz_job_run(map, &options, true, &run, error);
    if (status == CZ_OK)
        status =
            cz_parallel_agree(job->leader ? keep_value(job, index, &run, error) : CZ_OK, error);
    cz_record_free(&run);
    cz_map_free(map);
    return status;
}

/* Says where the sweep ended. Only rank 0 knows how far it had come, and its message goes to all.
 */
static cz_status explain(const sweeper *job, int index, cz_status status, cz_error *error)
{
    const cz_sweep *sweep = &job->record->sweep;
    const double value = sweep->by_value.positions[index];
    const cz_error cause = error ? *error : (cz_error){0};
    if (status == CZ_STOPPED)
        cz_error_set(error, status,
                     "stopped at %s = %.10g, with %d of %d values saved in '%s'; run again with "
                     "--resume to go on",
                     sweep->parameter, value, job->done, cz_sweep_share(sweep),
                     job->options->output);
    else
        cz_error_set(error, status, "at %s = %.10g, %s", sweep->parameter, value, cause.message);
    return cz_parallel_agree(status, error);
}

static cz_status run_values(sweeper *job, cz_error *error)
{
    const cz_sweep *sweep = &job->record->sweep;
    CZ_TRY(cz_parallel_agree(job->leader ? claim_output(job, error) : CZ_OK, error));
    if (job->options->dry_run)
        return CZ_OK;
    cz_status status = CZ_OK;
    for (int i = sweep->shard.index; status == CZ_OK && i < sweep->by_value.count;
         i += sweep->shard.count) {
        if (!cz_parallel_least(!cz_sweep_has(sweep, i)))
            continue;
        status = cz_parallel_least(!must_stop(job)) ? run_value(job, i, error) : CZ_STOPPED;
        if (status != CZ_OK)
            status = explain(job, i, status, error);
    }
    /* After a failure its own message stands, whatever becomes of the values before it. */
    cz_error *saving = status == CZ_OK || status == CZ_STOPPED ? error : &(cz_error){0};
    const cz_status saved = cz_parallel_agree(
        job->leader && job->saved < job->done ? save(job, saving) : CZ_OK, saving);
    return saved != CZ_OK && saving == error ? saved : status;
}

cz_status cz_sweep_run(const cz_system *system, const cz_sweep_options *options, cz_record *record,
                       cz_error *error)
{
    sweeper job = {.options = &options->run,
                   .record = record,
                   .leader = cz_parallel_leads(),
                   .replace = options->run.replace,
                   .start = cz_clock()};
    *record = (cz_record){0};
    cz_status status =
        cz_parallel_agree(begin(record, system, options, cz_node_find().size, error), error);
    if (status == CZ_OK)
        status = run_values(&job, error);
    cz_lock_release(&job.lock);
    if (!job.leader || options->run.dry_run)
        cz_record_free(record);
    return status;
}
