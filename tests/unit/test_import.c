/* Lists of a known map's cycles, changed in ways whose effect on the averages is known. */
#include "reference.h"

#include <cyclezeta/cyclezeta.h>
#include <string.h>

enum { ROOM = 100000 };

static const double cutoff = 1e6;

static double stabilities[ROOM];
static double periods[ROOM];
static double drifts[2][ROOM];
static double sums[2][ROOM];
static int lengths[ROOM];
static int multiplicities[ROOM];
static cz_cycle_list list;
static cz_completeness completeness;
static cz_operator_results exact;
static cz_record record;
static cz_error error;

static bool collect(const cz_cycle *cycle, void *context)
{
    (void)context;
    assert_true(list.count < ROOM);
    stabilities[list.count] = cycle->stability;
    lengths[list.count] = cycle->length;
    drifts[0][list.count] = cycle->drift;
    sums[0][list.count++] = cycle->observable;
    return true;
}

static void load(const char *name, const char *alpha, int complete_length)
{
    cz_system system;
    cz_map *map = NULL;
    assert_ok(cz_system_read(name, &system, &error));
    if (alpha)
        assert_ok(cz_system_set(&system, "alpha", alpha, &error));
    assert_ok(cz_map_alloc(&system, &map, &error));
    list = (cz_cycle_list){.stabilities = stabilities,
                           .signs_known = true,
                           .lengths = lengths,
                           .drift_count = 1,
                           .drifts = {{"x", drifts[0]}, {"y", drifts[1]}},
                           .observables = {{"a", sums[0]}, {"b", sums[1]}}};
    completeness = (cz_completeness){.complete_length = complete_length, .complete_cutoff = cutoff};
    assert_ok(cz_cycles_visit(map, cutoff, collect, NULL, &error));
    assert_ok(cz_operator_solve(map, &exact, &error));
    cz_map_free(map);
}

/* Returns the factor by which that slows every rate. */
static double make_flow(double unit)
{
    list.periods = periods;
    for (size_t i = 0; i < list.count; i++)
        periods[i] = unit * (lengths[i] + 0.3 * log(fabs(stabilities[i])));
    return unit * (1 + 0.3 * exact.lyapunov.value);
}

static const cz_results *import(cz_import_options options)
{
    cz_record_free(&record);
    assert_ok(cz_import(&list, &completeness, &options, &record, &error));
    return &record.results;
}

static void assert_holds(const cz_estimate *estimate, double truth, double widest)
{
    assert_true(estimate->present);
    assert_close(estimate->value, truth, 3 * estimate->error);
    assert_close(estimate->error, 0, widest * fabs(truth));
}

static void a_flow_is_resummed_in_any_unit_of_time(void **state)
{
    (void)state;
    load("paper", "0.7", 9);
    const double units[] = {1, 1e-6, 3e4};
    for (int i = 0; i < COUNT_OF(units); i++) {
        const double slowing = make_flow(units[i]);
        const cz_results *results = import((cz_import_options){.analysis.gamma = 1 / 0.7});
        for (cz_quantity quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
            const double truth = exact.quantities[quantity].value / slowing;
            assert_holds(&results->methods[CZ_METHOD_EXTRAPOLATION][quantity], truth, 1e-3);
            assert_holds(&results->methods[CZ_METHOD_SCAN][quantity], truth, 5e-2);
            assert_holds(&results->methods[CZ_METHOD_DIRECT][quantity], truth, 0.3);
        }
    }
}

static void the_grid_of_periods_keeps_the_sums(void **state)
{
    (void)state;
    load("paper", "0.7", 9);
    const double ratio = import((cz_import_options){.analysis.gamma = 1 / 0.7})
                             ->methods[CZ_METHOD_DIRECT][CZ_LYAPUNOV]
                             .value;
    const uint64_t pseudocycles = record.expansion.rungs[5].pseudocycles;
    make_flow(1);
    const cz_results *results = import((cz_import_options){.analysis.gamma = 1 / 0.7});
    assert_close(results->methods[CZ_METHOD_DIRECT][CZ_LYAPUNOV].value, ratio / (1 + 0.3 * ratio),
                 1e-12);
    assert_int_equal(record.expansion.rungs[5].pseudocycles, pseudocycles);
}

static void half_of_a_symmetric_list_is_enough(void **state)
{
    (void)state;
    for (int flow = 0; flow < 2; flow++) {
        load("paper", "0.7", 9);
        if (flow)
            make_flow(1);
        const double whole =
            import((cz_import_options){.analysis.gamma = 1 / 0.7})->best[CZ_DIFFUSION].value;
        size_t kept = 0;
        for (size_t i = 0; i < list.count; i++) {
            stabilities[kept] = stabilities[i];
            lengths[kept] = lengths[i];
            periods[kept] = periods[i];
            drifts[0][kept] = drifts[0][i];
            multiplicities[kept] = drifts[0][i] > 0 ? 2 : 1;
            kept += drifts[0][i] >= 0;
        }
        list.count = kept;
        list.multiplicities = multiplicities;
        const cz_results *results =
            import((cz_import_options){.symmetric = true, .analysis.gamma = 1 / 0.7});
        assert_close(results->best[CZ_DIFFUSION].value, whole, 1e-10);
    }
}

