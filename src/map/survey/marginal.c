/* Finds the marginal fixed points. Where f' is at least 1, f(x) - x rises, so that a branch has at
 * most one, and it lies at an end of the branch or at a minimum of the slope. */
#include "base/fail.h"
#include "map/survey/survey.h"

enum { CHORDS = 8, MAX_DENOMINATOR = 100, DECIMAL_DENOMINATOR = 10000 };

/* Extrapolation understates its error by up to this factor. */
static const double safety = 10;
/* A logarithm in the map leaves the exponent more uncertain than this. */
static const double power_law_tolerance = 3e-7;
/* It also shifts it by hundredths, so that less will do to confirm an expected exponent. */
static const double confirming_tolerance = 1e-4;
/* Of a stated position, as a share of the cell, and of a stated exponent. */
static const double stated_tolerance = 1e-9;

/* The parameter, or parameter less `shift`, that is nearest to a value; infinite if there is none.
 */
static double nearest_parameter(const cz_system *system, double value, double shift)
{
    double best = INFINITY;
    for (int i = 0; i < 2 * system->parameter_count; i++) {
        const double candidate = system->parameters[i / 2].value - (i % 2) * shift;
        if (fabs(candidate - value) < fabs(best - value))
            best = candidate;
    }
    return best;
}

/* The `expected` value, or else a simple fraction, if a measured one is within tolerance of it. */
static double simplify(double value, double expected, double tolerance)
{
    double best = expected;
    for (int i = 1; i <= MAX_DENOMINATOR + 1 && !(fabs(best - value) <= tolerance); i++) {
        const double denominator = i <= MAX_DENOMINATOR ? i : DECIMAL_DENOMINATOR;
        best = round(value * denominator) / denominator + 0.0; /* never -0 */
    }
    return fabs(best - value) <= tolerance ? best : value;
}

double cz_simplify_measured(const cz_map *map, double value, double tolerance)
{
    return simplify(value, nearest_parameter(&map->system, value, 0), tolerance);
}

/* The index of the marginal point that was stated at x, or -1. */
static int stated_at(const cz_map *map, double x)
{
    const cz_facts *facts = &map->description->facts;
    for (int i = 0; i < facts->marginal_count; i++) {
        if (fabs(facts->marginals[i].position - x) <= stated_tolerance * cz_map_width(map))
            return i;
    }
    return -1;
}

static long double slope_at(const cz_map *map, const cz_branch *branch, long double x)
{
    return map->evaluate_long(map, branch->piece, x).slope;
}

static bool is_marginal(const cz_map *map, const cz_branch *branch, double x)
{
    const double tolerance = cz_map_rounding(map) * (1 + fabs((double)branch->jump));
    return x >= branch->domain[0] && x <= branch->domain[1] &&
           cz_branch_is_neutral(map, branch, x) &&
           fabs(cz_branch_step(map, branch, x).value - x) <= tolerance;
}

/* Where between `inner` and `outer` the slope reaches a level. */
static long double find_level(const cz_map *map, const cz_branch *branch, long double inner,
                              long double outer, long double level)
{
    for (int i = 0; i < LDBL_MANT_DIG; i++) {
        const long double x = (inner + outer) / 2;
        *(slope_at(map, branch, x) < level ? &inner : &outer) = x;
    }
    return inner;
}

/* A smooth minimum of the slope is flat to rounding over half the digits. The middles of level
 * chords across it are sharp, and tend to it as a series in the square of their length. */
static double sharpen(const cz_map *map, const cz_branch *branch, double x)
{
    long double middles[CHORDS];
    long double squares[CHORDS];
    long double reach = fmin(x - branch->domain[0], branch->domain[1] - x) / 4;
    double best = x;
    double uncertainty = INFINITY;
    for (int k = 0; k < CHORDS; k++) {
        const long double level =
            fminl(slope_at(map, branch, x - reach), slope_at(map, branch, x + reach));
        const long double left = find_level(map, branch, x, x - reach, level);
        const long double right = find_level(map, branch, x, x + reach, level);
        const long double previous = k ? middles[0] : INFINITY;
        middles[k] = (left + right) / 2;
        squares[k] = (right - left) * (right - left);
        for (int j = k - 1; j >= 0; j--) /* Neville's scheme */
            middles[j] = middles[j + 1] +
                         (middles[j + 1] - middles[j]) * squares[k] / (squares[j] - squares[k]);
        const double change =
            (double)(fabsl(middles[0] - previous) + map->epsilon * reach / fabsl(level - 1));
        if (change < uncertainty) {
            uncertainty = change;
            best = (double)middles[0];
        }
        reach /= 2;
    }
    const double tolerance = safety * uncertainty + DBL_EPSILON * fabs(best);
    const double candidates[] = {cz_simplify_measured(map, best, tolerance), best};
    for (int i = 0; i < 2; i++) {
        if (slope_at(map, branch, candidates[i]) <= slope_at(map, branch, x) + 4 * map->epsilon)
            return candidates[i];
    }
    return x;
}

