/* Means and variances are the first two derivatives of the leading eigenvalue, found by
 * perturbation theory. See docs/operator.md. */
#include "operator/solution.h"

#include "base/fail.h"
#include "base/root.h"
#include "operator/returns.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The linear algebra may take about as long as a few times the passages allowed. */
enum { PRODUCTS_A_PASSAGE = 5000 };

typedef struct {
    cz_transfer transfer;
    cz_matrix matrix;
    long double *response; /* starts the block that holds the images too */
    cz_images images[CZ_ADDENDS];
    cz_images later[CZ_ADDENDS];
    long double passage_time;
    double rounding;  /* relative */
    cz_status status; /* of what the search for the dimension calls */
    cz_error *error;
} solver;

static cz_status fail_to_converge(cz_error *error)
{
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the leading eigenvalue of the transfer operator cannot be isolated, since the "
                   "map mixes too slowly; use 'run' or 'simulate'");
}

/* A closed map conserves the integral, so that is its left eigenvector. */
static void start_with_integral(solver *work)
{
    for (int i = 0; i < work->transfer.size; i++)
        work->matrix.left[i] =
            cz_transfer_weight(&work->transfer, i) / cz_map_width(work->transfer.map);
}

static long double integrate(const solver *work, const long double *image)
{
    return cz_dot(work->matrix.left, image, work->transfer.size) / work->matrix.eigenvalue;
}

/* About the mean of a function's absolute value. */
static long double size_of(const solver *work, const long double *function)
{
    const cz_transfer *transfer = &work->transfer;
    long double size = 0;
    for (int i = 0; i < transfer->size; i++)
        size += fabsl(function[i]) * cz_panel_share(transfer->mesh, i / transfer->nodes.count) /
                transfer->nodes.count;
    return size;
}

/* Notes how well each panel resolves a function, beside this size. */
static void note_remainders(const solver *work, const long double *function, long double size,
                            cz_solution *solution)
{
    const cz_transfer *transfer = &work->transfer;
    for (int panel = 0; panel < transfer->mesh->count && size > 0; panel++) {
        const long double remainder = cz_nodes_remainder(
            &transfer->nodes, &function[(size_t)panel * (size_t)transfer->nodes.count]);
        solution->remainders[panel] =
            fmax(solution->remainders[panel],
                 (double)(remainder / size) * cz_panel_share(transfer->mesh, panel));
    }
}

/* The relative error that the tails leave in a moment of the laminar time. The moment has a pole
 * where order alpha = 1, which magnifies the rounding of alpha itself. */
static double tail_rounding(const solver *work, int order)
{
    double worst = 0;
    for (int side = 0; side < work->transfer.tail_count; side++) {
        const cz_growth *growth = &work->transfer.tails[side].growth;
        const double feed = 1 + (double)work->transfer.tails[side].cusp;
        const double power = feed - order * (double)growth->alpha;
        if (power <= 0 || growth->alpha == 0 || work->transfer.tails[side].branch->timeless)
            continue;
        const double share = pow((double)growth->reach / cz_map_width(work->transfer.map), power);
        const double slip =
            0.5 * DBL_EPSILON * (feed - power) + (growth->refined ? growth->uncertainty : 0);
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
            tail->branch->timeless
                ? 1
                : powl(spacing / cz_map_width(tail->map), 1 + tail->cusp - tail->growth.alpha);
        worst =
            fmax(worst, (double)(share * fabsl(terms[CZ_OBSERVED] - tail->resting[CZ_OBSERVED])));
    }
    return worst;
}

