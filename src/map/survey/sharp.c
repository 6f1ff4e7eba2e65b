/* Finds the sharp places of a map and its observable: narrow spikes and steep ramps, where either
 * is smooth but only on a small scale. The few nodes of a polynomial can miss one altogether, and
 * so can short cycles, and nothing would then show that they had.
 *
 * Each smooth stretch is halved until a polynomial holds the function on every panel, as checked
 * on a fine grid. A sharp place is where the panels are narrowest. */
#include "base/fail.h"
#include "map/survey/survey.h"

#include <gsl/gsl_chebyshev.h>
#include <stdlib.h>

enum {
    DEGREE = 15,
    GRID = 1 << 15, /* points across the cell */
    LEAST_CHECKS = 24,
    /* At the ends of a stretch, where a marginal point may be, further points close in by
     * quarters of an octave. */
    RUNGS_AN_OCTAVE = 4,
    MOST_PANELS = 4096, /* a function that needs more varies too fast to be missed anywhere */
    ANCESTORS = 3,
    PEAK_SAMPLES = 64
};

/* In cells. The tuned kernel's nodes cannot miss what is held by panels wider than the first. */
static const double widest_sharp = 1.0 / 64;
static const double widest_panel = 1.0 / 8;
static const double narrowest_panel = 0x1p-44;

/* Misfits, relative to the size of the function. At a sharp place they fall from the second to the
 * first within ANCESTORS halvings. At a singularity, such as x^1.5 has, they fall far more slowly,
 * and the methods allow for that in other ways. */
static const double good_fit = 1e-12;
static const double bad_fit = 1e-7;

typedef struct {
    double low;
    int depth;
    bool sudden; /* its misfit fell as at a sharp place */
} panel;

typedef struct {
    cz_map *map;
    bool observed; /* whether the function is the observable, or else the map */
    double size;
    const cz_branch *branch;
    double ends[2]; /* of the stretch */
    gsl_cheb_series *series;
    int count;
    panel panels[MOST_PANELS + 1];
} inquiry;

static double value_at(double x, void *context)
{
    const inquiry *work = context;
    return work->observed ? work->map->observe(work->map, x)
                          : work->map->evaluate(work->map, work->branch->piece, x).value;
}

/* The greatest distance of the function from the series, or from 0 if that is NULL, at the points
 * that check a panel. It is followed no further once it is `enough`. */
static double greatest_gap(inquiry *work, const gsl_cheb_series *series, double low, double high,
                           double enough)
{
    const double width = high - low;
    const int checks = LEAST_CHECKS + (int)(GRID * width / cz_map_width(work->map));
    const int rungs =
        (int)(RUNGS_AN_OCTAVE * fmax(log2(width / (narrowest_panel * cz_map_scale(work->map))), 0));
    double gap = 0;
    for (int i = 0; i < checks + 2 * rungs && gap < enough; i++) {
        const int end = i >= checks + rungs;
        if (i >= checks && (end ? high : low) != work->ends[end])
            continue;
        const double share = i < checks
                                 ? (i + 0.5) / checks
                                 : exp2(-1 - (double)((i - checks) % rungs) / RUNGS_AN_OCTAVE);
        const double x = end ? high - share * width : low + share * width;
        const double here = fabs(value_at(x, work) - (series ? gsl_cheb_eval(series, x) : 0));
        gap = isfinite(here) ? fmax(gap, here) : gap;
    }
    return gap;
}

/* Relative to the size, and beyond what the rounding of x explains. */
static double misfit_on(inquiry *work, double low, double high)
{
    gsl_cheb_init(work->series, &(gsl_function){value_at, work}, low, high);
    const double *terms = gsl_cheb_coeffs(work->series);
    double slope = 0;
    for (int k = 1; k <= DEGREE; k++)
        slope += 2 * k * fabs(terms[k]) / (high - low);
    const double noise = 16 * DBL_EPSILON * fmax(fabs(low), fabs(high)) * slope;
    return (greatest_gap(work, work->series, low, high, 2 * bad_fit * work->size + noise) - noise) /
           work->size;
}

/* `last_bad` is the depth of the narrowest panel round this one that fits badly. */
static void halve(inquiry *work, double low, double high, int depth, int last_bad)
{
    if (work->count == MOST_PANELS)
        return;
    const bool tried = high - low <= widest_panel * cz_map_width(work->map);
    const bool last = high - low < narrowest_panel * cz_map_scale(work->map);
    const double misfit = tried && !last ? misfit_on(work, low, high) : 0;
    if (tried && !(misfit > good_fit)) {
        work->panels[work->count++] =
            (panel){low, depth,
                    depth - last_bad <= ANCESTORS &&
                        high - low > 1024 * narrowest_panel * cz_map_scale(work->map) &&
                        high - low < widest_sharp * cz_map_width(work->map)};
        return;
    }
    last_bad = misfit > bad_fit ? depth : last_bad;
    halve(work, low, (low + high) / 2, depth + 1, last_bad);
    halve(work, (low + high) / 2, high, depth + 1, last_bad);
}

