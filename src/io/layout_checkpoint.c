/* /checkpoint: the exact sums of a search that is unfinished, or is one shard of several. */
#include "io/layout.h"

#include <stdio.h>

static const cz_field checkpoint_fields[] = {
    CZ_FIELD("shard", CZ_TYPE_INT, cz_checkpoint, shard.index),
    CZ_FIELD("shard_count", CZ_TYPE_INT, cz_checkpoint, shard.count),
    CZ_FIELD("layout", CZ_TYPE_UINT64, cz_checkpoint, layout),
    CZ_FIELD("units", CZ_TYPE_UINT64, cz_checkpoint, units),
    CZ_FIELD("units_done", CZ_TYPE_UINT64, cz_checkpoint, units_done),
    CZ_FIELD("branches", CZ_TYPE_INT, cz_checkpoint, branches),
    CZ_FIELD("marginal_branches", CZ_TYPE_INT, cz_checkpoint, marginal_branches),
    {0},
};

static cz_status transfer_sums(const cz_store *store, int index, cz_fixed_array *sums)
{
    cz_path group;
    snprintf(group.text, sizeof group.text, "/checkpoint/%02d", index);
    uint64_t count = sums->count;
    CZ_TRY(cz_store_group(store, group.text));
    CZ_TRY(cz_store_attribute(store, group.text, "count", CZ_TYPE_UINT64, &count, sizeof count));
    CZ_TRY(cz_store_alloc(store, group.text, &sums->values, count, sizeof(cz_fixed)));
    sums->count = sums->capacity = count;
    const cz_array array = {.description =
                                "Partial sums in 128-bit fixed point, the low word first",
                            .type = CZ_TYPE_UINT64,
                            .dimensions = 2,
                            .shape = {count, 2}};
    return cz_store_array(store, cz_path_join(group.text, "sums").text, &array, sums->values);
}

cz_status cz_layout_checkpoint(const cz_store *store, cz_checkpoint *checkpoint)
{
    checkpoint->present = cz_store_has_group(store, "/checkpoint", checkpoint->present);
    if (!checkpoint->present)
        return CZ_OK;
    CZ_TRY(cz_store_fields(store, "/checkpoint", checkpoint_fields, checkpoint));
    const cz_shard shard = checkpoint->shard;
    if (shard.index < 0 || shard.index >= shard.count || shard.count > CZ_MAX_SHARDS ||
        checkpoint->units_done > checkpoint->units)
        return cz_store_fail(store, "/checkpoint", NULL);
    CZ_TRY(cz_store_count(store, "/checkpoint", "array_count", CZ_MAX_RUNGS + 1,
                          &checkpoint->array_count));
    for (int i = 0; i < checkpoint->array_count; i++)
        CZ_TRY(transfer_sums(store, i, &checkpoint->arrays[i]));
    return CZ_OK;
}
