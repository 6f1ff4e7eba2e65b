/* The transfer operator of one step, and its largest eigenvalues. Passages serve the averages,
 * but correlations, resonances and the pressure go by the time. */
#ifndef CZ_OPERATOR_STEPS_H
#define CZ_OPERATOR_STEPS_H

#include "operator/transfer.h"

enum { CZ_MAX_KRYLOV = 160 };

typedef struct {
    cz_transfer transfer;
    cz_matrix timed;
    cz_matrix timeless; /* the runs that begin a step of a slowed map */
    long double *between;
} cz_steps;

/* For a mesh from cz_mesh_init_for_steps. Starts from a zeroed struct, which must be freed even
 * after a failure. */
cz_status cz_steps_init(cz_steps *steps, const cz_mesh *mesh, const cz_resolution *resolution,
                        cz_error *error);
void cz_steps_free(cz_steps *steps);

/* Gives each step the weight 1 / |f'|^beta. */
cz_status cz_steps_weigh(cz_steps *steps, double beta, cz_error *error);

/* Replaces a function by its image. */
void cz_steps_apply(cz_steps *steps, long double *function);

/* By Arnoldi's method with *count vectors, which is lowered to the number of values that it gives.
 * They come by falling size, as real and imaginary parts, and only the first have converged. With
 * `leading_only`, steps of the power method come first. */
cz_status cz_steps_eigenvalues(cz_steps *steps, bool leading_only, double (*values)[2], int *count,
                               cz_error *error);

#endif
