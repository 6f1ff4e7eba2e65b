/* Joins the files of a job's shards. A run's shards hold sums, and a sweep's hold some of its
 * values; the rest of the work is the same for both. */
#include "base/fail.h"
#include "io/lock.h"
#include "io/provenance.h"
#include "job/outcome.h"
#include "job/sweep_record.h"
#include "record/record.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    bool sweep;
    cz_record *record;
    cz_totals totals;                     /* of a run */
    char first_name[CZ_MESSAGE_SIZE / 4]; /* in quotes */
    int shard_count;
    const char **holders; /* the file of each shard so far */
    cz_lock lock;
} merger;

static cz_status check_finished(const merger *merge, const cz_record *shard, const char *path,
                                cz_error *error)
{
    const cz_shard part = cz_record_shard(shard);
    const uint64_t done =
        merge->sweep ? (uint64_t)cz_sweep_done(&shard->sweep) : shard->checkpoint.units_done;
    const uint64_t share =
        merge->sweep ? (uint64_t)cz_sweep_share(&shard->sweep) : shard->checkpoint.units;
    if (done < share)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s', shard %d/%d, is not finished (%" PRIu64 " of %" PRIu64
                       " %s); run it again with --resume",
                       path, part.index, part.count, done, share,
                       merge->sweep ? "values" : "units");
    return CZ_OK;
}

/* The first shard says which job this is. */
static cz_status adopt(merger *merge, const cz_record *shard, const char *path, cz_error *error)
{
    cz_record *record = merge->record;
    if (!(shard->cutoff <= CZ_MAX_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has an impossible cutoff; run that shard again",
                       path);
    snprintf(merge->first_name, sizeof merge->first_name, "'%s'", path);
    merge->shard_count = cz_record_shard(shard).count;
    merge->holders = calloc((size_t)merge->shard_count, sizeof *merge->holders);
    CZ_NEED(merge->holders, error);
    const cz_sweep_options values = {shard->sweep.parameter,
                                     shard->sweep.by_value.positions,
                                     shard->sweep.by_value.count,
                                     {.cutoff = shard->cutoff}};
    if (merge->sweep)
        return cz_sweep_begin(record, &shard->system, &values, error);
    record->system = shard->system;
    record->cutoff = shard->cutoff;
    record->length_max = shard->length_max;
    record->checkpoint = shard->checkpoint;
    record->checkpoint.array_count = 0;
    memcpy(record->provenance.kernel, shard->provenance.kernel, sizeof record->provenance.kernel);
    cz_totals_init(&merge->totals, &shard->system,
                   cz_truncation_of(shard->cutoff, shard->length_max));
    return CZ_OK;
}

static cz_status add_shard(merger *merge, const cz_record *shard, const char *path, cz_error *error)
{
    cz_record *record = merge->record;
    const cz_shard part = cz_record_shard(shard);
    CZ_TRY(merge->sweep
               ? cz_record_expect(shard, path, CZ_KIND(SWEEP), "not a sweep; leave it out", error)
               : cz_record_expect(shard, path, CZ_KIND(CHECKPOINT),
                                  "not a shard of a run; leave it out", error));
    if (!merge->holders)
        CZ_TRY(adopt(merge, shard, path, error));
    CZ_TRY(cz_record_match(shard, path, record, merge->first_name, error));
    if (!merge->sweep)
        CZ_TRY(cz_record_match_units(shard, path, record, merge->first_name, error));
    if (part.count != merge->shard_count)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' is one of %d shards, but %s is one of %d; merge the shards of one job",
                       path, part.count, merge->first_name, merge->shard_count);
    CZ_TRY(check_finished(merge, shard, path, error));
    if (merge->holders[part.index])
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "shard %d/%d is repeated, in '%s' and '%s'; give it once", part.index,
                       part.count, merge->holders[part.index], path);
    merge->holders[part.index] = path;
    record->provenance.ranks += shard->provenance.ranks;
    cz_seconds_add(&record->provenance.seconds, &shard->provenance.seconds);
    return merge->sweep ? cz_sweep_add_part(record, shard, error)
                        : cz_totals_add(&merge->totals, &shard->checkpoint, error);
}

static cz_status check_none_missing(const char *const *holders, int count, cz_error *error)
{
    enum { MISSING_NAMED = 20 };
    char list[MISSING_NAMED * 32] = "";
    int missing = 0;
    for (int index = 0; index < count; index++) {
        if (!holders[index] && missing++ < MISSING_NAMED)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%d/%d",
                     missing > 1 ? ", " : "", index, count);
    }
    if (missing == 0)
        return CZ_OK;
    return CZ_FAIL(
        error, CZ_BAD_INPUT,
        "missing shard%s %s%s; run what is missing with --shard, and merge all the files",
        missing > 1 ? "s" : "", list, missing > MISSING_NAMED ? " and more" : "");
}

static cz_status complete_run(merger *merge, const cz_run_options *options, cz_error *error)
{
    /* A map of callbacks cannot be made again, and goes without its determinant and its check. */
    cz_map *map = NULL;
    if (cz_map_alloc(&merge->record->system, &map, NULL) != CZ_OK)
        map = NULL;
    const cz_status status =
        cz_outcome_complete(merge->record, map, &merge->totals, options, error);
    cz_map_free(map);
    return status;
}

static cz_status merge_files(merger *merge, const char *const *paths, int count,
                             const cz_run_options *options, cz_error *error)
{
    if (!merge->sweep)
        CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    CZ_TRY(cz_lock_claim(&merge->lock, options->output, options->replace, error));
    for (int i = 0; i < count; i++) {
        cz_record shard;
        CZ_TRY(cz_record_read(paths[i], &shard, error));
        const cz_status status = add_shard(merge, &shard, paths[i], error);
        cz_record_free(&shard);
        CZ_TRY(status);
    }
    if (!merge->holders)
        return CZ_FAIL(error, CZ_BAD_INPUT, "there is nothing to merge; name the shards' files");
    CZ_TRY(check_none_missing(merge->holders, merge->shard_count, error));
    cz_provenance_describe(&merge->record->provenance, options->command_line);
    if (merge->sweep)
        cz_sweep_conclude(merge->record);
    else
        CZ_TRY(complete_run(merge, options, error));
    return options->output
               ? cz_record_write(merge->record, options->output, options->replace, error)
               : CZ_OK;
}

static cz_status merge_kind(bool sweep, const char *const *paths, int count,
                            const cz_run_options *options, cz_record *record, cz_error *error)
{
    merger merge = {.sweep = sweep, .record = record};
    *record = (cz_record){0};
    const cz_status status = merge_files(&merge, paths, count, options, error);
    cz_lock_release(&merge.lock);
    cz_totals_free(&merge.totals);
    free(merge.holders);
    return status;
}

cz_status cz_merge(const char *const *paths, int count, const cz_run_options *options,
                   cz_record *record, cz_error *error)
{
    return merge_kind(false, paths, count, options, record, error);
}

cz_status cz_sweep_merge(const char *const *paths, int count, const cz_run_options *options,
                         cz_record *record, cz_error *error)
{
    return merge_kind(true, paths, count, options, record, error);
}