/* The marginal point of a rising branch, or NAN. Exact candidates come first. */
static double locate(const cz_map *map, const cz_branch *branch)
{
    for (int end = 0; end < 2; end++) {
        if (is_marginal(map, branch, branch->domain[end]))
            return branch->domain[end];
    }
    for (int i = cz_first_piece(branch->piece); i < cz_last_piece(branch->piece); i++) {
        if (is_marginal(map, branch, map->description->breaks[i]))
            return map->description->breaks[i];
    }
    for (int i = 0; i < branch->dip_count; i++) {
        if (is_marginal(map, branch, branch->dip_positions[i]))
            return sharpen(map, branch, branch->dip_positions[i]);
    }
    return NAN;
}

/* The signed distance from the marginal point to the end of its piece on one side. */
static double smooth_reach(const cz_map *map, const cz_branch *branch, int end)
{
    double reach = branch->domain[end] - branch->fixed_point;
    for (int i = cz_first_piece(branch->piece); i < cz_last_piece(branch->piece); i++) {
        const double offset = map->description->breaks[i] - branch->fixed_point;
        if (offset * reach > 0 && fabs(offset) < fabs(reach) && fabs(offset) > cz_map_rounding(map))
            reach = offset;
    }
    return reach;
}

static cz_status find_exponent(const cz_map *map, const cz_branch *branch, int end,
                               double *exponent, double *tolerance, cz_error *error)
{
    double uncertainty = 0;
    const double measured = cz_measure_exponent(map, branch->piece, branch->fixed_point, 1,
                                                smooth_reach(map, branch, end), &uncertainty);
    *tolerance = safety * uncertainty + 4 * DBL_EPSILON * (1 + measured);
    const int index = stated_at(map, branch->fixed_point);
    double expected = index < 0 ? 0 : map->description->facts.marginals[index].exponent;
    if (!(fabs(expected - measured) <= *tolerance))
        expected = nearest_parameter(&map->system, measured, 1);
    *exponent = simplify(measured, expected, *tolerance);
    const double allowed = *exponent == expected ? confirming_tolerance : power_law_tolerance;
    if (!(uncertainty < allowed * fmin(measured, 1)))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "to the %s of the marginal fixed point x = %.10g, f' - 1 is no power of the "
                       "distance (the exponent drifts near %.3g), so the zeta function cannot be "
                       "resummed; give the map a leading power with no logarithm, or state the "
                       "exponent if the next power is close to it",
                       end ? "right" : "left", branch->fixed_point, measured);
    return CZ_OK;
}

/* The limit from one side, which is not the value if the observable jumps there. */
static double observe_beside(const cz_map *map, double x, double side)
{
    if (!map->observe)
        return 0;
    const double rounding = cz_map_rounding(map);
    const double value = map->observe(map, x);
    const double near = map->observe(map, x + side * fmax(4 * DBL_EPSILON * fabs(x), DBL_MIN));
    const double further = map->observe(map, x + side * 1024 * rounding);
    const bool jumps = fabs(near - value) > 1e3 * fabs(further - near) + 1e-9 * fabs(value);
    return jumps && isfinite(value) ? near : value;
}

static bool hides_step(const cz_map *map, const cz_marginal *point, double side)
{
    const double near = map->observe(map, point->position + side * 2 * cz_map_rounding(map));
    const double further = map->observe(map, point->position + side * 4 * cz_map_rounding(map));
    return fabs(near - point->observable) >
           1e4 * fabs(further - near) + 1e-9 * fmax(fabs(near), 1e-3);
}

cz_status cz_map_list_marginal(cz_map *map, cz_marginal point, cz_error *error)
{
    cz_structure *structure = &map->system.structure;
    for (int i = 0; i < structure->marginal_count; i++) {
        const cz_marginal *listed = &structure->marginals[i];
        if (listed->position == point.position && listed->gamma == point.gamma &&
            listed->jump == point.jump && listed->observable == point.observable)
            return CZ_OK;
    }
    if (structure->marginal_count == CZ_MAX_MARGINALS)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has more than %d marginal fixed points; if it repeats itself, "
                       "choose a smaller cell",
                       CZ_MAX_MARGINALS);
    if (structure->marginal_count == 0 || point.gamma < map->system.gamma)
        map->system.gamma = point.gamma;
    structure->marginals[structure->marginal_count++] = point;
    return CZ_OK;
}

