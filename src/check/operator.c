/* Collocates the first-return operator. Its unknown is the density of points that have just
 * jumped, a polynomial in 2x whose even and odd parts decouple. See docs/operator.md. */
#include "base/fail.h"
#include "check/passage.h"

#include <cyclezeta/operator.h>
#include <float.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

enum { EVEN, ODD, PARITIES };
enum { MAX_TERMS = CZ_PASSAGE_DEGREES / PARITIES };

typedef struct {
    size_t terms; /* of each parity */
    size_t gauss_points;
    double tail_growth;
} resolution;

static const resolution coarse_resolution = {15, 16, 0.03};
static const resolution fine_resolution = {MAX_TERMS, 20, 0.02};

/* The linear systems are solved in double, and a few thousand steps summed in long double. */
static const double relative_rounding = 16 * DBL_EPSILON + 1024 * (double)LDBL_EPSILON;

/* Row i belongs to a node and column j to the degree 2j + parity. */
typedef struct {
    size_t terms;
    double matrices[PARITIES][MAX_TERMS][MAX_TERMS];
    /* The image of an even term, with each arrival signed by the jump that brought it. */
    double signed_arrivals[MAX_TERMS][MAX_TERMS];
} collocation;

typedef struct {
    double diffusion;
    double lyapunov;
    double mean_return_time;
} averages;

/* The integral of (2x)^degree over the half cell. */
static long double flux(size_t degree)
{
    return 0.5L / (long double)(degree + 1);
}

/* The density that a jump to the right delivers at x. */
static void find_arrivals(const cz_passage *passage, long double x,
                          long double arrivals[CZ_PASSAGE_DEGREES])
{
    const cz_long_jet source = cz_branch_preimage_long(passage->map, &passage->map->branches[2], x);
    cz_passage_density(passage, source.value, arrivals);
    for (int degree = 0; degree < CZ_PASSAGE_DEGREES; degree++)
        arrivals[degree] /= source.slope;
}

/* Fills in 1 - L at the positive Chebyshev nodes. L conserves the flux of an even density, so
 * adding the flux to each even row makes the system regular and normalises its solution. */
static void collocate(const cz_passage *passage, collocation *system)
{
    for (size_t row = 0; row < system->terms; row++) {
        const long double x = 0.5 * cos(M_PI * (double)(2 * row + 1) / (double)(4 * system->terms));
        long double direct[CZ_PASSAGE_DEGREES];
        long double mirrored[CZ_PASSAGE_DEGREES];
        find_arrivals(passage, x, direct);
        find_arrivals(passage, -x, mirrored);
        for (size_t column = 0; column < system->terms; column++) {
            const size_t even = 2 * column;
            const size_t odd = even + 1;
            system->matrices[EVEN][row][column] =
                (double)(powl(2 * x, even) - (direct[even] + mirrored[even]) + flux(even));
            system->matrices[ODD][row][column] =
                (double)(powl(2 * x, odd) - (direct[odd] - mirrored[odd]));
            system->signed_arrivals[row][column] = (double)(direct[even] - mirrored[even]);
        }
    }
}

/* Replaces the right-hand side by the solution, and the matrix by its factors. */
static cz_status solve(collocation *system, int parity, double *vector, cz_error *error)
{
    const size_t terms = system->terms;
    gsl_matrix_view matrix =
        gsl_matrix_view_array_with_tda(&system->matrices[parity][0][0], terms, terms, MAX_TERMS);
    gsl_vector_view solution = gsl_vector_view_array(vector, terms);
    size_t pivots[MAX_TERMS];
    gsl_permutation permutation = {terms, pivots};
    int sign = 0;
    gsl_linalg_LU_decomp(&matrix.matrix, &permutation, &sign);
    if (!isnormal(gsl_linalg_LU_det(&matrix.matrix, sign)))
        return CZ_FAIL(error, CZ_FAILED, "the collocated operator is singular; use 'run' instead");
    gsl_linalg_LU_svx(&matrix.matrix, &permutation, &solution.vector);
    return CZ_OK;
}

