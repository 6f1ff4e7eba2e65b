/* What is found out about maps given as callbacks, and which of them are refused. */
#include "reference.h"

#include "map/survey/discover.h"

#include <cyclezeta/cyclezeta.h>
#include <float.h>
#include <string.h>

typedef long double real;
typedef real function(real x, int piece, real *slope, void *context);

static const real pi = 3.14159265358979323846264338327950288L;

/* The parameters of the maps below. */
static double a, b, c;

#define MAP(name, value, derivative)                                                               \
    static real name(real x, int piece, real *slope, void *context)                                \
    {                                                                                              \
        (void)piece;                                                                               \
        (void)context;                                                                             \
        *slope = (derivative);                                                                     \
        return (value);                                                                            \
    }

static real odd_power(real x, real power)
{
    return copysignl(powl(fabsl(x), power), x);
}

/* clang-format off */
MAP(paper, x + odd_power(2 * x, 1 + (real)a), 1 + 2 * (1 + (real)a) * powl(fabsl(2 * x), a))
MAP(linear, a * x + b, a)
MAP(lanford, 2 * x + x * (1 - x) / 2, 2.5L - x)
MAP(sine, a * x + b + c * sinl(2 * pi * x), a + 2 * pi * c * cosl(2 * pi * x))
MAP(logistic, a * x * (1 - x), a * (1 - 2 * x))
MAP(fractions, 1 / x - 2 + piece, -1 / (x * x))
MAP(liverani, piece ? 2 * x - 1 : x + x * powl(2 * x, a), piece ? 2 : 1 + (1 + (real)a) * powl(2 * x, a))
MAP(two_powers, x + powl(x, 1 + (real)a) + powl(x, 1 + (real)b),
    1 + (1 + (real)a) * powl(x, a) + (1 + (real)b) * powl(x, b))
MAP(two_sides, x + 4 * odd_power(x - c, 1 + (real)(piece ? b : a)),
    1 + 4 * (1 + (real)(piece ? b : a)) * powl(fabsl(x - c), piece ? b : a))
MAP(lopsided, x + 9 * powl(x - c, 3) * expl(x), 1 + 9 * powl(x - c, 2) * (3 + x - c) * expl(x))
MAP(thirds, x + odd_power(3 * x - 1, 1 + (real)a), 1 + 3 * (1 + (real)a) * powl(fabsl(3 * x - 1), a))
MAP(farey, piece ? (1 - x) / x : x / (1 - x), piece ? -1 / (x * x) : 1 / ((1 - x) * (1 - x)))
MAP(lorenz, (piece ? 1 : -1) * (2 * sqrtl(fabsl(x)) - 1), 1 / sqrtl(fabsl(x)))
MAP(tent, a * (piece ? 1 - x : x), piece ? -a : a)
MAP(holed, fabsl(x - 0.5L) < a ? NAN : 5 * x * (1 - x), 5 - 10 * x)
MAP(logarithmic, x > 0 ? x + powl(x, 1 + a) * (3 - logl(x)) : 0,
    x > 0 ? 1 + powl(x, a) * ((1 + a) * (3 - logl(x)) - 1) : 1)
MAP(cubic, a * x + b + 8 * a * x * x * x, a + 24 * a * x * x)
MAP(half_neutral, piece ? 4 * x : x + 0.5L, piece ? 4 : 1)
MAP(wrong_slope, 3 * x + x * x, 3 + x)
MAP(hidden_jump, 3 * x + (x > 0.3 ? 0.01 : 0), 3)
MAP(hidden_corner, 3 * x + 0.01 * fabsl(x - 0.3), x > 0.3 ? 3.01 : 2.99)
MAP(root, 3 * x + sqrtl(x), 3 + 0.5 / sqrtl(x))
MAP(joined, 3 * x + odd_power(x - 0.1, 2), 3 + 2 * fabsl(x - 0.1))
MAP(halves, 2 * x - ceill(piece / 2.0L) / 2, 2)
MAP(absorbing, piece == 2 ? 2 * x - 1 : 2 * x - piece * 0.5L, 2)
MAP(three_laps, piece == 1 ? -a * x : a * x + (1 - piece) * a, piece == 1 ? -a : a)
/* clang-format on */

static function *current;

static double evaluate(double x, int piece, double *slope, void *context)
{
    real exact = 0;
    const double value = (double)current(x, piece, &exact, context);
    *slope = (double)exact;
    return value;
}

