/* Finds where a map does not expand: its weak slopes, critical points and stable cycles. Finds too
 * the marginal cycles that only an iterate makes fixed points of slope +1. */
#include "base/fail.h"
#include "map/survey/fates.h"
#include "map/survey/survey.h"

enum { LONGEST_MARGINAL = 256 };

/* A smaller slope is 0, but for the rounding of its place. */
static const double critical_slope = 1e-6;

/* How near an orbit must return, as a share of the cell. */
static const double return_tolerance = 1e-9;

/* A point approached from one side, which settles its branch even at a break. */
typedef struct {
    double x;
    double side;
    const cz_branch *branch; /* NULL once it has escaped */
} orbit;

static double step(const cz_map *map, orbit *point)
{
    const cz_jet image = cz_branch_step(map, point->branch, point->x);
    const double side = point->branch->rising ? point->side : -point->side;
    const double beside = image.value + side * 4 * cz_map_rounding(map);
    *point = (orbit){image.value, side, NULL};
    for (int i = 0; i < map->branch_count; i++) {
        const double *domain = map->branches[i].domain;
        if (image.value >= domain[0] && image.value <= domain[1] && !point->branch)
            point->branch = &map->branches[i];
        if (beside >= domain[0] && beside <= domain[1]) {
            *point =
                (orbit){fmin(fmax(image.value, domain[0]), domain[1]), side, &map->branches[i]};
            break;
        }
    }
    return image.slope;
}

static bool has_returned(const cz_map *map, const orbit *start, const orbit *point)
{
    return fabs(point->x - start->x) <= return_tolerance * cz_map_width(map);
}

/* The ends of a branch, from within, and then each side of each dip: wherever |f'| can be least. */
static int weak_point_count(const cz_branch *branch)
{
    return 2 + 2 * branch->dip_count;
}

static orbit weak_point(const cz_branch *branch, int index)
{
    const double x = index < 2 ? branch->domain[index] : branch->dip_positions[index / 2 - 1];
    return (orbit){x, index % 2 ? -1 : 1, branch};
}

static cz_status add_critical(cz_map *map, double x, cz_error *error)
{
    if (map->critical_count > 0 && cz_critical_distance(map, x, NULL) <= cz_map_rounding(map))
        return CZ_OK;
    if (map->critical_count == CZ_MAX_CRITICALS)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has more than %d critical points; use 'cyclezeta simulate'",
                       CZ_MAX_CRITICALS);
    map->criticals[map->critical_count++] = x;
    return CZ_OK;
}

static cz_status find_contraction(cz_map *map, const cz_branch *branch, cz_fates *fates,
                                  cz_error *error)
{
    for (int i = 0; i < weak_point_count(branch); i++) {
        const orbit point = weak_point(branch, i);
        const double slope = fabs(map->evaluate(map, branch->piece, point.x).slope);
        if (slope >= 1 || cz_branch_is_neutral(map, branch, point.x))
            continue;
        if (slope < critical_slope)
            CZ_TRY(add_critical(map, point.x, error));
        /* The very end of a branch can be a fixed corner, whose two slopes take turns. */
        const double nudge =
            slope < critical_slope ? 0 : return_tolerance * (branch->domain[1] - branch->domain[0]);
        cz_fates_add(map, branch, point.x + point.side * nudge, slope < critical_slope, fates);
    }
    return CZ_OK;
}

/* Since each piece is analytic, a slope that is 1 on an interval is 1 all along the piece. */
static bool has_neutral_interval(const cz_map *map, const cz_branch *branch)
{
    enum { PROBES = 7 };
    const int first = cz_first_piece(branch->piece);
    const int last = cz_last_piece(branch->piece);
    for (int piece = first; piece <= last; piece++) {
        const double low = piece > first ? map->description->breaks[piece - 1] : branch->domain[0];
        const double high = piece < last ? map->description->breaks[piece] : branch->domain[1];
        bool neutral = high - low > cz_map_rounding(map);
        for (int i = 0; i <= PROBES && neutral; i++)
            neutral = cz_branch_is_neutral(map, branch, low + (high - low) * i / PROBES);
        if (neutral)
            return true;
    }
    return false;
}

/* Makes the iterate the least common multiple, short of overflow. */
static void include_period(cz_map *map, int period)
{
    const int stride = map->iterate > 0 ? map->iterate : 1;
    int multiple = stride;
    while (multiple % period != 0 && multiple <= LONGEST_MARGINAL)
        multiple += stride;
    map->iterate = multiple;
}

/* Finds the marginal cycles on which |f'| is 1 at every point. */
static void find_marginal_cycle(cz_map *map, orbit start)
{
    orbit point = start;
    for (int steps = 1; steps <= LONGEST_MARGINAL && point.branch; steps++) {
        const cz_branch *branch = point.branch;
        if (!cz_branch_is_neutral(map, branch, point.x))
            break;
        step(map, &point);
        if (steps == 1 && point.branch == branch && branch->rising)
            break;
        if (has_returned(map, &start, &point) && point.side == start.side) {
            include_period(map, steps);
            break;
        }
    }
}

cz_status cz_map_check_expansion(cz_map *map, bool *weak, cz_error *error)
{
    cz_fates fates = {0};
    *weak = false;
    map->critical_count = 0;
    for (int i = 0; i < map->branch_count; i++) {
        CZ_TRY(find_contraction(map, &map->branches[i], &fates, error));
        *weak |= fates.count > 0 || has_neutral_interval(map, &map->branches[i]);
    }
    map->stable = fates.stable;
    map->stable.alone = !fates.mixed;
    if (fates.marginal_steps > 1)
        include_period(map, fates.marginal_steps);
    if (map->critical_count == 0)
        CZ_TRY(cz_map_check_chaotic(map, "choose other parameters, or use 'cyclezeta simulate'",
                                    error));
    if (map->stable.period == 0 && fates.barely_chaotic)
        map->stable =
            (cz_stable_cycle){.period = CZ_UNKNOWN_PERIOD, .drift = NAN, .observable = NAN};
    if (map->stable.period > 0)
        return CZ_OK;
    for (int i = 0; i < map->branch_count; i++) {
        for (int j = 0; j < weak_point_count(&map->branches[i]); j++)
            find_marginal_cycle(map, weak_point(&map->branches[i], j));
    }
    return CZ_OK;
}
