/* The transfer operator of the map in which a whole laminar phase is one passage, collocated on
 * panels. A function is a vector of its values at the nodes of each panel in turn. */
#ifndef CZ_OPERATOR_TRANSFER_H
#define CZ_OPERATOR_TRANSFER_H

#include "operator/tail.h"

#include <stddef.h>

enum { CZ_MAX_PANELS = 48, CZ_MAX_UNKNOWNS = CZ_MAX_PANELS * CZ_MAX_NODES };

typedef struct {
    double low;
    double high;
    const cz_branch *marginal; /* that it lies in, or NULL */
} cz_panel;

typedef struct {
    int count;
    cz_panel panels[CZ_MAX_PANELS]; /* from left to right */
} cz_mesh;

typedef struct {
    int nodes; /* in a panel */
    double tail_excess;
    double tail_depth;
} cz_resolution;

typedef struct cz_passage cz_passage;

typedef struct {
    const cz_map *map;
    const cz_mesh *mesh;
    cz_nodes nodes;
    int size; /* of a vector */
    int tail_count;
    cz_tail tails[2 * CZ_MAX_MARGINALS];
    size_t passage_count;
    size_t capacity;
    cz_passage *passages;
    long double largest[CZ_ADDENDS]; /* that one step adds, in magnitude */
} cz_transfer;

/* Follows every passage that ends on a node. Free the transfer even if this fails. */
cz_status cz_transfer_init(cz_transfer *transfer, const cz_map *map, const cz_mesh *mesh,
                           const cz_resolution *resolution, cz_error *error);
void cz_transfer_free(cz_transfer *transfer);

/* The row-major matrix in which a passage weighs its stability to the power -beta. */
void cz_transfer_matrix(const cz_transfer *transfer, long double beta, long double *matrix);

/* What is taken off a sum at each step. A resting value within `tolerance` counts as equal. */
typedef struct {
    long double value;
    long double tolerance;
} cz_centre;

/* What a step at the marginal point adds to the centred sum. */
long double cz_transfer_gap(const cz_tail *tail, int sum, cz_centre centre);

typedef struct {
    long double first[CZ_MAX_UNKNOWNS];
    long double second[CZ_MAX_UNKNOWNS];
} cz_images;

/* The images of a function at beta = 1, with each passage weighted by a centred sum along it and by
 * the square of that sum. There is a centre and a pair of images for each sum. An image whose
 * series diverges is meaningless. */
void cz_transfer_apply(const cz_transfer *transfer, const long double *function,
                       const cz_centre *centres, cz_images *images);

#endif
