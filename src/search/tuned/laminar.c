#include "search/tuned/laminar.h"

#include "base/fail.h"
#include "search/tuned/chebyshev.h"

#include <math.h>
#include <stdlib.h>

enum { TERMS = 16, LEVELS = 30, MOST_HALVINGS = 7 };

static const double tail_tolerance = 1e-15;

/* How far past the end of the last piece, as a share of its width, it may be evaluated. */
static const double overhang = 0.02;

/* What 2^level steps add to a point, over one piece. */
typedef struct {
    double distance[TERMS];
    double slope[TERMS];
    double sum[TERMS];
} hop;

typedef struct {
    int level_count;
    hop levels[LEVELS];
} piece;

struct cz_laminar {
    cz_chebyshev basis;
    long double top; /* the piece numbered p starts at a log distance of top - p width */
    double width;
    bool observing;
    int piece_count;
    piece *pieces;
};

static long double node_position(const cz_laminar *laminar, int index, int node)
{
    return laminar->top - laminar->width * (index + (1 + laminar->basis.nodes[node]) / 2);
}

/* The piece that holds the point, and in *u where in it; NULL beyond the tables. */
static const piece *locate(const cz_laminar *laminar, const cz_laminar_point *point, double *u)
{
    const long double place = (laminar->top - point->log_distance) / laminar->width;
    if (!(place < laminar->piece_count + overhang))
        return NULL;
    const double rounded = (double)place;
    const int index = rounded < laminar->piece_count ? (int)rounded : laminar->piece_count - 1;
    *u = (double)(2 * (place - index) - 1);
    return &laminar->pieces[index];
}

static void take_hop(const cz_laminar *laminar, const hop *table, double u, cz_laminar_point *point)
{
    point->log_distance += cz_chebyshev_value(table->distance, TERMS, u);
    point->log_slope += cz_chebyshev_value(table->slope, TERMS, u);
    if (laminar->observing)
        point->sum += cz_chebyshev_value(table->sum, TERMS, u);
}

static void fill_single_steps(cz_laminar *laminar, int index, const cz_map *map,
                              const cz_branch *branch, double side)
{
    long double distances[TERMS];
    long double slopes[TERMS];
    long double sums[TERMS];
    for (int i = 0; i < TERMS; i++) {
        const long double y = branch->fixed_point + side * expl(node_position(laminar, index, i));
        const cz_long_jet x = cz_branch_preimage_long(map, branch, y);
        distances[i] = log1pl((x.value - y) / (y - branch->fixed_point));
        slopes[i] = -logl(x.slope);
        sums[i] = laminar->observing ? cz_branch_observe(map, branch, (double)x.value) : 0;
    }
    piece *here = &laminar->pieces[index];
    cz_chebyshev_fit(&laminar->basis, distances, here->levels[0].distance);
    cz_chebyshev_fit(&laminar->basis, slopes, here->levels[0].slope);
    cz_chebyshev_fit(&laminar->basis, sums, here->levels[0].sum);
    here->level_count = 1;
}

/* Adds a level to a piece, unless the level below is missing where its hops land. */
static bool add_level(cz_laminar *laminar, int index)
{
    piece *here = &laminar->pieces[index];
    const int below = here->level_count - 1;
    long double distances[TERMS];
    long double slopes[TERMS];
    long double sums[TERMS];
    for (int i = 0; i < TERMS; i++) {
        /* The hops are summed apart from the position, to keep their relative precision. */
        cz_laminar_point sum = {0};
        double u = (double)laminar->basis.nodes[i];
        take_hop(laminar, &here->levels[below], u, &sum);
        const cz_laminar_point middle = {node_position(laminar, index, i) + sum.log_distance, 0, 0};
        const piece *there = locate(laminar, &middle, &u);
        if (!there || there->level_count <= below)
            return false;
        take_hop(laminar, &there->levels[below], u, &sum);
        distances[i] = sum.log_distance;
        slopes[i] = sum.log_slope;
        sums[i] = sum.sum;
    }
    cz_chebyshev_fit(&laminar->basis, distances, here->levels[below + 1].distance);
    cz_chebyshev_fit(&laminar->basis, slopes, here->levels[below + 1].slope);
    cz_chebyshev_fit(&laminar->basis, sums, here->levels[below + 1].sum);
    here->level_count++;
    return true;
}

static long double find_bottom(const cz_map *map, const cz_branch *branch, double reach,
                               double least_step)
{
    long double y = reach;
    while ((map->evaluate_long(map, branch->piece, branch->fixed_point + y).slope - 1) * fabsl(y) >
           least_step)
        y *= 1 - 0.25L / (1 + branch->exponent);
    return logl(fabsl(y));
}

/* Narrows the pieces until the outermost, which is the hardest, is accurate. The cutoff plays no
 * part, so a small search shows whether a large one can have its tables. */
static bool choose_width(cz_laminar *laminar, const cz_map *map, const cz_branch *branch,
                         double side)
{
    piece trial;
    laminar->pieces = &trial;
    bool accurate = false;
    for (int halvings = 0; !accurate && halvings <= MOST_HALVINGS; halvings++) {
        laminar->width = ldexp(0.5 / fmax(1, branch->exponent), -halvings);
        fill_single_steps(laminar, 0, map, branch, side);
        accurate =
            cz_chebyshev_tail(trial.levels[0].slope, TERMS) < tail_tolerance + 8 * map->epsilon &&
            cz_chebyshev_holds_sum(trial.levels[0].sum, TERMS, 0);
    }
    laminar->pieces = NULL;
    return accurate;
}

cz_status cz_laminar_alloc(const cz_map *map, const cz_branch *branch, double edge,
                           double least_step, cz_laminar **laminar, cz_error *error)
{
    const double reach = edge - branch->fixed_point;
    const double side = copysign(1, reach);
    cz_laminar *tables = *laminar = aligned_alloc(_Alignof(cz_laminar), sizeof *tables);
    CZ_NEED(tables, error);
    cz_chebyshev_init(&tables->basis, TERMS);
    tables->observing = map->observe != NULL;
    tables->pieces = NULL;
    tables->top = logl(fabs(reach));
    const double depth =
        fmax((double)(tables->top - find_bottom(map, branch, reach, least_step)), 0.01);
    if (!choose_width(tables, map, branch, side))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the branch through the marginal point %g is not smooth enough to "
                       "tabulate",
                       branch->fixed_point);
    tables->piece_count = (int)(depth / tables->width) + 2;
    tables->pieces = calloc((size_t)tables->piece_count, sizeof *tables->pieces);
    CZ_NEED(tables->pieces, error);
    for (int index = tables->piece_count - 1; index >= 0; index--) {
        fill_single_steps(tables, index, map, branch, side);
        while (tables->pieces[index].level_count < LEVELS && add_level(tables, index))
            continue;
    }
    return CZ_OK;
}

void cz_laminar_free(cz_laminar *laminar)
{
    if (laminar)
        free(laminar->pieces);
    free(laminar);
}

bool cz_laminar_advance(const cz_laminar *laminar, cz_laminar_point *point, int steps)
{
    while (steps > 0) {
        double u = 0;
        const piece *here = locate(laminar, point, &u);
        if (!here)
            return false;
        int level = 0;
        while (level + 1 < here->level_count && 2 << level <= steps)
            level++;
        take_hop(laminar, &here->levels[level], u, point);
        steps -= 1 << level;
    }
    return true;
}