/* The formulas of Kac and Abramov. */
static cz_status find_means(solver *work, cz_centre *centres, cz_solution *solution,
                            cz_error *error)
{
    const long double *largest = work->transfer.largest;
    const long double *times = work->images[CZ_STEPS].first;
    CZ_TRY(cz_transfer_apply(&work->transfer, work->matrix.right, centres, work->images, error));
    work->passage_time = integrate(work, times);
    for (int sum = 0; sum < CZ_ADDENDS; sum++) {
        note_remainders(work, work->images[sum].first, largest[sum] * size_of(work, times),
                        solution);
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
    if (work->transfer.map->system.gamma > 0 && returns > 0)
        values[CZ_RETURN_TIME] = average(1 / returns, 1 / returns, rounding);
    return CZ_OK;
}

/* The share of the observable's variance that lies closer to a marginal point than doubles can
 * follow it, where its value at the point is its mean. Infinite if the variance is. */
static double unseen_steepness(const cz_tail *tail)
{
    const double alpha = (double)tail->growth.alpha;
    const cz_marginal point = {tail->branch->fixed_point, (1 + (double)tail->cusp) / alpha, 0,
                               (double)tail->resting[CZ_OBSERVED], (double)tail->cusp};
    const double beta = cz_observable_exponent(tail->map, &point, tail->growth.direction);
    if (beta >= alpha)
        return 0;
    if (cz_observable_too_steep(beta, &point))
        return INFINITY;
    const double nearest = fmax(
        4 * DBL_EPSILON * fabs(point.position) / cz_map_width(tail->map),
        pow(4 * DBL_EPSILON * fabs(point.observable) / tail->map->system.structure.observable_size,
            1 / beta));
    return pow(nearest, 1 + point.cusp - 2 * (alpha - beta));
}

/* The formula of Green and Kubo, times `factor`. The images must be of the centred sums. */
static cz_status find_variance(solver *work, const cz_centre *centres, int sum, double factor,
                               cz_average *variance, cz_error *error)
{
    double rounding = work->rounding + tail_rounding(work, 1);
    bool lingers = false;
    for (int side = 0; side < work->transfer.tail_count; side++) {
        const cz_tail *tail = &work->transfer.tails[side];
        const bool departs = cz_transfer_gap(tail, sum, centres[sum]) != 0;
        if (departs && tail->growth.alpha >= (1 + tail->cusp) / 2 - tail->growth.uncertainty)
            rounding = INFINITY;
        if (!departs && sum == CZ_OBSERVED && tail->growth.alpha > 0 && !tail->branch->timeless)
            rounding += unseen_steepness(tail);
        lingers |= departs;
    }
    variance->infinite = isinf(rounding);
    if (variance->infinite)
        return CZ_OK;
    if (lingers)
        rounding += tail_rounding(work, 2);
    CZ_TRY(cz_matrix_solve(&work->matrix, work->images[sum].first, work->response, error));
    CZ_TRY(cz_transfer_apply(&work->transfer, work->response, centres, work->later, error));
    const long double rate = factor / work->passage_time;
    const long double square = rate * integrate(work, work->images[sum].second);
    const long double cross =
        2 * rate * integrate(work, work->later[sum].first) / work->matrix.eigenvalue;
    *variance = average(fmaxl(square + cross, 0), square + fabsl(cross), rounding);
    if (!isfinite(square + cross))
        variance->value = NAN;
    if (sum == CZ_OBSERVED) {
        const double noise = 4 * DBL_EPSILON * (double)work->transfer.largest[sum];
        variance->rounding += noise * (noise + 2 * sqrt(variance->scale));
        /* The measure of a repeller can sit on one cycle, and then the variance is all noise. */
        if (work->transfer.map->system.open && work->transfer.map->system.structure.pruned)
            variance->rounding += rounding * pow((double)work->transfer.largest[sum], 2);
    }
    return CZ_OK;
}

/* With no mean time, the sums are taken for each passage, and the jump in the frame of the
 * stickiest points. */
static cz_status find_lingering(solver *work, cz_law *law, double *returns, cz_solution *solution,
                                cz_error *error)
{
    const cz_system *system = &work->transfer.map->system;
    const cz_centre centres[CZ_ADDENDS] = {[CZ_JUMPS].value =
                                               isnan(law->velocity) ? 0 : law->velocity};
    CZ_TRY(cz_transfer_apply(&work->transfer, work->matrix.right, centres, work->images, error));
    note_remainders(work, work->images[CZ_STRETCHING].first,
                    size_of(work, work->images[CZ_STRETCHING].first), solution);
    returns[CZ_RETURN_STRETCHING] = (double)integrate(work, work->images[CZ_STRETCHING].first);
    returns[CZ_RETURN_JUMP] = (double)integrate(work, work->images[CZ_JUMPS].first);
    if (law->flight_gamma > 1 &&
        fabs(returns[CZ_RETURN_JUMP]) < 1e-10 * system->structure.drift_size)
        *law = cz_law_of(system, system->gamma, 0, 0, false);
    cz_average variance = {0};
    work->passage_time = 1;
    if (law->leads[CZ_WAITS])
        CZ_TRY(find_variance(work, centres, CZ_JUMPS, 1, &variance, error));
    returns[CZ_RETURN_VARIANCE] = variance.value;
    return CZ_OK;
}

/* For gamma > 1 the means must have been found. */
static cz_status find_law(solver *work, cz_solution *solution, cz_error *error)
{
    const cz_system *system = &work->transfer.map->system;
    const cz_average *drift = &solution->values[CZ_DRIFT];
    cz_law law = cz_law_of(system, system->gamma, drift->value, 1e3 * drift->rounding,
                           cz_quantity_applies(system, CZ_DRIFT));
    double returns[CZ_RETURN_COUNT] = {[CZ_RETURN_STEPS] = (double)work->passage_time};
    const double rounding = 4 * work->rounding + 2 * tail_rounding(work, 1) +
                            2 * cz_returns_find_tails(&work->transfer, work->matrix.right, returns);
    if (cz_law_lingers(&law))
        CZ_TRY(find_lingering(work, &law, returns, solution, error));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const double value = cz_law_value(&law, returns, quantity);
        const bool exact = quantity == CZ_ANOMALOUS_EXPONENT || quantity == CZ_ANOMALOUS_LOG_POWER;
        /* Gamma(1 - gamma) and Gamma(2 - gamma) have poles, which magnify the rounding of gamma. */
        const double pole = fabs(law.gamma - round(law.gamma));
        if (!isnan(value))
            solution->values[quantity] = average(
                value, exact ? 0 : value, rounding + (pole > 0 ? 2 * DBL_EPSILON / pole : 0));
    }
    return CZ_OK;
}

