/* Every word below a modest stability, stored once so that it can close any prefix that can
 * afford no more. They are kept on shelves, one for each pair of states and flip. A view of a
 * shelf has its suffixes as short Taylor polynomials about one point, which is all that nearby
 * prefixes need. */
#ifndef CZ_SEARCH_TUNED_SUFFIXES_H
#define CZ_SEARCH_TUNED_SUFFIXES_H

#include "search/tuned/solve.h"

#include <stddef.h>

/* A word as its first letter and the word that is left. */
typedef struct {
    int letter;
    int rest;
} cz_spelling;

enum { CZ_EMPTY_WORD = -1 };

/* A stretch of a state in which no suffix of a shelf has an end of its domain. So each suffix is
 * defined on all of it, or on none. */
typedef struct {
    double ends[2];
    double radius; /* within which a Taylor polynomial is good to rounding */
} cz_zone;

/* The suffixes with the same two states and the same flip, by falling weight or, if
 * their length is what is limited, by rising length. */
typedef struct {
    int block_count;
    cz_suffix_block *blocks;
    double *series;
    int zone_count;
    cz_zone *zones; /* from left to right */
    double top_key; /* the greatest of the ending keys */

    /* The view: the suffixes whose ending keys are at most `filter` and that are defined in `zone`,
     * expanded about `centre`. It is filled on demand, so far from the first `ready` blocks, of
     * which i give ends[i] suffixes. */
    cz_suffix_block *view;
    int *ends;
    const cz_zone *zone;
    double centre;
    double filter;
    int ready;
} cz_shelf;

typedef struct {
    int state_count;
    /* Every word with a larger weight than the first, and no longer than the second, is here. */
    double least_weight;
    int longest;
    size_t count;
    double bytes;      /* of the shelves */
    double peak_bytes; /* while they were filled */
    cz_shelf *shelves;
    cz_spelling *spellings;
    size_t spelling_count, spelling_capacity;
} cz_suffixes;

/* Fills a zeroed struct, which must be freed even after a failure. The limit is
 * lowered if the suffixes would be too many. */
cz_status cz_suffixes_init(cz_suffixes *suffixes, const cz_alphabet *alphabet,
                           const cz_solver *solver, cz_truncation limit, cz_error *error);
void cz_suffixes_free(cz_suffixes *suffixes);

/* Moves the view, if it must, to cover the points within `reach` of `centre` and the ending keys up
 * to `filter`. Returns the number of its suffixes that come from the first `blocks` blocks,
 * or -1 if no view can cover so much. */
int cz_suffixes_view(cz_shelf *shelf, const cz_alphabet *alphabet, const cz_solver *solver,
                     double centre, double reach, double filter, int blocks);

static inline int cz_suffixes_index(const cz_suffixes *suffixes, int from, int to, bool flip)
{
    return (to * suffixes->state_count + from) * 2 + flip;
}

static inline int cz_suffixes_shelf_count(const cz_suffixes *suffixes)
{
    return 2 * suffixes->state_count * suffixes->state_count;
}

#endif
