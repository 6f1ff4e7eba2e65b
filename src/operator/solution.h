/* The averages that the collocated operator gives at one resolution. */
#ifndef CZ_OPERATOR_SOLUTION_H
#define CZ_OPERATOR_SOLUTION_H

#include "operator/transfer.h"

#include <cyclezeta/analysis.h>

/* The quantities, and then one more. */
enum { CZ_RETURN_TIME = CZ_QUANTITY_COUNT, CZ_SOLVED_COUNT };

typedef struct {
    bool present;
    bool infinite; /* a variance that a marginal point makes so */
    double value;
    double scale;    /* that relative errors of the operator are multiplied by */
    double rounding; /* the absolute error that no resolution removes */
} cz_average;

typedef struct {
    cz_average values[CZ_SOLVED_COUNT];
    /* The relative error of interpolation in each panel, times its share of the cell. */
    double *remainders;
    double remainder; /* their sum */
    double passages;  /* that were followed */
    /* What the curves need. The transfer has its nodes and tails, but no passages. */
    cz_resolution resolution;
    cz_transfer transfer;
    long double *starts;      /* the density of the starts of passages at the nodes, or NULL */
    long double passage_time; /* the mean, or 0 if it is infinite */
    double rounding;          /* relative */
} cz_solution;

/* For gamma <= 1 a closed map has only the amplitudes of its laws. If an open map is
 * intermittent, the dimension is all there is. Overwrites *solution, which starts zeroed; the
 * caller frees it. */
cz_status cz_solution_find(const cz_mesh *mesh, const cz_resolution *resolution,
                           cz_solution *solution, cz_error *error);

void cz_solution_free(cz_solution *solution);

#endif
