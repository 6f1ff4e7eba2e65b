/* The matrix 1 - L / eigenvalue is singular. A border makes it regular: one more column, which is a
 * guess of the right eigenvector, and one more row, which is minus a guess of the left. */
#include "operator/matrix.h"

#include "base/fail.h"
#include "operator/nodes.h"

#include <float.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_splinalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_SUBSPACE = 60,
    LARGEST_SUBSPACE = 1000,
    POWER_STEPS = 300,
    MOST_POWER_STEPS = 5000,
    NEWTON_STEPS = 12
};

/* The share of a step that an iteration takes. */
static const double damping = 0.75;

/* Each round of GMRES aims for the first. A solution with a larger residual than the second, beside
 * the sizes of source and solution, has failed. */
static const double round_tolerance = 1e-9;
static const double largest_residual = 1e-16;

cz_status cz_matrix_init(cz_matrix *matrix, int size, double budget, cz_error *error)
{
    const size_t room = (size_t)size + 1;
    matrix->size = size;
    matrix->budget = budget;
    matrix->eigenvalue = 1;
    matrix->starts = calloc(room, sizeof *matrix->starts);
    matrix->left = calloc(5 * room, sizeof *matrix->left);
    CZ_NEED(matrix->starts && matrix->left, error);
    matrix->right = matrix->left + room;
    matrix->scratch = matrix->right + room;
    for (int i = 0; i < size; i++)
        matrix->left[i] = matrix->right[i] = 1;
    return CZ_OK;
}

void cz_matrix_free(cz_matrix *matrix)
{
    if (matrix->bordered)
        gsl_spmatrix_free(matrix->bordered);
    free(matrix->starts);
    free(matrix->elements);
    free(matrix->left);
}

static void multiply(cz_matrix *matrix, bool transposed, const long double *vector,
                     long double *image)
{
    memset(image, 0, (size_t)matrix->size * sizeof *image);
    for (int row = 0; row < matrix->size; row++) {
        const cz_element *element = &matrix->elements[matrix->starts[row]];
        const cz_element *end = &matrix->elements[matrix->starts[row + 1]];
        long double sum = 0;
        for (; element < end && transposed; element++)
            image[element->column] += element->value * vector[row];
        for (; element < end; element++)
            sum += element->value * vector[element->column];
        image[row] += sum;
    }
    matrix->budget -= 2.0 * (double)matrix->starts[matrix->size];
}

void cz_matrix_multiply(cz_matrix *matrix, const long double *vector, long double *image)
{
    multiply(matrix, false, vector, image);
}

static double norm(const long double *vector, int size)
{
    return (double)sqrtl(cz_dot(vector, vector, size));
}

static void put(gsl_spmatrix *sparse, int column, long double value)
{
    sparse->i[sparse->nz] = column;
    sparse->data[sparse->nz++] = (double)value;
}

static cz_status add_border(cz_matrix *matrix, cz_error *error)
{
    const int size = matrix->size;
    const size_t room = (size_t)size + 1;
    if (matrix->bordered)
        gsl_spmatrix_free(matrix->bordered);
    gsl_spmatrix *sparse = matrix->bordered =
        gsl_spmatrix_alloc_nzmax(room, room, matrix->starts[size] + 3 * room, GSL_SPMATRIX_CRS);
    CZ_NEED(sparse, error);
    matrix->border_scales[0] = 1 / norm(matrix->right, size);
    matrix->border_scales[1] = -1 / norm(matrix->left, size);
    sparse->p[0] = 0;
    for (int row = 0; row <= size; row++) {
        for (size_t i = matrix->starts[row]; row < size && i < matrix->starts[row + 1]; i++)
            put(sparse, matrix->elements[i].column,
                -matrix->elements[i].value / matrix->eigenvalue);
        for (int column = 0; row == size && column < size; column++)
            put(sparse, column, matrix->border_scales[1] * matrix->left[column]);
        put(sparse, row, 1);
        if (row < size)
            put(sparse, size, matrix->border_scales[0] * matrix->right[row]);
        sparse->p[row + 1] = (int)sparse->nz;
    }
    return CZ_OK;
}

