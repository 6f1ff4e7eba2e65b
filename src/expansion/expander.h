/*
 * Turns primes into totals, whether they come from a search or from a list, and whether they are
 * truncated by stability or by length.
 */
#ifndef CZ_EXPANSION_EXPANDER_H
#define CZ_EXPANSION_EXPANDER_H

#include "expansion/composites.h"
#include "expansion/lengths.h"

typedef struct {
    cz_totals totals;
    cz_length_tally lengths; /* by length; the rest serve a truncation by stability */
    cz_cofactors cofactors;
    cz_tally *tally;
    cz_units *composites; /* the pseudocycles of small primes alone, which are work units too */
} cz_expander;

/* Starts a zeroed expander, which must be freed even after a failure. In a truncation by stability
 * its cofactors must have been sent their primes, and may be finished. The kernel picks the
 * instruction set. */
cz_status cz_expander_init(cz_expander *expander, const cz_system *system, cz_truncation limit,
                           cz_kernel kernel, cz_error *error);
void cz_expander_free(cz_expander *expander);

/* A sink for primes and composites, whose context is the expander. */
void cz_expander_take(const cz_batch *batch, void *context);

/* Ends a work unit: moves its sums into the totals. */
cz_status cz_expander_commit(cz_expander *expander, cz_error *error);

static inline int64_t cz_expander_unit_count(const cz_expander *expander)
{
    return expander->composites ? cz_units_count(expander->composites) : 0;
}

#endif
