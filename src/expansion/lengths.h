/* The expansion truncated by length. No pseudocycle need be formed: the search sums the logarithm
 * of the zeta function by length, and its exponential is exact up to the same length. */
#ifndef CZ_EXPANSION_LENGTHS_H
#define CZ_EXPANSION_LENGTHS_H

#include "base/batch.h"
#include "expansion/totals.h"

/* One work unit's sums. Zeroed, it is empty. */
typedef struct {
    long double moments[CZ_MOMENTS][CZ_MAX_LENGTH + 1];
    uint64_t primes[CZ_MAX_LENGTH + 1];
} cz_length_tally;

/* Passes over the primes that are longer than `length_max`. */
void cz_lengths_add_batch(cz_length_tally *tally, int length_max, const cz_batch *batch);

/* Moves the sums into the totals, in the place of a rung's sharp moments. */
cz_status cz_lengths_commit(cz_length_tally *tally, cz_totals *totals, cz_error *error);

/* Fills a zeroed expansion with one rung, of infinite cutoff. */
cz_status cz_lengths_expand(const cz_totals *totals, cz_expansion *expansion, cz_error *error);

#endif
