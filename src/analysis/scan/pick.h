/* Choosing the estimate from a grid, however that was filled. */
#ifndef CZ_ANALYSIS_SCAN_PICK_H
#define CZ_ANALYSIS_SCAN_PICK_H

#include <cyclezeta/analysis.h>

/* The paper's rule: the maximum over z' for the largest n' before the curves turn monotonic or
 * oscillate. Where there is none, or it is far less steady, the flattest point instead. The error
 * is the grid's own scatter, which is too small by itself. Absent if nearly every point is NaN. */
cz_estimate cz_pick(const cz_scan *scan, cz_quantity quantity);

/* At a low n' the maxima can overshoot, and stay there whatever the cutoff. So the choice, with its
 * whole bar, is held against the point that is steadiest both on the grid and since the grid of a
 * `lower` cutoff. If their bars do not meet, that point replaces it, with half the gap added. */
void cz_pick_challenge(const cz_scan *scan, const cz_scan *lower, cz_quantity quantity,
                       cz_estimate *choice);

/* Whether the grid has the run of maxima that the paper's rule needs. */
bool cz_pick_has_maxima(const cz_scan *scan, cz_quantity quantity);

#endif
