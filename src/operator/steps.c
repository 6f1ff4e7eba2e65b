#include "operator/steps.h"

#include "base/fail.h"
#include "record/curves.h"

#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The power method stops at the first many steps, or the second many products. Set by cost. */
enum { MOST_POWERS = 3000 };
static const double most_products = 3e8;

cz_status cz_steps_init(cz_steps *steps, const cz_mesh *mesh, const cz_resolution *resolution,
                        cz_error *error)
{
    CZ_TRY(cz_transfer_init(&steps->transfer, mesh, resolution, error));
    const int size = steps->transfer.size;
    CZ_NEED(steps->between = calloc((size_t)size, sizeof *steps->between), error);
    CZ_TRY(cz_matrix_init(&steps->timeless, size, 0, error));
    return cz_matrix_init(&steps->timed, size, 100 * most_products, error);
}

void cz_steps_free(cz_steps *steps)
{
    cz_transfer_free(&steps->transfer);
    cz_matrix_free(&steps->timed);
    cz_matrix_free(&steps->timeless);
    free(steps->between);
}

cz_status cz_steps_weigh(cz_steps *steps, double beta, cz_error *error)
{
    CZ_TRY(cz_transfer_matrix(&steps->transfer, beta, CZ_TIMED_PASSAGES, &steps->timed, error));
    return cz_transfer_matrix(&steps->transfer, beta, CZ_TIMELESS_PASSAGES, &steps->timeless,
                              error);
}

void cz_steps_apply(cz_steps *steps, long double *function)
{
    cz_matrix_multiply(&steps->timeless, function, steps->between);
    for (int i = 0; i < steps->transfer.size; i++)
        steps->between[i] += function[i];
    cz_matrix_multiply(&steps->timed, steps->between, function);
}

static long double normalise(long double *vector, int size)
{
    const long double length = sqrtl(cz_dot(vector, vector, size));
    for (int i = 0; i < size; i++)
        vector[i] /= length;
    return length;
}

/* A part of the old vector is kept, which damps other eigenvalues of the same size. */
static void near_leading(cz_steps *steps, long double *vector, long double *image)
{
    const int size = steps->transfer.size;
    long double change = 1;
    for (int pass = 0; change > 1e-30L && pass < MOST_POWERS &&
                       pass * (double)steps->timed.starts[size] < most_products;
         pass++) {
        memcpy(image, vector, (size_t)size * sizeof *image);
        cz_steps_apply(steps, image);
        normalise(image, size);
        change = 0;
        for (int i = 0; i < size; i++) {
            change += (image[i] - vector[i]) * (image[i] - vector[i]);
            vector[i] += 3 * image[i];
        }
        normalise(vector, size);
    }
}

/* Fills the Hessenberg matrix, and returns its order. Each vector is made orthogonal twice. */
static int arnoldi(cz_steps *steps, long double *basis, gsl_matrix *small)
{
    const int size = steps->transfer.size;
    int order = 0;
    for (bool spent = false; !spent && order < (int)small->size1; order++) {
        long double *next = basis + (ptrdiff_t)(order + 1) * size;
        memcpy(next, next - size, (size_t)size * sizeof *next);
        cz_steps_apply(steps, next);
        const long double before = sqrtl(cz_dot(next, next, size));
        for (int k = 0; k < 2 * (order + 1); k++) {
            const long double *earlier = basis + (ptrdiff_t)(k % (order + 1)) * size;
            const long double share = cz_dot(earlier, next, size);
            *gsl_matrix_ptr(small, (size_t)(k % (order + 1)), (size_t)order) += (double)share;
            for (int i = 0; i < size; i++)
                next[i] -= share * earlier[i];
        }
        const long double length = normalise(next, size);
        spent = !(length > 1e-17L * before);
        if (order + 1 < (int)small->size1)
            gsl_matrix_set(small, (size_t)order + 1, (size_t)order, (double)length);
    }
    return order;
}

static cz_status solve_small(gsl_matrix *small, int order, double (*values)[2], cz_error *error)
{
    gsl_eigen_nonsymm_workspace *space = gsl_eigen_nonsymm_alloc((size_t)order);
    CZ_NEED(space, error);
    gsl_matrix_view used = gsl_matrix_submatrix(small, 0, 0, (size_t)order, (size_t)order);
    gsl_vector_complex_view found = gsl_vector_complex_view_array(*values, (size_t)order);
    double total = 0;
    for (int i = 0; i < order * order; i++)
        total += gsl_matrix_get(small, (size_t)(i / order), (size_t)(i % order));
    gsl_eigen_nonsymm_params(0, 1, space);
    if (isfinite(total) && gsl_eigen_nonsymm(&used.matrix, &found.vector, space) == GSL_SUCCESS)
        cz_eigenvalues_sort(values, order);
    else
        for (int i = 0; i < order; i++)
            values[i][0] = values[i][1] = NAN;
    gsl_eigen_nonsymm_free(space);
    return CZ_OK;
}

cz_status cz_steps_eigenvalues(cz_steps *steps, bool leading_only, double (*values)[2], int *count,
                               cz_error *error)
{
    const cz_transfer *transfer = &steps->transfer;
    const size_t order = (size_t)fmin(*count, transfer->size);
    long double *basis = calloc((order + 1) * (size_t)transfer->size, sizeof *basis);
    gsl_matrix *small = gsl_matrix_calloc(order, order);
    cz_status status = basis && small ? CZ_OK : CZ_FAIL_MEMORY(error);
    /* A positive function with no symmetry, and no bond between its branches. */
    for (int row = 0; status == CZ_OK && row < transfer->size; row++) {
        const int branch = transfer->mesh->panels[row / transfer->nodes.count].branch;
        basis[row] = 2 + sinl(5 * cz_transfer_node(transfer, row) / cz_map_width(transfer->map) +
                              1 + branch);
    }
    if (status == CZ_OK) {
        normalise(basis, transfer->size);
        if (leading_only)
            near_leading(steps, basis, basis + transfer->size);
        *count = arnoldi(steps, basis, small);
        status = solve_small(small, *count, values, error);
    }
    free(basis);
    gsl_matrix_free(small);
    return status;
}
