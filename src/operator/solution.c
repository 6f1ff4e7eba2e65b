/* Means and variances are the first two derivatives of the leading eigenvalue, found by
 * perturbation theory. See docs/operator.md. */
#include "operator/solution.h"

#include "base/fail.h"
#include "base/root.h"

#include <float.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    cz_transfer transfer;
    long double *matrix;
    double *factors;
    size_t pivots[CZ_MAX_UNKNOWNS];
    long double eigenvalue;
    long double left[CZ_MAX_UNKNOWNS]; /* sums to 1 */
    long double right[CZ_MAX_UNKNOWNS];
    bool stalled; /* some power iteration did not converge */
    cz_images images[CZ_ADDENDS];
    cz_images later[CZ_ADDENDS];
    long double passage_time;
    double rounding; /* relative */
} solver;

static cz_status fail_to_converge(cz_error *error)
{
    return CZ_FAIL(error, CZ_FAILED,
                   "the leading eigenvalue of the transfer operator cannot be isolated; check "
                   "that the map expands, or use 'run'");
}

static double panel_share(const cz_mesh *mesh, int panel)
{
    return (mesh->panels[panel].high - mesh->panels[panel].low) /
           (mesh->panels[mesh->count - 1].high - mesh->panels[0].low);
}

/* A closed map conserves the integral, so that is its left eigenvector. */
static void start_with_integral(solver *work)
{
    const cz_nodes *nodes = &work->transfer.nodes;
    const cz_mesh *mesh = work->transfer.mesh;
    const long double width = (long double)mesh->panels[mesh->count - 1].high - mesh->panels[0].low;
    work->eigenvalue = 1;
    for (int i = 0; i < work->transfer.size; i++) {
        const cz_panel *panel = &mesh->panels[i / nodes->count];
        work->left[i] = ((long double)panel->high - panel->low) / (2 * width) *
                        nodes->integrals[nodes->count][i % nodes->count];
        work->right[i] = 1;
    }
}

/* Power iteration on the matrix or its transpose, for a vector that sums to 1. Keeping a part of
 * the old vector damps the eigenvalue of opposite sign that two marginal branches alone have. */
static void iterate(solver *work, long double *vector, bool transposed)
{
    const int size = work->transfer.size;
    const int row_stride = transposed ? 1 : size;
    const int column_stride = transposed ? size : 1;
    const double most_products = 2e9;
    for (int pass = 0; pass < most_products / size / size; pass++) {
        long double image[CZ_MAX_UNKNOWNS];
        long double total = 0;
        for (int row = 0; row < size; row++) {
            long double sum = 0;
            for (int column = 0; column < size; column++)
                sum += work->matrix[row * row_stride + column * column_stride] * vector[column];
            total += image[row] = sum;
        }
        long double change = 0;
        long double length = 0;
        for (int row = 0; row < size; row++) {
            const long double step = image[row] / total - vector[row];
            vector[row] += 0.75L * step;
            change += fabsl(step);
            length += fabsl(vector[row]);
        }
        work->eigenvalue = total;
        if (change <= 64 * LDBL_EPSILON * length)
            return;
        if (!isfinite(change))
            break;
    }
    work->stalled = true;
}

/* Turns the matrix L into 1 - L / eigenvalue + (1, 1, ...) left, which is regular. */
static cz_status factorise(solver *work, cz_error *error)
{
    const size_t size = (size_t)work->transfer.size;
    for (size_t i = 0; i < size * size; i++) {
        work->matrix[i] =
            (i / size == i % size) - work->matrix[i] / work->eigenvalue + work->left[i % size];
        work->factors[i] = (double)work->matrix[i];
    }
    gsl_matrix_view factors = gsl_matrix_view_array(work->factors, size, size);
    int sign = 0;
    gsl_linalg_LU_decomp(&factors.matrix, &(gsl_permutation){size, work->pivots}, &sign);
    for (size_t i = 0; i < size; i++)
        if (!isnormal(work->factors[i * size + i]))
            return fail_to_converge(error);
    return CZ_OK;
}

/* The factors are doubles, so the solution is refined against the matrix. */
static void solve(solver *work, const long double *source, long double *solution)
{
    enum { PASSES = 3 };
    const size_t size = (size_t)work->transfer.size;
    double residual[CZ_MAX_UNKNOWNS];
    gsl_matrix_view factors = gsl_matrix_view_array(work->factors, size, size);
    gsl_vector_view correction = gsl_vector_view_array(residual, size);
    for (size_t i = 0; i < size; i++)
        solution[i] = 0;
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t i = 0; i < size; i++)
            residual[i] =
                (double)(source[i] - cz_dot(&work->matrix[i * size], solution, (int)size));
        gsl_linalg_LU_svx(&factors.matrix, &(gsl_permutation){size, work->pivots},
                          &correction.vector);
        for (size_t i = 0; i < size; i++)
            solution[i] += residual[i];
    }
}

static long double integrate(const solver *work, const long double *image)
{
    return cz_dot(work->left, image, work->transfer.size) / work->eigenvalue;
}

