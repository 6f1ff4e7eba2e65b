/* The pseudocycles made of small primes alone, as work units. */
#ifndef CZ_EXPANSION_COMPOSITES_H
#define CZ_EXPANSION_COMPOSITES_H

#include "base/units.h"
#include "expansion/tally.h"

/* The units' batches must go to the same tally. It and the cofactors must outlive them. */
cz_status cz_composite_units_alloc(const cz_cofactors *small, cz_tally *tally, cz_units **units,
                                   cz_error *error);

#endif
