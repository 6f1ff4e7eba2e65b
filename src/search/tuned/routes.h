/* Which parts of the cell lead to which, in a map whose attractor is a few narrow bands.
 *
 * Most words of such a map start between the bands and drift inwards, so no cycle holds them.
 * The ends of the bands cut the cell into pieces, and a word is worth keeping only if a piece
 * where it ends leads back to one where it starts. */
#ifndef CZ_SEARCH_TUNED_ROUTES_H
#define CZ_SEARCH_TUNED_ROUTES_H

#include "map/branches.h"

enum { CZ_MAX_PIECES = 2 * CZ_MAX_BANDS + 1 };

typedef struct {
    int count; /* of pieces; 0 if the map has no bands */
    double ends[CZ_MAX_PIECES + 1];
    bool leads[CZ_MAX_PIECES]
              [CZ_MAX_PIECES]; /* from the first to the second, in any number of steps */
    double resolution;
} cz_routes;

/* Fills a zeroed struct. */
void cz_routes_init(cz_routes *routes, const cz_map *map);

/* Whether an orbit may get from inside the first interval to the second. Each is given from left to
 * right. */
bool cz_routes_lead(const cz_routes *routes, const double from[2], const double to[2]);

#endif
