/* Runs the stages of the survey, and sums up what they found. */
#include "map/survey/discover.h"

#include "base/fail.h"
#include "map/recast/recast.h"
#include "map/survey/survey.h"

#include <stdlib.h>

static const char symbols[CZ_MAX_BRANCHES + 1] =
    "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@%";

/* Further from the origin, in widths of the cell, too few digits are left to tell points apart. */
static const double farthest_cell = 1e6;
static const double widest_cell = 1e100;

/* A singularity this near a point, relative to the scale, belongs to it. */
static const double singular_reach = 1e-9;

static int piece_at(const cz_description *description, int range, long double x)
{
    int piece = cz_first_piece(range);
    while (piece < cz_last_piece(range) && x >= description->breaks[piece])
        piece++;
    return piece;
}

/* Rounding can take x past the end of a piece, where a power may be undefined. */
static long double clamp(const cz_description *description, int piece, long double x)
{
    const double *cell = description->system.cell;
    return fminl(fmaxl(x, piece > 0 ? description->breaks[piece - 1] : cell[0]),
                 piece < description->break_count ? description->breaks[piece] : cell[1]);
}

static cz_jet evaluate(const cz_map *map, int range, double x)
{
    const cz_description *description = map->description;
    const int piece = piece_at(description, range, x);
    if (!description->evaluate) {
        const cz_long_jet exact = description->evaluate_long(description->context, piece, x);
        return (cz_jet){(double)exact.value, (double)exact.slope};
    }
    const cz_jet jet = description->evaluate(description->context, piece, x);
    if (!isunordered(jet.value, jet.slope) || isnan(x))
        return jet;
    return description->evaluate(description->context, piece, (double)clamp(description, piece, x));
}

static cz_long_jet evaluate_long(const cz_map *map, int range, long double x)
{
    const cz_description *description = map->description;
    const int piece = piece_at(description, range, x);
    const cz_long_jet jet = description->evaluate_long(description->context, piece, x);
    if (!isunordered(jet.value, jet.slope) || isnan(x))
        return jet;
    /* The end of a piece is itself rounded, so that only double precision may reach it. */
    const cz_jet rounded = evaluate(map, piece, (double)x);
    return (cz_long_jet){rounded.value, rounded.slope};
}

static double observe(const cz_map *map, double x)
{
    return map->description->observe(map->description->context, x);
}

static cz_status check_description(const cz_map *map, cz_error *error)
{
    const cz_description *description = map->description;
    const double *cell = map->system.cell;
    const double width = cz_map_width(map);
    if (!(width >= 1 / widest_cell && width <= widest_cell))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the cell from %g to %g is no use; give the lower edge first, and a width "
                       "from %g to %g",
                       cell[0], cell[1], 1 / widest_cell, widest_cell);
    if (cz_map_scale(map) > farthest_cell * width)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the cell from %.17g to %.17g is over %g widths from the origin, which "
                       "leaves too few digits; shift x",
                       cell[0], cell[1], farthest_cell);
    for (int i = 0; i < description->break_count; i++) {
        const double x = description->breaks[i];
        if (!(x > (i ? description->breaks[i - 1] : cell[0]) && x < cell[1]))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the break at x = %g is out of place; list the breaks in rising order, "
                           "strictly inside the cell",
                           x);
    }
    return CZ_OK;
}

static bool is_rough_at(const cz_branch *branch, double x, double margin)
{
    return cz_branch_holds(branch, x, margin) &&
           !(branch->marginal && fabs(x - branch->fixed_point) <= margin);
}

static void find_roughness(const cz_survey *survey, const cz_branch *branch)
{
    cz_map *map = survey->map;
    cz_structure *structure = &map->system.structure;
    const cz_breaks *observed = &map->description->observable_breaks;
    const double rounding = cz_map_rounding(map);
    for (int i = cz_first_piece(branch->piece); i < cz_last_piece(branch->piece); i++)
        structure->rough_map |= is_rough_at(branch, map->description->breaks[i], rounding);
    for (size_t i = 0; i < survey->count; i++)
        structure->rough_map |=
            survey->samples[i].singular &&
            is_rough_at(branch, survey->samples[i].x, singular_reach * cz_map_scale(map));
    for (int i = 0; i < observed->count && map->observe; i++)
        structure->rough_observable |= cz_branch_holds(branch, observed->positions[i], rounding);
}

