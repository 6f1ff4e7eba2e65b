/* The expansion of primes that are all at hand in a list, sorted by |Lambda|. */
#ifndef CZ_EXPANSION_LISTED_H
#define CZ_EXPANSION_LISTED_H

#include "base/truncation.h"

#include <cyclezeta/expansion.h>
#include <cyclezeta/map.h>

typedef struct {
    const cz_prime *primes;
    size_t count;
    bool flow; /* the periods are not the lengths */
} cz_prime_list;

/* Fills a zeroed expansion, but for its short cycles. */
cz_status cz_listed_expand(const cz_system *system, const cz_prime_list *list, cz_truncation limit,
                           cz_expansion *expansion, cz_error *error);

#endif
