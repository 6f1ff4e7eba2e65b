#include "job/outcome.h"

#include "analysis/analyse.h"
#include "base/clock.h"
#include "base/fail.h"
#include "expansion/lengths.h"
#include "job/check.h"
#include "job/short_cycles.h"
#include "map/branches.h"
#include "search/arrivals.h"

cz_status cz_outcome_complete(cz_record *record, const cz_map *map, const cz_totals *totals,
                              const cz_run_options *options, cz_error *error)
{
    const double start = cz_clock();
    CZ_TRY(totals->length_max > 0
               ? cz_lengths_expand(totals, &record->expansion, error)
               : cz_totals_expand(totals, &record->system.structure,
                                  record->checkpoint.marginal_branches, &record->expansion, error));
    cz_expansion *expansion = &record->expansion;
    if (map && record->system.gamma == 0 && map->stable.period == 0 &&
        record->system.structure.recast != CZ_SLOWED)
        CZ_TRY(cz_short_cycles_find(map, expansion->rungs[expansion->rung_count - 1].n_exact,
                                    &expansion->short_cycles, error));
    if (map && totals->length_max == 0)
        CZ_TRY(cz_arrivals_find(map, record->cutoff, &expansion->arrivals, error));
    CZ_TRY(cz_analyse_map(map, &record->system, expansion, &options->analysis, &record->results,
                          error));
    if (options->check && !(map && map->stable.period > 0))
        cz_check_results(map, &record->results);
    record->checkpoint = (cz_checkpoint){0};
    record->complete = true;
    record->provenance.seconds.post = cz_clock() - start;
    return CZ_OK;
}
