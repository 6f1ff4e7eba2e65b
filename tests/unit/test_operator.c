#include "reference.h"

#include <cyclezeta/operator.h>

static const double EXACT_TOLERANCE = 1e-12;
static const double DOUBLE_TOLERANCE = 1e-10;

static cz_operator_results solve(double alpha)
{
    cz_error error;
    cz_map *map = NULL;
    cz_operator_results results;
    assert_ok(cz_map_alloc_paper(alpha, &map, &error));
    assert_ok(cz_operator_solve(map, &results, &error));
    cz_map_free(map);
    return results;
}

static void the_bars_are_tight_and_cover_the_exact_values(void **state)
{
    (void)state;
    if (sanitized())
        skip();
    static reference_table table;
    reference_load("exact-values.csv", &table);
    assert_true(table.rows > 0);
    for (int row = 0; row < table.rows; row++) {
        const double *exact = table.values[row];
        const cz_operator_results results = solve(exact[0]);
        assert_close(results.diffusion.value, exact[1], results.diffusion.error);
        assert_close(results.lyapunov.value, exact[2], results.lyapunov.error);
        assert_close(results.diffusion.error, 0, EXACT_TOLERANCE * exact[1]);
        assert_close(results.lyapunov.error, 0, EXACT_TOLERANCE * exact[2]);
        assert_null(results.warning);
    }
}

/* At alpha = 0 the map is 3x, and two steps in three are independent jumps. */
static void small_alpha_approaches_the_linear_map(void **state)
{
    (void)state;
    const double alpha = 1e-6;
    const cz_operator_results results = solve(alpha);
    assert_close(results.diffusion.value, 1.0 / 3, alpha);
    assert_close(results.lyapunov.value, log(3), alpha);
    assert_close(results.mean_return_time.value, 1.5, alpha);
}

static void nothing_happens_where_gamma_is_whole(void **state)
{
    (void)state;
    const double shift = 1e-7;
    for (int gamma = 2; gamma <= 5; gamma++) {
        const cz_operator_results below = solve(1.0 / gamma - shift);
        const cz_operator_results at = solve(1.0 / gamma);
        const cz_operator_results above = solve(1.0 / gamma + shift);
        assert_close(at.diffusion.value, (below.diffusion.value + above.diffusion.value) / 2,
                     EXACT_TOLERANCE);
        assert_close(at.lyapunov.value, (below.lyapunov.value + above.lyapunov.value) / 2,
                     EXACT_TOLERANCE);
    }
}

static void the_return_time_has_a_simple_pole_at_one(void **state)
{
    (void)state;
    const double gap = 1e-4;
    const double residue = solve(1 - gap * gap).mean_return_time.value * gap * gap;
    assert_close(solve(1 - gap).mean_return_time.value * gap, residue, 2 * gap);
    const cz_operator_results beyond = solve(1);
    assert_true(isinf(beyond.mean_return_time.value));
    assert_true(beyond.diffusion.value == 0 && beyond.lyapunov.value == 0);
    assert_non_null(beyond.warning);
}

/* The paper's map, moved to the cell [0, 1). */
static double evaluate_shifted(double x, int piece, double *slope, void *context)
{
    (void)piece;
    const double alpha = *(const double *)context;
    const double growth = 2 * pow(fabs(2 * x - 1), alpha);
    *slope = 1 + (1 + alpha) * growth;
    return x + (x - 0.5) * growth;
}

static void the_bars_widen_for_a_map_known_only_in_double(void **state)
{
    (void)state;
    static reference_table table;
    reference_load("exact-values.csv", &table);
    for (int row = 1; row < table.rows; row += 2) {
        double *exact = table.values[row];
        const cz_callbacks callbacks = {
            .cell = {0, 1}, .evaluate = evaluate_shifted, .context = &exact[0]};
        cz_error error;
        cz_map *map = NULL;
        cz_operator_results results;
        assert_ok(cz_map_alloc_callbacks(&callbacks, &map, &error));
        assert_ok(cz_operator_solve(map, &results, &error));
        cz_map_free(map);
        assert_close(results.diffusion.value, exact[1], results.diffusion.error);
        assert_close(results.lyapunov.value, exact[2], results.lyapunov.error);
        assert_close(results.diffusion.error, 0, DOUBLE_TOLERANCE * exact[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bars_are_tight_and_cover_the_exact_values),
        cmocka_unit_test(small_alpha_approaches_the_linear_map),
        cmocka_unit_test(nothing_happens_where_gamma_is_whole),
        cmocka_unit_test(the_return_time_has_a_simple_pole_at_one),
        cmocka_unit_test(the_bars_widen_for_a_map_known_only_in_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
