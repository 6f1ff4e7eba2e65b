/* The small primes, and the pseudocycles made of them, up to the square root of the cutoff. At
 * most one prime of a pseudocycle is larger than that. So every pseudocycle that holds a large
 * prime is that prime times one of these, its cofactor, and a rank can expand a large prime on
 * the spot. */
#ifndef CZ_EXPANSION_COFACTORS_H
#define CZ_EXPANSION_COFACTORS_H

#include "base/batch.h"
#include "expansion/terms.h"

/* What one small prime can add to a pseudocycle. A mirror pair gives two: either cycle, or both. */
typedef struct {
    cz_term term;
    double logarithm; /* of its stability */
    double prime_weight;
    int earlier; /* the number of factors that belong to more stable primes */
    bool single; /* a prime by itself */
} cz_factor;

typedef struct {
    cz_sums sums;
    double weight;
    int length;
} cz_cofactor;

/* The sums by length over the first `count` cofactors start at `first` in `rows`. */
typedef struct {
    size_t count;
    size_t first;
    int lengths;
} cz_subtotal;

typedef struct {
    double cutoff;
    double small_weight;    /* a prime is small if its weight is larger */
    cz_factor *factors;     /* by falling weight of the prime */
    cz_cofactor *cofactors; /* by falling weight, the empty one first */
    cz_subtotal *subtotals;
    cz_sums *rows;
    size_t factor_count, cofactor_count, subtotal_count, row_count;
    size_t factor_capacity, cofactor_capacity, subtotal_capacity, row_capacity;
    bool out_of_memory;
    bool borrowed; /* the arrays lie in a block that is not this struct's to free */
} cz_cofactors;

/* To fill a zeroed struct: send every prime below cz_cofactors_cutoff to cz_cofactors_take, a
 * sink whose context is the struct, then call cz_cofactors_finish. */
double cz_cofactors_cutoff(double cutoff);
void cz_cofactors_take(const cz_batch *batch, void *context);
cz_status cz_cofactors_finish(cz_cofactors *small, double cutoff, cz_error *error);
void cz_cofactors_free(cz_cofactors *small);

/* Finished cofactors as one block, for other processes: its size, how to fill it from the struct in
 * `context`, and how to use it in place of what a struct holds. */
size_t cz_cofactors_packed_size(const cz_cofactors *small);
void cz_cofactors_pack(void *block, const void *context);
void cz_cofactors_borrow(cz_cofactors *small, void *block);

/* The number of cofactors with a weight above this one. */
size_t cz_cofactors_above(const cz_cofactors *small, double weight);

/* The last subtotal of no more than `count` cofactors, which is at least 1. */
const cz_subtotal *cz_cofactors_subtotal(const cz_cofactors *small, size_t count);

/* A member of any kind of batch. */
static inline cz_term cz_batch_term(const cz_batch *batch, int i)
{
    const double drift = batch->drift[i];
    cz_term term = {batch->weight[i], -1, drift, drift * drift, (int)batch->length[i]};
    if (batch->kind == CZ_MIRROR_PAIRS) {
        term.signed_count = -2;
        term.drift = 0;
    } else if (batch->kind == CZ_COMPOSITES) {
        term.signed_count = batch->signed_count[i];
        term.drift_square = batch->drift_square[i];
    }
    return term;
}

#endif
