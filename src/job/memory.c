#include "job/memory.h"

#include "base/fail.h"
#include "expansion/terms.h"
#include "map/branches.h"
#include "search/tuned/alphabet.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* The program and its libraries. This and the suffix sizes are fitted to measured resident sets. */
static const double base_bytes = 16e6;

/* The suffix tables grow like the cutoff's square root until they are full. Most of what it takes
 * to build them is free again before the search starts. */
static const double building_suffix_bytes = 27e6;
static const double kept_suffix_bytes = 8e6;
static const double full_suffix_cutoff = 1e9;

/* The cofactors with their subtotals, for each unit of the cutoff's square root. A folded search
 * lists a pseudocycle and its mirror images once. */
static const double cofactor_bytes = 50;
static const double folded_cofactor_bytes = 28;

double cz_memory_needed(const cz_map *map, double cutoff)
{
    /* Each length has a unit's sums, the totals, and the coefficients made from them. */
    const size_t length_bytes = sizeof(cz_sums) + CZ_TOTALS_ROW * sizeof(cz_fixed) +
                                sizeof(double) * CZ_WINDOW_COUNT * CZ_SERIES_COUNT;
    cz_totals ladder;
    cz_totals_init(&ladder, &map->system, cz_by_stability(cutoff));
    double lengths = 0;
    for (int rung = 0; rung < ladder.rung_count; rung++)
        lengths += cz_map_longest_run(map, ladder.cutoffs[rung]);
    const double fullness = fmin(1, sqrt(cutoff / full_suffix_cutoff));
    const double searching =
        kept_suffix_bytes * fullness + lengths * (double)length_bytes +
        (cz_alphabet_folds(map) ? folded_cofactor_bytes : cofactor_bytes) * sqrt(cutoff);
    return base_bytes + fmax(building_suffix_bytes * fullness, searching);
}

/* SLURM gives its limits in mebibytes, with 0 for none. */
static double slurm_limit(const char *name)
{
    const char *text = getenv(name);
    const double limit = text ? strtod(text, NULL) : 0;
    return limit > 0 ? limit * 0x1p20 : INFINITY;
}

double cz_memory_available(int ranks)
{
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double limit =
        fmin(physical > 0 ? physical : INFINITY, slurm_limit("SLURM_MEM_PER_NODE")) / ranks;
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        limit = fmin(limit, (double)space.rlim_cur);
    return limit;
}

cz_status cz_memory_check(const cz_map *map, double cutoff, int ranks, cz_error *error)
{
    const double needed = cz_memory_needed(map, cutoff);
    const double available = cz_memory_available(ranks);
    if (needed > available)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a cutoff of %g needs about %.3g GB of memory for each rank, and there is "
                       "%.3g GB; lower the cutoff, or put fewer ranks on a node",
                       cutoff, needed / 1e9, available / 1e9);
    return CZ_OK;
}