/* Notes how well each panel resolves a function, beside `factor` times the size of another. */
static void note_remainders(const solver *work, const long double *function,
                            const long double *measure, long double factor, cz_solution *solution)
{
    const cz_transfer *transfer = &work->transfer;
    long double size = 0;
    for (int i = 0; i < transfer->size; i++)
        size += factor * fabsl(measure[i]) *
                panel_share(transfer->mesh, i / transfer->nodes.count) / transfer->nodes.count;
    for (int panel = 0; panel < transfer->mesh->count && size > 0; panel++) {
        const long double remainder = cz_nodes_remainder(
            &transfer->nodes, &function[(size_t)panel * (size_t)transfer->nodes.count]);
        solution->remainders[panel] =
            fmax(solution->remainders[panel],
                 (double)(remainder / size) * panel_share(transfer->mesh, panel));
    }
}

/* The relative error that the tails leave in a moment of the laminar time. The moment has a pole
 * where order alpha = 1, which magnifies the rounding of alpha itself. */
static double tail_rounding(const solver *work, int order)
{
    double worst = 0;
    for (int side = 0; side < work->transfer.tail_count; side++) {
        const cz_growth *growth = &work->transfer.tails[side].growth;
        const double power = 1 - order * (double)growth->exponents[0];
        if (power <= 0)
            continue;
        const double share = pow((double)growth->reach / cz_map_width(work->transfer.map), power);
        const double slip =
            0.5 * DBL_EPSILON * (1 - power) + (growth->refined ? growth->uncertainty : 0);
        worst = fmax(worst, slip / power + 4 * order * share * growth->uncertainty);
    }
    return worst;
}

static cz_average average(long double value, long double scale, double rounding)
{
    return (cz_average){.present = true,
                        .value = (double)value,
                        .scale = (double)fabsl(scale),
                        .rounding = rounding * (double)fabsl(scale)};
}

/* The observable takes a double, which cannot come closer to a marginal point than its spacing. */
static double unseen_variation(const solver *work)
{
    double worst = 0;
    for (int side = 0; side < work->transfer.tail_count; side++) {
        const cz_tail *tail = &work->transfer.tails[side];
        const long double spacing = 4 * DBL_EPSILON * fabsl(tail->growth.origin);
        long double terms[CZ_ADDENDS];
        cz_tail_terms(tail, spacing, 0, terms);
        const long double share =
            powl(spacing / cz_map_width(tail->map), 1 - tail->growth.exponents[0]);
        worst =
            fmax(worst, (double)(share * fabsl(terms[CZ_OBSERVED] - tail->resting[CZ_OBSERVED])));
    }
    return worst;
}

/* The formulas of Kac and Abramov. */
static void find_means(solver *work, cz_centre *centres, cz_solution *solution)
{
    const long double *largest = work->transfer.largest;
    const long double *times = work->images[CZ_STEPS].first;
    cz_transfer_apply(&work->transfer, work->right, centres, work->images);
    work->passage_time = integrate(work, times);
    for (int sum = 0; sum < CZ_ADDENDS; sum++) {
        note_remainders(work, work->images[sum].first, times, largest[sum], solution);
        centres[sum].value = integrate(work, work->images[sum].first) / work->passage_time;
        centres[sum].tolerance =
            largest[sum] * (4 * DBL_EPSILON + 1e3 * work->rounding / work->passage_time);
    }
    const double rounding = work->rounding + tail_rounding(work, 1);

    const long double returns = centres[CZ_RETURNS].value;
    cz_average *values = solution->values;
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_quantity_row *row = &cz_quantities[quantity];
        if (row->formula != CZ_MEAN)
            continue;
        /* Stretching has one sign, so nothing cancels in its mean. */
        const long double mean = row->factor * centres[row->variable].value;
        values[quantity] =
            average(mean, row->variable == CZ_STRETCHING ? mean : largest[row->variable], rounding);
        values[quantity].rounding += row->variable == CZ_OBSERVED ? unseen_variation(work) : 0;
    }
    if (work->transfer.tail_count > 0 && returns > 0)
        values[CZ_RETURN_TIME] = average(1 / returns, 1 / returns, rounding);
}

/* The formula of Green and Kubo, times `factor`. The images must be of the centred sums. */
static cz_average find_variance(solver *work, const cz_centre *centres, int sum, double factor)
{
    double rounding = work->rounding + tail_rounding(work, 1);
    bool lingers = false;
    for (int side = 0; side < work->transfer.tail_count; side++) {
        const cz_tail *tail = &work->transfer.tails[side];
        if (cz_transfer_gap(tail, sum, centres[sum]) == 0)
            continue;
        if (tail->growth.exponents[0] >= 0.5 - tail->growth.uncertainty)
            return (cz_average){.infinite = true};
        lingers = true;
    }
    if (lingers)
        rounding += tail_rounding(work, 2);
    long double response[CZ_MAX_UNKNOWNS];
    solve(work, work->images[sum].first, response);
    cz_transfer_apply(&work->transfer, response, centres, work->later);
    const long double rate = factor / work->passage_time;
    const long double square = rate * integrate(work, work->images[sum].second);
    const long double cross = 2 * rate * integrate(work, work->later[sum].first) / work->eigenvalue;
    cz_average variance = average(fmaxl(square + cross, 0), square + fabsl(cross), rounding);
    if (!isfinite(square + cross))
        variance.value = NAN;
    if (sum == CZ_OBSERVED) {
        const double noise = 4 * DBL_EPSILON * (double)work->transfer.largest[sum];
        variance.rounding += noise * (noise + 2 * sqrt(variance.scale));
    }
    return variance;
}

