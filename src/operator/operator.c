/* Decides what the operator can say of a map, refines the mesh, and compares two resolutions. */
#include "base/fail.h"
#include "base/gsl_guard.h"
#include "operator/curves.h"
#include "operator/results.h"
#include "operator/solution.h"
#include "record/curves.h"
#include "record/results.h"
#include "record/theory.h"

#include <cyclezeta/operator.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Limits of work, for the operator by itself and as a run's check. They are set by cost alone. */
typedef struct {
    int panels;
    double passages;
} effort;

static const effort full_effort = {4000, 4e6};
static const effort check_effort = {2000, 1e6};

/* Halving may add this many panels, and three for each of the first. */
enum { MORE_PANELS = 120 };

/* Many panels are narrow ones, which need fewer nodes. */
static cz_resolution resolution_for(const cz_mesh *mesh, const effort *limits, bool fine)
{
    const int nodes = mesh->count <= 16 ? 20 : mesh->count <= 200 ? 12 : 8;
    return fine ? (cz_resolution){nodes + 2 * nodes / 5, CZ_MAX_NODES, 0.008, 300, limits->passages}
                : (cz_resolution){nodes, 20, 0.012, 150, limits->passages};
}

static void warn(cz_operator_results *results, cz_warning_kind kind, const char *text)
{
    for (int i = 0; i < results->warning_count; i++)
        if (results->warnings[i] == text)
            return;
    results->warning_kinds[results->warning_count] = kind;
    results->warnings[results->warning_count++] = text;
}

static cz_operator_estimate compare(const cz_average *fine, const cz_average *coarse,
                                    double remainder, cz_operator_results *results)
{
    const double useless = 1e-2;
    if (fine->infinite || coarse->infinite) {
        warn(results, CZ_WARNING_INFINITE,
             "a variance or diffusion coefficient is infinite, and is left out: a marginal "
             "point with gamma <= 2 holds the observable or the jump away from its mean, or the "
             "observable is too steep there");
        return (cz_operator_estimate){0};
    }
    if (!fine->present)
        return (cz_operator_estimate){0};
    const double error =
        2 * fabs(fine->value - coarse->value) + remainder * fine->scale + fine->rounding;
    if (!isfinite(error) || error > useless * fine->scale + 2 * fine->rounding) {
        warn(results, CZ_WARNING_NO_ESTIMATE,
             "a quantity that did not converge is left out; it may be infinite, or the "
             "map or the observable may be singular");
        return (cz_operator_estimate){0};
    }
    return (cz_operator_estimate){fine->value, error, true};
}

static cz_status solve_twice(cz_mesh *mesh, const effort *limits, cz_solution *coarse,
                             cz_solution *fine, cz_error *error)
{
    /* The order is kept as the panels are halved, so that their remainders can only fall. */
    const cz_resolution resolutions[2] = {resolution_for(mesh, limits, false),
                                          resolution_for(mesh, limits, true)};
    const int most = (int)fmin(limits->panels, MORE_PANELS + 4 * mesh->count);
    double passages = 0;
    for (bool halved = true; halved;) {
        const double before = coarse->remainders ? coarse->remainder : INFINITY;
        CZ_TRY(cz_solution_find(mesh, &resolutions[0], coarse, error));
        passages += coarse->passages;
        /* A small remainder that halving did not lower is the noise of the map. */
        const bool noisy = coarse->remainder < 1e-12 && coarse->remainder > 0.75 * before;
        if (noisy || passages + 2 * coarse->passages > limits->passages)
            break;
        CZ_TRY(cz_mesh_refine(mesh, coarse->remainders, most, &halved, error));
    }
    return cz_solution_find(mesh, &resolutions[1], fine, error);
}

/* The solutions hold the mesh by its address, so all three stay together. */
typedef struct {
    cz_mesh mesh;
    cz_solution solutions[2]; /* coarse, then fine */
    bool solved;
} collocation;

static void free_collocation(collocation *work)
{
    cz_solution_free(&work->solutions[0]);
    cz_solution_free(&work->solutions[1]);
    free(work->mesh.panels);
    free(work);
}

static cz_status collocate(const cz_map *map, const effort *limits, collocation *work,
                           cz_operator_results *results, cz_error *error)
{
    cz_solution *coarse = &work->solutions[0];
    cz_solution *fine = &work->solutions[1];
    CZ_TRY(cz_mesh_init(&work->mesh, map, limits->panels, error));
    CZ_TRY(solve_twice(&work->mesh, limits, coarse, fine, error));
    for (int i = 0; i < CZ_SOLVED_COUNT; i++)
        if (i == CZ_RETURN_TIME || cz_quantity_applies(&map->system, (cz_quantity)i))
            *(i == CZ_RETURN_TIME ? &results->mean_return_time : &results->quantities[i]) =
                compare(&fine->values[i], &coarse->values[i], fine->remainder, results);
    work->solved = true;
    return CZ_OK;
}

