#include "base/fail.h"
#include "io/provenance.h"
#include "job/job.h"
#include "job/memory.h"
#include "map/branches.h"
#include "parallel/collective.h"
#include "record/record.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* For a closed map with gamma <= 1 theory gives the results, and the cycles cannot change them. The
 * cutoff is then lowered, though not below the least useful, until no laminar run is longer than
 * this. Both are set by cost alone. */
static const double longest_needless_run = 1e5;
static const double least_useful_cutoff = 1e5;

static cz_status accept_stages(cz_job *job, cz_error *error)
{
    const cz_run_options *options = job->options;
    job->shard = options->shard.count == 0 ? (cz_shard){0, 1} : options->shard;
    if (job->shard.index < 0 || job->shard.index >= job->shard.count ||
        job->shard.count > CZ_MAX_SHARDS)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "there is no shard %d/%d; give I/N with 0 <= I < N <= %d", job->shard.index,
                       job->shard.count, CZ_MAX_SHARDS);
    if (!(options->checkpoint_every >= 0 && options->time_limit >= 0))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the time limit and the checkpoint interval must be positive");
    if (!options->output && (options->resume || job->shard.count > 1 ||
                             options->checkpoint_every > 0 || options->time_limit > 0))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "checkpoints, time limits and shards need an output file; name one with -o");
    return CZ_OK;
}

static cz_status check_length(const cz_job *job, cz_error *error)
{
    const int length = job->options->length_max;
    const int longest = (int)fmin(CZ_MAX_LENGTH, log(CZ_MAX_CUTOFF) / log(job->map->branch_count));
    if (job->options->cutoff != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "truncate by stability or by length, not by both");
    if (job->options->analysis.fit_gamma)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "gamma is fitted to cycles truncated by stability, not by length; use a "
                       "cutoff, or give gamma");
    if (length < 1 || length > longest)
        return CZ_FAIL(error, CZ_BAD_INPUT, "for this map the length must be from 1 to %d, not %d",
                       longest, length);
    return CZ_OK;
}

