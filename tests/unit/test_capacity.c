/* Counters and accumulators at the highest cutoff, without the days that a run to it takes. */
#include "reference.h"

#include "base/array.h"
#include "job/worker.h"
#include "map/branches.h"

#include <limits.h>

static cz_error error;

/* Of two large primes, only the more stable has room under the cutoff for the one small prime. */
static void the_lightest_prime_is_tallied(void **state)
{
    (void)state;
    enum { LENGTH = 70000, DRIFT = 50000 };
    const double weight = 1.000001 / CZ_MAX_CUTOFF;
    cz_worker worker = {0};
    cz_batch batch = {.kind = CZ_PRIMES,
                      .sink = &(cz_sink){cz_cofactors_take, &worker.expander.cofactors}};
    cz_batch_add(&batch, 0.25, 1, 0);
    cz_batch_flush(&batch);
    assert_ok(cz_expander_init(&worker.expander, &(cz_system){0}, cz_by_stability(CZ_MAX_CUTOFF),
                               CZ_KERNEL_PORTABLE, &error));
    assert_true(worker.expander.totals.rung_count <= CZ_MAX_RUNGS);
    assert_true(cz_spectrum_bins(CZ_MAX_CUTOFF) <= CZ_MAX_BINS);
    batch.sink = &(cz_sink){cz_expander_take, &worker.expander};
    cz_batch_add(&batch, weight, LENGTH, DRIFT);
    cz_batch_add(&batch, 4 * weight, LENGTH + 1, 0);
    cz_batch_flush(&batch);
    assert_ok(cz_expander_commit(&worker.expander, &error));

    cz_expansion expansion = {0};
    assert_ok(cz_totals_expand(&worker.expander.totals, &(cz_structure){.branch_count = 3}, 1,
                               &expansion, &error));
    const cz_rung *top = &expansion.rungs[expansion.rung_count - 1];
    double *const *series = top->coefficients[CZ_SHARP];
    assert_true(top->cutoff == CZ_MAX_CUTOFF);
    assert_int_equal(top->prime_cycles, 2);
    assert_int_equal(top->pseudocycles, 3);
    assert_int_equal(top->n_max, LENGTH + 2);
    assert_close(series[CZ_SERIES_A][LENGTH] / weight, -1, 1e-12);
    assert_close(series[CZ_SERIES_A][LENGTH + 2] / weight, 1, 1e-12);
    assert_close(series[CZ_SERIES_C][LENGTH] / (0.5 * weight * DRIFT * DRIFT), -1, 1e-12);
    double spectrum = 0;
    for (int cell = 0; cell < expansion.spectrum.cell_count; cell++)
        spectrum += expansion.spectrum.channels[CZ_CHANNEL_ONE][cell][0];
    assert_close(spectrum / weight, 5, 1e-11);
    cz_expansion_free(&expansion);
    cz_worker_free(&worker);
}

static void the_lightest_term_survives_beside_a_large_sum(void **state)
{
    (void)state;
    const double large = 2e9;
    for (int sign = -1; sign <= 1; sign += 2) {
        cz_fixed sum = {0};
        cz_fixed_add_real(&sum, sign * large);
        assert_close(cz_fixed_value(sum), sign * large, 0);
        cz_fixed_add_real(&sum, 1 / CZ_MAX_CUTOFF);
        cz_fixed_add_real(&sum, -sign * large);
        assert_close(cz_fixed_value(sum) * CZ_MAX_CUTOFF, 1, 1e-12);
    }
}

/* The pseudocycles number about as many as the cutoff, which is past the integers of a double. */
static void counts_stay_exact(void **state)
{
    (void)state;
    enum { PARTS = 101 };
    const uint64_t part = (uint64_t)CZ_MAX_CUTOFF + 1;
    cz_fixed values[2 * CZ_TOTALS_ROW] = {[CZ_TOTALS_ROW + CZ_PSEUDOCYCLE_COLUMN] = {0, part},
                                          [CZ_TOTALS_ROW + CZ_PRIME_COLUMN] = {0, part - 2}};
    cz_totals totals;
    cz_totals_init(&totals, &(cz_system){0}, cz_by_stability(CZ_MAX_CUTOFF));
    const int top = totals.rung_count - 1;
    cz_checkpoint checkpoint = {.array_count = totals.rung_count + 1};
    checkpoint.arrays[top] = (cz_fixed_array){.values = values, .count = COUNT_OF(values)};
    for (int i = 0; i < PARTS; i++)
        assert_ok(cz_totals_add(&totals, &checkpoint, &error));
    cz_expansion expansion = {0};
    assert_ok(cz_totals_expand(&totals, &(cz_structure){.branch_count = 3}, 1, &expansion, &error));
    assert_int_equal(expansion.rungs[top].pseudocycles, PARTS * part);
    assert_int_equal(expansion.rungs[top].prime_cycles, PARTS * (part - 2));
    cz_expansion_free(&expansion);
    cz_totals_free(&totals);
}

