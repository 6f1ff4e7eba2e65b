#include "base/fail.h"
#include "io/lock.h"
#include "job/outcome.h"
#include "job/sweep_record.h"

#include <stdio.h>

typedef struct {
    cz_record *record;
    int shard_count;
    char first_name[CZ_MESSAGE_SIZE / 4];     /* in quotes */
    const char *holders[CZ_MAX_SWEEP_VALUES]; /* the file of each shard so far */
    cz_lock lock;
} merger;

/* The first shard says which sweep this is. */
static cz_status adopt(merger *merge, const cz_record *shard, const char *path, cz_error *error)
{
    const cz_sweep *sweep = &shard->sweep;
    const cz_sweep_options options = {.parameter = sweep->parameter,
                                      .values = sweep->by_value.positions,
                                      .count = sweep->by_value.count,
                                      .run.cutoff = shard->cutoff};
    if (options.count == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is not a sweep; leave it out", path);
    merge->shard_count = sweep->shard.count;
    snprintf(merge->first_name, sizeof merge->first_name, "'%s'", path);
    return cz_sweep_begin(merge->record, &shard->system, &options, error);
}

static cz_status add_shard(void *context, const cz_record *shard, const char *path, cz_error *error)
{
    merger *merge = context;
    const cz_sweep *sweep = &shard->sweep;
    const cz_shard part = sweep->shard;
    if (merge->shard_count == 0)
        CZ_TRY(adopt(merge, shard, path, error));
    CZ_TRY(cz_sweep_match(shard, path, merge->record, merge->first_name, error));
    if (part.count != merge->shard_count)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "'%s' is one of %d shards, but %s is one of %d; merge the shards of one sweep", path,
            part.count, merge->first_name, merge->shard_count);
    if (cz_sweep_done(sweep) < cz_sweep_share(sweep))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "'%s', shard %d/%d, is not finished (%d of %d values); run it again with --resume",
            path, part.index, part.count, cz_sweep_done(sweep), cz_sweep_share(sweep));
    if (merge->holders[part.index])
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "shard %d/%d is repeated, in '%s' and '%s'; give it once", part.index,
                       part.count, merge->holders[part.index], path);
    merge->holders[part.index] = path;
    merge->record->provenance.ranks += shard->provenance.ranks;
    return cz_sweep_add_part(merge->record, shard, error);
}

static cz_status merge_files(merger *merge, const char *const *paths, int count,
                             const cz_run_options *options, cz_error *error)
{
    if (count < 1)
        return CZ_FAIL(error, CZ_BAD_INPUT, "there is nothing to merge; name the shards' files");
    CZ_TRY(cz_outcome_read_shards(paths, count, options, &merge->lock, add_shard, merge, error));
    CZ_TRY(cz_outcome_check_shards(merge->holders, merge->shard_count, error));
    cz_outcome_describe(merge->record, options);
    CZ_TRY(cz_sweep_conclude(merge->record, error));
    return options->output
               ? cz_record_write(merge->record, options->output, options->replace, error)
               : CZ_OK;
}

cz_status cz_sweep_merge(const char *const *paths, int count, const cz_run_options *options,
                         cz_record *record, cz_error *error)
{
    merger merge = {.record = record};
    *record = (cz_record){0};
    const cz_status status = merge_files(&merge, paths, count, options, error);
    cz_lock_release(&merge.lock);
    return status;
}
