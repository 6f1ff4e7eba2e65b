/* The post-pass on the reference coefficients, and its choice of point on made-up grids. */
#include "reference.h"

#include "analysis/scan/pick.h"

#include <string.h>

static const double POINT_TOLERANCE = 1e-8;
static const double SAME_TOLERANCE = 1e-12;

static cz_expansion expansion;
static cz_results results;
static cz_error error;

static int release(void **state)
{
    (void)state;
    cz_expansion_free(&expansion);
    cz_results_free(&results);
    return 0;
}

/* Adds the reference coefficients at 1e5 to the ladder, as if they were those at `cutoff`. */
static void add_rung(double alpha, double cutoff)
{
    static reference_table table;
    char name[64];
    snprintf(name, sizeof name, "coefficients-alpha%g-1e5.csv", alpha);
    reference_load(name, &table);
    cz_rung *rung = &expansion.rungs[expansion.rung_count++];
    rung->cutoff = cutoff;
    assert_ok(cz_rung_alloc(rung, table.rows - 1, &error));
    for (int n = 0; n < table.rows; n++)
        for (int column = 0; column < 6; column++)
            rung->coefficients[column / 3][column % 3][n] = table.values[n][1 + column];
}

static cz_status analyse(double alpha, cz_analysis_options options)
{
    const cz_system system = {.gamma = 1 / alpha};
    cz_results_free(&results);
    return cz_analyse(&system, &expansion, &options, &results, &error);
}

static cz_analysis_options point(int n_prime, double z_prime)
{
    return (cz_analysis_options){.one_point = true, .n_prime = n_prime, .z_prime = z_prime};
}

static void assert_refused(cz_analysis_options options, const char *cause)
{
    assert_int_equal(analyse(0.7, options), CZ_BAD_INPUT);
    assert_non_null(strstr(error.message, cause));
    assert_false(results.best[CZ_DIFFUSION].present);
}

/* The expected values come from an independent prototype of the resummation. */
static void single_points_match_the_reference(void **state)
{
    const struct {
        double alpha;
        int n_prime;
        double z_prime;
        double values[CZ_SCAN_QUANTITIES];
    } cases[] = {{0.7, 8, 0.5, {0.126684178629, 0.783501767891}},
                 {0.7, 6, 0.7, {0.126386670667, 0.781441079649}},
                 {0.99, 8, 0.5, {0.00660094600187, 0.0491282552308}}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        add_rung(cases[i].alpha, 1e5);
        assert_ok(analyse(cases[i].alpha, point(cases[i].n_prime, cases[i].z_prime)));
        for (int q = 0; q < CZ_SCAN_QUANTITIES; q++) {
            assert_close(results.best[q].value / cases[i].values[q], 1, POINT_TOLERANCE);
            assert_int_equal(results.best[q].n_prime, cases[i].n_prime);
        }
        release(state);
    }
}

static void the_rule_gives_the_papers_values(void **state)
{
    add_rung(0.7, 1e5);
    assert_ok(analyse(0.7, (cz_analysis_options){0}));
    assert_close(results.best[CZ_DIFFUSION].value, 0.1267, 0.0003);
    release(state);
    add_rung(0.99, 1e5);
    assert_ok(analyse(0.99, (cz_analysis_options){0}));
    assert_close(results.best[CZ_DIFFUSION].value, 0.0066, 0.0001);
    assert_non_null(strstr(results.warnings[0], "no lower cutoff"));
}

static void the_chosen_point_can_be_asked_for(void **state)
{
    (void)state;
    add_rung(0.7, 1e5);
    assert_ok(analyse(0.7, (cz_analysis_options){0}));
    const cz_estimate chosen = results.best[CZ_DIFFUSION];
    assert_ok(analyse(0.7, point(chosen.n_prime, chosen.z_prime)));
    assert_close(results.best[CZ_DIFFUSION].value, chosen.value, SAME_TOLERANCE);
    assert_close(results.best[CZ_DIFFUSION].error, chosen.error, SAME_TOLERANCE);

    /* A poor point must have a bar that reaches the good one. */
    assert_ok(analyse(0.7, point(1, 0)));
    assert_close(results.best[CZ_DIFFUSION].value, chosen.value, results.best[CZ_DIFFUSION].error);
}

