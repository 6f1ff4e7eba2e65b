#include "job/memory.h"

#include "base/fail.h"
#include "job/allowance.h"
#include "search/tuned/alphabet.h"

/* These were fitted to measured resident sets: the program with its libraries and a unit's sums,
 * and what the post-pass and the check take besides the coefficients. */
static const double base_bytes = 15.5e6;
static const double post_pass_bytes = 4.5e6;
static const double post_pass_pair_bytes = 27e3; /* for each pair of branches */

/* The cofactors with their subtotals, for each unit of the cutoff's square root. A folded search
 * lists a pseudocycle and its mirror images once. */
static const double cofactor_bytes = 50;
static const double folded_cofactor_bytes = 28;

/* Arrays grow by an eighth at a time, so on average they have this much room. */
static const double slack = 1.06;

cz_memory cz_memory_needed(const cz_map *map, double cutoff, const cz_worker *worker)
{
    cz_totals ladder;
    cz_totals_init(&ladder, &map->system, cz_by_stability(cutoff));
    double lengths = 0;
    for (int rung = 0; rung < ladder.rung_count; rung++)
        lengths += cz_map_longest_run(map, ladder.cutoffs[rung]);
    const double totals = slack * lengths * CZ_TOTALS_ROW * sizeof(cz_fixed);
    const double coefficients = lengths * CZ_WINDOW_COUNT * CZ_SERIES_COUNT * sizeof(double);
    cz_memory needed = {
        .shared = (cz_alphabet_folds(map) ? folded_cofactor_bytes : cofactor_bytes) * sqrt(cutoff),
        .own = base_bytes + totals};
    cz_table_bytes tables = {0};
    if (worker) {
        const cz_cofactors *small = &worker->expander.cofactors;
        needed.shared = (double)cz_cofactors_packed_size(small) * sqrt(cutoff / small->cutoff);
        tables = cz_search_bytes(worker->search, cutoff / small->cutoff);
    }
    needed.own += tables.kept + fmax(tables.passing - totals, 0);
    const double post_pass = post_pass_bytes + post_pass_pair_bytes * pow(map->branch_count, 2);
    /* The post-pass reuses the tables' memory. The cofactors are copied, to be sorted and to be
     * shared, before any other table exists. */
    needed.extra = fmax(coefficients + fmax(post_pass - tables.kept - tables.passing, 0),
                        needed.shared + base_bytes - needed.own);
    return needed;
}

static cz_status check(cz_memory needed, double cutoff, int ranks, cz_error *error)
{
    const double of_one = cz_memory_of_node(needed, 1);
    const double of_node = cz_memory_of_node(needed, ranks);
    if (of_one > cz_allowance_of_process())
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a cutoff of %g needs about %.3g GB of memory for a rank, and ulimit -v "
                       "allows %.3g GB; raise that, or lower the cutoff",
                       cutoff, of_one / 1e9, cz_allowance_of_process() / 1e9);
    if (of_node > cz_allowance_of_node(ranks))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "a cutoff of %g needs about %.3g GB of memory for the %d rank%s on this node, and the "
            "job may have "
            "%.3g GB there; ask for more, lower the cutoff, or put fewer ranks on a node",
            cutoff, of_node / 1e9, ranks, ranks == 1 ? "" : "s", cz_allowance_of_node(ranks) / 1e9);
    return CZ_OK;
}

cz_status cz_memory_check(const cz_map *map, double cutoff, const cz_worker *worker, int ranks,
                          cz_error *error)
{
    return check(cz_memory_needed(map, cutoff, worker), cutoff, ranks, error);
}

bool cz_memory_is_ample(const cz_map *map, double cutoff, int ranks)
{
    const cz_memory needed = cz_memory_needed(map, cutoff, NULL);
    return check((cz_memory){.shared = 2 * needed.shared,
                             .own = 2 * needed.own,
                             .extra = 2 * needed.extra},
                 cutoff, ranks, NULL) == CZ_OK;
}

cz_status cz_memory_check_unshared(const cz_map *map, double cutoff, int ranks, cz_error *error)
{
    cz_memory needed = cz_memory_needed(map, cutoff, NULL);
    needed.own += needed.shared;
    needed.shared = 0;
    return check(needed, cutoff, ranks, error);
}