static cz_callbacks on(function *map, double low, double high)
{
    current = map;
    return (cz_callbacks){.cell = {low, high}, .evaluate = evaluate, .evaluate_long = map};
}

static cz_callbacks broken(cz_callbacks callbacks, double x)
{
    static double breaks[4];
    breaks[callbacks.break_count++] = x;
    callbacks.breaks = breaks;
    return callbacks;
}

static cz_callbacks opened(cz_callbacks callbacks)
{
    callbacks.open = true;
    return callbacks;
}

static cz_callbacks with_parameter(cz_callbacks callbacks)
{
    static cz_parameter parameter = {.name = "a"};
    parameter.value = a;
    callbacks.parameter_count = 1;
    callbacks.parameters = &parameter;
    return callbacks;
}

static cz_map *map;
static const cz_structure *structure;

/* Between any two points the least slope is at one of them or at a dip. */
static void check_branch(const cz_branch *branch)
{
    const double *domain = branch->domain;
    for (int i = 0; i < 200; i++) {
        double slopes[3];
        double x[3];
        for (int j = 0; j < 3; j++) {
            x[j] = fmin(domain[0] + (domain[1] - domain[0]) * (i + j / 2.0) / 200, domain[1]);
            slopes[j] = fabs(cz_branch_step(map, branch, x[j]).slope);
        }
        double least = fmin(slopes[0], slopes[2]);
        for (int j = 0; j < branch->dip_count; j++) {
            if (branch->dip_positions[j] >= x[0] && branch->dip_positions[j] <= x[2])
                least = fmin(least, branch->dip_slopes[j]);
        }
        assert_true(slopes[1] >= least * (1 - 1e-13) && slopes[1] >= branch->least_slope);
        assert_true(slopes[1] <= branch->greatest_slope);
    }
    for (int end = 0; end < 2; end++)
        assert_close(cz_branch_step(map, branch, domain[end]).value,
                     branch->image[branch->rising ? end : 1 - end], 1e-14);
}

static void find(cz_callbacks callbacks, int branch_count)
{
    cz_error error;
    cz_map_free(map);
    map = NULL;
    assert_ok(cz_map_alloc_callbacks(&callbacks, &map, &error));
    structure = &map->system.structure;
    assert_int_equal(structure->branch_count, branch_count);
    for (int i = 0; i < branch_count; i++) {
        check_branch(&map->branches[i]);
        if (i > 0 && !callbacks.open)
            assert_true(map->branches[i].domain[0] == map->branches[i - 1].domain[1]);
    }
}

static void assert_refusal(cz_status status, const cz_error *error, const char *words)
{
    if (status != CZ_BAD_INPUT || !strstr(error->message, words))
        fail_msg("expected '%s', got '%s'", words, status == CZ_OK ? "a map" : error->message);
}

static void refuse(cz_callbacks callbacks, const char *words)
{
    cz_error error;
    cz_map *refused = NULL;
    assert_refusal(cz_map_alloc_callbacks(&callbacks, &refused, &error), &error, words);
}

static void the_papers_formula_gives_the_papers_map(void **state)
{
    (void)state;
    for (int i = 0; i < 60; i++) {
        a = 0.05 * pow(60, i / 59.0);
        cz_callbacks callbacks = i % 2 ? broken(on(paper, -0.5, 0.5), 0) : on(paper, -0.5, 0.5);
        callbacks.evaluate_long = i % 3 ? paper : NULL;
        find(with_parameter(callbacks), 3);
        cz_error error;
        cz_map *known = NULL;
        assert_ok(cz_map_alloc_paper(a, &known, &error));
        assert_close(map->system.gamma, 1 / a, 0);
        assert_int_equal(structure->marginal_count, 1);
        assert_false(structure->asymmetric || structure->confined || structure->pruned ||
                     structure->rough_map);
        for (int j = 0; j < 3; j++) {
            const cz_branch *found = &map->branches[j];
            const cz_branch *built_in = &known->branches[j];
            assert_close(found->domain[1], built_in->domain[1], i % 3 ? 0 : DBL_EPSILON);
            assert_memory_equal(found->image, built_in->image, sizeof found->image);
            assert_true(found->symbol == built_in->symbol && found->jump == built_in->jump);
            assert_true(found->marginal == built_in->marginal && found->fixed_point == 0);
            assert_int_equal(found->dip_count, built_in->dip_count);
            assert_close(found->least_slope, built_in->least_slope, 1e-14);
            assert_close(found->greatest_slope, built_in->greatest_slope, 1e-14);
        }
        cz_map_free(known);
    }
}