static void the_direct_formula_is_the_ratio_of_sums(void **state)
{
    (void)state;
    cz_rung *rung = &expansion.rungs[expansion.rung_count++];
    rung->cutoff = 1e3;
    assert_ok(cz_rung_alloc(rung, 1, &error));
    /* The map 3x, whose zeta function is 1 - z. */
    rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A][0] = 1;
    rung->coefficients[CZ_SMOOTHED][CZ_SERIES_A][1] = -1;
    rung->coefficients[CZ_SMOOTHED][CZ_SERIES_B][1] = -log(3);
    rung->coefficients[CZ_SMOOTHED][CZ_SERIES_C][1] = -1.0 / 3;
    assert_ok(analyse(0.7, (cz_analysis_options){.gamma = INFINITY}));
    for (int method = CZ_METHOD_SCAN; method <= CZ_METHOD_DIRECT; method++) {
        assert_close(results.methods[method][CZ_DIFFUSION].value, 1.0 / 3, POINT_TOLERANCE);
        assert_close(results.methods[method][CZ_LYAPUNOV].value, log(3), POINT_TOLERANCE);
    }
}

static void gamma_of_one_or_less_gives_zero(void **state)
{
    (void)state;
    for (int alpha = 1; alpha <= 2; alpha++) {
        assert_ok(analyse(alpha, (cz_analysis_options){0}));
        for (int q = 0; q < CZ_SCAN_QUANTITIES; q++) {
            assert_true(results.best[q].present);
            assert_int_equal(results.best[q].method, CZ_METHOD_THEORY);
            assert_true(results.best[q].value == 0 && results.best[q].error == 0);
        }
        assert_int_equal(results.scan.n_count, 0);
        assert_non_null(strstr(results.warnings[0], "invariant"));
    }
}

static void options_choose_the_rung_and_gamma(void **state)
{
    (void)state;
    add_rung(0.99, 1e4);
    add_rung(0.7, 1e5);
    add_rung(0.99, 1e6);
    assert_ok(analyse(0.7, (cz_analysis_options){.cutoff = 1e4}));
    const double earlier = results.best[CZ_DIFFUSION].value;
    assert_ok(analyse(0.7, (cz_analysis_options){.cutoff = 1e5}));
    const double value = results.best[CZ_DIFFUSION].value;
    assert_close(value, 0.1267, 0.0003);
    assert_int_equal(results.warning_count, 0);
    /* The rung below is far off, and the bar must hold what is to come at the rate 0.4. */
    assert_true(results.best[CZ_DIFFUSION].error > fabs(value - earlier) / (pow(10, 0.4) - 1));

    assert_ok(analyse(0.7, (cz_analysis_options){.cutoff = 9e5}));
    assert_true(results.best[CZ_DIFFUSION].value == value);
    assert_non_null(strstr(results.warnings[0], "use 100000"));

    assert_ok(analyse(0.5, (cz_analysis_options){.cutoff = 1e5, .gamma = 1 / 0.7}));
    assert_true(results.best[CZ_DIFFUSION].value == value);
    assert_non_null(strstr(results.warnings[0], "in place of"));
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    assert_refused((cz_analysis_options){0}, "no cycles");
    add_rung(0.7, 1e5);
    assert_refused((cz_analysis_options){.cutoff = 2e5}, "above");
    assert_refused((cz_analysis_options){.cutoff = 2e4}, "below");
    assert_refused((cz_analysis_options){.cutoff = 50}, "too few");
    assert_refused((cz_analysis_options){.cutoff = NAN}, "finite");
    assert_refused((cz_analysis_options){.gamma = -1}, "gamma");
    assert_refused((cz_analysis_options){.gamma = NAN}, "gamma");
    assert_refused(point(0, 0.5), "n' is");
    assert_refused(point(1000, 0.5), "n' is");
    assert_refused(point(8, 1), "z' is");
    assert_refused(point(8, -0.1), "z' is");
    assert_refused(point(8, NAN), "z' is");
    expansion.rungs[0].coefficients[CZ_SMOOTHED][CZ_SERIES_A][0] = NAN;
    assert_refused((cz_analysis_options){0}, "no finite");
}