static cz_status list_side(cz_map *map, const cz_branch *branch, int end, double exponent,
                           cz_error *error)
{
    const cz_marginal point = {branch->fixed_point, 1 / exponent, branch->jump,
                               .observable = observe_beside(map, branch->fixed_point, 2 * end - 1)};
    if (!isfinite(point.observable))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the observable is not finite at the marginal fixed point x = %.10g, where "
                       "orbits linger; choose one that is",
                       point.position);
    if (map->observe && hides_step(map, &point, 2 * end - 1))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the observable has a step within rounding of the marginal fixed point x = "
                       "%.10g, where orbits linger; put it on the point, or more than %.0e away",
                       point.position, 4 * cz_map_rounding(map));
    return cz_map_list_marginal(map, point, error);
}

/* Makes the marginal point a dip of slope 1, in place of the one that was found near it. */
static void set_dip(const cz_map *map, cz_branch *branch)
{
    const double x = branch->fixed_point;
    int index = 0;
    while (index < branch->dip_count && !is_marginal(map, branch, branch->dip_positions[index]))
        index++;
    branch->least_slope = 1;
    if (index == branch->dip_count && (x == branch->domain[0] || x == branch->domain[1]))
        return;
    branch->dip_count += index == branch->dip_count;
    branch->dip_positions[index] = x;
    branch->dip_slopes[index] = 1;
}

static cz_status describe(cz_map *map, cz_branch *branch, cz_error *error)
{
    double slack = 0;
    for (int end = 0; end < 2; end++) {
        if (branch->domain[end] == branch->fixed_point) {
            branch->image[end] = branch->fixed_point;
            continue;
        }
        double exponent = 0;
        double tolerance = 0;
        CZ_TRY(find_exponent(map, branch, end, &exponent, &tolerance, error));
        slack += tolerance;
        if (fabs(exponent - branch->exponent) <= slack)
            exponent = branch->exponent;
        branch->exponent = fmax(branch->exponent, exponent);
        if (!branch->timeless)
            CZ_TRY(list_side(map, branch, end, exponent, error));
    }
    set_dip(map, branch);
    return CZ_OK;
}

static cz_status check_stated(const cz_map *map, double position, double exponent, cz_error *error)
{
    const cz_structure *structure = &map->system.structure;
    double found = 0;
    for (int i = 0; i < structure->marginal_count; i++) {
        const cz_marginal *point = &structure->marginals[i];
        if (!(fabs(point->position - position) <= stated_tolerance * cz_map_width(map)))
            continue;
        found = 1 / point->gamma;
        if (exponent == 0 || fabs(exponent - found) <= stated_tolerance)
            return CZ_OK;
    }
    if (found == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "x = %.12g is stated to be marginal, but is no fixed point of slope 1; "
                       "correct the statement or leave it out",
                       position);
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the marginal point x = %.12g is stated to have exponent %.12g, but f' - 1 goes "
                   "as the distance to the %.12g; correct the statement or leave it out",
                   position, exponent, found);
}

/* A laminar run must expand at every step. A slope just under 1 is the rounding of the point's own.
 */
static cz_status check_repels(const cz_map *map, const cz_branch *branch, double x, cz_error *error)
{
    for (int i = 0; i < 2 + branch->dip_count; i++) {
        const double weakest = i < 2 ? branch->domain[i] : branch->dip_positions[i - 2];
        if (slope_at(map, branch, weakest) < 1 && !cz_branch_is_neutral(map, branch, weakest))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the branch of the fixed point x = %.10g has slope 1 there, and under 1 "
                           "at x = %.10g; if "
                           "the slope is above 1 between them, state a break there in a map file, "
                           "and otherwise use 'cyclezeta simulate'",
                           x, weakest);
    }
    return CZ_OK;
}

cz_status cz_map_find_marginals(cz_map *map, cz_error *error)
{
    for (int i = 0; i < map->branch_count; i++) {
        cz_branch *branch = &map->branches[i];
        const double x = branch->rising ? locate(map, branch) : NAN;
        if (isnan(x))
            continue;
        CZ_TRY(check_repels(map, branch, x, error));
        branch->marginal = true;
        branch->fixed_point = x;
        CZ_TRY(describe(map, branch, error));
    }
    const cz_facts *facts = &map->description->facts;
    for (int i = 0; map->iterate == 0 && i < facts->marginal_count; i++)
        CZ_TRY(
            check_stated(map, facts->marginals[i].position, facts->marginals[i].exponent, error));
    return CZ_OK;
}
