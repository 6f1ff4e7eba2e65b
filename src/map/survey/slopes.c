/* The extremes of |f'| on each branch. The search prunes by the minima, so none may be missed. */
#include "base/fail.h"
#include "map/survey/survey.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

/* Extra points close in on each end, where a minimum would have no sample beyond it. */
enum { END_POINTS = 12, MAX_SECTIONS = 400 };

/* A smaller relative change of the slope may be rounding. */
static const double ripple = 1e-13;

static long double steepness(const cz_map *map, const cz_branch *branch, double x)
{
    return fabsl(map->evaluate_long(map, branch->piece, x).slope);
}

/* At a cusp like |3x - 1|^0.1, the last bit of x moves the slope by hundredths. Aitken's
 * extrapolation from further off finds the limit all the same. */
double cz_slope_blur(const cz_map *map, int piece, double x, double side)
{
    const double stride = 1024;
    double slopes[4];
    for (int i = 0; i < 4; i++) {
        const double offset = i ? side * pow(stride, i) * DBL_EPSILON * fabs(x) : 0;
        slopes[i] = map->evaluate(map, piece, x + offset).slope;
    }
    const double rise = slopes[2] - slopes[1];
    const double ratio = (slopes[3] - slopes[2]) / rise;
    const double limit = ratio > 1.01 ? slopes[1] - rise / (ratio - 1) : slopes[0];
    return 8 * DBL_EPSILON * fabs(slopes[0]) + 8 * fabs(rise) / (stride * stride) +
           1.25 * fabs(slopes[0] - limit);
}

bool cz_branch_is_neutral(const cz_map *map, const cz_branch *branch, double x)
{
    const double side = x - branch->domain[0] < branch->domain[1] - x ? 1 : -1;
    const double slope = fabs(map->evaluate(map, branch->piece, x).slope);
    return slope < 2 && fabs(slope - 1) <= cz_slope_blur(map, branch->piece, x, side);
}

/* Golden sections towards a minimum (sense 1) or a maximum (-1). GSL's refuse a flat bracket, and
 * stop short of the last bit, which a cusp needs. */
static double find_extreme(const cz_map *map, const cz_branch *branch, double low, double best,
                           double high, int sense)
{
    const double section = 0.381966011250105;
    long double least = sense * steepness(map, branch, best);
    for (int i = 0; i < MAX_SECTIONS; i++) {
        double x = best + section * ((high - best > best - low ? high : low) - best);
        if (i == 0 && low < 0 && high > 0 && best != 0)
            x = 0;
        if (x == best)
            break;
        const long double value = sense * steepness(map, branch, x);
        if (value < least) {
            *(x > best ? &low : &high) = best;
            best = x;
            least = value;
        } else {
            *(x > best ? &high : &low) = x;
        }
    }
    return best;
}

static size_t gather_points(const cz_survey *survey, const cz_branch *branch, double *points)
{
    const double *domain = branch->domain;
    size_t count = 0;
    for (size_t i = 0; i < survey->count; i++) {
        const double x = survey->samples[i].x;
        if (x > domain[0] && x < domain[1] && (count == 0 || x > points[count - 1]))
            points[count++] = x;
    }
    for (int i = 0; i < END_POINTS; i++) {
        const double distance = i ? ldexp(domain[1] - domain[0], -2 * i) / M_SQRT2 : 0;
        points[count++] = domain[0] + distance;
        points[count++] = domain[1] - distance;
    }
    gsl_sort(points, 1, count);
    return count;
}

static double lower_bound(double slope)
{
    return slope < 1 ? slope : fmax(slope * (1 - 4 * DBL_EPSILON), 1);
}

static void include_slope(cz_branch *branch, double slope)
{
    branch->least_slope = fmin(branch->least_slope, slope);
    branch->greatest_slope = fmax(branch->greatest_slope, slope);
}

static cz_status add_dip(cz_branch *branch, double x, double slope, cz_error *error)
{
    if (branch->dip_count == CZ_MAX_DIPS - 1) /* the last is kept for a marginal point */
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the slope has more than %d minima on the branch from x = %.10g to %.10g; "
                       "state a break that splits it",
                       CZ_MAX_DIPS - 1, branch->domain[0], branch->domain[1]);
    branch->dip_positions[branch->dip_count] = x;
    branch->dip_slopes[branch->dip_count++] = lower_bound(slope);
    return CZ_OK;
}

static cz_status bound_branch(const cz_map *map, cz_branch *branch, const double *points,
                              size_t count, cz_error *error)
{
    int sense = 0; /* 1 while the slope falls, -1 while it rises */
    size_t extreme = 0;
    double record = (double)steepness(map, branch, points[0]);
    branch->least_slope = branch->greatest_slope = record;
    for (size_t i = 1; i < count; i++) {
        const double slope = fabs(map->evaluate(map, branch->piece, points[i]).slope);
        const int trend = slope < record ? 1 : -1;
        include_slope(branch, slope);
        if (trend != sense && !(fabs(slope - record) > ripple * fmin(slope, record)))
            continue;
        if (trend == -sense) {
            const double x =
                find_extreme(map, branch, points[extreme - 1], points[extreme], points[i], sense);
            const double turn = (double)steepness(map, branch, x);
            include_slope(branch, turn);
            if (sense == 1)
                CZ_TRY(add_dip(branch, x, turn, error));
        }
        sense = trend;
        extreme = i;
        record = slope;
    }
    if (branch->greatest_slope - branch->least_slope <= 4 * DBL_EPSILON * branch->least_slope)
        branch->least_slope = branch->greatest_slope =
            (double)steepness(map, branch, points[count / 2]);
    else
        branch->least_slope = lower_bound(branch->least_slope);
    return CZ_OK;
}

cz_status cz_survey_bound_slopes(const cz_survey *survey, cz_error *error)
{
    cz_map *map = survey->map;
    double *points = calloc(survey->count + (size_t)2 * END_POINTS, sizeof *points);
    cz_status status = points ? CZ_OK : CZ_FAIL_MEMORY(error);
    for (int i = 0; i < map->branch_count && status == CZ_OK; i++) {
        cz_branch *branch = &map->branches[i];
        status = bound_branch(map, branch, points, gather_points(survey, branch, points), error);
    }
    free(points);
    return status;
}
