/* The search and the expansion, against the reference tables and against each other. */
#include "reference.h"

#include "expansion/totals.h"

#include <cyclezeta/cyclezeta.h>
#include <gsl/gsl_rng.h>
#include <string.h>

static const double relative_tolerance = 1e-11;
static const double absolute_tolerance = 1e-15;
/* Between kernels, for sums whose largest terms are of order 1. */
static const double kernel_tolerance = 2e-14;

static const cz_rung *run(double alpha, double cutoff, cz_kernel kernel, cz_record *record)
{
    cz_error error;
    cz_map *map = NULL;
    assert_ok(cz_map_alloc_paper(alpha, &map, &error));
    const cz_run_options options = {.cutoff = cutoff, .kernel = kernel};
    assert_ok(cz_run(map, &options, record, &error));
    cz_map_free(map);
    return &record->expansion.rungs[record->expansion.rung_count - 1];
}

static void counts_match_the_reference(void **state)
{
    (void)state;
    static reference_table table;
    reference_load("counts.csv", &table);
    assert_int_equal(table.rows, 20);
    for (int row = 0; row < table.rows; row++) {
        const double *expected = table.values[row];
        if (sanitized() && expected[1] > 1e8)
            continue;
        cz_record record;
        const cz_rung *rung = run(expected[0], expected[1], CZ_KERNEL_AUTO, &record);
        assert_int_equal(rung->prime_cycles, expected[2]);
        if (!isnan(expected[3])) {
            assert_int_equal(rung->pseudocycles, expected[3]);
            assert_int_equal(rung->n_max, expected[4]);
        }
        cz_record_free(&record);
    }
}

static void check_coefficients(double alpha, const char *file, cz_kernel kernel)
{
    static reference_table table;
    reference_load(file, &table);
    cz_record record;
    const cz_rung *rung = run(alpha, 1e5, kernel, &record);
    assert_int_equal(rung->n_max + 1, table.rows);
    for (int n = 0; n < table.rows; n++) {
        for (int column = 0; column < 6; column++) {
            const double expected = table.values[n][column + 1];
            assert_close(rung->coefficients[column / 3][column % 3][n], expected,
                         fmax(relative_tolerance * fabs(expected), absolute_tolerance));
        }
    }
    cz_record_free(&record);
}

static void coefficients_match_the_reference(void **state)
{
    (void)state;
    for (cz_kernel kernel = CZ_KERNEL_PLAIN; kernel < CZ_KERNEL_COUNT; kernel++) {
        if (!cz_kernel_available(kernel))
            continue;
        check_coefficients(0.7, "coefficients-alpha0.7-1e5.csv", kernel);
        check_coefficients(0.99, "coefficients-alpha0.99-1e5.csv", kernel);
    }
}

static void compare_kernels(double alpha, double cutoff)
{
    cz_record plain;
    run(alpha, cutoff, CZ_KERNEL_PLAIN, &plain);
    for (cz_kernel kernel = CZ_KERNEL_PORTABLE; kernel < CZ_KERNEL_COUNT; kernel++) {
        if (!cz_kernel_available(kernel))
            continue;
        cz_record tuned;
        run(alpha, cutoff, kernel, &tuned);
        for (int i = 0; i < plain.expansion.rung_count; i++)
            assert_same_rung(&plain.expansion.rungs[i], &tuned.expansion.rungs[i],
                             kernel_tolerance);
        cz_record_free(&tuned);
    }
    cz_record_free(&plain);
}

static void every_kernel_agrees_with_the_plain_one(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 1997);
    for (int trial = 0; trial < 10; trial++) {
        const double alpha = 0.02 + 1.3 * gsl_rng_uniform(random);
        compare_kernels(alpha, pow(10, 4 + 2 * gsl_rng_uniform(random)));
    }
    gsl_rng_free(random);
    compare_kernels(0.7, sanitized() ? 1e6 : 1e7);
    compare_kernels(1e-3, 2e5);
    compare_kernels(4, 1e4);
}

/* With alpha = 1/2 the fixed points have stability 4 exactly, and pseudocycles of them can tie. */
static void a_rung_is_what_a_run_to_it_gives(void **state)
{
    (void)state;
    const double alphas[] = {0.5, 0.93};
    for (int i = 0; i < COUNT_OF(alphas); i++) {
        cz_record high;
        cz_record low;
        run(alphas[i], 3e8, CZ_KERNEL_AUTO, &high);
        const cz_rung *rung = run(alphas[i], 1e7, CZ_KERNEL_AUTO, &low);
        assert_same_rung(rung, &high.expansion.rungs[low.expansion.rung_count - 1],
                         kernel_tolerance);
        cz_record_free(&high);
        cz_record_free(&low);
    }
}

