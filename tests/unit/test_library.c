/* What the library promises to a program that calls it. */
#include "reference.h"

#include "base/gsl_guard.h"
#include "base/root.h"
#include "record/results.h"

#include <cyclezeta/cyclezeta.h>
#include <gsl/gsl_errno.h>
#include <string.h>
#include <unistd.h>

static cz_error error;
static cz_record run;

static int run_once(void **state)
{
    (void)state;
    cz_map *map = NULL;
    const bool done = cz_map_alloc_paper(0.7, &map, NULL) == CZ_OK &&
                      cz_run(map, &(cz_run_options){.cutoff = 1e5}, &run, NULL) == CZ_OK;
    cz_map_free(map);
    return !done;
}

static int free_run(void **state)
{
    (void)state;
    cz_record_free(&run);
    return 0;
}

static void the_version_agrees_with_its_parts(void **state)
{
    (void)state;
    char parts[CZ_NAME_SIZE];
    snprintf(parts, sizeof parts, "%d.%d.%d", CZ_VERSION_MAJOR, CZ_VERSION_MINOR, CZ_VERSION_PATCH);
    assert_string_equal(parts, CZ_VERSION);
    assert_string_equal(cz_version(), CZ_VERSION);
}

static void a_failure_needs_no_error(void **state)
{
    (void)state;
    static cz_system system = {.formula = "x/2", .cell = {0, 1}};
    static cz_record record;
    cz_map *map = NULL;
    cz_plot *plot = NULL;
    const char *absent = "/absent/absent.h5";
    const cz_run_options low = {.cutoff = 2};
    assert_int_equal(cz_map_alloc_paper(-1, &map, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_map_alloc(&system, &map, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_system_set(&system, "x", "1", NULL), CZ_BAD_INPUT);
    strcpy(system.formula, "2x +");
    assert_int_equal(cz_map_alloc(&system, &map, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_system_read(absent, &system, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_record_read(absent, &record, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_record_write(&run, absent, true, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_merge(&absent, 1, &low, &record, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_plot_alloc(&absent, 1, "figures", CZ_PLOT_PNG, &plot, NULL), CZ_BAD_INPUT);
    cz_plot_free(plot);
    assert_int_equal(cz_parallel_agree(CZ_FAILED, NULL), CZ_FAILED);
    assert_ok(cz_map_alloc_paper(0.7, &map, &error));
    assert_int_equal(cz_run(map, &low, &record, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_simulate(map, &(cz_simulate_options){0}, &record, NULL), CZ_BAD_INPUT);
    assert_int_equal(cz_cycles_visit(map, 0, NULL, NULL, NULL), CZ_BAD_INPUT);
    const cz_sweep_options sweep = {"alpha", (const double[]){0.5, -1}, 2, {.cutoff = 1e3}};
    assert_int_equal(cz_sweep_run(cz_map_system(map), &sweep, &record, NULL), CZ_BAD_INPUT);
    cz_record_free(&record);
    cz_map_free(map);
}

static void estimates_are_found_by_name(void **state)
{
    (void)state;
    const cz_results *results = &run.results;
    assert_ptr_equal(cz_results_find(results, "diffusion", NULL), &results->best[CZ_DIFFUSION]);
    assert_ptr_equal(cz_results_find(results, "lyapunov", "scan"),
                     &results->methods[CZ_METHOD_SCAN][CZ_LYAPUNOV]);
    assert_ptr_equal(cz_results_find(results, "flow_defect", NULL), &results->flow_defect);
    assert_null(cz_results_find(results, "escape_rate", NULL));
    assert_null(cz_results_find(results, "diffusion", "guess"));
    assert_null(cz_results_find(results, "entropy", NULL));
    assert_null(cz_results_find_curve(results, "density"));
}

static void curves_and_kinds_come_back_from_a_file(void **state)
{
    (void)state;
    static cz_record back;
    char path[] = "library-XXXXXX";
    close(mkstemp(path));
    cz_curve *curve = &run.results.curves[CZ_CURVE_PRESSURE];
    assert_ok(cz_curve_alloc(curve, 3, &error));
    curve->method = CZ_METHOD_OPERATOR;
    curve->positions[2] = 0.5;
    curve->values[1] = -2;
    curve->errors[0] = INFINITY;
    CZ_WARN_OF(&run.results, CZ_WARNING_INFINITE, CZ_DRIFT, "of one quantity");
    assert_ok(cz_record_write(&run, path, true, &error));
    assert_ok(cz_record_read(path, &back, &error));
    unlink(path);

    assert_int_equal(cz_record_kind_of(&back), CZ_RECORD_RUN);
    const cz_curve *found = cz_results_find_curve(&back.results, "pressure");
    assert_true(found && found->count == 3 && found->method == CZ_METHOD_OPERATOR);
    assert_true(found && found->positions[2] == 0.5 && found->values[1] == -2 &&
                isinf(found->errors[0]));
    const cz_warning_tag *tags = back.results.warning_tags;
    assert_int_equal(back.results.warning_count, 2);
    assert_true(tags[0].kind == CZ_WARNING_LOW_CUTOFF && !tags[0].has_quantity);
    assert_true(tags[1].kind == CZ_WARNING_INFINITE && tags[1].has_quantity &&
                tags[1].quantity == CZ_DRIFT);
    assert_int_equal(cz_warning_tag_find("of_a_later_version", "").kind, CZ_WARNING_UNCLASSIFIED);
    cz_record_free(&back);
}

static int complaints;

static void count_complaint(const char *reason, const char *file, int line, int number)
{
    (void)reason, (void)file, (void)line, (void)number;
    complaints++;
}

static double positive(double x, void *unused)
{
    (void)unused;
    return 1 + x * x;
}

static cz_status seek_absent_root(void)
{
    double width = 0;
    return isnan(cz_root_find((gsl_function){positive, NULL}, 0, 1, &width)) ? CZ_FAILED : CZ_OK;
}

static void the_handler_of_gsl_is_spared_and_put_back(void **state)
{
    (void)state;
    static cz_results results;
    gsl_set_error_handler(count_complaint);
    assert_int_equal(CZ_GUARDED(seek_absent_root()), CZ_FAILED);
    assert_ok(cz_analyse(&run.system, &run.expansion, &(cz_analysis_options){0}, &results, &error));
    cz_results_free(&results);
    assert_int_equal(complaints, 0);
    seek_absent_root();
    assert_int_equal(complaints, 1);
    gsl_set_error_handler(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_version_agrees_with_its_parts),
        cmocka_unit_test(a_failure_needs_no_error),
        cmocka_unit_test(estimates_are_found_by_name),
        cmocka_unit_test(curves_and_kinds_come_back_from_a_file),
        cmocka_unit_test(the_handler_of_gsl_is_spared_and_put_back),
    };
    return cmocka_run_group_tests(tests, run_once, free_run);
}