static cz_status check_cutoff(double cutoff, cz_error *error)
{
    if (!(cutoff <= CZ_MAX_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the cutoff must be a number of at most %g, not %g",
                       CZ_MAX_CUTOFF, cutoff);
    return cz_analysis_check_cutoff(cutoff, error);
}

static double useful_cutoff(const cz_map *map, double cutoff)
{
    while (map->system.gamma <= 1 && !map->system.open && cutoff >= least_useful_cutoff &&
           cz_map_longest_run(map, cutoff) > longest_needless_run)
        cutoff /= 10;
    return cutoff;
}

/* Checks the options, and sets from them the cutoff, the kernel and the shard that the job will
 * use. */
static cz_status accept_request(cz_job *job, int neighbours, cz_error *error)
{
    const cz_run_options *options = job->options;
    CZ_TRY(options->length_max != 0 ? check_length(job, error)
                                    : check_cutoff(options->cutoff, error));
    job->cutoff = useful_cutoff(job->map, options->cutoff);
    if (options->length_max == 0)
        CZ_TRY(cz_memory_check(job->map, job->cutoff, neighbours, error));
    CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    job->kernel = options->kernel;
    CZ_TRY(cz_search_choose_kernel(job->map, job->cutoff, &job->kernel, &job->why_plain, error));
    return accept_stages(job, error);
}

/* Loads into *earlier what there is to resume. */
static cz_status claim_output(cz_job *job, cz_record *earlier, cz_error *error)
{
    const cz_run_options *options = job->options;
    const char *path = options->output;
    job->record->system = *cz_map_system(job->map);
    job->record->cutoff = job->cutoff;
    job->record->length_max = options->length_max;
    if (!path)
        return CZ_OK;
    CZ_TRY(cz_lock_take(&job->lock, path, error));
    job->replace = options->replace;
    if (options->resume && access(path, F_OK) == 0) {
        CZ_TRY(cz_record_read(path, earlier, error));
        CZ_TRY(cz_record_expect(earlier, path, CZ_KIND(RUN) | CZ_KIND(CHECKPOINT),
                                "not a run to resume; use another file", error));
        CZ_TRY(cz_record_match(earlier, path, job->record, "this run", error));
        CZ_TRY(cz_record_match_shard(earlier, path, job->shard, "this run", error));
        job->replace = true;
    }
    return earlier->complete ? CZ_OK : cz_record_check_output(path, job->replace, error);
}

/* One kernel for all the ranks, so that the result does not depend on which did what. A checkpoint
 * of a slower kernel keeps the job on that one. */
static cz_kernel choose_kernel(const cz_job *job, const cz_record *earlier)
{
    int best = (int)job->kernel;
    for (int kernel = CZ_KERNEL_PLAIN; kernel <= CZ_KERNEL_PORTABLE && kernel < best; kernel++) {
        if (strcmp(earlier->provenance.kernel, cz_kernel_name((cz_kernel)kernel)) == 0)
            best = kernel;
    }
    return job->options->kernel == CZ_KERNEL_AUTO ? (cz_kernel)cz_parallel_least(best)
                                                  : job->kernel;
}

static cz_status start_record(cz_job *job, cz_kernel kernel, const cz_record *earlier,
                              cz_error *error)
{
    cz_provenance *provenance = &job->record->provenance;
    cz_checkpoint *state = &job->record->checkpoint;
    cz_provenance_describe(provenance, job->options->command_line);
    snprintf(provenance->kernel, sizeof provenance->kernel, "%s", cz_kernel_name(kernel));
    provenance->ranks = cz_parallel_size();
    provenance->rank_seconds = calloc((size_t)provenance->ranks, sizeof *provenance->rank_seconds);
    CZ_NEED(provenance->rank_seconds, error);
    *state = (cz_checkpoint){.present = true,
                             .shard = job->shard,
                             .layout = cz_worker_layout(&job->worker),
                             .units = (uint64_t)job->worker.unit_count,
                             .branches = job->map->branch_count};
    for (int i = 0; i < job->map->branch_count; i++)
        state->marginal_branches += job->map->branches[i].marginal;
    if (!earlier->checkpoint.present)
        return CZ_OK;
    CZ_TRY(cz_record_match_units(earlier, job->options->output, job->record, "this run", error));
    state->units_done = earlier->checkpoint.units_done;
    provenance->seconds = earlier->provenance.seconds;
    return cz_totals_add(&job->worker.expander.totals, &earlier->checkpoint, error);
}

static cz_status prepare(cz_job *job, const cz_record *earlier, cz_error *error)
{
    const cz_kernel kernel = choose_kernel(job, earlier);
    const cz_truncation limit = cz_truncation_of(job->cutoff, job->options->length_max);
    CZ_TRY(cz_parallel_agree(cz_worker_init(&job->worker, job->map, kernel, limit, error), error));
    cz_worker_take_shard(&job->worker, job->shard);
    const int64_t layout = (int64_t)(cz_worker_layout(&job->worker) >> 1U);
    if (cz_parallel_least(layout) != -cz_parallel_least(-layout))
        return CZ_FAIL(error, CZ_FAILED,
                       "the ranks have cut the work into different units; give them all the same "
                       "arguments, build and system libraries");
    return cz_parallel_agree(job->leader ? start_record(job, kernel, earlier, error) : CZ_OK,
                             error);
}

cz_status cz_job_check(const cz_map *map, const cz_run_options *options, int neighbours,
                       cz_error *error)
{
    cz_job job = {.map = map, .options = options};
    return accept_request(&job, neighbours, error);
}

cz_status cz_job_set_up(cz_job *job, bool *finished, cz_error *error)
{
    cz_record earlier = {0};
    CZ_TRY(cz_parallel_agree(accept_request(job, cz_parallel_neighbours(), error), error));
    cz_status status =
        cz_parallel_agree(job->leader ? claim_output(job, &earlier, error) : CZ_OK, error);
    const cz_checkpoint *state = &earlier.checkpoint;
    const bool done = earlier.complete || (state->present && state->shard.count > 1 &&
                                           state->units_done == state->units);
    *finished = status == CZ_OK && !cz_parallel_least(!done);
    if (*finished) {
        *job->record = earlier;
        return CZ_OK;
    }
    if (status == CZ_OK)
        status = prepare(job, &earlier, error);
    cz_record_free(&earlier);
    return status;
}
