/* The spectrum and its extrapolation, against the coefficients and the exact values. */
#include "reference.h"

#include "analysis/comb.h"

#include <cyclezeta/cyclezeta.h>
#include <string.h>

static const double limit_at_1e8 = 2e-5;
static const double same_tolerance = 1e-10;

static void run(double alpha, double cutoff, cz_kernel kernel, cz_record *record)
{
    cz_error error;
    cz_map *map = NULL;
    assert_ok(cz_map_alloc_paper(alpha, &map, &error));
    assert_ok(cz_run(map, &(cz_run_options){.cutoff = cutoff, .kernel = kernel}, record, &error));
    cz_map_free(map);
}

static void the_bars_cover_the_exact_values(void **state)
{
    (void)state;
    if (sanitized())
        skip();
    static reference_table table;
    static cz_results results;
    const double cutoffs[] = {1e5, 4e5, 1e6, 7e6, 1e8};
    int cases = 0;
    int covered = 0;
    reference_load("exact-values.csv", &table);
    for (int row = 0; row < table.rows; row++) {
        cz_record record;
        run(table.values[row][0], 1e8, CZ_KERNEL_AUTO, &record);
        for (int i = 0; i < COUNT_OF(cutoffs); i++) {
            cz_error error;
            const cz_analysis_options options = {.cutoff = cutoffs[i]};
            assert_ok(cz_analyse(&record.system, &record.expansion, &options, &results, &error));
            for (int quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++, cases++) {
                const double exact = table.values[row][1 + quantity];
                const cz_estimate *best = &results.best[quantity];
                assert_close(best->value, exact, 3 * best->error);
                covered += fabs(best->value - exact) <= best->error;
            }
            cz_results_free(&results);
        }
        for (int quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
            const double exact = table.values[row][1 + quantity];
            const cz_estimate *best = &record.results.best[quantity];
            assert_int_equal(best->method, CZ_METHOD_EXTRAPOLATION);
            assert_close(best->value, exact, limit_at_1e8 * exact);
            assert_true(best->error <= 5 * limit_at_1e8 * exact);
        }
        assert_int_equal(record.results.warning_count, 0);
        cz_record_free(&record);
    }
    assert_true(cases > 0 && 10 * covered >= 9 * cases);
}

/* With no pseudocycle near a cutoff, the comb summed up to it is the sum of the coefficients. */
static void the_spectrum_gives_the_sums_of_the_coefficients(void **state)
{
    (void)state;
    static cz_comb comb;
    cz_record record;
    run(0.7, 1e5, CZ_KERNEL_AUTO, &record);
    cz_error error;
    assert_ok(cz_comb_fill(&comb, &record.expansion.spectrum, 1e5, &error));
    const cz_rung *rung = &record.expansion.rungs[1];
    assert_true(rung->pseudocycles > rung->prime_cycles);
    double *const *series = rung->coefficients[CZ_SHARP];
    double sums[CZ_SUM_COUNT] = {0};
    for (int n = 0; n <= rung->n_max; n++) {
        sums[CZ_CHANNEL_ONE] += series[CZ_SERIES_A][n];
        sums[CZ_CHANNEL_LENGTH] += n * series[CZ_SERIES_A][n];
        sums[CZ_SUM_LOGARITHM] += series[CZ_SERIES_B][n];
        sums[CZ_CHANNEL_DRIFT_SQUARE] += 2 * series[CZ_SERIES_C][n];
    }
    for (int sum = 0; sum < CZ_SUM_COUNT; sum++) {
        double total = 0;
        for (int point = 0; point < CZ_BINS_PER_UNIT * log(rung->cutoff); point++)
            total += comb.masses[sum][point];
        assert_close(total, sums[sum], 1e-13);
    }
    cz_record_free(&record);
}

static void a_lower_cutoff_gives_what_the_plain_kernel_finds_there(void **state)
{
    (void)state;
    static cz_results results;
    cz_error error;
    cz_record high;
    cz_record low;
    run(0.85, 3e7, CZ_KERNEL_AUTO, &high);
    run(0.85, 2.5e6, CZ_KERNEL_PLAIN, &low);
    assert_ok(cz_analyse(&high.system, &high.expansion, &(cz_analysis_options){.cutoff = 2.5e6},
                         &results, &error));
    for (int quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        assert_close(results.best[quantity].value, low.results.best[quantity].value,
                     same_tolerance);
        assert_close(results.best[quantity].error, low.results.best[quantity].error,
                     same_tolerance);
    }
    cz_results_free(&results);
    cz_record_free(&high);
    cz_record_free(&low);
}

static void a_missing_cycle_shows_in_the_flow_defect(void **state)
{
    (void)state;
    static cz_results results;
    cz_error error;
    cz_record record;
    run(0.7, 1e8, CZ_KERNEL_AUTO, &record);
    const double sound = record.results.flow_defect.value;
    assert_close(sound, 0, 3 * record.results.flow_defect.error);
    record.expansion.spectrum.channels[CZ_CHANNEL_ONE][(int)(CZ_BINS_PER_UNIT * log(1e5))][0] -=
        1e-3;
    assert_ok(
        cz_analyse(&record.system, &record.expansion, &(cz_analysis_options){0}, &results, &error));
    assert_true(fabs(results.flow_defect.value) > 10 * fabs(sound));
    assert_true(results.best[CZ_DIFFUSION].error > 10 * record.results.best[CZ_DIFFUSION].error);
    cz_results_free(&results);
    cz_record_free(&record);
}

static void a_low_cutoff_is_not_extrapolated(void **state)
{
    (void)state;
    cz_record record;
    run(0.7, 1e4, CZ_KERNEL_AUTO, &record);
    assert_int_equal(record.results.best[CZ_DIFFUSION].method, CZ_METHOD_SCAN);
    assert_false(record.results.methods[CZ_METHOD_EXTRAPOLATION][CZ_DIFFUSION].present);
    assert_non_null(strstr(record.results.warnings[record.results.warning_count - 1], "too low"));
    cz_record_free(&record);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bars_cover_the_exact_values),
        cmocka_unit_test(the_spectrum_gives_the_sums_of_the_coefficients),
        cmocka_unit_test(a_lower_cutoff_gives_what_the_plain_kernel_finds_there),
        cmocka_unit_test(a_missing_cycle_shows_in_the_flow_defect),
        cmocka_unit_test(a_low_cutoff_is_not_extrapolated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
