/* Where the orbits of a map's weakest points end up. A stable cycle nearly always draws in a
 * critical point, and always does if the Schwarzian derivative is negative (Singer's theorem). */
#ifndef CZ_MAP_SURVEY_FATES_H
#define CZ_MAP_SURVEY_FATES_H

#include "map/branches.h"

typedef struct {
    int count;              /* of the orbits that were followed */
    cz_stable_cycle stable; /* the first that was found */
    bool mixed;          /* a critical orbit settles on no cycle, or orbits settle on unlike ones */
    bool barely_chaotic; /* a critical orbit settles on none, and yet hardly expands */
    int marginal_steps; /* after which a marginal cycle that an orbit met is fixed, with slope 1; or
                           0 */
} cz_fates;

/* Follows one more orbit, from a point of the branch. */
void cz_fates_add(const cz_map *map, const cz_branch *branch, double x, bool critical,
                  cz_fates *fates);

#endif
