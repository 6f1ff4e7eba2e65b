#include "record/curves.h"

#include "base/fail.h"
#include "record/results.h"

#include <stdlib.h>

static const double greatest_beta = 100;

static cz_status check_count(const char *what, int count, int most, cz_error *error)
{
    if (count >= 0 && count <= most)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT, "%d %s are asked for; ask for 1 to %d", count, what, most);
}

cz_status cz_curves_check_options(const cz_curve_options *options, cz_error *error)
{
    CZ_TRY(check_count("points of the density", options->density, CZ_MAX_CURVE_POINTS, error));
    CZ_TRY(check_count("lags", options->correlation, CZ_MAX_CURVE_POINTS, error));
    CZ_TRY(check_count("resonances", options->resonances, CZ_MAX_RESONANCES, error));
    CZ_TRY(check_count("values of the pressure", options->pressure, CZ_MAX_PRESSURES, error));
    if (!(fabs(options->betas[0]) <= greatest_beta && fabs(options->betas[1]) <= greatest_beta))
        return CZ_FAIL(error, CZ_BAD_INPUT, "beta goes from %g to %g; keep it between -%g and %g",
                       options->betas[0], options->betas[1], greatest_beta, greatest_beta);
    return CZ_OK;
}

/* A marginal point gives every beta a pressure of at least 0. The rest of the map gives more only
 * below the dimension. */
cz_status cz_pressure_begin(const cz_system *system, double gamma, const cz_curve_options *options,
                            cz_results *results, cz_error *error)
{
    cz_curve *curve = &results->curves[CZ_CURVE_PRESSURE];
    const cz_estimate *dimension = &results->best[CZ_DIMENSION];
    const double flat = !system->open        ? 1
                        : dimension->present ? fmin(dimension->value + 3 * dimension->error, 1)
                                             : 1;
    CZ_TRY(cz_curve_alloc(curve, options->pressure, error));
    for (int i = 0; i < curve->count; i++) {
        const double last = curve->count > 1 ? curve->count - 1 : 1;
        const double beta = ((last - i) * options->betas[0] + i * options->betas[1]) / last;
        curve->positions[i] = fabs(beta - round(beta)) < 1e-14 ? round(beta) + 0.0 : beta;
        curve->values[i] = gamma > 0 && curve->positions[i] >= flat ? 0 : NAN;
    }
    if (gamma > 0)
        CZ_WARN(results, CZ_WARNING_BRANCH_CUT,
                "the map is intermittent, so its pressure is exactly 0 from beta = %.6g on, where "
                "the marginal point outweighs all else",
                flat);
    return CZ_OK;
}

/* Unfolding halves the exponent of the cycle on which a critical orbit ends, and below 0 that cycle
 * can lead. With no unfolding, a cycle beside a critical point can lead above 0, however long it
 * is. */
bool cz_pressure_is_reachable(const cz_system *system, double beta)
{
    if (system->structure.critical_count == 0)
        return true;
    return system->structure.recast == CZ_UNFOLDED ? beta >= 0 : beta <= 0;
}

void cz_pressure_end(const cz_system *system, cz_results *results)
{
    const cz_curve *curve = &results->curves[CZ_CURVE_PRESSURE];
    int missing = 0;
    double first = NAN;
    for (int i = curve->count - 1; i >= 0; i--) {
        if (isfinite(curve->values[i] + curve->errors[i]))
            continue;
        curve->errors[i] = INFINITY;
        first = curve->positions[i];
        missing++;
    }
    if (missing > 0)
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE,
                "the pressure is unresolved at %d of its points, from beta = %.6g: %s", missing,
                first,
                !cz_pressure_is_reachable(system, first)
                    ? "there it depends on single cycles beside the orbit of a critical point"
                : system->structure.recast == CZ_SLOWED
                    ? "endless branches make it infinite for small beta"
                    : "it does not converge there");
}

bool cz_resonances_exist(double gamma, cz_results *results)
{
    if (gamma > 1)
        CZ_WARN(results, CZ_WARNING_BRANCH_CUT,
                "an intermittent map has a branch cut that reaches 1 in place of isolated "
                "resonances, so its correlations fall as a power, in general n^%.6g",
                1 - gamma);
    else if (gamma > 0)
        CZ_WARN(
            results, CZ_WARNING_BRANCH_CUT,
            "an intermittent map has a branch cut that reaches 1 in place of isolated resonances");
    return gamma == 0;
}

/* Those that are equal in size but for rounding go by their real parts, and then their imaginary
 * ones. */
static int by_size(const void *left, const void *right)
{
    const double *a = left;
    const double *b = right;
    const float sizes[2] = {(float)hypot(a[0], a[1]), (float)hypot(b[0], b[1])};
    const double gap = sizes[0] != sizes[1] ? (double)(sizes[1] - sizes[0])
                       : a[0] != b[0]       ? b[0] - a[0]
                                            : b[1] - a[1];
    return (gap > 0) - (gap < 0);
}

void cz_eigenvalues_sort(double (*values)[2], int count)
{
    qsort(values, (size_t)count, sizeof *values, by_size);
}

double cz_eigenvalues_distance(const double value[2], double (*values)[2], int count)
{
    double least = INFINITY;
    for (int i = 0; i < count; i++)
        least = fmin(least, hypot(value[0] - values[i][0], value[1] - values[i][1]));
    return least;
}

void cz_resonances_end(int wanted, cz_results *results)
{
    cz_resonances *found = &results->resonances;
    int known = 0;
    while (known < found->count &&
           found->values[known].error <
               0.1 * hypot(found->values[known].real, found->values[known].imaginary))
        known++;
    found->count = known;
    if (known < wanted)
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE,
                "%d of the %d resonances are given; any others are too small to resolve, or lie in "
                "the continuous spectrum that pruning brings",
                known, wanted);
}
