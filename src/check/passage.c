#include "check/passage.h"

#include "base/fail.h"

#include <gsl/gsl_integration.h>
#include <math.h>

/* For small alpha an orbit gets this close geometrically, long before its growth is small. */
static const long double negligible_distance = 1e-26L;

static long double growth_at(const cz_passage *passage, long double x)
{
    const cz_long_jet image = passage->map->evaluate_long(passage->map, passage->central->piece, x);
    return (image.slope - 1) / (1.0L + passage->central->exponent);
}

static cz_long_jet step_back(const cz_passage *passage, long double x)
{
    return cz_branch_preimage_long(passage->map, passage->central, x);
}

/* The tail of degree k sums (2x)^(k + 1), which is this multiple of the integral of (2x)^k. */
static long double tail_scale(int degree)
{
    return 2.0L * (degree + 1);
}

static void add_powers(long double *sums, long double weight, long double x)
{
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++) {
        sums[degree] += weight;
        weight *= 2 * x;
    }
}

static void clear(long double *sums)
{
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++)
        sums[degree] = 0;
}

typedef long double tail_function(const cz_tail *tail, long double x, long double growth);

static void add_tails(const cz_passage *passage, long double *sums, tail_function *function,
                      long double weight, long double x)
{
    if (!passage->has_tail)
        return;
    const long double growth = growth_at(passage, x);
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++)
        sums[degree] += weight * function(&passage->tails[degree], x, growth) / tail_scale(degree);
}

void cz_passage_init(cz_passage *passage, const cz_map *map, double tail_growth)
{
    *passage = (cz_passage){.map = map, .central = &map->branches[1], .end = 0.5L};
    while (!passage->has_tail && passage->end > negligible_distance) {
        passage->end = step_back(passage, passage->end).value;
        passage->steps++;
        passage->has_tail = growth_at(passage, passage->end) <= tail_growth;
    }
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++)
        passage->tails[degree] = cz_tail_expand(degree + 1, passage->central->exponent);
}

void cz_passage_density(const cz_passage *passage, long double y,
                        long double density[CZ_PASSAGE_DEGREES])
{
    clear(density);
    long double weight = 1;
    for (int step = 0; step < passage->steps; step++) {
        add_powers(density, weight, y);
        const cz_long_jet earlier = step_back(passage, y);
        y = earlier.value;
        weight /= earlier.slope;
    }
    add_tails(passage, density, cz_tail_slope, weight, y);
}

/* What is injected below g^n(1/2) stays for more than n steps. */
void cz_passage_mass(const cz_passage *passage, long double mass[CZ_PASSAGE_DEGREES])
{
    clear(mass);
    long double x = 0.5L;
    for (int step = 0; step < passage->steps; step++) {
        add_powers(mass, x, x);
        x = step_back(passage, x).value;
    }
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++)
        mass[degree] /= degree + 1;
    add_tails(passage, mass, cz_tail_sum, 1, x);
}

/* Adds the density times ln f' at y and at each of its preimages above the tail. The density
 * obeys rho(y) = (2y)^k + g'(y) rho(g(y)), so an injection counts with ln f' of every later step.
 */
static void add_stretching(const cz_passage *passage, long double y, long double weight,
                           long double *stretching)
{
    long double log_slope =
        logl(passage->map->evaluate_long(passage->map, passage->central->piece, y).slope);
    long double later_logs = 0;
    for (int step = 0; step < passage->steps; step++) {
        later_logs += log_slope;
        add_powers(stretching, weight * later_logs, y);
        const cz_long_jet earlier = step_back(passage, y);
        y = earlier.value;
        weight /= earlier.slope;
        log_slope = logl(earlier.slope);
    }
    add_tails(passage, stretching, cz_tail_slope, weight * later_logs, y);
}

/* The preimages of the outer interval tile the half cell down to the tail. */
cz_status cz_passage_stretching(const cz_passage *passage, size_t points,
                                long double stretching[CZ_PASSAGE_DEGREES], cz_error *error)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(points);
    if (!rule)
        return CZ_FAIL_MEMORY(error);
    clear(stretching);
    const long double width = 0.5L - step_back(passage, 0.5L).value;
    for (size_t i = 0; i < points; i++) {
        double node = 0;
        double weight = 0;
        gsl_integration_glfixed_point(0, 1, i, &node, &weight, rule);
        add_stretching(passage, 0.5L - width * node, width * weight, stretching);
    }
    gsl_integration_glfixed_table_free(rule);
    add_tails(passage, stretching, cz_tail_stretching, 1, passage->end);
    return CZ_OK;
}
