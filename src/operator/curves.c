/* Each curve is found at both resolutions. The finer is the result, and its bar is twice the
 * difference, with what no resolution removes. */

#include "operator/curves.h"

#include "base/fail.h"
#include "map/survey/survey.h"
#include "operator/density.h"
#include "operator/steps.h"
#include "record/curves.h"
#include "record/results.h"

#include <stdlib.h>

/* The vectors of Arnoldi's method at each resolution, for the leading eigenvalue and for all. */
static const int leading_orders[2] = {24, 40};
static const int full_orders[2] = {110, CZ_MAX_KRYLOV};

/* Those eigenvalues are found in double precision. */
static const double eigenvalue_rounding = 64 * DBL_EPSILON;

typedef struct {
    const cz_solution *solutions;
    const cz_system *system;
    cz_mesh mesh; /* for steps */
    cz_steps steps[2];
} workspace;

/* The coarse value waits in the place of the error. */
static void settle(const cz_curve *curve, int index, double rounding)
{
    curve->errors[index] = 2 * fabs(curve->values[index] - curve->errors[index]) + rounding;
}

static double *slot(const cz_curve *curve, int resolution, int index)
{
    return &(resolution == 0 ? curve->errors : curve->values)[index];
}

static cz_status find_density(const workspace *work, int count, cz_results *results,
                              cz_error *error)
{
    const cz_map *map = work->solutions->transfer.map;
    const cz_description *description = map->description;
    cz_curve *curve = &results->curves[CZ_CURVE_DENSITY];
    const cz_solution *fine = &work->solutions[1];
    const long double measures[2] = {cz_density_measure(work->solutions), cz_density_measure(fine)};
    CZ_TRY(cz_curve_alloc(curve, count, error));
    for (int i = 0; i < count; i++) {
        const double x = curve->positions[i] =
            (map->system.cell[0] * (count - i - 0.5) + map->system.cell[1] * (i + 0.5)) / count;
        const cz_long_jet place = description && description->place
                                      ? description->place(description->context, x)
                                      : (cz_long_jet){x, 1};
        for (int k = 0; k < 2; k++)
            *slot(curve, k, i) = (double)(cz_density_at(&work->solutions[k], place.value) *
                                          place.slope / measures[k]);
        settle(curve, i,
               8 * (fine->rounding + fine->remainder) *
                   (fabs(curve->values[i]) + 1 / cz_map_width(map)));
    }
    if (work->system->open)
        CZ_WARN(results, CZ_WARNING_NORMALISATION,
                "the map is open, so the density is the one that keeps its shape as orbits escape; "
                "its integral over the cell is 1");
    else if (fine->passage_time == 0)
        CZ_WARN(
            results, CZ_WARNING_NORMALISATION,
            "for gamma <= 1 the invariant density has an infinite integral; it is scaled so that "
            "the branches that are not marginal have the measure 1, or if there are none, the "
            "points "
            "that have just changed branch");
    return CZ_OK;
}

/* The marginal point that a node's panel touches, or NULL. */
static const cz_marginal *point_of(const workspace *work, const cz_transfer *transfer, int row)
{
    const cz_structure *structure = &work->system->structure;
    const cz_panel *panel = &work->mesh.panels[row / transfer->nodes.count];
    const double rounding = cz_map_rounding(transfer->map);
    const cz_marginal *found = NULL;
    /* Of a point with two sides, the left comes first. */
    for (const cz_marginal *point = structure->marginals;
         point < structure->marginals + structure->marginal_count; point++)
        if (fabsl(panel->low - point->position) <= rounding ||
            (!found && fabsl(panel->high - point->position) <= rounding))
            found = point;
    return found;
}

/* Sets the density at the nodes, and the weights by which it has the integral 1. No polynomial
 * holds it on the panel at a marginal point, but there it is a known power. */
