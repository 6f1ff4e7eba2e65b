/* The tuned kernels on pruned maps, against the plain one. */
#include "reference.h"

#include <cyclezeta/cyclezeta.h>
#include <gsl/gsl_rng.h>

enum { RANDOM_MAPS = 200 };

/* For sums of some thousands of terms, the largest of order 10. */
static const double tolerance = 5e-12;

/* The parameters p and q are drawn from 0 to 1. */
static const cz_system families[] = {
    {.formula = "(2.1 + 3p) x + 0.15 q sin(2 pi x) + q", .cell = {0, 1}, .observable = "cos(3x)"},
    {.formula = "(2.05 + 4p) x + 0.1 q sin(2 pi x)", .cell = {-0.5, 0.5}},
    {.formula = "-(2.05 + 3p) x + 0 q", .cell = {-0.5, 0.5}},
    {.formula = "(1.1 + 0.8p) x + 0.5 q", .cell = {0, 1}},
    {.formula = "(1.1 + 0.85p) min(x, 1 - x) + 0 q", .cell = {0, 1}, .observable = "x"},
    {.formula = "(1.15 + 0.8p) x + 0.02 q sin(2 pi x)", .cell = {-0.5, 0.5}},
    {.formula = "x (1 + (1.2 + 3p) abs(2x)^(0.2 + 0.75q))", .cell = {-0.5, 0.5}},
    {.formula = "x + (0.7 + 2p) x^(1.2 + 0.7q)", .cell = {0, 1}, .observable = "x^2"},
    {.formula = "if(x < 0.5, x + (3 + 4p) x^(1.2 + 0.7q), x - (3 + 4p) (1 - x)^(1.2 + 0.7q))",
     .cell = {0, 1}},
    {.formula = "if(x < 0.5, (2.1 + p) x + 0.3 q x^2, (1.55 + 0.4q) (1 - x))",
     .cell = {0, 1},
     .open = true},
    {.formula = "if(0.1 + 0.6p < x < 0.11 + 0.6p + 0.1q, 9, mod(2x + 0.3 x (1 - x), 1))",
     .cell = {0, 1},
     .open = true,
     .observable = "x"},
    {.formula = "if(x < 0.5, x + (4 + 2q) x^(1.3 + 0.6p), (1.6 + 0.3q) (1 - x))",
     .cell = {0, 1},
     .open = true},
};

static void compare_kernels(const cz_system *system, cz_run_options options)
{
    cz_error error;
    cz_map *map = NULL;
    cz_record plain;
    print_message("%s with p = %.17g, q = %.17g, to %g or %d\n", system->formula,
                  system->parameters[0].value, system->parameters[1].value, options.cutoff,
                  options.length_max);
    assert_ok(cz_map_alloc(system, &map, &error));
    options.kernel = CZ_KERNEL_PLAIN;
    assert_ok(cz_run(map, &options, &plain, &error));
    for (options.kernel = CZ_KERNEL_PORTABLE; options.kernel < CZ_KERNEL_COUNT; options.kernel++) {
        cz_record tuned;
        if (!cz_kernel_available(options.kernel))
            continue;
        assert_ok(cz_run(map, &options, &tuned, &error));
        for (int i = 0; i < plain.expansion.rung_count; i++)
            assert_same_rung(&plain.expansion.rungs[i], &tuned.expansion.rungs[i], tolerance);
        cz_record_free(&tuned);
    }
    cz_record_free(&plain);
    cz_map_free(map);
}

static void random_maps_have_the_same_cycles(void **state)
{
    (void)state;
    const char *seed = getenv("SEED");
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed ? strtoul(seed, NULL, 10) : 13);
    for (int trial = 0; trial < (sanitized() ? COUNT_OF(families) : RANDOM_MAPS); trial++) {
        cz_system system = families[trial % COUNT_OF(families)];
        system.parameter_count = 2;
        system.parameters[0] = (cz_parameter){.name = "p", .value = gsl_rng_uniform(random)};
        system.parameters[1] = (cz_parameter){.name = "q", .value = gsl_rng_uniform(random)};
        const double size = gsl_rng_uniform(random);
        compare_kernels(&system, trial % 7 == 0
                                     ? (cz_run_options){.length_max = 4 + (int)(3 * size)}
                                     : (cz_run_options){.cutoff = pow(10, 3.5 + 1.5 * size)});
    }
    gsl_rng_free(random);
}

/* At these values of p the ends of the branches fall on cycles. */
static void so_have_markov_maps_and_their_neighbours(void **state)
{
    (void)state;
    const struct {
        cz_system system;
        double markov;
    } cases[] = {
        {{.formula = "p x", .cell = {-0.5, 0.5}}, 4},
        {{.formula = "p x", .cell = {-0.5, 0.5}}, 3},
        {{.formula = "p x", .cell = {-0.5, 0.5}}, 1 + sqrt(3)},
        {{.formula = "-p x", .cell = {-0.5, 0.5}}, 4},
        {{.formula = "p x", .cell = {0, 1}}, (1 + sqrt(5)) / 2},
        {{.formula = "p min(x, 1 - x)", .cell = {0, 1}}, sqrt(2)},
        {{.formula = "p min(x, 1 - x)", .cell = {0, 1}}, (1 + sqrt(5)) / 2},
        {{.formula = "x (1 + p abs(2x)^0.7)", .cell = {-0.5, 0.5}}, 2},
        {{.formula = "if(x < p, 9, mod(2x, 1))", .cell = {0, 1}, .open = true}, 0.25},
    };
    const double offsets[] = {0, 1e-10, -1e-10, 1e-4, -1e-4};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        for (int j = 0; j < (sanitized() ? 2 : COUNT_OF(offsets)); j++) {
            cz_system system = cases[i].system;
            system.parameter_count = 1;
            system.parameters[0] =
                (cz_parameter){.name = "p", .value = cases[i].markov + offsets[j]};
            compare_kernels(&system, (cz_run_options){.cutoff = 7e4});
        }
    }
}

/* The Farey map has a slope of 1 away from its marginal point, and the others have narrow bands. */
static void so_have_the_weakest_maps(void **state)
{
    (void)state;
    const cz_system cases[] = {
        {.formula = "if(x < 0.5, x / (1 - x), (1 - x) / x)", .cell = {0, 1}},
        {.formula = "1.07 min(x, 1 - x)", .cell = {0, 1}},
        {.formula = "1.1x + 0.45", .cell = {0, 1}},
        {.formula = "if(x < 0, 1.2x + 1, 1.2x - 1)", .cell = {-5, 5}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        compare_kernels(&cases[i], (cz_run_options){.cutoff = 2e4});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_maps_have_the_same_cycles),
        cmocka_unit_test(so_have_markov_maps_and_their_neighbours),
        cmocka_unit_test(so_have_the_weakest_maps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
