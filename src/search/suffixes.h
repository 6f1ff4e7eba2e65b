/* Every word below a modest stability, tabulated once to close any prefix that can afford no more.
 */
#ifndef CZ_SEARCH_SUFFIXES_H
#define CZ_SEARCH_SUFFIXES_H

#include "search/solve.h"

#include <stddef.h>

/* A word as its first letter and the word that is left. */
typedef struct {
    int letter;
    int rest;
} cz_spelling;

enum { CZ_EMPTY_WORD = -1 };

/* The suffixes with the same two states and the same flip, by falling weight or, if
 * their length is what is limited, by rising length. */
typedef struct {
    int block_count;
    cz_suffix_block *blocks;
    double *series;  /* see cz_solver.recentre */
    double *sums;    /* see cz_leaf */
    double *reaches; /* for each block, a bound on |derivative|, in the states' coordinates, from it
                        on */
    int *spellings;  /* for each suffix, an index into the shared list */
    /* The Taylor polynomials are good to rounding within `radius` of `centre`. They are filled on
     * demand, and the first `ready` blocks are. */
    double radius;
    double centre;
    int ready;
} cz_suffix_table;

typedef struct {
    int state_count;
    /* Every word with a larger weight than the first, and no longer than the second, is here. */
    double least_weight;
    int longest;
    cz_suffix_table *tables;
    cz_spelling *spellings;
    size_t spelling_count, spelling_capacity;
} cz_suffixes;

/* Fills a zeroed struct, which must be freed even after a failure. */
cz_status cz_suffixes_init(cz_suffixes *suffixes, const cz_alphabet *alphabet,
                           const cz_solver *solver, cz_truncation limit, cz_error *error);
void cz_suffixes_free(cz_suffixes *suffixes);

static inline int cz_suffixes_index(const cz_suffixes *suffixes, int from, int to, bool flip)
{
    return (to * suffixes->state_count + from) * 2 + flip;
}

static inline int cz_suffixes_table_count(const cz_suffixes *suffixes)
{
    return 2 * suffixes->state_count * suffixes->state_count;
}

#endif
