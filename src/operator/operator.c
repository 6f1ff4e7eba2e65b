/* Decides what the operator can say of a map, refines the mesh, and compares two resolutions. */
#include "base/fail.h"
#include "base/gsl_guard.h"
#include "operator/solution.h"
#include "record/theory.h"

#include <cyclezeta/operator.h>
#include <float.h>
#include <math.h>

static const cz_resolution coarse_resolution = {20, 0.012, 150};
static const cz_resolution fine_resolution = {CZ_MAX_NODES, 0.008, 300};

/* In cells. Edges closer than this differ only by rounding. */
static const double edge_tolerance = 1e-12;

static cz_status check_branches(const cz_map *map, cz_error *error)
{
    const double slack = edge_tolerance * cz_map_width(map);
    const double low = map->branches[0].domain[0];
    const double high = map->branches[map->branch_count - 1].domain[1];
    int marginals = 0;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        if (branch->image[0] > low + slack || branch->image[1] < high - slack)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the map is pruned: its branch from %.6g to %.6g covers only %.6g to "
                           "%.6g, and the transfer operator needs complete branches; use 'run' or "
                           "'simulate'",
                           branch->domain[0], branch->domain[1], branch->image[0],
                           branch->image[1]);
        if (branch->marginal && (!branch->rising || ++marginals > CZ_MAX_MARGINALS))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the transfer operator takes up to %d marginal points, each of slope "
                           "+1, and so not the one at %.6g; use 'run' or 'simulate'",
                           CZ_MAX_MARGINALS, branch->fixed_point);
    }
    if (map->system.structure.rough_map)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map is not analytic inside a branch, and the transfer operator needs "
                       "it to be; use 'run' or 'simulate'");
    if (map->branch_count < 2)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has one branch, so it is not chaotic; check the cell");
    return CZ_OK;
}

static void warn(cz_operator_results *results, cz_warning_kind kind, const char *text)
{
    for (int i = 0; i < results->warning_count; i++)
        if (results->warnings[i] == text)
            return;
    results->warning_kinds[results->warning_count] = kind;
    results->warnings[results->warning_count++] = text;
}

/* A panel for each marginal branch, and one for each stretch between them. */
static cz_mesh first_mesh(const cz_map *map)
{
    cz_mesh mesh = {0};
    double edge = map->branches[0].domain[0];
    for (int i = 0; i <= map->branch_count; i++) {
        const cz_branch *branch = i < map->branch_count ? &map->branches[i] : NULL;
        if (branch && !branch->marginal)
            continue;
        if (i > 0 && !map->branches[i - 1].marginal) {
            const double end =
                branch && !map->system.open ? branch->domain[0] : map->branches[i - 1].domain[1];
            mesh.panels[mesh.count++] = (cz_panel){edge, end, NULL};
            edge = end;
        }
        if (!branch)
            break;
        mesh.panels[mesh.count++] =
            (cz_panel){map->system.open ? branch->domain[0] : edge, branch->domain[1], branch};
        edge = map->system.open && i + 1 < map->branch_count ? map->branches[i + 1].domain[0]
                                                             : branch->domain[1];
    }
    return mesh;
}

/* Halves the worst panels, while there is room. Returns whether any was. */
static bool refine(const cz_map *map, const double *remainders, cz_mesh *mesh)
{
    const cz_mesh old = *mesh;
    double threshold = 4 * DBL_EPSILON + 64 * map->epsilon;
    for (int i = 0; i < old.count; i++)
        threshold = fmax(threshold, 1e-3 * remainders[i]);
    mesh->count = 0;
    for (int i = 0; i < old.count; i++) {
        cz_panel panel = old.panels[i];
        if (remainders[i] > threshold && mesh->count + old.count - i < CZ_MAX_PANELS &&
            panel.high - panel.low > 1e3 * edge_tolerance * cz_map_width(map)) {
            const double middle = (panel.low + panel.high) / 2;
            mesh->panels[mesh->count++] = (cz_panel){panel.low, middle, panel.marginal};
            panel.low = middle;
        }
        mesh->panels[mesh->count++] = panel;
    }
    return mesh->count > old.count;
}

static cz_operator_estimate compare(const cz_average *fine, const cz_average *coarse,
                                    double remainder, cz_operator_results *results)
{
    const double useless = 1e-2;
    if (fine->infinite || coarse->infinite) {
        warn(results, CZ_WARNING_INFINITE,
             "a variance or diffusion coefficient is infinite, and is left out: a marginal "
             "point with gamma <= 2 holds the observable or the jump away from its mean");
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

static double total_remainder(const cz_mesh *mesh, const cz_solution *solution)
{
    double total = 0;
    for (int i = 0; i < mesh->count; i++)
        total += solution->remainders[i];
    return total;
}

static cz_status collocate(const cz_map *map, cz_operator_results *results, cz_error *error)
{
    cz_mesh mesh = first_mesh(map);
    cz_solution coarse;
    cz_solution fine;
    double remainder = INFINITY;
    bool noisy = false;
    do {
        const double before = remainder;
        CZ_TRY(cz_solution_find(map, &mesh, &coarse_resolution, &coarse, error));
        remainder = total_remainder(&mesh, &coarse);
        /* A small remainder that halving did not lower is the noise of the map. */
        noisy = remainder < 1e-12 && remainder > 0.75 * before;
    } while (!noisy && refine(map, coarse.remainders, &mesh));
    CZ_TRY(cz_solution_find(map, &mesh, &fine_resolution, &fine, error));
    remainder = total_remainder(&mesh, &fine);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (!cz_quantity_applies(&map->system, quantity))
            continue;
        else if (map->system.structure.rough_observable &&
                 cz_quantities[quantity].variable == CZ_OBSERVED)
            warn(results, CZ_WARNING_NO_ESTIMATE,
                 "the observable is not analytic inside a branch, so its mean and "
                 "variance are left out; use 'run' or 'simulate' for them");
        else
            results->quantities[quantity] =
                compare(&fine.values[quantity], &coarse.values[quantity], remainder, results);
    results->mean_return_time =
        compare(&fine.values[CZ_RETURN_TIME], &coarse.values[CZ_RETURN_TIME], remainder, results);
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
        else if (!system->open && cz_quantity_applies(system, quantity))
            warn(results, CZ_WARNING_NO_ESTIMATE,
                 "a quantity that need have no finite limit for gamma <= 1 is left out");
    }
}

cz_status cz_operator_solve(const cz_map *map, cz_operator_results *results, cz_error *error)
{
    *results = (cz_operator_results){0};
    CZ_TRY(check_branches(map, error));
    const cz_system *system = &map->system;
    const bool all_known = system->gamma > 0 && system->gamma <= 1 && !system->open;
    if (!all_known)
        CZ_TRY(CZ_GUARDED(collocate(map, results, error)));
    if (all_known || (system->open && system->gamma > 0))
        apply_theory(map, results);
    results->diffusion = results->quantities[CZ_DIFFUSION];
    results->lyapunov = results->quantities[CZ_LYAPUNOV];
    results->warning = results->warnings[0];
    return CZ_OK;
}