static cz_status weigh_nodes(const workspace *work, int resolution, cz_matrix *matrix,
                             cz_error *error)
{
    const cz_solution *solution = &work->solutions[resolution];
    const cz_transfer *transfer = &work->steps[resolution].transfer;
    if (work->system->open) {
        CZ_TRY(cz_matrix_find_leading(matrix, true, error));
        return cz_matrix_find_right(matrix, error);
    }
    const long double measure = cz_density_measure(solution);
    for (int row = 0; row < transfer->size; row++) {
        const cz_marginal *point = point_of(work, transfer, row);
        const cz_panel *panel = &work->mesh.panels[row / transfer->nodes.count];
        const long double x = cz_transfer_node(transfer, row);
        matrix->right[row] = cz_density_at(solution, x) / measure;
        matrix->left[row] = cz_transfer_weight(transfer, row);
        if (!point)
            continue;
        const long double power = point->cusp - cz_marginal_exponent(point);
        const long double share = fabsl(x - point->position) / (panel->high - panel->low);
        /* The nodes nearest the point are the worst rounded. */
        const bool middle = row % transfer->nodes.count == transfer->nodes.count / 2;
        matrix->left[row] =
            middle * (panel->high - panel->low) / (powl(share, power) * (1 + power));
    }
    return CZ_OK;
}

/* Sets *defect to how far the weights are from adding up to 1. */
static cz_status correlate(workspace *work, int resolution, const cz_curve *curve, double *defect,
                           cz_error *error)
{
    cz_steps *steps = &work->steps[resolution];
    cz_matrix *matrix = &steps->timed;
    const cz_map *map = &work->mesh.map;
    const cz_map *observer = cz_map_observer(map);
    const int size = steps->transfer.size;
    CZ_TRY(cz_steps_weigh(steps, 1, error));
    CZ_TRY(weigh_nodes(work, resolution, matrix, error));
    long double *values = calloc((size_t)size, sizeof *values);
    CZ_NEED(values, error);
    long double mean = 0;
    for (int row = 0; row < size; row++) {
        values[row] = observer->observe(observer, (double)cz_transfer_node(&steps->transfer, row));
        mean += matrix->left[row] * matrix->right[row] * values[row];
    }
    const long double total = cz_dot(matrix->left, matrix->right, size);
    *defect = matrix->stalled ? INFINITY : (double)fabsl(total - 1);
    for (int row = 0; row < size; row++) {
        matrix->left[row] *= values[row] - mean / total;
        matrix->right[row] *= values[row] - mean / total;
    }
    free(values);
    for (int lag = 0; lag < curve->count; lag++) {
        curve->positions[lag] = lag;
        *slot(curve, resolution, lag) = (double)cz_dot(matrix->left, matrix->right, size);
        cz_steps_apply(steps, matrix->right);
        for (int row = 0; row < size; row++)
            matrix->right[row] /= matrix->eigenvalue;
    }
    return CZ_OK;
}

static cz_status find_correlation(workspace *work, int lags, cz_results *results, cz_error *error)
{
    cz_curve *curve = &results->curves[CZ_CURVE_CORRELATION];
    const cz_solution *fine = &work->solutions[1];
    double defect = 0;
    CZ_TRY(cz_curve_alloc(curve, lags + 1, error));
    for (int k = 0; k < 2; k++)
        CZ_TRY(correlate(work, k, curve, &defect, error));
    const double size = work->system->structure.observable_size;
    const double rounding =
        2 * defect + 8 * (fine->rounding + fine->remainder + work->mesh.neglected);
    for (int lag = 0; lag <= lags; lag++)
        settle(curve, lag,
               rounding * size *
                   (work->system->gamma > 0 ? size
                                            : sqrt(fabs(curve->values[0])) + DBL_EPSILON * size));
    return CZ_OK;
}

/* The jumps at which the mesh has no cut grow as an eigenvalue of this size makes them. */
static double uncut_share(const cz_mesh *mesh, double beta, double size)
{
    double sum = 0;
    for (int i = 0; i < mesh->loose_count; i++)
        sum += exp(beta * log(mesh->loose_ends[i].jump) - mesh->loose_ends[i].steps * log(size));
    return 8 * sum;
}