static void hyperbolic_maps_have_their_known_branches(void **state)
{
    (void)state;
    find(on(lanford, 0, 1), 2);
    assert_close(map->branches[0].domain[1], (double)((5 - sqrtl(17)) / 2), 0);
    assert_true(structure->asymmetric && !structure->pruned && map->system.gamma == 0);
    a = 4, b = -1, c = 0.2;
    find(on(sine, 0, 1), 4);
    assert_true(structure->asymmetric && !structure->pruned);
    assert_close(map->branches[1].least_slope, 4 - 0.4 * M_PI, 1e-14);
    a = 3;
    find(on(sine, 0, 1), 3);
    assert_false(structure->asymmetric);
    assert_close(map->branches[1].dip_positions[0], 0.5, 1e-8);
    b = 0;
    for (int i = 0; i <= 12; i++) {
        a = 2 + i / 4.0;
        find(on(linear, -0.5, 0.5), a > 3 ? 5 : 3);
        assert_true(!structure->asymmetric && structure->pruned == (a != 3 && a != 5));
        assert_true(map->branches[0].least_slope == a && map->branches[0].greatest_slope == a);
    }
    a = 2, b = 0.5;
    find(on(linear, -0.5, 0.5), 2);
    assert_close(map->branches[0].domain[1], 0, 0);
    a = 64, b = 0;
    find(on(linear, 0, 0.1), 64);
    assert_false(structure->pruned);
    find(broken(on(joined, -0.5, 0.5), 0.1), 5);
    assert_true(structure->rough_map);
}

static void open_maps_keep_what_stays_inside(void **state)
{
    (void)state;
    a = 5;
    find(opened(on(logistic, 0, 1)), 2);
    assert_close(map->branches[1].domain[0], (double)((1 + sqrtl(0.2L)) / 2), 0);
    assert_true(structure->confined && structure->asymmetric && !structure->pruned);
    a = 0.1;
    find(opened(on(holed, 0, 1)), 2);
    a = 0.3;
    refuse(opened(on(holed, 0, 1)), "not a number");
    find(opened(broken(on(fractions, (sqrt(3) - 1) / 2, sqrt(3) - 1), 0.5)), 2);
    assert_false(structure->pruned);
    assert_close(map->branches[0].domain[0], map->system.cell[0], 0);
    assert_close(map->branches[1].domain[1], map->system.cell[1], 0);
    find(opened(broken(on(fractions, -1, 1), 0.5)), 2); /* with a pole in the gap */
}

static void assert_marginal(int index, double position, double exponent, double tolerance)
{
    assert_true(index < structure->marginal_count);
    assert_close(structure->marginals[index].position, position, 0);
    assert_close(1 / structure->marginals[index].gamma, exponent, tolerance + 1e-15);
}

static void marginal_points_are_found_anywhere(void **state)
{
    (void)state;
    a = M_SQRT1_2;
    find(broken(on(liverani, 0, 1), 0.5), 2);
    assert_marginal(0, 0, a, 1e-14);
    assert_true(structure->confined && !structure->pruned);
    find(broken(on(farey, 0, 1), 0.5), 2);
    assert_marginal(0, 0, 1, 0);
    find(broken(on(lorenz, -1, 1), 0), 2); /* only its cusp leads to the marginal points */
    assert_close(structure->marginals[0].cusp, 1, 0);
    assert_close(map->system.gamma, 2, 0);
    for (int i = 0; i < 6; i++) {
        a = M_SQRT1_2 * (0.2 + i / 2.0), b = a + 0.3 + i / 7.0;
        find(on(two_powers, 0, 1), 3);
        assert_marginal(0, 0, a, 1e-11);
    }
    a = 2, b = 0, c = -0.5 / M_PI;
    find(on(sine, 0, 1), 2);
    assert_marginal(0, 0, 2, 0);
    assert_marginal(1, 1, 2, 0);
    assert_close(structure->marginals[1].jump, 1, 0);
    a = 3, b = -1, c = 1 / M_PI;
    find(on(sine, 0, 1), 3);
    assert_marginal(0, 0.5, 2, 0);
    a = 0.5, b = 1.5, c = 0.3;
    find(broken(on(two_sides, 0, 1), c), 4);
    assert_marginal(0, c, a, 0);
    assert_marginal(1, c, b, 0);
    assert_true(map->branches[1].exponent == b && map->system.gamma == 1 / b);
    assert_false(structure->rough_map);
    a = 0.05; /* the point is no double, and the slope at the nearest is far from 1 */
    find(broken(on(thirds, 0, 2.0 / 3), 1.0 / 3), 5);
    assert_marginal(0, 1.0 / 3, a, 0);
    a = 0.7, b = 0.8; /* too close to measure, but not to confirm */
    find(with_parameter(on(two_powers, 0, 1)), 3);
    assert_marginal(0, 0, a, 0);
    c = M_SQRT1_2;
    find(on(lopsided, 0, 1), 6);
    assert_marginal(0, c, 2, 0);
    a = 1, b = 0.25;
    find(on(cubic, -0.5, 0.5), 4); /* slope 1 at a point that is on no cycle */
    assert_int_equal(structure->marginal_count, 0);
}

