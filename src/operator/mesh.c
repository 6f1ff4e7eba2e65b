#include "operator/mesh.h"

#include "base/array.h"
#include "base/fail.h"
#include "map/survey/survey.h"

#include <stdlib.h>

/* An orbit is followed through no more steps of one run than this. */
enum { LONGEST_RUN = 200000 };

/* On a rising branch with a smaller slope, a whole run is one passage. Set by timing. */
static const double sticky_slope = 1.1;

/* In cells. Halving stops here, where the nodes of a panel could still be told apart. */
static const double narrowest_half = 1e-13;

/* An open map's weights are raised to its dimension, and so fade more slowly. */
static double least_jump(const cz_map *map)
{
    return map->system.open ? 1e-30 : 1e-16;
}

/* The rate of escape is no eigenvalue once passages differ in time, so an open map keeps its steps.
 */
static void mark_sticky(cz_map *map)
{
    for (cz_branch *branch = map->branches; branch < map->branches + map->branch_count; branch++) {
        if (branch->marginal || map->system.open || !branch->rising || branch->least_slope < 1 ||
            branch->least_slope >= sticky_slope || branch->image[0] >= branch->domain[1] ||
            branch->image[1] <= branch->domain[0])
            continue;
        /* Orbits linger only at the fixed point, if there is one, however weak the rest may be. */
        const double point = cz_branch_fixed_point(map, branch);
        if (!isnan(point) && cz_branch_step(map, branch, point).slope >= sticky_slope)
            continue;
        branch->fixed_point = point;
        branch->exponent = 0;
        branch->marginal = true;
    }
}

typedef struct {
    cz_mesh *mesh;
    int most;
    double least; /* jump that is followed */
    bool full;
} cutter;

/* While the mesh is being cut, its panels are only their lower ends, in no order. Returns whether
 * the cut is new, and so has images that are still to be cut. */
static bool add_cut(cutter *work, const cz_branch *branch, long double x, double jump)
{
    cz_mesh *mesh = work->mesh;
    const double rounding = cz_map_rounding(&mesh->map);
    if (!cz_branch_holds(branch, (double)x, rounding))
        return false;
    for (cz_panel *cut = mesh->panels; cut < mesh->panels + mesh->count; cut++) {
        if (fabsl(cut->low - x) > rounding)
            continue;
        const bool larger = jump > 4 * cut->jump;
        cut->jump = fmax(cut->jump, jump);
        return larger;
    }
    work->full |= mesh->count == work->most;
    if (!work->full)
        mesh->panels[mesh->count++] =
            (cz_panel){.low = x, .jump = jump, .branch = (int)(branch - mesh->map.branches)};
    return !work->full;
}

static long double step(const cz_map *map, const cz_branch *branch, long double x, double *jump)
{
    const cz_long_jet image = map->evaluate_long(map, branch->piece, x);
    *jump /= (double)fabsl(image.slope);
    return image.value - branch->jump * ((long double)map->system.cell[1] - map->system.cell[0]);
}

/* Cuts at the end of each passage of an orbit, which has just stepped to x from the branch. */
static void follow(cutter *work, const cz_branch *branch, long double x, double jump)
{
    const cz_map *map = &work->mesh->map;
    int count = 0;
    for (; jump > work->least; count++) {
        if (branch->marginal && fabsl(x - branch->fixed_point) <= cz_map_rounding(map))
            return;
        for (int steps = 0; branch->marginal && cz_branch_holds(branch, (double)x, 0); steps++) {
            if (steps == LONGEST_RUN || jump <= work->least)
                return;
            x = step(map, branch, x, &jump);
        }
        branch = cz_map_branch_at(map, (double)x);
        if (!branch ||
            (branch->marginal && fabsl(x - branch->fixed_point) <= cz_map_rounding(map)) ||
            !add_cut(work, branch, x, jump))
            return;
        x = step(map, branch, x, &jump);
    }
    if (jump > 0 && work->mesh->loose_count < CZ_MAX_LOOSE_ENDS)
        work->mesh->loose_ends[work->mesh->loose_count++] = (cz_loose_end){count, jump};
}

static void follow_break(cutter *work, double x)
{
    const cz_branch *branch = cz_map_branch_at(&work->mesh->map, x);
    double jump = 1;
    if (!branch || !add_cut(work, branch, x, jump))
        return;
    const long double image = step(&work->mesh->map, branch, x, &jump);
    /* At a cusp the density does not jump, but is not analytic either. */
    follow(work, branch, image, jump > 0 ? jump : 1);
}

static void cut_all(cutter *work)
{
    cz_mesh *mesh = work->mesh;
    const cz_map *map = &mesh->map;
    const cz_description *description = map->description;
    work->full = false;
    mesh->loose_count = 0;
    for (mesh->count = 0; mesh->count < map->branch_count; mesh->count++)
        mesh->panels[mesh->count] =
            (cz_panel){map->branches[mesh->count].domain[0], 0, 1, mesh->count};
    for (int i = 0; i < 2 * map->branch_count; i++)
        follow(work, &map->branches[i / 2], map->branches[i / 2].image[i % 2], 1);
    for (int i = 0; description && i < description->break_count; i++)
        follow_break(work, description->breaks[i]);
    for (int i = 0; description && map->observe && i < description->observable_breaks.count; i++)
        follow_break(work, description->observable_breaks.positions[i]);
    for (int i = 0; i < 2 * map->sharp_count; i++)
        follow_break(work, map->sharps[i / 2].ends[i % 2]);
}