static cz_status find_resonances(workspace *work, int wanted, cz_results *results, cz_error *error)
{
    double values[2][CZ_MAX_KRYLOV][2];
    int counts[2] = {full_orders[0], full_orders[1]};
    for (int k = 0; k < 2; k++) {
        CZ_TRY(cz_steps_weigh(&work->steps[k], 1, error));
        CZ_TRY(cz_steps_eigenvalues(&work->steps[k], false, values[k], &counts[k], error));
    }
    cz_resonances *found = &results->resonances;
    found->method = CZ_METHOD_OPERATOR;
    for (; found->count < wanted && found->count + 1 < counts[1]; found->count++) {
        const double *value = values[1][found->count + 1];
        const double size = hypot(value[0], value[1]);
        found->values[found->count] =
            (cz_resonance){value[0], value[1],
                           4 * cz_eigenvalues_distance(value, values[0], counts[0]) +
                               size * uncut_share(&work->mesh, 1, size) +
                               (eigenvalue_rounding + work->solutions[1].rounding) / (size * size)};
    }
    cz_resonances_end(wanted, results);
    return CZ_OK;
}

static bool runs_converge(const cz_map *map, double beta)
{
    bool converge = true;
    for (int i = 0; i < map->branch_count; i++)
        converge &= !map->branches[i].timeless || (1 - beta) * (1 + map->branches[i].exponent) < 1;
    return converge;
}

static cz_status find_pressure(workspace *work, const cz_curve_options *options,
                               cz_results *results, cz_error *error)
{
    const cz_curve *curve = &results->curves[CZ_CURVE_PRESSURE];
    CZ_TRY(cz_pressure_begin(work->system, work->system->gamma, options, results, error));
    for (int i = 0; i < curve->count; i++) {
        const double beta = curve->positions[i];
        if (!isnan(curve->values[i]) || !cz_pressure_is_reachable(work->system, beta) ||
            !runs_converge(&work->mesh.map, beta))
            continue;
        for (int k = 0; k < 2; k++) {
            double values[CZ_MAX_KRYLOV][2];
            int count = leading_orders[k];
            CZ_TRY(cz_steps_weigh(&work->steps[k], beta, error));
            CZ_TRY(cz_steps_eigenvalues(&work->steps[k], true, values, &count, error));
            *slot(curve, k, i) = log(hypot(values[0][0], values[0][1]));
        }
        settle(curve, i,
               (1 + fabs(beta)) * (eigenvalue_rounding + work->solutions[1].rounding) +
                   uncut_share(&work->mesh, beta, exp(curve->values[i])));
        if (!(curve->errors[i] < 0.1))
            curve->values[i] = NAN;
    }
    cz_pressure_end(work->system, results);
    return CZ_OK;
}

static cz_status find_all(workspace *work, int most_panels, const cz_curve_options *options,
                          cz_results *results, cz_error *error)
{
    const cz_system *system = work->system;
    const bool has_density = work->solutions[1].starts != NULL;
    const bool correlates = options->correlation > 0 && work->solutions[1].passage_time > 0;
    const bool resonates = options->resonances > 0 && cz_resonances_exist(system->gamma, results);
    if (options->density > 0 && has_density)
        CZ_TRY(find_density(work, options->density, results, error));
    if ((options->density > 0 && !has_density) || (options->correlation > 0 && !correlates))
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE,
                "orbits end up at a marginal point, so there is no %s",
                has_density ? "correlation function" : "density and no correlation function");
    if (!correlates && !resonates && options->pressure == 0)
        return CZ_OK;
    CZ_TRY(cz_mesh_init_for_steps(&work->mesh, work->solutions->transfer.mesh, most_panels, error));
    for (int k = 0; k < 2; k++)
        CZ_TRY(cz_steps_init(&work->steps[k], &work->mesh, &work->solutions[k].resolution, error));
    if (correlates)
        CZ_TRY(find_correlation(work, options->correlation, results, error));
    if (resonates)
        CZ_TRY(find_resonances(work, options->resonances, results, error));
    return options->pressure > 0 ? find_pressure(work, options, results, error) : CZ_OK;
}

cz_status cz_operator_curves(const cz_solution solutions[2], int most_panels,
                             const cz_curve_options *options, cz_results *results, cz_error *error)
{
    workspace *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    work->solutions = solutions;
    work->system = &solutions->transfer.map->system;
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        results->curves[kind].method = CZ_METHOD_OPERATOR;
    const cz_status status = find_all(work, most_panels, options, results, error);
    for (int k = 0; k < 2; k++)
        cz_steps_free(&work->steps[k]);
    free(work->mesh.panels);
    free(work);
    return status;
}
