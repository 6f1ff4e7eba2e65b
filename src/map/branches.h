/* The inside of a map: its monotone branches, and how to step along them either way. */
#ifndef CZ_MAP_BRANCHES_H
#define CZ_MAP_BRANCHES_H

#include <cyclezeta/map.h>
#include <stdbool.h>

enum { CZ_MAX_BRANCHES = 64, CZ_MAX_DIPS = 32, CZ_MAX_BANDS = 64, CZ_MAX_CRITICALS = 64 };

enum { CZ_MAX_SHARPS = 255 };

enum { CZ_SOME_ITERATE = -1 };

/* A value of the map, and its derivative there. */
typedef struct {
    double value;
    double slope;
} cz_jet;

typedef struct {
    long double value;
    long double slope;
} cz_long_jet;

typedef struct {
    double domain[2];
    double image[2]; /* within the cell, in rising order */
    bool rising;
    int piece; /* the smooth piece of the formula that it belongs to */
    int jump;  /* in cells */
    char symbol;
    bool timeless; /* its steps are parts of one step of a slowed map; see recast/slow.c */
    /* A marginal fixed point, near which |f(x) - x| goes as the distance to the 1 + exponent. */
    bool marginal;
    double fixed_point;
    double exponent;
    /* The local minima of |f'| inside the domain, and the least |f'| of all. */
    int dip_count;
    double dip_positions[CZ_MAX_DIPS];
    double dip_slopes[CZ_MAX_DIPS];
    double least_slope;
    double greatest_slope; /* exactly the least, if and only if the branch is straight */
} cz_branch;

/* The period at the edge of chaos, where the orbit of a critical point neither settles nor expands.
 */
enum { CZ_UNKNOWN_PERIOD = 1 << 30 };

/* A stable cycle, on which orbits settle. The means are for one step. */
typedef struct {
    int period; /* 0 if none was found */
    double x;
    double stability;
    double lyapunov;
    double lyapunov_error; /* infinite if the cycle is superstable to rounding */
    double drift;          /* NaN where several stable cycles differ in it; likewise the next */
    double observable;
    bool alone; /* every critical point leads to it, or to one with the same exponent */
} cz_stable_cycle;

/* A narrow spike or a steep ramp, inside a branch. See survey/sharp.c. */
typedef struct {
    double ends[2];
    double peak;
    double extremes[2]; /* of the function between the ends */
    double scale;       /* on which it is smooth */
    bool observed;      /* whether it is the observable's, or else the map's */
} cz_sharp;

struct cz_map {
    cz_system system;
    /* The lifted map. The tables are filled in long double, where a marginal point needs it. */
    cz_jet (*evaluate)(const cz_map *map, int piece, double x);
    cz_long_jet (*evaluate_long)(const cz_map *map, int piece, long double x);
    double epsilon; /* the relative rounding of evaluate_long */
    /* NULL if there is no observable. */
    double (*observe)(const cz_map *map, double x);
    struct cz_description *description; /* owned; NULL unless the branches were discovered */
    int branch_count;
    cz_branch branches[CZ_MAX_BRANCHES]; /* from left to right; an open map has gaps */
    /* The intervals in which orbits end up, if they are known and are not the whole cell. */
    int band_count;
    double bands[CZ_MAX_BANDS][2];
    /* The most by which a stretch of orbit can lower a stability: 1 if |f'| is nowhere under 1.
     * With critical points it is only an estimate, and for the stretches of search/forward.c. */
    double setback;
    /* The greatest |x| of the cusps that lead to marginal points. Rounding blurs the slope beside
     * one in proportion. */
    double farthest_cusp;
    int critical_count;
    double criticals[CZ_MAX_CRITICALS];
    int sharp_count;
    cz_sharp sharps[CZ_MAX_SHARPS];
    cz_stable_cycle stable;
    /* How many steps at a time would make its marginal cycles fixed points; 0 if it has none.
     * CZ_SOME_ITERATE if it does not expand, and one may be the cause. */
    int iterate;
    cz_map *given; /* owned: the map of which this is a recast, or NULL */
};

static inline double cz_map_width(const cz_map *map)
{
    return map->system.cell[1] - map->system.cell[0];
}