static void exact_coefficients_end_at_n_exact(void **state)
{
    (void)state;
    /* The paper gives the first. */
    const struct {
        double alpha;
        int n_exact;
    } cases[] = {{0.7, 8}, {0.99, 7}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cz_record record;
        const double *exact =
            run(cases[i].alpha, 1e7, CZ_KERNEL_AUTO, &record)->coefficients[CZ_SHARP][CZ_SERIES_A];
        const cz_rung *rung = &record.expansion.rungs[4];
        const double *cut = rung->coefficients[CZ_SHARP][CZ_SERIES_A];
        assert_close(rung->cutoff, 1e5, 0);
        assert_int_equal(rung->n_exact, cases[i].n_exact);
        assert_close(cut[rung->n_exact], exact[rung->n_exact], kernel_tolerance);
        assert_true(fabs(cut[rung->n_exact + 1] - exact[rung->n_exact + 1]) > 1e-8);
        cz_record_free(&record);
    }
}

static void the_x86_kernels_agree_to_the_bit(void **state)
{
    (void)state;
    if (!cz_kernel_available(CZ_KERNEL_AVX512))
        skip();
    cz_record narrow;
    cz_record wide;
    assert_same_rung(run(0.8, 1e8, CZ_KERNEL_AVX2, &narrow), run(0.8, 1e8, CZ_KERNEL_AVX512, &wide),
                     0);
    cz_record_free(&narrow);
    cz_record_free(&wide);
}

/* Follows the orbit forward with the formula itself. */
static bool check_orbit(const cz_cycle *cycle, void *count)
{
    long double x = cycle->x0;
    long double stability = 1;
    double drift = 0;
    assert_int_equal(strlen(cycle->word), cycle->length);
    for (const char *symbol = cycle->word; *symbol; symbol++) {
        const int jump = (*symbol == '+') - (*symbol == '-');
        const long double growth = 2 * powl(fabsl(2 * x), 0.7);
        stability *= 1 + 1.7L * growth;
        x += x * growth - jump;
        drift += jump;
        assert_true(fabsl(x) < 0.5 + 1e-11);
    }
    assert_close((double)x, cycle->x0, 1e-15 * cycle->stability);
    assert_close((double)stability, cycle->stability, 1e-10 * cycle->stability);
    assert_close(drift, cycle->drift, 0);
    ++*(int *)count;
    return true;
}

static void listed_cycles_are_orbits_of_the_map(void **state)
{
    (void)state;
    cz_error error;
    cz_map *map = NULL;
    int count = 0;
    assert_ok(cz_map_alloc_paper(0.7, &map, &error));
    assert_ok(cz_cycles_visit(map, 1e4, check_orbit, &count, &error));
    assert_int_equal(count, 1209);
    cz_map_free(map);
}

static void fixed_point_sums_cancel_exactly(void **state)
{
    (void)state;
    const double terms[] = {1, -0.5, 0x1p-32, -0x1p-33, 3e-20, -1e9, 0.1, -1e-7};
    cz_fixed sum = {0};
    for (int i = 0; i < COUNT_OF(terms); i++) {
        cz_fixed alone = {0};
        cz_fixed_add_real(&alone, terms[i]);
        assert_close(cz_fixed_value(alone), terms[i], 0x1p-95);
        cz_fixed_add(&sum, alone);
    }
    for (int i = 0; i < COUNT_OF(terms); i++)
        cz_fixed_add_real(&sum, -terms[i]);
    assert_int_equal(sum.low, 0);
    assert_int_equal(sum.high, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_match_the_reference),
        cmocka_unit_test(coefficients_match_the_reference),
        cmocka_unit_test(every_kernel_agrees_with_the_plain_one),
        cmocka_unit_test(a_rung_is_what_a_run_to_it_gives),
        cmocka_unit_test(exact_coefficients_end_at_n_exact),
        cmocka_unit_test(the_x86_kernels_agree_to_the_bit),
        cmocka_unit_test(listed_cycles_are_orbits_of_the_map),
        cmocka_unit_test(fixed_point_sums_cancel_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