/* Of the bordered equations, with the border as GMRES has it. Returns its size. */
static double find_residual(cz_matrix *matrix, bool transposed, const long double *source,
                            const long double *solution, double *residual)
{
    const int size = matrix->size;
    const gsl_spmatrix *sparse = matrix->bordered;
    long double *image = matrix->scratch;
    long double corner = source[size] - solution[size];
    double square = 0;
    multiply(matrix, transposed, solution, image);
    for (int i = 0; i < size; i++) {
        const double border[2] = {sparse->data[sparse->p[i + 1] - 1],
                                  sparse->data[sparse->p[size] + i]};
        residual[i] = (double)(source[i] - solution[i] + image[i] / matrix->eigenvalue -
                               border[transposed] * solution[size]);
        corner -= border[!transposed] * solution[i];
        square += residual[i] * residual[i];
    }
    residual[size] = (double)corner;
    return sqrt(square + residual[size] * residual[size]);
}

/* Damped steps of the operator itself. A weak slope puts thousands of eigenvalues on a circle near
 * the leading one, and GMRES needs a vector for each. These steps wear them all down at once. */
static void smooth(const gsl_spmatrix *sparse, const gsl_vector *side, int steps,
                   gsl_vector *correction, gsl_vector *scratch)
{
    for (int step = 0; step < steps; step++) {
        gsl_vector_memcpy(scratch, side);
        gsl_spblas_dgemv(CblasNoTrans, -1, sparse, correction, 1, scratch);
        gsl_blas_daxpy(damping, scratch, correction);
    }
}

/* One round, which adds its correction to the solution. Rows are columns to the transpose. */
static cz_status correct(cz_matrix *matrix, bool transposed, size_t subspace, int smoothing,
                         double *residual, long double *solution, cz_error *error)
{
    const size_t room = (size_t)matrix->size + 1;
    gsl_splinalg_itersolve *gmres =
        gsl_splinalg_itersolve_alloc(gsl_splinalg_itersolve_gmres, room, subspace);
    CZ_NEED(gmres, error);
    gsl_vector_view side = gsl_vector_view_array(residual, room);
    gsl_vector_view correction = gsl_vector_view_array(residual + room, room);
    gsl_spmatrix sparse = *matrix->bordered;
    sparse.sptype = transposed ? GSL_SPMATRIX_CCS : GSL_SPMATRIX_CRS;
    gsl_vector_view scratch = gsl_vector_view_array(residual + 2 * room, room);
    gsl_vector_set_zero(&correction.vector);
    smooth(&sparse, &side.vector, smoothing, &correction.vector, &scratch.vector);
    const int outcome = gsl_splinalg_itersolve_iterate(&sparse, &side.vector, round_tolerance,
                                                       &correction.vector, gmres);
    gsl_splinalg_itersolve_free(gmres);
    const double steps = outcome == GSL_SUCCESS ? (double)subspace / 2 : (double)subspace;
    matrix->budget -= (double)smoothing * (double)sparse.nz +
                      steps * ((double)sparse.nz + 4 * steps * (double)room);
    for (size_t i = 0; i < room; i++)
        solution[i] += residual[room + i];
    return CZ_OK;
}

/* The source and the solution have one more element, for the border. Where the map mixes slowly a
 * round gains little, and the next is given more smoothing, or a larger subspace too. */
static cz_status solve_bordered(cz_matrix *matrix, bool transposed, const long double *source,
                                long double *solution, cz_error *error)
{
    const int room = matrix->size + 1;
    double *residual = calloc(3 * (size_t)room, sizeof *residual);
    CZ_NEED(residual, error);
    memset(solution, 0, (size_t)room * sizeof *solution);
    cz_status status = CZ_OK;
    size_t subspace = FIRST_SUBSPACE;
    int smoothing = 0;
    for (double before = INFINITY; status == CZ_OK;) {
        const double left = find_residual(matrix, transposed, source, solution, residual);
        const double scale = norm(source, room) + norm(solution, room);
        const bool good = left <= largest_residual * scale;
        const bool hopeless = !(left < 0.9 * before) && subspace >= LARGEST_SUBSPACE;
        if (left <= 16 * LDBL_EPSILON * scale || (good && left > 0.1 * before) || hopeless ||
            matrix->budget < 0) {
            matrix->stalled |= !good;
            break;
        }
        if (!(left < 0.3 * before) && subspace < LARGEST_SUBSPACE)
            subspace *= 2;
        if (left > 1e-4 * before)
            smoothing = (int)fmin(fmax(2 * smoothing, POWER_STEPS), MOST_POWER_STEPS);
        before = left;
        status = correct(matrix, transposed, subspace, smoothing, residual, solution, error);
    }
    free(residual);
    return status;
}