/* By how much slow mixing magnifies an error in the operator: the size of the response to moving
 * some density from the left to the right. */
static cz_status magnify_rounding(solver *work, cz_error *error)
{
    const cz_matrix *matrix = &work->matrix;
    long double *source = work->later->first;
    for (int i = 0; i < matrix->size; i++)
        source[i] = matrix->right[i] * cz_transfer_node(&work->transfer, i);
    const long double mean = cz_dot(matrix->left, source, matrix->size);
    for (int i = 0; i < matrix->size; i++)
        source[i] -= mean * matrix->right[i];
    CZ_TRY(cz_matrix_solve(&work->matrix, source, work->response, error));
    long double sizes[2] = {0};
    for (int i = 0; i < matrix->size; i++) {
        sizes[0] += fabsl(matrix->left[i] * source[i]);
        sizes[1] += fabsl(matrix->left[i] * work->response[i]);
    }
    work->rounding *= fmax(1, (double)(sizes[1] / sizes[0]) / 4);
    return CZ_OK;
}

static cz_status find_moments(solver *work, cz_solution *solution, cz_error *error)
{
    const cz_system *system = &work->transfer.map->system;
    cz_average *values = solution->values;
    cz_matrix *matrix = &work->matrix;
    CZ_TRY(cz_transfer_matrix(&work->transfer, 1, CZ_ALL_PASSAGES, matrix, error));
    if (system->open) {
        CZ_TRY(cz_matrix_find_leading(matrix, true, error));
        const long double rate = -logl(matrix->eigenvalue);
        values[CZ_ESCAPE_RATE] = average(rate, 1 + rate, work->rounding);
    }
    CZ_TRY(cz_matrix_find_right(matrix, error));
    note_remainders(work, matrix->right, size_of(work, matrix->right), solution);
    work->rounding += 4 * matrix->defect;
    if (system->structure.pruned)
        CZ_TRY(magnify_rounding(work, error));
    if (matrix->stalled)
        return fail_to_converge(error);

    CZ_NEED(solution->starts = calloc((size_t)matrix->size, sizeof *solution->starts), error);
    memcpy(solution->starts, matrix->right, (size_t)matrix->size * sizeof *solution->starts);
    solution->rounding = work->rounding + tail_rounding(work, 1);
    if (cz_quantity_applies(system, CZ_ANOMALOUS_LYAPUNOV)) {
        CZ_TRY(find_law(work, solution, error));
        return matrix->stalled ? fail_to_converge(error) : CZ_OK;
    }
    cz_centre centres[CZ_ADDENDS] = {{0}};
    CZ_TRY(find_means(work, centres, solution, error));
    solution->passage_time = work->passage_time;
    CZ_TRY(cz_transfer_apply(&work->transfer, work->matrix.right, centres, work->images, error));
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_quantity_row *row = &cz_quantities[quantity];
        if (row->formula == CZ_VARIANCE && row->applies(system))
            CZ_TRY(find_variance(work, centres, (int)row->variable, row->factor, &values[quantity],
                                 error));
        /* The response holds the later images of the observable, which may need panels of their
         * own. */
        if (quantity == CZ_OBSERVABLE_VARIANCE && values[quantity].present)
            note_remainders(work, work->response,
                            size_of(work, work->response) + work->transfer.largest[CZ_OBSERVED] *
                                                                work->passage_time *
                                                                size_of(work, matrix->right),
                            solution);
    }
    if (cz_quantity_applies(system, CZ_ANOMALOUS_DIFFUSION))
        CZ_TRY(find_law(work, solution, error));
    return matrix->stalled ? fail_to_converge(error) : CZ_OK;
}

/* Whether the sum of |Lambda|^-beta over the laminar runs is infinite. */
static bool runs_diverge(const solver *work, double beta)
{
    for (int side = 0; side < work->transfer.tail_count; side++)
        if ((1 - beta) * (1 + work->transfer.tails[side].growth.alpha) >= 1)
            return true;
    return false;
}

