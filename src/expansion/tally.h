/* One work unit's pseudocycles, summed in floating point until the unit is done. */
#ifndef CZ_EXPANSION_TALLY_H
#define CZ_EXPANSION_TALLY_H

#include "expansion/cofactors.h"

#include <cyclezeta/run.h>

typedef struct cz_tally cz_tally;

/* The kernel picks the instruction set. The cofactors and the totals must outlive the tally. */
cz_status cz_tally_alloc(const cz_cofactors *small, cz_kernel kernel, cz_totals *totals,
                         cz_tally **tally, cz_error *error);
void cz_tally_free(cz_tally *tally);

/* Adds each member times every cofactor that fits, at every rung. Small primes are passed over,
 * since the composite units hold them. */
void cz_tally_add_batch(cz_tally *tally, const cz_batch *batch);

/* Adds a term with no cofactor. The logarithm is that of its stability. */
void cz_tally_add_alone(cz_tally *tally, const cz_term *term, double logarithm, bool prime);

/* Ends a unit: moves its sums into the totals. */
cz_status cz_tally_commit(cz_tally *tally, cz_error *error);

#endif
