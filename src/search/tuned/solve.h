/* The tuned kernel's arithmetic. solve.c is compiled once for each instruction set. */
#ifndef CZ_SEARCH_TUNED_SOLVE_H
#define CZ_SEARCH_TUNED_SOLVE_H

#include "base/batch.h"
#include "search/tuned/alphabet.h"

#include <stddef.h>

/* Suffixes are stored and solved this many at a time, whatever the width of a vector. */
enum { CZ_BLOCK = 32 };

/* What the solver reads of a block of suffixes. */
typedef struct {
    /* Each curve as a Taylor polynomial about the centre of the shelf's view. */
    _Alignas(64) double taylor[CZ_TAYLOR_ORDERS][CZ_BLOCK];
    double length[CZ_BLOCK];
    double drift[CZ_BLOCK];
    double ending_key[CZ_BLOCK]; /* the greatest high key of any ending of the suffix */
    double own_key[CZ_BLOCK];    /* the high key of the whole of it */
    double steepest;             /* no less than the largest |derivative| of any of them */
    int spellings[CZ_BLOCK];
    _Alignas(64) double sums[CZ_TAYLOR_ORDERS][CZ_BLOCK]; /* of the observable, like `taylor` */
    /* On a shelf only: the centre and the radius of each domain. */
    _Alignas(64) double centres[CZ_BLOCK];
    double radii[CZ_BLOCK];
} cz_suffix_block;

/* The Chebyshev series of a shelf are laid out as [block][term][one of these][suffix]. The last is
 * there only if there is an observable. */
enum { CZ_VALUE_SERIES, CZ_SLOPE_SERIES, CZ_SUM_SERIES };

static inline size_t cz_series_stride(const cz_alphabet *alphabet)
{
    return (size_t)(CZ_SUM_SERIES + alphabet->observing) * CZ_BLOCK;
}

/* A suffix passes if its key is under `low`, and fails if it is over `high`. */
typedef struct {
    double low;
    double high;
} cz_key_test;

/* A prefix to be closed by each of a shelf's first suffixes. */
typedef struct {
    const cz_word *prefix;
    double steepest; /* no less than the largest |derivative| of its curve */
    const cz_suffix_block *blocks;
    int count; /* the rest of their last block is harmless */
    double view_centre;
    double least_weight;
    cz_key_test ending_test;
    cz_key_test own_test;
    /* Settles what the keys leave open: is the word with this suffix the canonical rotation? */
    bool (*is_canonical)(void *context, int spelling);
    /* Settles a word whose cycle lies within the blur of an end of the prefix's domain: is it one?
     */
    bool (*closes)(void *context, int spelling);
    void *context;
    cz_batch *batch;

} cz_leaf;

typedef struct {
    /* result = outer(inner(u)). Reads the series of `outer` and the node values of `inner`, which
     * lie in its domain. */
    void (*compose)(const cz_alphabet *alphabet, const cz_contraction *outer,
                    const cz_contraction *inner, cz_contraction *result);
    /* Fills the Taylor polynomials of `count` blocks from their Chebyshev series. */
    void (*recentre)(const cz_alphabet *alphabet, double centre, const double *series, int count,
                     cz_suffix_block *blocks);
    void (*close)(const cz_alphabet *alphabet, const cz_leaf *leaf);
} cz_solver;

extern const cz_solver cz_solver_portable, cz_solver_avx2, cz_solver_avx512;

#endif
