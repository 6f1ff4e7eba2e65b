/* Measures the observable, and refuses one that has no mean or no variance. */
#include "base/fail.h"
#include "map/survey/survey.h"

enum { SIZE_SAMPLES = 64, POLE_SAMPLES = 1024 };

/* A pole is probed at this distance, relative to the scale, and twice at a thousandth of the last.
 * The inverse square root, the weakest with no variance, grows 31.6-fold each time. */
static const double farthest_probe = 1e-6;
static const double probe_ratio = 1e-3;
static const double pole_growth = 30;

/* The sums have room for an observable that is many times this much larger than their unit. */
static const double unit_leeway = 1024;

static double size_at(const cz_map *map, double x)
{
    return fabs(map->observe(map, x));
}

static double point_of(const cz_branch *branch, double share)
{
    return branch->domain[0] + (branch->domain[1] - branch->domain[0]) * fmin(fmax(share, 0), 1);
}

static cz_status check_defined(const cz_survey *survey, const cz_branch *branch, cz_error *error)
{
    const cz_map *map = survey->map;
    for (size_t i = 0; i < survey->count; i++) {
        const double x = survey->samples[i].x;
        if (cz_branch_holds(branch, x, cz_map_rounding(map)) && isnan(map->observe(map, x)))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the observable is not a number at x = %.10g; define it on the whole "
                           "cell (a power of a negative number needs abs)",
                           x);
    }
    return CZ_OK;
}

/* By trisection, since GSL's minimisers stop at an infinite value. */
static double find_peak(const cz_map *map, double low, double high)
{
    while (high - low > cz_map_rounding(map)) {
        const double third = (high - low) / 3;
        if (size_at(map, low + third) < size_at(map, high - third))
            low += third;
        else
            high -= third;
    }
    return (low + high) / 2;
}

/* `side` is +1 or -1. */
static bool is_pole(const cz_map *map, const cz_branch *branch, double x, double side)
{
    const double offset = side * farthest_probe * cz_map_scale(map);
    if (!cz_branch_holds(branch, x + offset, 0))
        return false;
    const double far = size_at(map, x + offset);
    const double middle = size_at(map, x + offset * probe_ratio);
    const double near = size_at(map, x + offset * probe_ratio * probe_ratio);
    return far > 0 && middle >= pole_growth * far && near >= pole_growth * middle;
}

static cz_status check_poles(const cz_map *map, const cz_branch *branch, cz_error *error)
{
    const double step = 1.0 / POLE_SAMPLES;
    double before = 0;
    double here = size_at(map, point_of(branch, step / 2));
    for (int i = 0; i < POLE_SAMPLES; i++) {
        const double share = (i + 0.5) * step;
        const double after =
            i + 1 < POLE_SAMPLES ? size_at(map, point_of(branch, share + step)) : 0;
        if (here > before && here >= after) {
            const double x =
                find_peak(map, point_of(branch, share - step), point_of(branch, share + step));
            if (is_pole(map, branch, x, -1) || is_pole(map, branch, x, 1))
                return CZ_FAIL(error, CZ_BAD_INPUT,
                               "the observable has a pole at x = %.10g, so its variance does not "
                               "exist; bound it there, with min and max",
                               fabs(x) > cz_map_rounding(map) ? x : 0);
        }
        before = here;
        here = after;
    }
    return CZ_OK;
}

static void include(double *greatest, double size)
{
    *greatest = fmax(*greatest, isfinite(size) ? size : 0);
}

/* Even samples can all fall on the zeros of a wave, or beside a spike or a narrow step. */
static double size_between_samples(const cz_map *map)
{
    const cz_breaks *steps = &map->description->observable_breaks;
    double greatest = 0;
    for (int i = 0; i < SIZE_SAMPLES * map->branch_count; i++)
        include(&greatest, size_at(map, point_of(&map->branches[i / SIZE_SAMPLES],
                                                 cz_uneven_share(i % SIZE_SAMPLES, SIZE_SAMPLES))));
    for (const cz_sharp *sharp = map->sharps; sharp < map->sharps + map->sharp_count; sharp++)
        if (sharp->observed)
            include(&greatest, fmax(-sharp->extremes[0], sharp->extremes[1]));
    for (int i = -1; i < steps->count && steps->count > 0; i++) {
        const double x = ((i < 0 ? map->system.cell[0] : steps->positions[i]) +
                          (i + 1 < steps->count ? steps->positions[i + 1] : map->system.cell[1])) /
                         2;
        include(&greatest, cz_map_branch_at(map, x) ? size_at(map, x) : 0);
    }
    return greatest;
}

/* The size sets the unit of the sums in a checkpoint, and a size of 0 the unit 1. So that of the
 * even samples stands, unless its unit is far out. */
cz_status cz_survey_observable(const cz_survey *survey, cz_error *error)
{
    cz_map *map = survey->map;
    double *size = &map->system.structure.observable_size;
    if (!map->observe)
        return CZ_OK;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        CZ_TRY(check_defined(survey, branch, error));
        CZ_TRY(check_poles(map, branch, error));
        for (int sample = 0; sample < SIZE_SAMPLES; sample++)
            include(size, size_at(map, point_of(branch, (sample + 0.5) / SIZE_SAMPLES)));
    }
    const double between = size_between_samples(map);
    if (*size > 0 ? between > unit_leeway * *size
                  : between > unit_leeway || between < 1 / unit_leeway)
        *size = between;
    return CZ_OK;
}
