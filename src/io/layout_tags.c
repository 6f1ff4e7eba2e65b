/* The kinds of a list of warnings. They are stored by name, as methods are. */
#include "io/layout.h"
#include "record/results.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    char kind[CZ_NAME_SIZE];
    char quantity[CZ_NAME_SIZE];
} names;

static const cz_store_column columns[] = {
    {CZ_FIELD("warning_kinds", CZ_TYPE_TEXT, names, kind), "What each warning is about"},
    {CZ_FIELD("warning_quantities", CZ_TYPE_TEXT, names, quantity),
     "The quantity that it concerns, if it concerns one alone"},
    {{0}, NULL},
};

cz_status cz_layout_tags(const cz_store *store, const char *group, void *tags, size_t stride,
                         int count)
{
    if (!store->saving &&
        !cz_store_has_group(store, cz_path_join(group, columns->field.name).text, false))
        return CZ_OK;
    names *rows = calloc((size_t)count + 1, sizeof *rows);
    CZ_NEED(rows, store->error);
    for (size_t i = 0; i < (size_t)count; i++) {
        const cz_warning_tag *tag = (void *)((char *)tags + i * stride);
        snprintf(rows[i].kind, CZ_NAME_SIZE, "%s", cz_warning_kind_name(tag->kind));
        snprintf(rows[i].quantity, CZ_NAME_SIZE, "%s",
                 tag->has_quantity ? cz_quantity_name(tag->quantity) : "");
    }
    const cz_status status =
        cz_store_columns(store, group, NULL, columns, rows, sizeof *rows, (size_t)count);
    for (size_t i = 0; !store->saving && i < (size_t)count; i++)
        *(cz_warning_tag *)(void *)((char *)tags + i * stride) =
            cz_warning_tag_find(rows[i].kind, rows[i].quantity);
    free(rows);
    return status;
}
