/* The transfer operator of the map in which a whole laminar phase is one passage, collocated on
 * panels. A function is a vector of its values at the nodes of each panel in turn. */
#ifndef CZ_OPERATOR_TRANSFER_H
#define CZ_OPERATOR_TRANSFER_H

#include "operator/matrix.h"
#include "operator/passages.h"

#include <stddef.h>

/* Which passages a matrix has. Only a slowed map has timeless ones. */
typedef enum { CZ_ALL_PASSAGES, CZ_TIMED_PASSAGES, CZ_TIMELESS_PASSAGES } cz_passage_choice;

/* Sets the elements of the matrix in which a passage weighs its stability to the power -beta. */
cz_status cz_transfer_matrix(const cz_transfer *transfer, long double beta,
                             cz_passage_choice choice, cz_matrix *matrix, cz_error *error);

/* What is taken off a sum at each step. A resting value within `tolerance` counts as equal. */
typedef struct {
    long double value;
    long double tolerance;
} cz_centre;

/* What a step at the marginal point adds to the centred sum. */
long double cz_transfer_gap(const cz_tail *tail, int sum, cz_centre centre);

typedef struct {
    long double *first;
    long double *second;
} cz_images;

/* The images of a function at beta = 1, with each passage weighted by a centred sum along it and by
 * the square of that sum. There is a centre and a pair of images for each sum. An image whose
 * series diverges is meaningless. */
cz_status cz_transfer_apply(const cz_transfer *transfer, const long double *function,
                            const cz_centre *centres, const cz_images *images, cz_error *error);

#endif