/* Whether the cycles are those of a map with critical points. */
static inline bool cz_system_folds(const cz_system *system)
{
    return system->structure.critical_count > 0 && system->structure.recast == CZ_AS_GIVEN;
}

static inline const cz_map *cz_map_as_given(const cz_map *map)
{
    return map->given ? map->given : map;
}

/* The map that has the observable as the user wrote it. A slowed one has only its differences. */
static inline const cz_map *cz_map_observer(const cz_map *map)
{
    return map->system.structure.recast == CZ_SLOWED ? map->given : map;
}

/* The distance to the nearest critical point. Its index goes to *nearest, which may be NULL. */
double cz_critical_distance(const cz_map *map, double x, int *nearest);

/* Fails, and names the cycle, if the map has a stable one. */
cz_status cz_map_check_chaotic(const cz_map *map, const char *cure, cz_error *error);

/* Fails if the map has infinitely many cycles of each length. */
cz_status cz_map_check_lengths(const cz_map *map, cz_error *error);

/* One step, brought back into the cell. */
static inline cz_jet cz_branch_step(const cz_map *map, const cz_branch *branch, double x)
{
    cz_jet image = map->evaluate(map, branch->piece, x);
    image.value -= branch->jump * cz_map_width(map);
    return image;
}

/* The point of the branch that steps to y, with f' there. A guess outside the domain is ignored. */
cz_jet cz_branch_preimage(const cz_map *map, const cz_branch *branch, double y, double guess);
cz_long_jet cz_branch_preimage_long(const cz_map *map, const cz_branch *branch, long double y);

/* Replaces an interval of the branch's image by its preimage, and returns the least |f'| on that.
 */
double cz_branch_pull_back(const cz_map *map, const cz_branch *branch, double ends[2]);

/* The observable at a point of the branch. At an end, that is its limit from within. */
double cz_branch_observe(const cz_map *map, const cz_branch *branch, double x);

/* Sets the domain of each branch from its image, jump and direction, and an enclosing interval in
 * which the piece is monotone. */
void cz_branch_find_domain(const cz_map *map, cz_branch *branch, double low, double high);

/* A slight overestimate of the longest laminar phase in any cycle below the cutoff. */
double cz_map_longest_run(const cz_map *map, double cutoff);

static inline double cz_marginal_exponent(const cz_marginal *point)
{
    return (1 + point->cusp) / point->gamma;
}

/* What is listed for one side (-1 or +1) of the branch's marginal point; zeros if it has none. */
cz_marginal cz_branch_side(const cz_map *map, const cz_branch *branch, int direction);

/* The pole on a timeless branch, as a marginal point. */
cz_marginal cz_branch_pole(const cz_map *map, const cz_branch *branch);

/* The exponent on one side (-1 or +1) of a marginal point, which may be less than the branch's. */
double cz_branch_exponent(const cz_map *map, const cz_branch *branch, int direction);

/* The fixed point of a rising branch, or NaN if it has none. */
double cz_branch_fixed_point(const cz_map *map, const cz_branch *branch);

/* The first branch whose domain holds x, or NULL. */
const cz_branch *cz_map_branch_at(const cz_map *map, double x);

/* The power of the distance with which the observable nears its value at a marginal point, on one
 * side (-1 or +1). Infinite if it is constant there. */
double cz_observable_exponent(const cz_map *map, const cz_marginal *point, int direction);

/* Along a run of n steps, such an observable adds up to n^(1 - exponent / alpha) more than n times
 * that value, where alpha is the map's exponent. Whether the mean square of that is infinite. */
static inline bool cz_observable_too_steep(double exponent, const cz_marginal *point)
{
    return 2 * (cz_marginal_exponent(point) - exponent) >= 1 + point->cusp - 1e-6;
}

/* The lower (0) or upper (1) end of the branches. They fill the cell unless the map is open, or has
 * been cut down to its attractor. */
static inline double cz_map_end(const cz_map *map, int end)
{
    return map->branches[end ? map->branch_count - 1 : 0].domain[end];
}

/* Where a point of the branch goes. At an end it is the end of the image, exactly. */
static inline double cz_branch_image_of(const cz_map *map, const cz_branch *branch, double x)
{
    if (x == branch->domain[0] || x == branch->domain[1])
        return branch->image[(x == branch->domain[1]) == branch->rising];
    return cz_branch_step(map, branch, x).value;
}

#endif
