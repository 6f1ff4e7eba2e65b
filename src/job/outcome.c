#include "job/outcome.h"

#include "analysis/analyse.h"
#include "analysis/hyperbolic/spectral.h"
#include "base/clock.h"
#include "base/fail.h"
#include "base/gsl_guard.h"
#include "expansion/lengths.h"
#include "job/check.h"
#include "job/short_cycles.h"
#include "map/branches.h"
#include "record/curves.h"
#include "record/results.h"
#include "search/arrivals.h"

#include <cyclezeta/import.h>
#include <stdlib.h>

/* These go by length, so a map has its short cycles found again, to a greater one. */
static cz_status add_curves(const cz_map *map, const cz_system *system,
                            const cz_expansion *expansion, const cz_curve_options *options,
                            cz_results *results, cz_error *error)
{
    if (!cz_curves_are_spectral(options))
        return CZ_OK;
    const double gamma = results->gamma.present ? results->gamma.value : system->gamma;
    if (!map)
        return CZ_GUARDED(cz_spectral_estimate(system, gamma, &expansion->short_cycles, gamma > 0,
                                               options, results, error));
    if (map->stable.period > 0) {
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE,
                "a map that is not chaotic has no resonances and no pressure here");
        return CZ_OK;
    }
    cz_table table = {0};
    int marginal = 0;
    for (int i = 0; system->structure.iterate == 0 && i < map->branch_count; i++)
        marginal += map->branches[i].marginal;
    cz_status status = system->structure.recast == CZ_SLOWED
                           ? CZ_OK
                           : cz_short_cycles_find_all(map, &table, error);
    if (status == CZ_OK)
        status = CZ_GUARDED(
            cz_spectral_estimate(system, gamma, &table, marginal, options, results, error));
    free(table.primes);
    return status;
}

static cz_status analyse(const cz_map *map, const cz_system *system, const cz_expansion *expansion,
                         const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    CZ_TRY(cz_analyse_map(map, system, expansion, options, results, error));
    const cz_status status = add_curves(map, system, expansion, &options->curves, results, error);
    if (status != CZ_OK)
        cz_results_free(results);
    return status;
}

cz_status cz_analyse(const cz_system *system, const cz_expansion *expansion,
                     const cz_analysis_options *options, cz_results *results, cz_error *error)
{
    cz_map *map = NULL;
    if (cz_system_is_table(system) || cz_map_alloc(system, &map, NULL) != CZ_OK)
        map = NULL;
    const cz_status status = analyse(map, system, expansion, options, results, error);
    cz_map_free(map);
    return status;
}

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
    CZ_TRY(analyse(map, &record->system, expansion, &options->analysis, &record->results, error));
    if (options->check && !(map && map->stable.period > 0))
        cz_check_results(map, &record->results);
    record->checkpoint = (cz_checkpoint){0};
    record->complete = true;
    record->provenance.seconds.post = cz_clock() - start;
    return CZ_OK;
}