/* The cofactors grow like the cutoff's root, and the sums like the longest cycle. */
static void tables_fit_their_indices(void **state)
{
    (void)state;
    const double alphas[] = {0.1, 0.7, 0.99};
    const double cutoff = 1e10;
    const double growth = sqrt(CZ_MAX_CUTOFF / cutoff);
    const double margin = 10;
    for (int i = 0; i < COUNT_OF(alphas); i++) {
        cz_map *map = NULL;
        cz_worker worker = {0};
        assert_ok(cz_map_alloc_paper(alphas[i], &map, &error));
        assert_ok(
            cz_worker_init(&worker, map, CZ_KERNEL_PORTABLE, cz_by_stability(cutoff), &error));
        assert_true(margin * growth * (double)worker.expander.cofactors.factor_count < INT_MAX);
        assert_true(margin * cz_map_longest_run(map, CZ_MAX_CUTOFF) < INT_MAX);
        /* Units grow like the cutoff over their budget. A count that fits an int has a square
         * that fits the shuffle. */
        const double units = (double)worker.unit_count * growth * growth * cz_unit_budget(cutoff) /
                             cz_unit_budget(CZ_MAX_CUTOFF);
        assert_true(margin * units < INT_MAX);
        cz_worker_free(&worker);
        cz_map_free(map);
    }
}

/* A flat tree with a unit for each child, and about as many as the highest cutoff has. */
enum { FLAT_UNITS = 15000000 };

static int flat_child_count(void *last_child)
{
    (void)last_child;
    return FLAT_UNITS;
}

static double flat_work(void *last_child, int child, int *alike)
{
    (void)last_child, (void)child;
    *alike = 1;
    return 1;
}

typedef struct {
    cz_batch batch;
    int last_child;
} flat_tree;

static void flat_emit(void *tree, int first_child, int end_child)
{
    assert_int_equal(end_child, first_child + 1);
    ((flat_tree *)tree)->last_child = first_child;
}

/* The shuffle takes equal steps round the units, so walking back from the end needs no product. */
static void the_last_units_are_shuffled_without_overflow(void **state)
{
    (void)state;
    static const cz_tree_type flat = {.child_count = flat_child_count,
                                      .work = flat_work,

                                      .emit_subtrees = flat_emit,

                                      .free = free};
    cz_map *map = NULL;
    cz_worker worker = {0};
    assert_ok(cz_map_alloc_paper(0.7, &map, &error));
    assert_ok(cz_worker_init(&worker, map, CZ_KERNEL_PORTABLE, cz_by_stability(1e3), &error));
    cz_units_free(worker.expander.composites);
    flat_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    int *last_child = &tree->last_child;
    assert_ok(cz_units_alloc(&flat, tree, 1, &worker.expander.composites, &error));
    const int64_t searches = cz_search_unit_count(worker.search);
    const cz_sink sink = {cz_expander_take, &worker.expander};
    for (int count = 1; count <= 7; count += 6) {
        cz_worker_take_shard(&worker, (cz_shard){count - 1, count});
        assert_int_equal(worker.unit_count, (searches + FLAT_UNITS) / count);
        int64_t place = 0;
        for (int back = 1; back <= 100; back++) {
            place += place < worker.stride ? worker.unit_count - worker.stride : -worker.stride;
            assert_ok(cz_worker_run(&worker, worker.unit_count - back, &sink, &error));
            assert_int_equal(searches + *last_child, place * count + count - 1);
        }
    }
    cz_worker_free(&worker);
    cz_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lightest_prime_is_tallied),
        cmocka_unit_test(the_lightest_term_survives_beside_a_large_sum),
        cmocka_unit_test(counts_stay_exact),
        cmocka_unit_test(tables_fit_their_indices),
        cmocka_unit_test(the_last_units_are_shuffled_without_overflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
