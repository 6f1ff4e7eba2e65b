/* The panels on which the operator is collocated, and the map as the operator sees it.
 *
 * The density of a pruned map jumps at the image of each end of a branch, and at all the later
 * images of that, by an amount that falls as one over the slope along the way. The mesh is cut
 * at each until the jump is below rounding, so that the density is analytic on every panel. The
 * same goes for a step of the observable or a kink of the map. */
#ifndef CZ_OPERATOR_MESH_H
#define CZ_OPERATOR_MESH_H

#include "map/branches.h"

#include <stddef.h>

typedef struct {
    long double low;
    long double high;
    double
        jump; /* about how large one at `low` can be, relatively; 0 where a panel was only halved */
    int branch;
} cz_panel;

/* An orbit that was followed for so many steps, and left with a jump this small. */
typedef struct {
    int steps;
    double jump;
} cz_loose_end;

enum { CZ_MAX_LOOSE_ENDS = 2 * CZ_MAX_BRANCHES };

typedef struct {
    /* A copy of the map, in which `marginal` marks every branch whose runs are single passages. One
     * that is only sticky has an exponent of 0, and a fixed point that may be NaN. */
    cz_map map;
    int count;
    size_t capacity;
    cz_panel *panels;                /* from left to right */
    int firsts[CZ_MAX_BRANCHES + 1]; /* the first panel of each branch */
    double neglected;                /* the largest jump at which there is no cut */
    int loose_count;
    cz_loose_end loose_ends[CZ_MAX_LOOSE_ENDS];
} cz_mesh;

/* Fills a zeroed mesh with at most `most` panels. The caller frees mesh->panels. */
cz_status cz_mesh_init(cz_mesh *mesh, const cz_map *map, int most, cz_error *error);

/* The same, for single steps of the map: only the runs of a slowed map stay passages. It has the
 * cuts of another mesh too, and panels that shrink toward each marginal point. */
cz_status cz_mesh_init_for_steps(cz_mesh *mesh, const cz_mesh *other, int most, cz_error *error);

/* Halves the panels with the worst remainders, while there is room. *halved says whether any was.
 */
cz_status cz_mesh_refine(cz_mesh *mesh, const double *remainders, int most, bool *halved,
                         cz_error *error);

/* The panel of this branch that is nearest to x. */
int cz_mesh_locate(const cz_mesh *mesh, const cz_branch *branch, long double x);

static inline double cz_panel_share(const cz_mesh *mesh, int panel)
{
    return (double)(mesh->panels[panel].high - mesh->panels[panel].low) /
           (cz_map_end(&mesh->map, 1) - cz_map_end(&mesh->map, 0));
}

#endif
