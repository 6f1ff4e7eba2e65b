#include "record/record.h"

#include "base/fail.h"
#include "record/results.h"

#include <cyclezeta/import.h>
#include <cyclezeta/sweep.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const char *noun;
} record_kinds[CZ_RECORD_KIND_COUNT] = {
    [CZ_RECORD_RUN] = {"run", "a whole run"},
    [CZ_RECORD_CHECKPOINT] = {"checkpoint", "a part of a run"},
    [CZ_RECORD_SWEEP] = {"sweep", "a sweep"},
    [CZ_RECORD_SIMULATION] = {"simulation", "a simulation"},
    [CZ_RECORD_IMPORT] = {"import", "an imported table"},
    [CZ_RECORD_OPERATOR] = {"operator", "a result of the transfer operator"},
};

/* A map file may have the same name, but a map has a cell. */
bool cz_system_is_table(const cz_system *system)
{
    return strcmp(system->name, CZ_TABLE_SYSTEM) == 0 && system->cell[0] == system->cell[1];
}

cz_record_kind cz_record_kind_of(const cz_record *record)
{
    if (record->sweep.by_value.count > 0)
        return CZ_RECORD_SWEEP;
    if (record->simulation.by_steps.count > 0)
        return CZ_RECORD_SIMULATION;
    if (cz_system_is_table(&record->system))
        return CZ_RECORD_IMPORT;
    if (record->complete && record->expansion.rung_count == 0)
        return CZ_RECORD_OPERATOR;
    return record->complete ? CZ_RECORD_RUN : CZ_RECORD_CHECKPOINT;
}

const char *cz_record_kind_name(cz_record_kind kind)
{
    return kind < CZ_RECORD_KIND_COUNT ? record_kinds[kind].name : NULL;
}

cz_status cz_record_expect(const cz_record *record, const char *path, unsigned kinds,
                           const char *complaint, cz_error *error)
{
    const cz_record_kind kind = cz_record_kind_of(record);
    if (kinds >> kind & 1U)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is %s, %s", path, record_kinds[kind].noun, complaint);
}

cz_shard cz_record_shard(const cz_record *record)
{
    if (cz_record_kind_of(record) == CZ_RECORD_SWEEP)
        return record->sweep.shard;
    return record->checkpoint.present ? record->checkpoint.shard : (cz_shard){0, 1};
}

bool cz_sweep_has(const cz_sweep *sweep, int index)
{
    return sweep->points[index].cutoff > 0 || cz_any_present(sweep->by_value.estimates[index]);
}

int cz_sweep_share(const cz_sweep *sweep)
{
    const cz_shard shard = sweep->shard;
    return (sweep->by_value.count - shard.index + shard.count - 1) / shard.count;
}

int cz_sweep_done(const cz_sweep *sweep)
{
    int done = 0;
    for (int index = 0; index < sweep->by_value.count; index++)
        done += cz_sweep_has(sweep, index);
    return done;
}

void cz_record_free(cz_record *record)
{
    cz_expansion_free(&record->expansion);
    cz_results_free(&record->results);
    cz_trend_free(&record->simulation.by_steps);
    cz_trend_free(&record->sweep.by_value);
    cz_trend_free(&record->sweep.checks);
    free(record->sweep.points);
    free(record->sweep.warnings);
    free(record->provenance.rank_seconds);
    for (int i = 0; i < record->checkpoint.array_count; i++)
        free(record->checkpoint.arrays[i].values);
    *record = (cz_record){0};
}