static void components_and_observables_each_get_their_averages(void **state)
{
    (void)state;
    load("lanford", NULL, 15);
    for (size_t i = 0; i < list.count; i++) {
        drifts[1][i] = 3e-9 * drifts[0][i];
        drifts[0][i] *= 1e-9;
        sums[0][i] = log(stabilities[i]);
        sums[1][i] = 1e18 * drifts[0][i];
    }
    list.drift_count = list.observable_count = 2;
    const cz_results *results = import((cz_import_options){.determinant = CZ_DETERMINANT_1D});
    const double diffusion = exact.diffusion.value;
    assert_holds(&results->best[CZ_DIFFUSION], 1e-18 * diffusion * (1 + 9) / 2, 1e-9);
    assert_int_equal(results->column_count, 4);
    assert_holds(&results->columns[1].mean, exact.lyapunov.value, 1e-9);
    assert_holds(&results->columns[2].mean, 3e-9 * exact.quantities[CZ_DRIFT].value, 1e-9);
    assert_holds(&results->columns[3].variance, 2e18 * diffusion, 1e-9);
    assert_holds(&results->methods[CZ_METHOD_DIRECT][CZ_OBSERVABLE_MEAN], exact.lyapunov.value,
                 1e-3);
}

static void a_missing_cycle_widens_the_bars(void **state)
{
    (void)state;
    if (sanitized())
        skip();
    const char *const names[] = {"lanford", "continued-fraction"};
    for (int map = 0; map < COUNT_OF(names); map++) {
        for (int length = 1; length <= 7; length++) {
            load(names[map], NULL, map == 0 ? 15 : 7);
            size_t gone = 0;
            while (lengths[gone] != length)
                gone++;
            list.count--;
            stabilities[gone] = stabilities[list.count];
            lengths[gone] = lengths[list.count];
            drifts[0][gone] = drifts[0][list.count];
            completeness.first_gap = length;
            const cz_results *results =
                import((cz_import_options){.open = map == 1, .determinant = CZ_DETERMINANT_1D});
            for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
                if (exact.quantities[quantity].present)
                    assert_holds(&results->best[quantity], exact.quantities[quantity].value, 1);
            }
        }
    }
}

static void absurd_lists_are_refused(void **state)
{
    (void)state;
    load("lanford", NULL, 15);
    cz_record_free(&record);
    assert_int_equal(
        cz_import(&list, &completeness, &(cz_import_options){.cutoff = 1e9}, &record, &error),
        CZ_BAD_INPUT);
    for (size_t i = 0; i < list.count; i++)
        stabilities[i] = 1.001 + 1e-9 * (double)i;
    assert_int_equal(cz_import(&list, &completeness, &(cz_import_options){0}, &record, &error),
                     CZ_BAD_INPUT);
    assert_non_null(strstr(error.message, "pseudocycles"));
}

/* The map times one of slope 20, with a marginal and a contracting direction besides. */
static void a_list_may_have_spectra_in_place_of_stabilities(void **state)
{
    (void)state;
    static double spectra[ROOM][4][2];
    load("lanford", NULL, 12);
    for (size_t i = 0; i < list.count; i++) {
        spectra[i][0][0] = 1 + 1e-4;
        spectra[i][1][0] = stabilities[i];
        spectra[i][2][0] = pow(0.01, lengths[i]);
        spectra[i][3][0] = pow(20, lengths[i]);
    }
    list.stabilities = NULL;
    list.spectra = spectra[0][0];
    list.spectrum_size = 4;
    const cz_results *results = import(
        (cz_import_options){.open = true, .length_max = 12, .determinant = CZ_DETERMINANT_1D});
    assert_holds(&results->methods[CZ_METHOD_DETERMINANT][CZ_ESCAPE_RATE], log(20), 1e-3);
    assert_holds(&results->best[CZ_LYAPUNOV], exact.lyapunov.value + log(20), 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flow_is_resummed_in_any_unit_of_time),
        cmocka_unit_test(a_list_may_have_spectra_in_place_of_stabilities),
        cmocka_unit_test(the_grid_of_periods_keeps_the_sums),
        cmocka_unit_test(half_of_a_symmetric_list_is_enough),
        cmocka_unit_test(components_and_observables_each_get_their_averages),
        cmocka_unit_test(a_missing_cycle_widens_the_bars),
        cmocka_unit_test(absurd_lists_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