static cz_status find_moments(solver *work, cz_solution *solution, cz_error *error)
{
    const cz_system *system = &work->transfer.map->system;
    cz_average *values = solution->values;
    cz_transfer_matrix(&work->transfer, 1, work->matrix);
    if (system->open) {
        iterate(work, work->left, true);
        const long double rate = -logl(work->eigenvalue);
        values[CZ_ESCAPE_RATE] = average(rate, 1 + rate, work->rounding);
    }
    CZ_TRY(factorise(work, error));
    long double ones[CZ_MAX_UNKNOWNS];
    for (int i = 0; i < CZ_MAX_UNKNOWNS; i++)
        ones[i] = 1;
    solve(work, ones, work->right);
    note_remainders(work, work->right, work->right, 1, solution);
    /* This is 0 unless the operator loses some of what its left eigenvector says it keeps. */
    work->rounding += 4 * (double)fabsl(cz_dot(work->left, work->right, work->transfer.size) - 1);

    cz_centre centres[CZ_ADDENDS] = {{0}};
    find_means(work, centres, solution);
    cz_transfer_apply(&work->transfer, work->right, centres, work->images);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_quantity_row *row = &cz_quantities[quantity];
        if (row->formula == CZ_VARIANCE && row->applies(system))
            values[quantity] = find_variance(work, centres, (int)row->variable, row->factor);
    }
    return CZ_OK;
}

/* Rises through 0 at the dimension, from -1 where the sum over a laminar phase diverges. */
static double pressure_defect(double beta, void *context)
{
    solver *work = context;
    for (int side = 0; side < work->transfer.tail_count; side++)
        if ((1 - beta) * (1 + work->transfer.tails[side].growth.exponents[0]) >= 1)
            return -1;
    if (work->stalled)
        return beta - 1;
    cz_transfer_matrix(&work->transfer, beta, work->matrix);
    iterate(work, work->right, false);
    return work->stalled ? beta - 1 : (double)(2 / (1 + work->eigenvalue) - 1);
}

/* Bowen's formula. */
static cz_status find_dimension(solver *work, cz_solution *solution, cz_error *error)
{
    double width = 2 * DBL_EPSILON;
    const double dimension =
        cz_root_find((gsl_function){pressure_defect, work}, -0.125, 1.125, &width);
    if (isnan(dimension))
        return fail_to_converge(error);
    double dropped = 0;
    for (int side = 0; side < work->transfer.tail_count; side++)
        if (!work->transfer.tails[side].points)
            dropped +=
                (double)powl(cz_negligible_contraction(work->transfer.map), dimension) / dimension;
    solution->values[CZ_DIMENSION] = average(dimension, 1, work->rounding + width + dropped);

    note_remainders(work, work->right, work->right, 1, solution);
    return CZ_OK;
}

static cz_status find_all(solver *work, cz_solution *solution, cz_error *error)
{
    const cz_map *map = work->transfer.map;
    const size_t size = (size_t)work->transfer.size;
    const bool intermittent = work->transfer.tail_count > 0;
    work->matrix = malloc(size * size * sizeof *work->matrix);
    work->factors = malloc(size * size * sizeof *work->factors);
    CZ_NEED(work->matrix && work->factors, error);
    /* The edges of the branches are doubles, and a laminar phase gathers hundreds of roundings. */
    const double *cell = map->system.cell;
    const double offset = fmax(1, fmax(fabs(cell[0]), fabs(cell[1])) / cz_map_width(map));
    work->rounding = offset * (8 * DBL_EPSILON + (intermittent ? 1024 : 32) * map->epsilon);
    start_with_integral(work);
    if (!(map->system.open && intermittent))
        CZ_TRY(find_moments(work, solution, error));
    if (map->system.open)
        CZ_TRY(find_dimension(work, solution, error));
    return work->stalled ? fail_to_converge(error) : CZ_OK;
}

cz_status cz_solution_find(const cz_map *map, const cz_mesh *mesh, const cz_resolution *resolution,
                           cz_solution *solution, cz_error *error)
{
    solver *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    *solution = (cz_solution){0};
    cz_status status = cz_transfer_init(&work->transfer, map, mesh, resolution, error);
    if (status == CZ_OK)
        status = find_all(work, solution, error);
    cz_transfer_free(&work->transfer);
    free(work->matrix);
    free(work->factors);
    free(work);
    return status;
}
