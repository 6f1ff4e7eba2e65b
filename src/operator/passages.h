/* Every passage that ends on a node of the mesh, found by going backwards from there. A passage
 * is one step of the map, or a whole laminar run. */
#ifndef CZ_OPERATOR_PASSAGES_H
#define CZ_OPERATOR_PASSAGES_H

#include "operator/tail.h"

/* A passage from x to the node of a row, or a set of them: all that start inside a tail's gate, or
 * beyond its handover. */
typedef enum { CZ_ONE_PASSAGE, CZ_THROUGH_GATE, CZ_THROUGH_HANDOVER } cz_passage_kind;

typedef struct {
    int row;
    cz_passage_kind kind;
    const cz_branch *branch;
    const cz_tail *tail;
    long double
        x; /* for a set, the distance of the point at which it starts to be followed no more */
    long double contraction;
    long double share;
    long double sums[CZ_ADDENDS];
} cz_passage;

typedef struct {
    const cz_map *map;
    const cz_mesh *mesh;
    cz_nodes nodes;
    cz_nodes tail_nodes;
    int size; /* the nodes of the mesh, which are the first rows */
    int tail_count;
    cz_tail tails[2 * CZ_MAX_BRANCHES];
    /* By row. First come those of the gates: row size + k is node k of all the gates together. */
    cz_passage *passages;
    size_t passage_count;
    size_t capacity;
    double most_passages;
    long double largest[CZ_ADDENDS]; /* that one step adds, in magnitude */
} cz_transfer;

/* Follows them all. Free the transfer even if this fails. */
cz_status cz_transfer_init(cz_transfer *transfer, const cz_mesh *mesh,
                           const cz_resolution *resolution, cz_error *error);
void cz_transfer_free(cz_transfer *transfer);

/* The position of a node of the mesh. */
long double cz_transfer_node(const cz_transfer *transfer, int row);

/* Its weight in an integral over the branches. */
long double cz_transfer_weight(const cz_transfer *transfer, int row);

/* Sets the shares of the nodes in the value at x, a point of the branch, and returns the index of
 * the first of them. */
int cz_transfer_locate(const cz_transfer *transfer, const cz_branch *branch, long double x,
                       long double *shares);

#endif
