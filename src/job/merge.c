#include "base/fail.h"
#include "io/lock.h"
#include "job/outcome.h"

#include <cyclezeta/import.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    cz_record *record;
    cz_totals totals;
    char first_name[CZ_MESSAGE_SIZE / 4]; /* in quotes */
    const char **holders;                 /* the file of each shard so far */
    cz_lock lock;
} merger;

static cz_status check_finished(const cz_record *shard, const char *path, cz_error *error)
{
    const cz_checkpoint *state = &shard->checkpoint;
    if (shard->simulation.by_steps.count > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is a simulation, not a shard; leave it out",
                       path);
    if (cz_system_is_table(&shard->system))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is an imported table, not a shard; leave it out",
                       path);
    if (!state->present)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is a whole run, not a shard; leave it out", path);
    if (state->units_done < state->units)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s', shard %d/%d, is not finished (%" PRIu64 " of %" PRIu64
                       " units); run it again with --resume",
                       path, state->shard.index, state->shard.count, state->units_done,
                       state->units);
    return CZ_OK;
}

/* The first shard says which job this is. */
static cz_status adopt(merger *merge, const cz_record *shard, const char *path, cz_error *error)
{
    cz_record *record = merge->record;
    if (!(shard->cutoff <= CZ_MAX_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has an impossible cutoff; run that shard again",
                       path);
    record->system = shard->system;
    record->cutoff = shard->cutoff;
    record->length_max = shard->length_max;
    record->checkpoint = shard->checkpoint;
    record->checkpoint.array_count = 0;
    memcpy(record->provenance.kernel, shard->provenance.kernel, sizeof record->provenance.kernel);
    snprintf(merge->first_name, sizeof merge->first_name, "'%s'", path);
    cz_totals_init(&merge->totals, &shard->system,
                   cz_truncation_of(shard->cutoff, shard->length_max));
    merge->holders = calloc((size_t)shard->checkpoint.shard.count, sizeof *merge->holders);
    return merge->holders ? CZ_OK : CZ_FAIL_MEMORY(error);
}

static cz_status add_shard(void *context, const cz_record *shard, const char *path, cz_error *error)
{
    merger *merge = context;
    cz_record *record = merge->record;
    const cz_shard part = shard->checkpoint.shard;
    if (shard->sweep.by_value.count > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is a sweep, not a run; leave it out", path);
    CZ_TRY(check_finished(shard, path, error));
    if (!merge->holders)
        CZ_TRY(adopt(merge, shard, path, error));
    CZ_TRY(cz_outcome_match(shard, path, record, merge->first_name, error));
    CZ_TRY(cz_outcome_match_units(shard, path, record, merge->first_name, error));
    if (part.count != record->checkpoint.shard.count)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' is one of %d shards, but %s is one of %d; merge the shards of one job",
                       path, part.count, merge->first_name, record->checkpoint.shard.count);
    if (merge->holders[part.index])
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "shard %d/%d is repeated, in '%s' and '%s'; give it once", part.index,
                       part.count, merge->holders[part.index], path);
    merge->holders[part.index] = path;
    record->provenance.ranks += shard->provenance.ranks;
    record->provenance.seconds.setup += shard->provenance.seconds.setup;
    record->provenance.seconds.search += shard->provenance.seconds.search;
    record->provenance.seconds.reduce += shard->provenance.seconds.reduce;
    return cz_totals_add(&merge->totals, &shard->checkpoint, error);
}

static cz_status merge_files(merger *merge, const char *const *paths, int count,
                             const cz_run_options *options, cz_error *error)
{
    CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    CZ_TRY(cz_outcome_read_shards(paths, count, options, &merge->lock, add_shard, merge, error));
    if (!merge->holders)
        return CZ_FAIL(error, CZ_BAD_INPUT, "there is nothing to merge; name the shards' files");
    CZ_TRY(cz_outcome_check_shards(merge->holders, merge->record->checkpoint.shard.count, error));
    cz_outcome_describe(merge->record, options);
    /* A map of callbacks cannot be made again, and goes without its determinant. */
    cz_map *map = NULL;
    if (merge->record->system.gamma == 0 &&
        cz_map_alloc(&merge->record->system, &map, error) != CZ_OK)
        map = NULL;
    const cz_status status =
        cz_outcome_complete(merge->record, map, &merge->totals, &options->analysis, error);
    cz_map_free(map);
    CZ_TRY(status);
    return options->output
               ? cz_record_write(merge->record, options->output, options->replace, error)
               : CZ_OK;
}

cz_status cz_merge(const char *const *paths, int count, const cz_run_options *options,
                   cz_record *record, cz_error *error)
{
    merger merge = {.record = record};
    *record = (cz_record){0};
    const cz_status status = merge_files(&merge, paths, count, options, error);
    cz_lock_release(&merge.lock);
    cz_totals_free(&merge.totals);
    free(merge.holders);
    return status;
}
