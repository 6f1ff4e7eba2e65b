/* The tuned kernel: words of tabulated letters, each a prefix times a suffix. */
#ifndef CZ_SEARCH_TUNED_PREFIXES_H
#define CZ_SEARCH_TUNED_PREFIXES_H

#include "base/units.h"
#include "search/tuned/solve.h"
#include "search/tuned/suffixes.h"

/* In a folded alphabet, a word with an even number of flips is a cycle and its mirror image. One
 * with an odd number closes after two rounds, as a cycle that is its own mirror image. The units
 * cover one of the two kinds. A limit on the length lets some longer cycles through.
 * The alphabet must outlive them. */
cz_status cz_tuned_units_alloc(const cz_alphabet *alphabet, const cz_solver *solver,
                               cz_truncation limit, bool odd, cz_units **units, cz_error *error);

/* The suffixes of such units. */
const cz_suffixes *cz_tuned_suffixes(const cz_units *units);

#endif