/* Where theory gives a value there is nothing to compute, and nothing to check. */
static void apply_theory(const cz_map *map, cz_operator_results *results)
{
    const cz_system *system = &map->system;
    if (system->open)
        warn(results, CZ_WARNING_POWER_LAW_ESCAPE,
             "survival near a marginal point falls as a power of the time, so the escape "
             "rate is exactly 0, and averages over the repeller are left out");
    else
        warn(results, CZ_WARNING_NO_DENSITY,
             "for gamma <= 1 (exponent >= 1) the mean laminar time is infinite, so the values "
             "are those at the marginal point, and the Lyapunov exponent is exactly 0");
    for (int i = 0; i < map->branch_count && !system->open; i++)
        if (!map->branches[i].marginal)
            results->mean_return_time = (cz_operator_estimate){INFINITY, 0, true};
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const double value = cz_theory_value(system, system->gamma, quantity);
        const bool rounded = cz_quantities[quantity].variable == CZ_OBSERVED;
        if (!isnan(value))
            results->quantities[quantity] =
                (cz_operator_estimate){value, rounded * DBL_EPSILON * fabs(value), true};
        else if (!system->open && cz_quantity_applies(system, quantity) &&
                 cz_quantities[quantity].formula != CZ_FROM_LAW)
            warn(results, CZ_WARNING_NO_ESTIMATE,
                 "a quantity that need have no finite limit for gamma <= 1 is left out");
    }
}

static cz_status solve_in(collocation *work, const cz_map *map, const effort *limits,
                          cz_operator_results *results, cz_error *error)
{
    *results = (cz_operator_results){0};

    CZ_TRY(cz_map_check_chaotic(map, "'cyclezeta run' gives its averages", error));
    if (map->critical_count > 0)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "the density has a spike at every point of a critical orbit that does not end on a "
            "cycle, which the transfer operator cannot hold; use 'run' or 'simulate'");
    const cz_system *system = &map->system;
    const bool lingers = system->gamma > 0 && system->gamma <= 1 && !system->open;
    const cz_status status = CZ_GUARDED(collocate(map, limits, work, results, error));
    /* What theory gives does not depend on it. */
    if (lingers && status == CZ_BAD_INPUT)
        warn(results, CZ_WARNING_NO_ESTIMATE,
             "the amplitudes of anomalous transport are left out, since the map is too hard for "
             "the transfer operator; use 'run'");
    else
        CZ_TRY(status);
    if (lingers || (system->open && system->gamma > 0))
        apply_theory(map, results);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        results->quantities[quantity].value *= cz_one_step_factor(system, quantity);
        results->quantities[quantity].error *= cz_one_step_factor(system, quantity);
    }
    results->mean_return_time.present &= system->structure.iterate == 0;
    results->diffusion = results->quantities[CZ_DIFFUSION];
    results->lyapunov = results->quantities[CZ_LYAPUNOV];
    results->warning = results->warnings[0];
    return CZ_OK;
}

static cz_status solve(const cz_map *map, const effort *limits, cz_operator_results *results,
                       cz_error *error)
{
    collocation *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    const cz_status status = solve_in(work, map, limits, results, error);
    free_collocation(work);
    return status;
}

static cz_status fill_results(collocation *work, const cz_map *map, const cz_curve_options *curves,
                              cz_results *results, cz_error *error)
{
    cz_operator_results found;
    CZ_TRY(solve_in(work, map, &full_effort, &found, error));
    results->mean_return_time = cz_estimate_of_operator(found.mean_return_time);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        results->best[quantity] = cz_estimate_of_operator(found.quantities[quantity]);
    for (int i = 0; i < found.warning_count; i++)
        CZ_WARN(results, found.warning_kinds[i], "%s", found.warnings[i]);
    if (work->solved)
        return CZ_GUARDED(
            cz_operator_curves(work->solutions, full_effort.panels, curves, results, error));
    if (curves->density > 0 || curves->correlation > 0 || cz_curves_are_spectral(curves))
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE, "the curves are left out too");
    return CZ_OK;
}

cz_status cz_operator_results_find(const cz_map *map, const cz_curve_options *curves,
                                   cz_results *results, cz_error *error)
{
    CZ_TRY(cz_curves_check_options(curves, error));
    if (curves->correlation > 0 && !map->observe)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "a correlation function is of an observable; give one, as in --observable x");
    collocation *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    const cz_status status = fill_results(work, map, curves, results, error);
    free_collocation(work);
    return status;
}

cz_status cz_operator_solve(const cz_map *map, cz_operator_results *results, cz_error *error)
{
    return solve(map, &full_effort, results, error);
}

cz_status cz_operator_solve_briefly(const cz_map *map, cz_operator_results *results,
                                    cz_error *error)
{
    return solve(map, &check_effort, results, error);
}