/* The invariant density of arrivals, with unit flux into the half cell. */
static cz_status find_invariant(collocation *system, double *invariant, cz_error *error)
{
    for (size_t row = 0; row < system->terms; row++)
        invariant[row] = 1;
    return solve(system, EVEN, invariant, error);
}

/* The sum over all later jumps of their correlation with one jump. */
static cz_status find_correlation(collocation *system, const double *invariant,
                                  long double *correlation, cz_error *error)
{
    double response[MAX_TERMS] = {0};
    for (size_t row = 0; row < system->terms; row++)
        for (size_t column = 0; column < system->terms; column++)
            response[row] += system->signed_arrivals[row][column] * invariant[column];
    CZ_TRY(solve(system, ODD, response, error));
    *correlation = 0;
    for (size_t term = 0; term < system->terms; term++)
        *correlation += response[term] * flux(2 * term + 1);
    return CZ_OK;
}

static long double sum_even(const double *coefficients, size_t terms, const long double *by_degree)
{
    long double sum = 0;
    for (size_t term = 0; term < terms; term++)
        sum += coefficients[term] * by_degree[2 * term];
    return sum;
}

static cz_status find_averages(const cz_map *map, const resolution *chosen, averages *found,
                               cz_error *error)
{
    cz_passage passage;
    cz_passage_init(&passage, map, chosen->tail_growth);
    collocation system = {.terms = chosen->terms};
    collocate(&passage, &system);

    double invariant[MAX_TERMS];
    long double correlation = 0;
    long double mass[CZ_PASSAGE_DEGREES];
    long double stretching[CZ_PASSAGE_DEGREES];
    CZ_TRY(find_invariant(&system, invariant, error));
    CZ_TRY(find_correlation(&system, invariant, &correlation, error));
    CZ_TRY(cz_passage_stretching(&passage, chosen->gauss_points, stretching, error));
    cz_passage_mass(&passage, mass);

    /* The formulas of Kac, of Green and Kubo, and of Abramov. */
    const long double return_time = sum_even(invariant, chosen->terms, mass);
    found->mean_return_time = (double)return_time;
    found->diffusion = (double)((0.5L + correlation) / return_time);
    found->lyapunov = (double)(sum_even(invariant, chosen->terms, stretching) / return_time);
    return CZ_OK;
}

static cz_operator_estimate estimate(double fine, double coarse, double alpha)
{
    /* The return time goes as 1 / (1 - alpha), which magnifies the rounding of alpha itself. */
    const double rounding = relative_rounding + 0.5 * DBL_EPSILON * alpha / (1 - alpha);
    return (cz_operator_estimate){fine, fabs(fine - coarse) + rounding * fabs(fine)};
}

cz_status cz_operator_solve(const cz_map *map, cz_operator_results *results, cz_error *error)
{
    if (strcmp(map->system.name, "paper") != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the transfer operator is built for the map of --alpha only; use 'run' for "
                       "any other");
    const double alpha = map->branches[1].exponent;
    if (alpha >= 1) {
        *results = (cz_operator_results){
            .mean_return_time = {INFINITY, 0},
            .warning = "for alpha >= 1 the mean time between jumps is infinite, so the diffusion "
                       "coefficient and the Lyapunov exponent are exactly 0",
        };
        return CZ_OK;
    }
    averages coarse;
    averages fine;
    CZ_TRY(find_averages(map, &coarse_resolution, &coarse, error));
    CZ_TRY(find_averages(map, &fine_resolution, &fine, error));
    *results = (cz_operator_results){
        .diffusion = estimate(fine.diffusion, coarse.diffusion, alpha),
        .lyapunov = estimate(fine.lyapunov, coarse.lyapunov, alpha),
        .mean_return_time = estimate(fine.mean_return_time, coarse.mean_return_time, alpha),
    };
    return CZ_OK;
}