static int by_position(const void *left, const void *right)
{
    const long double gap = ((const cz_panel *)left)->low - ((const cz_panel *)right)->low;
    return (gap > 0) - (gap < 0);
}

/* Puts the cuts in order, and makes each the panel that reaches the next. */
static void close_panels(cz_mesh *mesh)
{
    qsort(mesh->panels, (size_t)mesh->count, sizeof *mesh->panels, by_position);
    for (int i = 0; i < mesh->count; i++) {
        cz_panel *panel = &mesh->panels[i];
        const bool last = i + 1 == mesh->count || panel[1].branch != panel->branch;
        panel->high = last ? mesh->map.branches[panel->branch].domain[1] : panel[1].low;
        mesh->firsts[panel->branch + 1] = i + 1;
    }
}

static cz_status cut_within(cutter *work, cz_error *error)
{
    cz_mesh *mesh = work->mesh;
    CZ_NEED(CZ_RESERVE(mesh->panels, mesh->capacity, work->most), error);
    for (cut_all(work); work->full && work->least < 1; cut_all(work))
        mesh->neglected = work->least *= 30;
    return CZ_OK;
}

cz_status cz_mesh_init(cz_mesh *mesh, const cz_map *map, int most, cz_error *error)
{
    mesh->map = *map;
    mark_sticky(&mesh->map);
    CZ_TRY(cut_within(&(cutter){mesh, most, least_jump(map), false}, error));
    close_panels(mesh);
    return CZ_OK;
}

static void cut_at(cutter *work, long double x)
{
    const cz_branch *branch = cz_map_branch_at(&work->mesh->map, (double)x);
    if (branch)
        add_cut(work, branch, x, 0);
}

cz_status cz_mesh_init_for_steps(cz_mesh *mesh, const cz_mesh *other, int most, cz_error *error)
{
    enum { HALVINGS = 44 };
    const cz_structure *structure = &other->map.system.structure;
    cz_map *map = &mesh->map;
    *map = structure->recast == CZ_ITERATED ? *other->map.given : other->map;
    for (cz_branch *branch = map->branches; branch < map->branches + map->branch_count; branch++) {
        branch->marginal = branch->timeless;
        branch->exponent *= branch->timeless;
    }
    cutter work = {mesh, most, least_jump(map), false};
    CZ_TRY(cut_within(&work, error));
    work.most += other->count + (2 * HALVINGS + 1) * structure->marginal_count;
    CZ_NEED(CZ_RESERVE(mesh->panels, mesh->capacity, work.most), error);
    for (int i = 0; i < other->count; i++)
        if (other->panels[i].jump == 0)
            cut_at(&work, other->panels[i].low);
    for (const cz_marginal *point = structure->marginals;
         point < structure->marginals + structure->marginal_count; point++)
        for (int i = -HALVINGS; i <= HALVINGS; i++)
            cut_at(&work, point->position +
                              (i == 0 ? 0 : copysignl(ldexpl(cz_map_width(map), -abs(i)), i)));
    close_panels(mesh);
    return CZ_OK;
}

/* What arrives very near a marginal point has passed its cusp nearer still, where the slope is
 * rounded. */
static double least_width(const cz_map *map, const cz_panel *panel)
{
    const cz_branch *branch = &map->branches[panel->branch];
    const double cusp =
        fmax(cz_branch_side(map, branch, -1).cusp, cz_branch_side(map, branch, 1).cusp);
    const bool fed =
        cusp > 0 && panel->low <= branch->fixed_point && panel->high >= branch->fixed_point;
    const double blurred =
        1e3 * pow(1e-11 * map->farthest_cusp / cz_map_width(map), 1 / (1 + cusp));
    return fmax(narrowest_half * cz_map_scale(map), fed ? blurred * cz_map_width(map) : 0);
}

cz_status cz_mesh_refine(cz_mesh *mesh, const double *remainders, int most, bool *halved,
                         cz_error *error)
{
    const int count = mesh->count;
    double threshold = 4 * DBL_EPSILON + 64 * mesh->map.epsilon;
    for (int i = 0; i < count; i++)
        threshold = fmax(threshold, 1e-3 * remainders[i]);
    CZ_NEED(CZ_RESERVE(mesh->panels, mesh->capacity, 2 * count), error);
    for (int i = 0; i < count && mesh->count < most; i++) {
        const cz_panel *panel = &mesh->panels[i];
        if (remainders[i] > threshold &&
            panel->high - panel->low > 2 * least_width(&mesh->map, panel))
            mesh->panels[mesh->count++] =
                (cz_panel){.low = (panel->low + panel->high) / 2, .branch = panel->branch};
    }
    *halved = mesh->count > count;
    close_panels(mesh);
    return CZ_OK;
}

int cz_mesh_locate(const cz_mesh *mesh, const cz_branch *branch, long double x)
{
    const int *firsts = &mesh->firsts[branch - mesh->map.branches];
    int later = firsts[1] - firsts[0] - 1;
    CZ_KEEP_WHILE(later, mesh->panels[firsts[0] + 1 + at].low <= x);
    return firsts[0] + later;
}
