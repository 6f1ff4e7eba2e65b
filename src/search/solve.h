/* The tuned kernel's arithmetic. solve.c is compiled once for each instruction set. */
#ifndef CZ_SEARCH_SOLVE_H
#define CZ_SEARCH_SOLVE_H

#include "base/batch.h"
#include "map/alphabet.h"

/* Suffixes are stored and solved this many at a time, whatever the width of a vector. */
enum { CZ_BLOCK = 32 };

/* What the solver reads of a block of suffixes. */
typedef struct {
    /* Each curve as a Taylor polynomial about the centre of the table's window. */
    _Alignas(64) double taylor[CZ_TAYLOR_ORDERS][CZ_BLOCK];
    double length[CZ_BLOCK];
    double drift[CZ_BLOCK];
    double tail_key[CZ_BLOCK]; /* the greatest high key of any tail of the suffix */
    double own_key[CZ_BLOCK];  /* the high key of the whole of it */
} cz_suffix_block;

/* A suffix passes if its key is under `low`, and fails if it is over `high`. */
typedef struct {
    double low;
    double high;
} cz_key_test;

/* A prefix to be closed by each of a table's first suffixes. */
typedef struct {
    const cz_word *prefix;
    double reach; /* no less than the largest |derivative| of its curve */
    const cz_suffix_block *blocks;
    const double *block_reaches; /* the same for the suffixes of each block */
    const double *sums; /* the series of the observable's sums as [block][term][suffix], or NULL */
    int block_count;
    double window_centre;
    double least_weight;
    cz_key_test tail_test;
    cz_key_test own_test;
    /* Settles what the keys leave open: is the word with this suffix the canonical rotation? */
    bool (*is_canonical)(void *context, int suffix);
    void *context;
    cz_batch *batch;
    const cz_sink *sink;
} cz_leaf;

typedef struct {
    /* result = outer(inner(u)). Reads the series of `outer` and the node values of `inner`. */
    void (*compose)(const cz_chebyshev *basis, const cz_curve *outer, const cz_curve *inner,
                    cz_curve *result);
    /* The same for the sums of the observable. */
    void (*compose_sums)(const cz_chebyshev *basis, const cz_curve *outer, const cz_curve *inner,
                         cz_curve *result);
    /* Fills the Taylor polynomials of `count` blocks from their Chebyshev series, which are laid
     * out as [block][term][value or slope][suffix]. */
    void (*recentre)(int terms, double centre, const double *series, int count,
                     cz_suffix_block *blocks);
    void (*close)(int terms, const cz_leaf *leaf);
} cz_solver;

static inline void cz_solver_compose(const cz_solver *solver, const cz_alphabet *alphabet,
                                     const cz_curve *outer, const cz_curve *inner, cz_curve *result)
{
    solver->compose(&alphabet->basis, outer, inner, result);
    if (alphabet->observing)
        solver->compose_sums(&alphabet->basis, outer, inner, result);
}

extern const cz_solver cz_solver_portable, cz_solver_avx2, cz_solver_avx512;

#endif
