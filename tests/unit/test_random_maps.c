/* Families of maps with seeded random parameters: every method against the transfer operator, and
 * the tuned kernel against the plain one. */
#include "reference.h"

#include <cyclezeta/cyclezeta.h>
#include <gsl/gsl_rng.h>
#include <string.h>

enum { TRIALS = 2 };

static const double cutoff = 1e7;

/* The parameters p and q are drawn from 0 to 1. */
static const cz_system families[] = {
    {.formula = "3x + (1.4p - 0.7) x (1 - x) + 0.1 q sin(2 pi x)",
     .cell = {0, 1},
     .observable = "cos(3x)"},
    {.formula = "if(x < 0.4, 2.5x + 2 p x (0.4 - x), (1 - x) (1 / 0.6 + 0.5 q (x - 0.4)))",
     .cell = {0, 1},
     .observable = "x"},
    {.formula = "(1.01 + 0.5p) x + (0.99 - 0.5p) x^2", .cell = {0, 1}, .observable = "exp(q x)"},
    {.formula = "(1.02 + p) x + 4 (1.98 - p) x^3 + 0 q", .cell = {-0.5, 0.5}},
    {.formula = "(4.5 + 3p) x (1 - x)", .cell = {0, 1}, .open = true, .observable = "x + q x^2"},
    {.formula = "x + 2 x^(1.1 + 0.35p)", .cell = {0, 1}, .observable = "x (1 + q x)"},
    {.formula = "x + x^(1.5 + 0.49p)", .cell = {0, 1}, .observable = "cos(q + x)"},
    {.formula = "if(x < 0.5, x + x (2x)^(0.1 + 0.85p), x - (1 - x) (2 - 2x)^(0.1 + 0.85q))",
     .cell = {0, 1},
     .observable = "x"},
    {.formula = "x + 2 x abs(2x)^(0.2 + 0.75p)", .cell = {-0.5, 0.5}, .observable = "x + q x^3"},
    {.formula = "x + 2 (x - q) abs(2 (x - q))^(0.2 + 0.75p)", .cell = {-0.5, 0.5}},
    {.formula = "if(x < 0.5, x + (4 + 2q) x^(1.3 + 0.6p), 3 - 3x)", .cell = {0, 1}, .open = true},
};

static cz_map *draw_map(int family, gsl_rng *random)
{
    cz_system system = families[family];
    system.parameter_count = 2;
    system.parameters[0] = (cz_parameter){.name = "p", .value = gsl_rng_uniform(random)};
    system.parameters[1] = (cz_parameter){.name = "q", .value = gsl_rng_uniform(random)};
    /* This cell is centred on its marginal point. */
    if (strstr(system.formula, "(x - q)")) {
        system.parameters[1].value = round(16 * system.parameters[1].value) / 16;
        system.cell[0] += system.parameters[1].value;
        system.cell[1] += system.parameters[1].value;
    }
    cz_error error;
    cz_map *map = NULL;
    assert_ok(cz_map_alloc(&system, &map, &error));
    return map;
}

static void describe(const cz_system *system)
{
    print_message("%s with p = %.17g, q = %.17g\n", system->formula, system->parameters[0].value,
                  system->parameters[1].value);
}

typedef struct {
    int cases;
    int covered;
    int wrong;
} score;

static void compare(const cz_system *system, double at, const cz_results *results,
                    const cz_operator_results *exact, score *count)
{
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
            const cz_estimate *estimate = &results->methods[method][quantity];
            const cz_operator_estimate *truth = &exact->quantities[quantity];
            if (!estimate->present)
                continue;
            const double gap = fabs(estimate->value - truth->value) - truth->error;
            count->cases++;
            count->covered += gap <= estimate->error;
            if (truth->present && gap <= 3 * estimate->error)
                continue;
            count->wrong++;
            describe(system);
            print_message("  %s by %s at %g: %.15g +- %.2g, not %.15g\n",
                          cz_quantity_name(quantity), cz_method_name(method), at, estimate->value,
                          estimate->error, truth->value);
        }
    }
}

static void every_bar_holds_the_truth(void **state)
{
    (void)state;
    if (sanitized())
        skip();
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    score count = {0};
    for (int trial = 0; trial < TRIALS * COUNT_OF(families); trial++) {
        cz_map *map = draw_map(trial % COUNT_OF(families), random);
        cz_error error;
        cz_operator_results exact;
        cz_record record;
        assert_ok(cz_operator_solve(map, &exact, &error));
        assert_ok(cz_run(map, &(cz_run_options){.cutoff = cutoff}, &record, &error));
        assert_string_not_equal(record.provenance.kernel, "plain");
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
            assert_int_equal(record.results.best[quantity].present,
                             exact.quantities[quantity].present);
        for (int decade = 0; decade < 4; decade++) {
            const cz_analysis_options options = {.cutoff = cutoff / pow(10, decade)};
            cz_results results;
            assert_ok(cz_analyse(&record.system, &record.expansion, &options, &results, &error));
            compare(&record.system, options.cutoff, &results, &exact, &count);
            cz_results_free(&results);
        }
        cz_record_free(&record);
        cz_map_free(map);
    }
    gsl_rng_free(random);
    print_message("%d of %d within one bar\n", count.covered, count.cases);
    assert_int_equal(count.wrong, 0);
    assert_true(count.cases > 0 && 10 * count.covered >= 9 * count.cases);
}

/* Summed over the cells, since rounding can put a cycle in either of two. */
static double channel_total(const cz_spectrum *spectrum, int channel)
{
    double total = 0;
    for (int cell = 0; cell < spectrum->cell_count; cell++)
        total += spectrum->channels[channel][cell][0] * cell + spectrum->channels[channel][cell][1];
    return total / CZ_BINS_PER_UNIT;
}

static void the_kernels_agree(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, 7);
    for (int family = 0; family < COUNT_OF(families); family++) {
        cz_map *map = draw_map(family, random);
        cz_error error;
        cz_record records[2];
        for (int i = 0; i < 2; i++)
            assert_ok(cz_run(
                map,
                &(cz_run_options){.cutoff = 3e5, .kernel = i ? CZ_KERNEL_PLAIN : CZ_KERNEL_AUTO},
                &records[i], &error));
        const cz_expansion *tuned = &records[0].expansion;
        const cz_expansion *plain = &records[1].expansion;
        assert_int_equal(tuned->rungs[5].prime_cycles, plain->rungs[5].prime_cycles);
        assert_int_equal(tuned->rungs[5].pseudocycles, plain->rungs[5].pseudocycles);
        for (int channel = 0; channel < plain->spectrum.channel_count; channel++) {
            const double expected = channel_total(&plain->spectrum, channel);
            assert_close(channel_total(&tuned->spectrum, channel), expected,
                         1e-12 * (100 + fabs(expected)));
        }
        cz_record_free(&records[0]);
        cz_record_free(&records[1]);
        cz_map_free(map);
    }
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_bar_holds_the_truth),
        cmocka_unit_test(the_kernels_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
