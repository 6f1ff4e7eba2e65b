/* Lists cycles one by one, for a visitor. */
#include "search/listing.h"

#include "base/clock.h"
#include "base/fail.h"
#include "base/progress.h"
#include "search/plain.h"

#include <ctype.h>
#include <cyclezeta/run.h>
#include <string.h>

static cz_status check_listing(const cz_map *map, const cz_cycles_options *options, cz_error *error)
{
    const char *symbols = options->symbols;

    if (options->length_max < 0 || options->length_max > CZ_MAX_LENGTH)
        return CZ_FAIL(error, CZ_BAD_INPUT, "the length must be from 1 to %d, not %d",
                       CZ_MAX_LENGTH, options->length_max);
    if (options->length_max > 0)
        CZ_TRY(cz_map_check_lengths(map, error));
    if (!symbols)
        return CZ_OK;
    if (map->system.structure.recast == CZ_SLOWED)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has endless branches, which are numbered; give no symbols");
    bool valid = strlen(symbols) == (size_t)map->branch_count;
    for (const char *next = symbols; valid && *next; next++)
        valid = (isalnum((unsigned char)*next) || strchr("+-", *next)) && !strchr(next + 1, *next);
    if (valid)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the map has %d branches; give as many different letters or digits as symbols, "
                   "with nothing between them",
                   map->branch_count);
}

/* The units serve only to measure progress. */
static cz_status list(const cz_map *map, const cz_cycles_options *options, cz_listener listener,
                      cz_error *error)
{
    const double start = cz_clock();
    listener.symbols = options->symbols;
    cz_units *units = NULL;
    CZ_TRY(check_listing(map, options, error));
    cz_status status = cz_plain_units_alloc(
        map, cz_truncation_of(options->cutoff, options->length_max), &listener, &units, error);
    for (int64_t unit = 0; status == CZ_OK && !listener.stopped && unit < cz_units_count(units);
         unit++) {
        status = cz_units_run(units, unit, NULL, error);
        status = listener.stopped ? CZ_OK : status;
        const cz_progress progress =
            cz_progress_of((double)unit + 1, 0, (double)cz_units_count(units), cz_clock() - start);
        if (options->progress)
            options->progress(&progress, options->context);
    }
    cz_units_free(units);
    return status;
}

cz_status cz_search_list(const cz_map *map, const cz_cycles_options *options,
                         cz_cycle_visitor *visitor, void *context, cz_error *error)
{
    return list(map, options, (cz_listener){.visit = visitor, .context = context}, error);
}

cz_status cz_cycles_list(const cz_map *map, const cz_cycles_options *options,
                         cz_cycle_visitor *visitor, void *context, cz_error *error)
{
    CZ_TRY(cz_map_check_chaotic(map, "'cyclezeta run' gives its averages", error));
    const double run = options->length_max > 0
                           ? CZ_MAX_LENGTH
                           : cz_map_longest_run(map, fmin(options->cutoff, CZ_MAX_PLAIN_CUTOFF) *
                                                         cz_map_as_given(map)->setback);
    const cz_listener listener = {
        .visit = visitor,
        .context = context,
        .iterate = map->system.structure.iterate > 0 ? &map->system.structure : NULL,
        .longest_repeat = map->system.structure.iterate * (run + 2)};
    return list(map->system.structure.recast == CZ_SLOWED ? map : cz_map_as_given(map), options,
                listener, error);
}

cz_status cz_cycles_visit(const cz_map *map, double cutoff, cz_cycle_visitor *visitor,
                          void *context, cz_error *error)
{
    return cz_cycles_list(map, &(cz_cycles_options){.cutoff = cutoff}, visitor, context, error);
}