/* Rises through 0 at the dimension, from -1 where the sum over a laminar phase diverges. */
static double pressure_defect(double beta, void *context)
{
    solver *work = context;
    if (runs_diverge(work, beta))
        return -1;
    if (work->status == CZ_OK && !work->matrix.stalled)
        work->status =
            cz_transfer_matrix(&work->transfer, beta, CZ_ALL_PASSAGES, &work->matrix, work->error);
    if (work->status == CZ_OK && !work->matrix.stalled)
        work->status = cz_matrix_find_leading(&work->matrix, false, work->error);
    return work->status != CZ_OK || work->matrix.stalled
               ? NAN
               : (double)(2 / (1 + work->matrix.eigenvalue) - 1);
}

/* Bowen's formula. */
static cz_status find_dimension(solver *work, cz_solution *solution, cz_error *error)
{
    double width = 2 * DBL_EPSILON;
    work->error = error;
    const double dimension =
        cz_root_find((gsl_function){pressure_defect, work}, -0.125, 1.125, &width);
    CZ_TRY(work->status);
    /* Runs that orbits can enter put the root beyond the power at which their sum diverges. */
    if (runs_diverge(work, dimension - 1e-9))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "no orbit that stays returns to the marginal point, so the operator gives "
                       "no dimension; use 'cyclezeta run'");
    double dropped = pow(work->transfer.mesh->neglected, fmax(dimension, 0.1));
    for (int side = 0; side < work->transfer.tail_count; side++)
        if (!work->transfer.tails[side].points)
            dropped +=
                (double)powl(cz_negligible_contraction(work->transfer.map), dimension) / dimension;
    solution->values[CZ_DIMENSION] = average(dimension, 1, work->rounding + width + dropped);

    if (!isnan(dimension))
        note_remainders(work, work->matrix.right, size_of(work, work->matrix.right), solution);
    return CZ_OK;
}

static cz_status find_all(solver *work, cz_solution *solution, cz_error *error)
{
    const cz_map *map = work->transfer.map;
    const size_t size = (size_t)work->transfer.size;
    const bool intermittent = map->system.gamma > 0;
    long double *block = work->response = calloc((1 + 4 * CZ_ADDENDS) * size, sizeof *block);
    CZ_NEED(block, error);
    for (int sum = 0; sum < CZ_ADDENDS; sum++, block += 4 * size) {
        work->images[sum] = (cz_images){block + size, block + 2 * size};
        work->later[sum] = (cz_images){block + 3 * size, block + 4 * size};
    }
    CZ_TRY(cz_matrix_init(&work->matrix, (int)size,
                          PRODUCTS_A_PASSAGE * work->transfer.most_passages, error));
    /* The edges of the branches are doubles, and a laminar phase gathers hundreds of roundings. */
    const double *cell = map->system.cell;
    const double offset = fmax(1, fmax(fabs(cell[0]), fabs(cell[1])) / cz_map_width(map));
    work->rounding =
        offset * (8 * DBL_EPSILON + (work->transfer.tail_count > 0 ? 1024 : 32) * map->epsilon);
    /* An average feels a shift of an edge at each step until the shift has grown to fill the cell.
     */
    if (map->system.structure.pruned || map->system.structure.rough_observable)
        work->rounding = -log(DBL_EPSILON) * (work->rounding + work->transfer.mesh->neglected);
    for (int side = 0; side < work->transfer.tail_count; side++)
        work->rounding += 4 * work->transfer.tails[side].blur;
    start_with_integral(work);
    if (!(map->system.open && intermittent))
        CZ_TRY(find_moments(work, solution, error));
    return map->system.open ? find_dimension(work, solution, error) : CZ_OK;
}

cz_status cz_solution_find(const cz_mesh *mesh, const cz_resolution *resolution,
                           cz_solution *solution, cz_error *error)
{
    cz_solution_free(solution);
    solution->resolution = *resolution;
    solution->remainders = calloc((size_t)mesh->count, sizeof(double));
    CZ_NEED(solution->remainders, error);
    solver *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    cz_status status = cz_transfer_init(&work->transfer, mesh, resolution, error);
    if (status == CZ_OK)
        status = find_all(work, solution, error);
    for (int i = 0; i < mesh->count; i++)
        solution->remainder += solution->remainders[i];
    solution->passages = (double)work->transfer.passage_count;
    solution->transfer = work->transfer;
    free(solution->transfer.passages);
    solution->transfer.passages = NULL;
    for (int i = 0; i < work->transfer.tail_count; i++)
        solution->transfer.tails[i].nodes = &solution->transfer.tail_nodes;
    cz_matrix_free(&work->matrix);
    free(work->response);
    free(work);
    return status;
}

void cz_solution_free(cz_solution *solution)
{
    cz_transfer_free(&solution->transfer);
    free(solution->remainders);
    free(solution->starts);
    memset(solution, 0, sizeof *solution);
}