/* One step of inverse iteration. */
static cz_status improve(cz_matrix *matrix, bool transposed, cz_error *error)
{
    const int size = matrix->size;
    long double *source = matrix->scratch + size + 1;
    long double *solution = source + size + 1;
    memset(source, 0, (size_t)size * sizeof *source);
    source[size] = 1;
    CZ_TRY(solve_bordered(matrix, transposed, source, solution, error));
    long double *vector = transposed ? matrix->left : matrix->right;
    const long double product = cz_dot(transposed ? matrix->right : matrix->left, solution, size);
    const long double lost = solution[size] * matrix->border_scales[transposed] *
                             cz_dot(matrix->left, matrix->right, size);
    matrix->defect = (double)fabsl(lost / product);
    for (int i = 0; i < size; i++)
        vector[i] = solution[i] / product;
    return CZ_OK;
}

cz_status cz_matrix_find_right(cz_matrix *matrix, cz_error *error)
{
    CZ_TRY(add_border(matrix, error));
    return improve(matrix, false, error);
}

/* Power iteration, for a vector that sums to 1. Keeping a part of the old vector damps the other
 * eigenvalues of the same size, which a map has if it visits its parts in turn. Stops once it has
 * converged, which it returns, or is near enough for inverse iteration. */
static bool iterate(cz_matrix *matrix, bool transposed)
{
    long double *vector = transposed ? matrix->left : matrix->right;
    long double *image = matrix->scratch;
    for (int pass = 0; pass < MOST_POWER_STEPS && matrix->budget > 0; pass++) {
        long double total = 0;
        long double before = 0;
        multiply(matrix, transposed, vector, image);
        for (int i = 0; i < matrix->size; i++) {
            total += image[i];
            before += vector[i];
        }
        long double change = 0;
        long double length = 0;
        for (int i = 0; i < matrix->size; i++) {
            const long double step = image[i] / total - vector[i] / before;
            vector[i] = vector[i] / before + damping * step;
            change += fabsl(step);
            length += fabsl(vector[i]);
        }
        matrix->eigenvalue = total / before;
        if (change <= 64 * LDBL_EPSILON * length)
            return true;
        if (!isfinite(change) || (pass >= POWER_STEPS && change < 1e-7 * length))
            break;
    }
    return false;
}

cz_status cz_matrix_find_leading(cz_matrix *matrix, bool both, cz_error *error)
{
    /* An earlier eigenvector may vanish on the very part of the repeller that now leads. */
    for (int i = 0; i < matrix->size; i++)
        matrix->left[i] = matrix->right[i] = 1;
    const bool has_right = iterate(matrix, false);
    if (has_right && !both)
        return CZ_OK;
    if (iterate(matrix, true) && has_right)
        return CZ_OK;
    bool settled = false;
    for (int step = 0; step < NEWTON_STEPS && !settled && !matrix->stalled; step++) {
        CZ_TRY(cz_matrix_find_right(matrix, error));
        CZ_TRY(improve(matrix, true, error));
        multiply(matrix, false, matrix->right, matrix->scratch);
        matrix->eigenvalue = cz_dot(matrix->left, matrix->scratch, matrix->size);
        settled = matrix->defect < largest_residual;
    }
    matrix->stalled |= !settled;
    return CZ_OK;
}

cz_status cz_matrix_solve(cz_matrix *matrix, const long double *source, long double *solution,
                          cz_error *error)
{
    const size_t size = (size_t)matrix->size;
    long double *longer = matrix->scratch + size + 1;
    memcpy(longer, source, size * sizeof *source);
    longer[size] = 0;
    CZ_TRY(solve_bordered(matrix, false, longer, longer + size + 1, error));
    const long double along = cz_dot(matrix->left, longer + size + 1, matrix->size);
    for (size_t i = 0; i < size; i++)
        solution[i] = longer[size + 1 + i] - along * matrix->right[i];
    return CZ_OK;
}