/* The peak is where the function is furthest from the chord between the ends. */
static cz_sharp describe(inquiry *work, double low, double high, double scale)
{
    const double spacing = (high - low) / PEAK_SAMPLES;
    const double start = low + spacing / 2;
    const double first = value_at(start, work);
    const double rise = (value_at(high - spacing / 2, work) - first) / (PEAK_SAMPLES - 1);
    cz_sharp sharp = {{low, high}, start, {first, first}, scale, work->observed};
    double furthest = 0;
    for (int i = 1; i < PEAK_SAMPLES; i++) {
        const double value = value_at(start + i * spacing, work);
        const double gap = fabs(value - first - i * rise);
        sharp.peak = gap > furthest ? start + i * spacing : sharp.peak;
        furthest = fmax(furthest, gap);
        sharp.extremes[0] = fmin(sharp.extremes[0], value);
        sharp.extremes[1] = fmax(sharp.extremes[1], value);
    }
    return sharp;
}

/* A sharp place takes in the panels beside its narrowest that are up to four times as wide. Beyond
 * those a spike has died away, or has tails that no polynomial can miss. */
static cz_status list_places(inquiry *work, cz_error *error)
{
    cz_map *map = work->map;
    const panel *panels = work->panels;
    work->panels[work->count].low = work->ends[1];
    for (int i = 0; i < work->count; i++) {
        const int depth = panels[i].depth;
        int first = i;
        int last = i;
        while (first > 0 && panels[first - 1].depth >= depth - 2 &&
               panels[first - 1].depth <= depth)
            first--;
        while (last + 1 < work->count && panels[last + 1].depth >= depth - 2 &&
               panels[last + 1].depth <= depth)
            last++;
        if (!panels[i].sudden || (first > 0 && panels[first - 1].depth > depth) ||
            (last + 1 < work->count && panels[last + 1].depth > depth))
            continue;
        if (map->sharp_count == CZ_MAX_SHARPS)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the %s has more than %d narrow spikes or ramps; use fewer, or wider",
                           work->observed ? "observable" : "map", CZ_MAX_SHARPS);
        map->sharps[map->sharp_count++] = describe(work, panels[first].low, panels[last + 1].low,
                                                   panels[i + 1].low - panels[i].low);
        i = last;
    }
    return CZ_OK;
}

/* A stretch ends with its branch, at a break, and at 0, where doubles can hold the finest detail.
 */
static bool next_stretch(inquiry *work)
{
    const cz_map *map = work->map;
    const cz_description *description = map->description;
    const cz_breaks *steps = &description->observable_breaks;
    if (!work->branch || work->ends[1] == work->branch->domain[1]) {
        work->branch = work->branch ? work->branch + 1 : map->branches;
        if (work->branch == map->branches + map->branch_count) {
            work->branch = NULL;
            return false;
        }
        work->ends[1] = work->branch->domain[0];
    }
    work->ends[0] = work->ends[1];
    work->ends[1] = work->branch->domain[1];
    for (int i = -1; i < description->break_count + (work->observed ? steps->count : 0); i++) {
        const double x = i < 0 ? 0
                         : i < description->break_count
                             ? description->breaks[i]
                             : steps->positions[i - description->break_count];
        if (x > work->ends[0] + cz_map_rounding(map) && x < work->ends[1] - cz_map_rounding(map))
            work->ends[1] = x;
    }
    return true;
}

static cz_status examine(inquiry *work, bool observed, cz_error *error)
{
    work->observed = observed;
    work->size = observed ? DBL_MIN : cz_map_scale(work->map);
    while (next_stretch(work))
        work->size = fmax(
            work->size, observed ? greatest_gap(work, NULL, work->ends[0], work->ends[1], INFINITY)
                                 : abs(work->branch->jump) * cz_map_width(work->map));
    while (next_stretch(work)) {
        work->count = 0;
        halve(work, work->ends[0], work->ends[1], 0, -2 * ANCESTORS);
        if (work->count < MOST_PANELS)
            CZ_TRY(list_places(work, error));
    }
    return CZ_OK;
}

cz_status cz_map_find_sharps(cz_map *map, cz_error *error)
{
    inquiry *work = calloc(1, sizeof *work);
    CZ_NEED(work, error);
    work->map = map;
    work->series = gsl_cheb_alloc(DEGREE);
    cz_status status = work->series ? examine(work, false, error) : CZ_FAIL_MEMORY(error);
    if (status == CZ_OK && map->observe)
        status = examine(work, true, error);
    gsl_cheb_free(work->series);
    free(work);
    return status;
}
