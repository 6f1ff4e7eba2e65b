/* A metric in which every letter contracts.
 *
 * The search drops a word once its weight is too small, so no further letter may raise a weight.
 * Where the map has a slope under 1, one would. The cure is to measure length in another unit on
 * each state. That multiplies a word's weight by the ratio of the units at its two ends, and so
 * leaves every cycle's alone. */
#ifndef CZ_SEARCH_TUNED_METRIC_H
#define CZ_SEARCH_TUNED_METRIC_H

#include "search/tuned/alphabet.h"

/* For an alphabet with its steps and families, sets the scales, the weights and `heaviest`. The
 * map's own metric is kept if it will do, which it cannot if the map `contracts` somewhere. Returns
 * false, and changes no scale, if these states have no such metric. */
bool cz_metric_find(cz_alphabet *alphabet, bool contracts);

/* After that has failed: the state on a loop that is too heavy which would gain most from a cut,
 * and the part of it that the loop reaches. */
int cz_metric_blame(const cz_alphabet *alphabet, cz_domain *reached);

#endif