static void points_spoilt_by_rounding_are_marked(void **state)
{
    (void)state;
    add_rung(0.7, 1e5);
    /* Adding a large multiple of 1 - z leaves b_0 as it is, but costs digits. */
    double *series = expansion.rungs[0].coefficients[CZ_SMOOTHED][CZ_SERIES_B];
    series[0] += 3e7;
    series[1] -= 3e7;
    assert_ok(analyse(0.7, (cz_analysis_options){0}));
    const cz_scan *scan = &results.scan;
    int spoilt = -1;
    for (int i = 0; i < scan->n_count * scan->z_count; i++) {
        assert_true(isfinite(scan->values[CZ_DIFFUSION][i]) != 0);
        if (isnan(scan->values[CZ_LYAPUNOV][i]))
            spoilt = i;
    }
    assert_true(spoilt >= 0);
    assert_refused(
        point(scan->n_prime[spoilt / scan->z_count], scan->z_prime[spoilt % scan->z_count]),
        "rounding");
}

static cz_estimate pick_from(double curves[][5], int rows)
{
    int n_primes[] = {1, 2, 3, 4, 5, 6, 7, 8};
    double z_primes[] = {0, 0.2, 0.4, 0.6, 0.8};
    const cz_scan scan = {rows, COUNT_OF(z_primes), n_primes, z_primes, {&curves[0][0]}};
    return cz_pick(&scan, CZ_DIFFUSION);
}

static void the_pick_ignores_maxima_after_the_oscillation(void **state)
{
    (void)state;
    double curves[][5] = {{1, 2, 3, 8, 4},    {1, 2, 9, 3, 2},     {5, 9.5, NAN, 7, 1},
                          {9, 2, 9, 3, 1},    {1, 2.9, 3, 2.9, 1}, {1, 2.9, 3, 2.9, 1},
                          {1, 2.9, 3, 2.9, 1}};
    const cz_estimate estimate = pick_from(curves, COUNT_OF(curves));
    assert_int_equal(estimate.n_prime, 3);
    assert_true(estimate.value == 9.5 && estimate.z_prime == 0.2);
}

static void without_maxima_the_pick_is_the_flattest_point(void **state)
{
    (void)state;
    double curves[][5] = {{9, 7, 5.2, 3, 1}, {9, 5.1, 5, 4.9, 1}, {9, 7, 4.8, 3, 1}};
    const cz_estimate estimate = pick_from(curves, COUNT_OF(curves));
    assert_true(estimate.present && estimate.value == 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(single_points_match_the_reference, release),
        cmocka_unit_test_teardown(the_rule_gives_the_papers_values, release),
        cmocka_unit_test_teardown(the_chosen_point_can_be_asked_for, release),
        cmocka_unit_test_teardown(the_direct_formula_is_the_ratio_of_sums, release),
        cmocka_unit_test_teardown(gamma_of_one_or_less_gives_zero, release),
        cmocka_unit_test_teardown(options_choose_the_rung_and_gamma, release),
        cmocka_unit_test_teardown(bad_requests_are_refused, release),
        cmocka_unit_test_teardown(points_spoilt_by_rounding_are_marked, release),
        cmocka_unit_test(the_pick_ignores_maxima_after_the_oscillation),
        cmocka_unit_test(without_maxima_the_pick_is_the_flattest_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