static double logarithm(double x, void *context)
{
    return log(x + *(double *)context);
}

static void the_observable_is_taken_at_marginal_points(void **state)
{
    (void)state;
    a = 0.5, b = 2;
    cz_callbacks callbacks = broken(on(liverani, 0, 1), 0.5);
    callbacks.observe = logarithm;
    callbacks.context = &b;
    callbacks.observable_break_count = 1;
    callbacks.observable_breaks = &c;
    for (int i = 1; i <= 2; i++) {
        c = i / 4.0;
        find(callbacks, 2);
        assert_close(structure->marginals[0].observable, log(2), 0);
        assert_int_equal(structure->rough_observable, i == 1);
    }
    b = 0;
    refuse(callbacks, "observable is not finite");
}

static void maps_that_do_not_expand_are_accepted(void **state)
{
    (void)state;
    a = 3.2;
    find(on(logistic, 0, 1), 2);
    assert_int_equal(map->stable.period, 2);
    assert_close(map->stable.stability, 4 + 2 * a - a * a, 1e-12);

    find(broken(on(half_neutral, 0, 1), 0.3), 4);
    assert_true(map->setback > 1);
}

static void unsuitable_dynamics_are_refused(void **state)
{
    (void)state;
    a = -0.5, b = 0;
    refuse(on(cubic, -0.5, 0.5), "stable fixed point");
    for (int i = 1; i <= 8; i++) {
        a = i / 4.0;
        refuse(with_parameter(on(logarithmic, 0, 1)), "no power");
    }
    refuse(broken(broken(broken(on(halves, 0, 1), 0.25), 0.5), 0.75), "not ergodic");
    a = 1.9; /* the halves swap */
    find(broken(broken(on(three_laps, -1, 1), -0.5), 0.5), 3);
    a = -1.9;
    refuse(broken(broken(on(three_laps, -1, 1), -0.5), 0.5), "not ergodic");
    find(broken(broken(on(absorbing, 0, 1), 0.25), 0.5), 3);
    a = 1.0001;
    find(broken(on(tent, 0, 1), 0.5), 2);
    a = 3, b = 0;
    refuse(opened(on(linear, 0, 1)), "only one branch");
    a = 65;
    refuse(on(linear, 0, 1), "more than 64 branches");
    refuse(on(fractions, 0, 1), "infinitely many");
}

enum { STATES = 7 };

/* Each seventh of the cell is stretched between two multiples of a seventh. */
static int targets[STATES][2];

/* clang-format off */
MAP(markov, (targets[piece][0] + (targets[piece][1] - targets[piece][0]) * (STATES * x - piece)) / STATES,
    targets[piece][1] - targets[piece][0])
/* clang-format on */

/* Whether some state can be reached from every other, by Warshall's algorithm. */
static bool has_one_class(void)
{
    unsigned reached[STATES];
    for (int i = 0; i < STATES; i++)
        reached[i] = (unsigned)abs((1 << targets[i][0]) - (1 << targets[i][1]));
    for (int via = 0; via < STATES; via++) {
        for (int i = 0; i < STATES; i++)
            reached[i] |= reached[i] >> via & 1 ? reached[via] : 0;
    }
    unsigned common = ~0U;
    for (int i = 0; i < STATES; i++)
        common &= reached[i];
    return common != 0;
}

