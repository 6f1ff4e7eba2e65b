/* Cuts a tree into work units of bounded size, and walks any one of them.
 *
 * The units depend on the tree alone, so every rank finds the same list and a number names one. */
#ifndef CZ_BASE_UNITS_H
#define CZ_BASE_UNITS_H

#include "base/batch.h"
#include "base/truncation.h"

#include <cyclezeta/error.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* A tree with a current node, at first the root. What a node holds depends only on the path to it
 * and on the calls since `begin`. Its first member is the cz_batch into which it emits. */
typedef struct {
    int (*child_count)(void *tree);
    /* Estimates the work in a child's subtree, 0 if it is certainly empty. May raise *alike to a
     * number of children, from this one on, for which the same estimate will do. */
    double (*work)(void *tree, int child, int *alike);
    /* Makes a child the current node. Returns false, and stays, if its subtree is empty. */
    bool (*enter)(void *tree, int child);
    void (*leave)(void *tree);

    void (*begin)(void *tree); /* of a unit; may be NULL */
    void (*emit_node)(void *tree);
    void (*emit_subtrees)(void *tree, int first_child, int end_child);
    /* Reports any failure so far. May be NULL. */
    cz_status (*end)(void *tree, cz_error *error);
    void (*free)(void *tree);
} cz_tree_type;

/* The stability that one unit of a fast tree may spend. Small jobs get small units so that many
 * ranks can share them; the floor repays starting one, and the cap keeps it under a second. */
static inline double cz_unit_budget(double cutoff)
{
    return fmin(fmax(80 * sqrt(cutoff), 2e5), 2e8);
}

typedef struct cz_units cz_units;

/* Takes over the tree, and the caller frees *units, even on failure. A unit holds at most twice
 * `unit_work`. */
cz_status cz_units_alloc(const cz_tree_type *type, void *tree, double unit_work, cz_units **units,
                         cz_error *error);
void cz_units_free(cz_units *units);

int64_t cz_units_count(const cz_units *units);

/* The tree that was cut, and the memory that the list of units takes. */
const void *cz_units_tree(const cz_units *units);
double cz_units_bytes(const cz_units *units);

/* Folds the list of units into a hash, by which two ranks can tell that they have the same one. */
uint64_t cz_units_hash(const cz_units *units, uint64_t hash);

/* Sends all that the unit holds to the sink. */
cz_status cz_units_run(cz_units *units, int64_t unit, const cz_sink *sink, cz_error *error);

#endif
