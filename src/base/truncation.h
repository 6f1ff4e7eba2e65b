/* Which cycles a search is after: those below a stability, or those up to a length. */
#ifndef CZ_BASE_TRUNCATION_H
#define CZ_BASE_TRUNCATION_H

#include <limits.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double cutoff; /* infinite in a truncation by length */
    int length;    /* INT_MAX in a truncation by stability */
} cz_truncation;

static inline cz_truncation cz_by_stability(double cutoff)
{
    return (cz_truncation){cutoff, INT_MAX};
}

static inline cz_truncation cz_by_length(int length)
{
    return (cz_truncation){INFINITY, length};
}

/* From the two numbers of a record, of which one is 0. */
static inline cz_truncation cz_truncation_of(double cutoff, int length_max)
{
    return length_max > 0 ? cz_by_length(length_max) : cz_by_stability(cutoff);
}

static inline bool cz_is_by_length(cz_truncation truncation)
{
    return truncation.length < INT_MAX;
}

#endif