static void ergodicity_agrees_with_the_markov_graph(void **state)
{
    (void)state;
    unsigned short seed[3] = {1, 2, 3};
    double breaks[STATES];
    cz_callbacks callbacks = on(markov, 0, 1);
    callbacks.break_count = STATES - 1;
    callbacks.breaks = breaks;
    int refusals = 0;
    for (int trial = 0; trial < 500; trial++) {
        for (int i = 0; i < STATES; i++) {
            const int length = 2 + (erand48(seed) < 0.2);
            const int rising = erand48(seed) < 0.5;
            breaks[i] = (i + 1.0) / STATES;
            targets[i][!rising] = (int)(erand48(seed) * (STATES + 1 - length));
            targets[i][rising] = targets[i][!rising] + length;
        }
        cz_error error;
        cz_map *found = NULL;
        if (has_one_class()) {
            assert_ok(cz_map_alloc_callbacks(&callbacks, &found, &error));
            cz_map_free(found);
        } else {
            refuse(callbacks, "not ergodic");
            refusals++;
        }
    }
    assert_true(refusals > 0);
}

static real swapping(real x, int piece, real *slope, void *context)
{
    (void)piece;
    (void)context;
    *slope = 3 - 2 * cosl(4 * pi * x);
    return 3 * x + 0.5L - sinl(4 * pi * x) / (2 * pi);
}

static void a_marginal_cycle_takes_an_iterate(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        const cz_callbacks callbacks = on(swapping, -0.2 * i, 1 - 0.2 * i);
        cz_map *iterated = NULL;
        cz_error error;
        assert_ok(cz_map_alloc_callbacks(&callbacks, &iterated, &error));
        assert_int_equal(iterated->system.structure.iterate, 2);
        assert_true(iterated->system.gamma > 0);
        cz_map_free(iterated);
    }
}

static void faulty_callbacks_are_refused(void **state)
{
    (void)state;
    refuse(on(wrong_slope, 0, 1), "correct the derivative");
    refuse(on(hidden_jump, 0, 1), "the map jumps");
    refuse(on(hidden_corner, 0, 1), "the slope jumps");
    refuse(on(root, -1, 1), "not a number");
    refuse(on(lanford, 1, 0), "lower edge first");
    refuse(on(lanford, 0, NAN), "lower edge first");
    refuse(broken(on(lanford, 0, 1), 2), "out of place");
    refuse((cz_callbacks){.cell = {0, 1}}, "no map");
    find(on(root, 0, 1), 4);
    cz_error error;
    cz_map *again = NULL;
    assert_refusal(cz_map_alloc(&map->system, &again, &error), &error, "only the program");
}

/* Discovers the last map again, with facts. */
static void state_facts(cz_facts facts, int branch_count, const char *words)
{
    cz_description description = *map->description;
    description.free_context = NULL;
    description.facts = facts;
    cz_error error;
    cz_map *stated = NULL;
    if (words) {
        assert_refusal(cz_map_discover(&description, &stated, &error), &error, words);
        return;
    }
    assert_ok(cz_map_discover(&description, &stated, &error));
    assert_int_equal(stated->branch_count, branch_count);
    cz_map_free(stated);
}

static void stated_facts_are_checked(void **state)
{
    (void)state;
    a = 0.7;
    find(broken(on(paper, -0.5, 0.5), 0), 3);
    state_facts((cz_facts){.symmetry = CZ_SYMMETRIC, .marginal_count = 1, .marginals = {{0, 0.7}}},
                3, NULL);
    state_facts((cz_facts){.breaks = {3, {0.4, 0, map->branches[0].domain[1]}}}, 5, NULL);
    state_facts((cz_facts){.symmetry = CZ_ASYMMETRIC}, 0, "it is odd");
    state_facts((cz_facts){.marginal_count = 1, .marginals = {{0, 0.6}}}, 0, "exponent 0.6");
    state_facts((cz_facts){.marginal_count = 1, .marginals = {{0.1, 0}}}, 0, "no fixed point");
    find(on(lanford, 0, 1), 2);
    state_facts((cz_facts){.symmetry = CZ_SYMMETRIC}, 0, "not odd");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_formula_gives_the_papers_map),
        cmocka_unit_test(hyperbolic_maps_have_their_known_branches),
        cmocka_unit_test(open_maps_keep_what_stays_inside),
        cmocka_unit_test(marginal_points_are_found_anywhere),
        cmocka_unit_test(the_observable_is_taken_at_marginal_points),
        cmocka_unit_test(maps_that_do_not_expand_are_accepted),
        cmocka_unit_test(unsuitable_dynamics_are_refused),
        cmocka_unit_test(ergodicity_agrees_with_the_markov_graph),
        cmocka_unit_test(a_marginal_cycle_takes_an_iterate),
        cmocka_unit_test(faulty_callbacks_are_refused),
        cmocka_unit_test(stated_facts_are_checked),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    cz_map_free(map);
    return failures;
}
