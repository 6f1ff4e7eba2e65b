#include "base/fail.h"
#include "io/provenance.h"
#include "job/job.h"
#include "job/memory.h"
#include "map/branches.h"
#include "parallel/collective.h"
#include "record/record.h"

#include <cyclezeta/sweep.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* For a closed map with gamma <= 1 the cycles are very long, and a sweep across the transition must
 * not fail for that. So the cutoff is lowered until the job takes at most half the memory, and no
 * run is longer than an array can be. */
static const double longest_held_run = 1e8;
static const double least_lowered_cutoff = 1e4;

/* An earlier stage may have had less memory, or been of version 0.1. None stopped short of runs
 * this long. */
static const double shortest_barred_run = 1e5;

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
    CZ_TRY(cz_map_check_lengths(job->map, error));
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

static bool may_lower(const cz_map *map)
{
    return map->system.gamma > 0 && map->system.gamma <= 1 && !map->system.open;
}

static double affordable_cutoff(const cz_map *map, double cutoff, int neighbours)
{
    while (may_lower(map) && cutoff >= least_lowered_cutoff &&
           (cz_map_longest_run(map, cutoff) > longest_held_run ||
            !cz_memory_is_ample(map, cutoff, neighbours)))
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
    job->cutoff = affordable_cutoff(job->map, options->cutoff, neighbours);
    if (options->length_max == 0 && !options->dry_run)
        CZ_TRY(cz_memory_check(job->map, job->cutoff, NULL, neighbours, error));
    CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    job->kernel = options->dry_run && options->kernel > CZ_KERNEL_PORTABLE ? CZ_KERNEL_PORTABLE
                                                                           : options->kernel;
    CZ_TRY(cz_search_choose_kernel(job->map, job->cutoff, &job->kernel, &job->why_plain, error));
    return accept_stages(job, error);
}

cz_status cz_job_check_output(const char *path, bool replace, cz_error *error)
{
    cz_record found = {0};
    double done = 1;
    if (!replace && access(path, F_OK) == 0 && cz_record_read(path, &found, NULL) == CZ_OK) {
        if (cz_record_kind_of(&found) == CZ_RECORD_CHECKPOINT)
            done = (double)found.checkpoint.units_done / (double)found.checkpoint.units;
        if (cz_record_kind_of(&found) == CZ_RECORD_SWEEP)
            done = (double)cz_sweep_done(&found.sweep) / cz_sweep_share(&found.sweep);
    }
    cz_record_free(&found);
    if (done < 1)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' exists, and holds an unfinished job that is %.1f%% done; add --resume "
                       "to go on with it, or choose another name",
                       path, 100 * done);
    return cz_record_check_output(path, replace, error);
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
    if (!options->dry_run)
        CZ_TRY(cz_lock_take(&job->lock, path, options->lock_wait, error));
    job->replace = options->replace;
    if (options->resume && access(path, F_OK) == 0) {
        CZ_TRY(cz_record_read(path, earlier, error));
        CZ_TRY(cz_record_expect(earlier, path, CZ_KIND(RUN) | CZ_KIND(CHECKPOINT),
                                "not a run to resume; use another file", error));
        for (double cutoff = options->cutoff;
             may_lower(job->map) && cutoff >= least_lowered_cutoff &&
             cz_map_longest_run(job->map, cutoff) > shortest_barred_run;
             cutoff /= 10)
            if (earlier->cutoff == cutoff || earlier->cutoff == cutoff / 10)
                job->record->cutoff = job->cutoff = earlier->cutoff;
        CZ_TRY(cz_record_match(earlier, path, job->record, "this run", error));
        CZ_TRY(cz_record_match_shard(earlier, path, job->shard, "this run", error));
        job->replace = true;
    }
    return earlier->complete ? CZ_OK : cz_job_check_output(path, job->replace, error);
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
    job->saved_share = (double)state->units_done / (double)state->units;
    provenance->seconds = earlier->provenance.seconds;
    return cz_totals_add(&job->worker.expander.totals, &earlier->checkpoint, error);
}

/* The cofactors are most of a large job's memory, and never change. So the first rank of a node
 * finds them for all. If they cannot be shared, each rank finds its own. */
static cz_status share_cofactors(cz_job *job, cz_kernel kernel, cz_truncation limit,
                                 cz_error *error)
{
    cz_cofactors *small = &job->worker.expander.cofactors;
    if (cz_is_by_length(limit) || cz_parallel_least(job->node.size == 1))
        return CZ_OK;
    CZ_TRY(cz_parallel_agree(
        job->node.rank == 0 ? cz_worker_find_cofactors(&job->worker, job->map, kernel, limit, error)
                            : CZ_OK,
        error));
    job->cofactors = cz_node_share(cz_cofactors_packed_size(small), cz_cofactors_pack, small);
    if (job->cofactors.bytes)
        cz_cofactors_borrow(small, job->cofactors.bytes);
    return cz_parallel_agree(job->cofactors.bytes ? CZ_OK
                                                  : cz_memory_check_unshared(job->map, job->cutoff,
                                                                             job->node.size, error),
                             error);
}

static cz_status build_tables(cz_job *job, cz_kernel kernel, cz_truncation limit, cz_error *error)
{
    CZ_TRY(cz_worker_init(&job->worker, job->map, kernel, limit, error));
    cz_worker_take_shard(&job->worker, job->shard);
    return cz_is_by_length(limit)
               ? CZ_OK
               : cz_memory_check(job->map, job->cutoff, &job->worker, job->node.size, error);
}

static cz_status prepare(cz_job *job, const cz_record *earlier, cz_error *error)
{
    const cz_kernel kernel = choose_kernel(job, earlier);
    const cz_truncation limit = cz_truncation_of(job->cutoff, job->options->length_max);
    CZ_TRY(share_cofactors(job, kernel, limit, error));
    CZ_TRY(cz_parallel_agree(build_tables(job, kernel, limit, error), error));
    if (!cz_parallel_same(cz_worker_layout(&job->worker)))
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

/* Of all the ranks'. Positive doubles are in the order of their bits. */
static double least_cutoff(double cutoff)
{
    int64_t bits = 0;
    memcpy(&bits, &cutoff, sizeof bits);
    bits = cz_parallel_least(bits);
    memcpy(&cutoff, &bits, sizeof bits);
    return cutoff;
}

cz_status cz_job_set_up(cz_job *job, bool *finished, cz_error *error)
{
    cz_record earlier = {0};
    job->node = cz_node_find();
    CZ_TRY(cz_parallel_agree(accept_request(job, job->node.size, error), error));
    if (may_lower(job->map))
        job->cutoff = least_cutoff(job->cutoff);
    cz_status status =
        cz_parallel_agree(job->leader ? claim_output(job, &earlier, error) : CZ_OK, error);
    if (may_lower(job->map))
        cz_parallel_broadcast(&job->cutoff, sizeof job->cutoff);
    const cz_checkpoint *state = &earlier.checkpoint;
    if (job->options->dry_run)
        cz_record_free(&earlier);
    const bool done =
        job->options->dry_run || earlier.complete ||
        (state->present && state->shard.count > 1 && state->units_done == state->units);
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
