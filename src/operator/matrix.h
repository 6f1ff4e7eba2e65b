/* The collocated operator L as a sparse matrix: its leading eigenvalue and eigenvectors, and
 * equations in 1 - L / eigenvalue. The entries are long doubles. GSL's GMRES works on a copy in
 * double, and its solutions are refined against these. */
#ifndef CZ_OPERATOR_MATRIX_H
#define CZ_OPERATOR_MATRIX_H

#include <cyclezeta/error.h>
#include <gsl/gsl_spblas.h>
#include <stdbool.h>

typedef struct {
    long double value;
    int column;
} cz_element;

typedef struct {
    int size;
    size_t *starts; /* row i has the elements from starts[i] up to starts[i + 1] */
    cz_element *elements;
    size_t capacity;
    long double eigenvalue;
    long double *left;
    long double *right;
    long double *scratch;
    gsl_spmatrix *bordered;
    double border_scales[2]; /* of its last column and its last row */
    double defect;           /* the share of an eigenvector that the last solution for one lost */
    double budget;           /* the multiplications that may still be spent */
    bool stalled;            /* some iteration did not converge */
} cz_matrix;

/* Fills a zeroed matrix with no elements, and vectors of ones. Free it even after a failure. */
cz_status cz_matrix_init(cz_matrix *matrix, int size, double budget, cz_error *error);
void cz_matrix_free(cz_matrix *matrix);

void cz_matrix_multiply(cz_matrix *matrix, const long double *vector, long double *image);

/* Given the eigenvalue and the left eigenvector, finds the right one, with left . right = 1. */
cz_status cz_matrix_find_right(cz_matrix *matrix, cz_error *error);

/* Finds the eigenvalue and the right eigenvector, and the left one too if `both`. */
cz_status cz_matrix_find_leading(cz_matrix *matrix, bool both, cz_error *error);

/* After cz_matrix_find_right: solves (1 - L / eigenvalue) solution = source, where neither has any
 * part along the right eigenvector. */
cz_status cz_matrix_solve(cz_matrix *matrix, const long double *source, long double *solution,
                          cz_error *error);

#endif
