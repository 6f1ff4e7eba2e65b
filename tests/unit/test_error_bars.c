/* The error bars of whole runs against exact values. */
#include "reference.h"

#include <cyclezeta/run.h>

static const double BARS = 3;

/* The scan's bar must be useful too: below this fraction of the value at 1e8. */
static const double WIDEST_BAR = 0.02;

static void search(double alpha, double cutoff, cz_record *record)
{
    cz_error error;
    cz_map *map = NULL;
    assert_ok(cz_map_alloc_paper(alpha, &map, &error));
    assert_ok(cz_run(map, &(cz_run_options){.cutoff = cutoff}, record, &error));
    cz_map_free(map);
}

static void assert_covers(const cz_results *results, const double *exact, double alpha,
                          double cutoff)
{
    for (cz_method method = CZ_METHOD_SCAN; method <= CZ_METHOD_DIRECT; method++) {
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
            const cz_estimate *estimate = &results->methods[method][quantity];
            if (!(fabs(estimate->value - exact[quantity]) <= BARS * estimate->error))
                fail_msg("alpha %g, cutoff %g: the %s gives %s %.12g +- %.3g, not %.12g", alpha,
                         cutoff, cz_method_name(method), cz_quantity_name(quantity),
                         estimate->value, estimate->error, exact[quantity]);
        }
    }
}

static void check_ladder(double alpha, const double *exact)
{
    cz_error error;
    cz_record record;
    search(alpha, 1e8, &record);
    for (int decade = 3; decade <= 8; decade++) {
        cz_results results;
        const cz_analysis_options options = {.cutoff = pow(10, decade)};
        assert_ok(cz_analyse(&record.system, &record.expansion, &options, &results, &error));
        assert_covers(&results, exact, alpha, options.cutoff);
        cz_results_free(&results);
    }
    for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        assert_true(record.results.methods[CZ_METHOD_SCAN][quantity].error <
                    WIDEST_BAR * exact[quantity]);
    cz_record_free(&record);

    const double cutoffs[] = {5e3, 3e4, 1.01e6, 3e6};
    for (int i = 0; i < COUNT_OF(cutoffs); i++) {
        search(alpha, cutoffs[i], &record);
        assert_covers(&record.results, exact, alpha, cutoffs[i]);
        cz_record_free(&record);
    }
}

static void the_bars_cover_the_exact_values(void **state)
{
    (void)state;
    if (sanitized())
        skip();
    static reference_table table;
    reference_load("exact-values.csv", &table);
    assert_true(table.rows > 0);
    for (int row = 0; row < table.rows; row++)
        check_ladder(table.values[row][0], &table.values[row][1]);
}

/* As alpha falls to 0 the map becomes 3x. Its values differ by less than alpha, which at the
 * smallest alpha allowed is about one bar at 1e8. */
static void the_bars_cover_the_limit_of_small_alpha(void **state)
{
    (void)state;
    check_ladder(1e-6, (const double[]){1.0 / 3, log(3)});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bars_cover_the_exact_values),
        cmocka_unit_test(the_bars_cover_the_limit_of_small_alpha),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