/* A point whose mirror image does not step to the mirror image of its step, or NAN. */
static double find_asymmetry(const cz_survey *survey, const cz_branch *branch,
                             const cz_branch *mirror)
{
    const cz_map *map = survey->map;
    const double rounding = cz_map_rounding(map);
    const double sum = map->system.cell[0] + map->system.cell[1];
    for (int end = 0; end < 2; end++) {
        if (branch->jump != -mirror->jump || branch->rising != mirror->rising ||
            branch->marginal != mirror->marginal || branch->timeless != mirror->timeless ||
            fabs(branch->domain[end] + mirror->domain[1 - end] - sum) > rounding)
            return branch->domain[end];
    }
    for (size_t i = 0; i < survey->count; i++) {
        const cz_sample *sample = &survey->samples[i];
        if (!cz_branch_holds(branch, sample->x, rounding))
            continue;
        const double value = map->evaluate(map, mirror->piece, sum - sample->x).value;
        if (fabs(sample->jet.value + value - sum) >
            rounding * (1 + abs(branch->jump) + fabs(sample->jet.slope)))
            return sample->x;
    }
    return NAN;
}

static cz_status find_symmetry(const cz_survey *survey, cz_error *error)
{
    cz_map *map = survey->map;
    double x = NAN;
    for (int i = 0; i < map->branch_count && isnan(x); i++)
        x = find_asymmetry(survey, &map->branches[i], &map->branches[map->branch_count - 1 - i]);
    map->system.structure.asymmetric = !isnan(x);
    if (map->description->facts.symmetry == CZ_SYMMETRIC && !isnan(x))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map is stated to be symmetric, but near x = %.10g its values, jumps or "
                       "breaks are not odd about the centre of the cell; correct the statement or "
                       "leave it out",
                       x);
    if (map->description->facts.symmetry == CZ_ASYMMETRIC && isnan(x))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map is stated not to be symmetric, but it is odd about the centre of "
                       "the cell; correct the statement or leave it out");
    return CZ_OK;
}

static void summarize(cz_map *map)
{
    cz_structure *structure = &map->system.structure;
    const int count = structure->branch_count = map->branch_count;
    bool signs = count == 3;
    for (int i = 0; i < count; i++)
        signs &= map->branches[i].jump == i - 1;
    structure->confined = true;
    structure->critical_count = map->critical_count;
    for (int i = 0; i < count; i++) {
        cz_branch *branch = &map->branches[i];
        branch->symbol = (signs ? "-0+" : symbols)[i];
        structure->greatest_slope = fmax(structure->greatest_slope, branch->greatest_slope);
        structure->drift_size = fmax(structure->drift_size, abs(branch->jump));
        structure->confined &= branch->jump == 0;
        structure->pruned |= branch->image[0] > map->branches[0].domain[0] ||
                             branch->image[1] < map->branches[count - 1].domain[1];
    }
}

/* A family such as the logistic map is given as open, and has no hole below some parameter. */
static void seal(cz_map *map)
{
    double hole = cz_map_width(map);
    for (int i = 0; i < map->branch_count; i++)
        hole -= map->branches[i].domain[1] - map->branches[i].domain[0];
    map->system.structure.sealed =
        map->system.open && map->critical_count > 0 && hole <= cz_map_rounding(map);
    map->system.open &= !map->system.structure.sealed;
}

static cz_status examine_branches(cz_survey *survey, double hull[2], cz_error *error)
{
    cz_map *map = survey->map;
    map->system.gamma = 0;
    map->system.structure = (cz_structure){0};
    CZ_TRY(cz_survey_bound_slopes(survey, error));
    bool weak = false;
    CZ_TRY(cz_map_check_expansion(map, &weak, error));
    if (map->branch_count < 2)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has %s in the cell from %g to %g, and chaos takes at least two; "
                       "check the cell and the parameters",
                       map->branch_count ? "only one branch" : "no branch", map->system.cell[0],
                       map->system.cell[1]);
    const bool chaotic = map->stable.period == 0;
    map->setback = 1;
    hull[0] = NAN;
    seal(map);
    for (int i = 0; i < map->branch_count; i++)
        map->branches[i].timeless =
            map->description->poles[cz_first_piece(map->branches[i].piece)] != 0;
    if (chaotic)
        CZ_TRY(cz_map_find_marginals(map, error));
    if (chaotic && weak && (map->iterate == 0 || map->critical_count > 0))
        CZ_TRY(cz_map_find_setback(map, error));
    summarize(map);
    for (int i = 0; i < map->branch_count; i++)
        find_roughness(survey, &map->branches[i]);
    CZ_TRY(cz_survey_observable(survey, error));
    CZ_TRY(find_symmetry(survey, error));
    if (map->iterate != 0)
        return CZ_OK;
    if (chaotic)
        CZ_TRY(cz_map_check_ergodicity(map, hull, error));
    return isnan(hull[0]) ? cz_map_find_feeds(map, error) : CZ_OK;
}

