/* The stages of cz_map_discover, in the order in which they run, and what they share. */
#ifndef CZ_MAP_SURVEY_SURVEY_H
#define CZ_MAP_SURVEY_SURVEY_H

#include "map/survey/discover.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

typedef struct {
    double x;
    cz_jet jet;
    int stretch;   /* counts the breaks to its left, the stated ones included */
    int piece;     /* of the description */
    bool singular; /* no spacing resolves the slope here */
} cz_sample;

typedef struct {
    cz_map *map;
    /* From left to right, so close that the slope is all but linear in between. A break has two. */
    cz_sample *samples;
    size_t count;
    size_t capacity;
} cz_survey;

cz_status cz_survey_sample(cz_survey *survey, cz_error *error);
cz_status cz_survey_find_branches(const cz_survey *survey, cz_error *error);
cz_status cz_map_find_sharps(cz_map *map, cz_error *error);
cz_status cz_survey_bound_slopes(const cz_survey *survey, cz_error *error);
/* Sets *weak if |f'| is under 1 somewhere, or is 1 on an interval. */
cz_status cz_map_check_expansion(cz_map *map, bool *weak, cz_error *error);
cz_status cz_map_find_marginals(cz_map *map, cz_error *error);
cz_status cz_map_find_setback(cz_map *map, cz_error *error);
cz_status cz_survey_observable(const cz_survey *survey, cz_error *error);
/* `hull` is NaN, unless a marginal point is transient and the map must be cut down to that. */
cz_status cz_map_check_ergodicity(cz_map *map, double hull[2], cz_error *error);
cz_status cz_map_cut_down(cz_map *map, const double hull[2], cz_error *error);
cz_status cz_map_find_feeds(cz_map *map, cz_error *error);

/* The piece of a discovered branch is a range of the description's. */
enum { CZ_PIECE_STRIDE = CZ_MAX_BREAKS + 1 };

static inline int cz_first_piece(int range)
{
    return range % CZ_PIECE_STRIDE;
}

static inline int cz_last_piece(int range)
{
    return range % CZ_PIECE_STRIDE + range / CZ_PIECE_STRIDE;
}

/* The size against which a position is rounded. */
static inline double cz_map_scale(const cz_map *map)
{
    return fmax(cz_map_width(map), fmax(-map->system.cell[0], map->system.cell[1]));
}

/* Positions closer than this are the same. */
static inline double cz_map_rounding(const cz_map *map)
{
    return 8 * DBL_EPSILON * cz_map_scale(map);
}

static inline bool cz_branch_holds(const cz_branch *branch, double x, double margin)
{
    return x > branch->domain[0] + margin && x < branch->domain[1] - margin;
}

static inline bool cz_breaks_include(const cz_breaks *breaks, double x, double tolerance)
{
    for (int i = 0; i < breaks->count; i++) {
        if (fabs(breaks->positions[i] - x) <= tolerance)
            return true;
    }
    return false;
}

/* A point in the index-th of so many equal parts of [0, 1], placed so that no period fits them all.
 */
static inline double cz_uneven_share(int index, int count)
{
    const double golden_ratio = 1.618033988749895;
    return (index + fmod((index + 1) * (index + 1) * golden_ratio, 1)) / count;
}

/* How far the slope at x is uncertain because x is rounded, looking to one side (+1 or -1). */
double cz_slope_blur(const cz_map *map, int piece, double x, double side);

/* Whether |f'| is 1 at x, as far as rounding can tell. */
bool cz_branch_is_neutral(const cz_map *map, const cz_branch *branch, double x);

/* The exponent of f' - base over `reach`, a signed distance from the point, and its uncertainty. */
double cz_measure_exponent(const cz_map *map, int piece, double point, long double base,
                           double reach, double *uncertainty);

/* The factor of that power at one side of the branch's marginal point, and its relative
 * uncertainty. */
double cz_measure_amplitude(const cz_map *map, const cz_branch *branch, int side, double exponent,
                            double *uncertainty);

/* A parameter, or else a simple fraction, if a measured value is within tolerance of one. */
double cz_simplify_measured(const cz_map *map, double value, double tolerance);

/* Adds a side of a marginal point to the map's list, unless it is like one that is there. */
cz_status cz_map_list_marginal(cz_map *map, cz_marginal point, cz_error *error);

#endif
