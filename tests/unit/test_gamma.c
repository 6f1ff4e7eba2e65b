/* The fit of gamma, on made-up coefficients and on those of the paper's map. */
#include "reference.h"

#include "analysis/gamma.h"

#include <cyclezeta/cyclezeta.h>
#include <string.h>

static cz_results results;

static double power_law(int n, double gamma)
{
    return -pow(n + 2, -gamma - 1) * (1 + log(n) / n + pow(n, -gamma));
}

static double exponential(int n, double rate)
{
    return -exp(-rate * n);
}

static double stretched(int n, double power)
{
    return -exp(-pow(n, power));
}

static double oscillating(int n, double frequency)
{
    return cos(frequency * n) / n / n;
}

/* Two rungs of the series, each fading towards its longest length as smoothed ones do. */
static void fit_series(double (*series)(int, double), double parameter, int n_max)
{
    cz_error error;
    cz_expansion expansion = {.rung_count = 2};
    for (int index = 0; index < 2; index++) {
        cz_rung *rung = &expansion.rungs[index];
        rung->cutoff = index ? 1e8 : 1e7;
        assert_ok(cz_rung_alloc(rung, index ? n_max : n_max / 2, &error));
        for (int n = 1; n <= rung->n_max; n++)
            rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A][n] =
                series(n, parameter) * (1 - pow((double)n / rung->n_max, 5));
    }
    cz_results_free(&results);
    cz_gamma_fit(&(cz_ladder){&expansion.rungs[1], 1, {&expansion.rungs[0]}}, &results);
    cz_expansion_free(&expansion);
}

static void a_power_law_gives_its_exponent(void **state)
{
    (void)state;
    const double gammas[] = {0.7, 1, 1.37, 2, 3.5};
    for (int i = 0; i < COUNT_OF(gammas); i++) {
        fit_series(power_law, gammas[i], 5000);
        assert_true(results.gamma.present);
        assert_close(results.gamma.value, gammas[i], 3 * results.gamma.error);
        assert_true(results.gamma.error < 0.02 * gammas[i]);
    }
}

static void assert_refused(const char *reason)
{
    assert_false(results.gamma.present);
    assert_int_equal(results.warning_count, 1);
    assert_non_null(strstr(results.warnings[0], reason));
}

static void other_series_give_no_number(void **state)
{
    (void)state;
    fit_series(exponential, 0.05, 1000);
    assert_refused("no steady power law");
    fit_series(stretched, 0.5, 1000);
    assert_refused("no steady power law");
    fit_series(oscillating, 0.3, 1000);
    assert_refused("no steady power law");
    fit_series(power_law, 1.5, 40);
    assert_refused("too soon");
}

/* The system is left blank, so its gamma cannot be what the fit returns. */
static void fit_map(double alpha, double cutoff)
{
    cz_error error;
    cz_map *map = NULL;
    cz_record record;
    assert_ok(cz_map_alloc_paper(alpha, &map, &error));
    assert_ok(cz_run(map, &(cz_run_options){.cutoff = cutoff}, &record, &error));
    cz_results_free(&results);
    assert_ok(cz_analyse(&(cz_system){0}, &record.expansion,
                         &(cz_analysis_options){.fit_gamma = true}, &results, &error));
    cz_record_free(&record);
    cz_map_free(map);
    assert_true(results.gamma.present);
    assert_close(results.gamma.value, 1 / alpha, 3 * results.gamma.error);
}

static void every_method_covers_the_exact_values(void **state)
{
    (void)state;
    static reference_table table;
    const cz_method methods[] = {CZ_METHOD_SCAN, CZ_METHOD_DIRECT, CZ_METHOD_EXTRAPOLATION};
    int maps = 0;
    reference_load("exact-values.csv", &table);
    for (int row = 0; row < table.rows; row++) {
        const double *exact = table.values[row];
        if (exact[0] < 0.5)
            continue;
        maps++;
        fit_map(exact[0], 1e7);
        assert_close(results.gamma.value * exact[0], 1, 0.02);
        for (int i = 0; i < COUNT_OF(methods); i++) {
            for (cz_quantity quantity = CZ_DIFFUSION; quantity <= CZ_LYAPUNOV; quantity++) {
                const cz_estimate *estimate = &results.methods[methods[i]][quantity];
                assert_true(estimate->present);
                assert_close(estimate->value, exact[1 + quantity], 3 * estimate->error);
            }
        }
    }
    assert_true(maps > 0);
}

static void zero_is_exact_only_well_below_one(void **state)
{
    (void)state;
    const cz_estimate *diffusion = &results.best[CZ_DIFFUSION];
    fit_map(1.02, 1e7);
    assert_true(results.gamma.value < 1);
    assert_true(diffusion->error > 0 && diffusion->error >= diffusion->value);
    assert_non_null(strstr(results.warnings[0], "upper limits"));
    fit_map(1.5, 1e7);
    assert_int_equal(diffusion->method, CZ_METHOD_THEORY);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_power_law_gives_its_exponent),
        cmocka_unit_test(other_series_give_no_number),
        cmocka_unit_test(every_method_covers_the_exact_values),
        cmocka_unit_test(zero_is_exact_only_well_below_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