/* A transient marginal point plays no part in any average, yet its cycles would give the zeta
 * function its branch point. So a map that has one is cut down to its attractor. */
static cz_status run_survey(cz_survey *survey, cz_error *error)
{
    double hull[2];

    CZ_TRY(cz_survey_sample(survey, error));
    CZ_TRY(cz_survey_find_branches(survey, error));
    CZ_TRY(cz_map_find_sharps(survey->map, error));
    /* The map's own come first. The samples may have missed them, and now will not. */
    if (survey->map->sharp_count > 0 && !survey->map->sharps[0].observed) {
        survey->count = 0;
        CZ_TRY(cz_survey_sample(survey, error));
        CZ_TRY(cz_survey_find_branches(survey, error));
    }
    CZ_TRY(examine_branches(survey, hull, error));
    if (isnan(hull[0]))
        return CZ_OK;
    CZ_TRY(cz_map_cut_down(survey->map, hull, error));
    survey->map->description->facts.marginal_count = 0;
    return examine_branches(survey, hull, error);
}

/* Copies the description into a new map, and runs a survey on that. */
static cz_status make_map(const cz_description *description,
                          cz_status (*run)(cz_survey *, cz_error *), cz_map **map, cz_error *error)
{
    cz_map *found = calloc(1, sizeof *found);
    cz_description *copy = malloc(sizeof *copy);
    if (!found || !copy) {
        free(found);
        free(copy);
        if (description->free_context)
            description->free_context(description->context);
        return CZ_FAIL_MEMORY(error);
    }
    *copy = *description;
    found->description = copy;
    found->system = description->system;
    found->system.open |= description->system.structure.sealed;
    found->evaluate = evaluate;
    found->evaluate_long = evaluate_long;
    found->epsilon = description->epsilon > 0 ? description->epsilon : (double)LDBL_EPSILON;
    found->observe = description->observe ? observe : NULL;
    cz_survey survey = {.map = found};
    cz_status status = check_description(found, error);
    if (status == CZ_OK)
        status = run(&survey, error);
    free(survey.samples);
    if (status == CZ_OK)
        *map = found;
    else
        cz_map_free(found);
    return status;
}

cz_status cz_map_survey(const cz_description *description, cz_map **map, cz_error *error)
{
    return make_map(description, run_survey, map, error);
}

cz_status cz_map_discover(const cz_description *description, cz_map **map, cz_error *error)
{
    for (int piece = 0; piece <= description->break_count; piece++)
        if (description->poles[piece] != 0)
            return cz_map_slow_down(description, map, error);
    cz_map *found = NULL;
    CZ_TRY(cz_map_survey(description, &found, error));
    cz_map_unfold(&found);
    const cz_status status = found->iterate != 0 ? cz_map_iterate(&found, error) : CZ_OK;
    if (status == CZ_OK)
        *map = found;
    else
        cz_map_free(found);
    return status;
}

/* Checks only that the map has a value nearly everywhere, and sees whether it leaves the cell. */
static cz_status run_glance(cz_survey *survey, cz_error *error)
{
    enum { SAMPLES = 1 << 14, MOST_UNDEFINED = 8 };
    cz_map *map = survey->map;
    const double *cell = map->system.cell;
    cz_structure *structure = &map->system.structure;
    int undefined = 0;
    map->system.gamma = 0;
    *structure = (cz_structure){.asymmetric = true, .confined = true};
    for (int i = 0; i <= SAMPLES; i++) {
        const double y = evaluate(map, 0, cell[0] + cz_map_width(map) * i / SAMPLES).value;
        undefined += isnan(y);
        if (isinf(y) || undefined > MOST_UNDEFINED)
            return CZ_FAIL(
                error, CZ_BAD_INPUT,
                "the map has no finite value on a part of the cell; correct it, or the cell");
        structure->confined &=
            !(y < cell[0] - cz_map_rounding(map) || y > cell[1] + cz_map_rounding(map));
    }
    return CZ_OK;
}

cz_status cz_map_glance(const cz_description *description, cz_map **map, cz_error *error)
{
    return make_map(description, run_glance, map, error);
}
