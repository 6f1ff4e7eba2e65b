#include "reference.h"

#include "simulate/trajectory.h"

#include <cyclezeta/simulate.h>

static const double STANDARD_ERRORS = 4;

static cz_jet evaluate_linear(const cz_map *map, int piece, double x)
{
    (void)piece;
    return (cz_jet){map->branch_count * x, map->branch_count};
}

/* slope * x on [0, 1), whose jumps are independent and uniform on 0 .. slope - 1. */
static cz_map linear_map(int slope)
{
    cz_map map = {.system.cell = {0, 1}, .evaluate = evaluate_linear, .branch_count = slope};
    for (int i = 0; i < slope; i++)
        map.branches[i] = (cz_branch){.domain = {(double)i / slope, (i + 1.0) / slope}, .jump = i};
    return map;
}

static void maps_that_shift_out_their_bits_keep_diffusing(void **state)
{
    (void)state;
    const cz_simulate_options options = {.ensemble = {2000, 500, 100, 1}};
    for (int slope = 2; slope <= CZ_MAX_BRANCHES; slope *= 2) {
        const cz_map map = linear_map(slope);
        cz_error error;
        cz_record record;
        assert_ok(cz_simulate(&map, &options, &record, &error));
        const cz_estimate *best = record.results.best;
        assert_close(best[CZ_DIFFUSION].value, (slope * slope - 1) / 24.0,
                     STANDARD_ERRORS * best[CZ_DIFFUSION].error);
        assert_close(best[CZ_LYAPUNOV].value, log(slope), best[CZ_LYAPUNOV].error);
        assert_int_equal(record.results.warning_count, 0);
        cz_record_free(&record);
    }
}

static void a_map_with_a_hole_is_refused(void **state)
{
    (void)state;
    cz_map map = linear_map(4);
    map.branches[1].domain[1] = 0.4;
    cz_error error;
    cz_stepper stepper;
    assert_int_equal(cz_stepper_init(&stepper, &map, &error), CZ_BAD_INPUT);
}

static const double EXPONENT = 0.25;

/* x - (1 - x)^(1 + EXPONENT), which is marginal at 1, where doubles are 1e-16 apart. */
static cz_long_jet evaluate_marginal_long(const cz_map *map, int piece, long double x)
{
    (void)map, (void)piece;
    const long double growth = powl(1 - x, EXPONENT);
    return (cz_long_jet){x - (1 - x) * growth, 1 + (1 + EXPONENT) * growth};
}

static cz_jet evaluate_marginal(const cz_map *map, int piece, double x)
{
    const cz_long_jet image = evaluate_marginal_long(map, piece, x);
    return (cz_jet){(double)image.value, (double)image.slope};
}

/* From a distance d the way out takes d^-EXPONENT / EXPONENT steps. */
static void steps_below_rounding_still_leave_a_marginal_point(void **state)
{
    (void)state;
    const cz_map map = {
        .system.cell = {0, 1},
        .evaluate = evaluate_marginal,
        .evaluate_long = evaluate_marginal_long,
        .branch_count = 1,
        .branches = {{.domain = {0, 1}, .marginal = true, .fixed_point = 1, .exponent = EXPONENT}}};
    const double distance = 0x1p-50;
    const double expected = pow(distance, -EXPONENT) / EXPONENT;
    cz_error error;
    cz_stepper stepper;
    assert_ok(cz_stepper_init(&stepper, &map, &error));
    cz_trajectory trajectory = {.x = 1 - distance};
    assert_true(evaluate_marginal(&map, 0, trajectory.x).value == trajectory.x);
    int steps = 0;
    for (; trajectory.x > 0.5 && steps < 2 * expected; steps++)
        cz_trajectory_advance(&trajectory, &stepper, 1);
    assert_close(steps, expected, 0.002 * expected);
}

static void a_trajectory_on_the_marginal_point_leaves_it(void **state)
{
    (void)state;
    cz_error error;
    cz_map *map = NULL;
    cz_stepper stepper;
    assert_ok(cz_map_alloc_paper(EXPONENT, &map, &error));
    assert_ok(cz_stepper_init(&stepper, map, &error));
    cz_trajectory trajectory = {.x = 0};
    cz_trajectory_advance(&trajectory, &stepper, 200000);
    assert_true(trajectory.log_stability > 100000);
    cz_map_free(map);
}

/* The deviations from the exact values, in error bars, should have a mean square of 1. */
static void the_error_bars_match_the_scatter_between_seeds(void **state)
{
    (void)state;
    enum { SEEDS = 100 };
    static reference_table table;
    reference_load("exact-values.csv", &table);
    const double *exact = table.values[0];
    cz_error error;
    cz_map *map = NULL;
    assert_ok(cz_map_alloc_paper(exact[0], &map, &error));
    double squares[] = {[CZ_DIFFUSION] = 0, [CZ_LYAPUNOV] = 0};
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        cz_record record;
        assert_ok(cz_simulate(map, &(cz_simulate_options){.ensemble = {1000, 100, 20, seed}},
                              &record, &error));
        for (cz_quantity quantity = CZ_DIFFUSION; quantity <= CZ_LYAPUNOV; quantity++) {
            const cz_estimate *best = &record.results.best[quantity];
            squares[quantity] += pow((best->value - exact[1 + quantity]) / best->error, 2) / SEEDS;
        }
        cz_record_free(&record);
    }
    assert_close(squares[CZ_DIFFUSION], 1, 3 * sqrt(2.0 / SEEDS));
    assert_close(squares[CZ_LYAPUNOV], 1, 3 * sqrt(2.0 / SEEDS));
    cz_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_that_shift_out_their_bits_keep_diffusing),
        cmocka_unit_test(a_map_with_a_hole_is_refused),
        cmocka_unit_test(steps_below_rounding_still_leave_a_marginal_point),
        cmocka_unit_test(a_trajectory_on_the_marginal_point_leaves_it),
        cmocka_unit_test(the_error_bars_match_the_scatter_between_seeds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
