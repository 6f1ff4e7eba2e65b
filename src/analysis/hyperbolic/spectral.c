#include "analysis/hyperbolic/spectral.h"

#include "analysis/hyperbolic/determinant.h"
#include "analysis/hyperbolic/settle.h"
#include "base/fail.h"
#include "base/root.h"
#include "record/curves.h"
#include "record/results.h"

#include <cyclezeta/import.h>
#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_poly.h>

enum { FEWEST_LENGTHS = 4, MOST_STRIDES = 400 };

/* Relative, of the coefficients. The second is the factor by which a pruned grammar may outrun its
 * last changes. Set with known answers in view. */
static const double rounding = 1e-13;
static const double pruned_factor = 3;

typedef struct {
    const cz_system *system;
    const cz_table *table;
    int marginal;
    bool flow;
    double shortest; /* time for each symbol */
    cz_tilt tilt;
    int length;
    long double series[CZ_MAX_LENGTH + 1];
} expansion;

/* The eigenvalues are one over the zeros, and so the zeros of the reversed polynomial. */
static cz_status find_zeros(const expansion *own, int length, double (*values)[2], cz_error *error)
{
    double reversed[CZ_MAX_LENGTH + 1];
    for (int n = 0; n <= length; n++)
        reversed[length - n] = (double)own->series[n];
    gsl_poly_complex_workspace *space = gsl_poly_complex_workspace_alloc((size_t)length + 1);
    CZ_NEED(space, error);
    if (gsl_poly_complex_solve(reversed, (size_t)length + 1, space, *values) == GSL_SUCCESS)
        cz_eigenvalues_sort(values, length);
    else
        for (int n = 0; n < length; n++)
            values[n][0] = values[n][1] = NAN;
    gsl_poly_complex_workspace_free(space);
    return CZ_OK;
}

/* A long expansion magnifies its rounding at a small eigenvalue. So each comes from the length at
 * which it has moved least since the ones before. A pruned map takes the longest, since a rule may
 * be still to come. */
static cz_status find_resonances(expansion *own, int wanted, cz_results *results, cz_error *error)
{
    const cz_structure *structure = &own->system->structure;
    const int longest = own->table->length_max;
    const bool hastens =
        own->table->determinant != CZ_ZETA_FUNCTION && !structure->pruned && !structure->rough_map;
    const int span = hastens ? 2 : 4;
    double zeros[CZ_MAX_LENGTH + 1][CZ_MAX_LENGTH][2];
    cz_resonances *found = &results->resonances;
    cz_determinant_series(own->table, (cz_tilt){0, 0}, 0, own->series);
    for (int length = 1; length <= longest; length++)
        CZ_TRY(find_zeros(own, length, zeros[length], error));
    found->method =
        own->table->determinant != CZ_ZETA_FUNCTION ? CZ_METHOD_DETERMINANT : CZ_METHOD_LENGTH;
    for (; found->count < wanted; found->count++) {
        const int index = found->count + 1;
        cz_resonance *best = &found->values[found->count];
        best->error = INFINITY;
        for (int length = longest; length > index + span && (hastens || length == longest);
             length--) {
            const double *value = zeros[length][index];
            double change = rounding / (value[0] * value[0] + value[1] * value[1]);
            for (int back = 1; back <= span; back++)
                change = fmax(change,
                              cz_eigenvalues_distance(value, zeros[length - back], length - back));
            change *= hastens ? 1 : pruned_factor;
            if (change < best->error)
                *best = (cz_resonance){value[0], value[1], change};
        }
    }
    cz_resonances_end(wanted, results);
    return CZ_OK;
}

/* A map's series is a polynomial in exp(rate). A flow's must be made again. */
static double determinant_at(double rate, void *context)
{
    expansion *own = context;
    long double sum = 0;
    if (own->flow)
        cz_determinant_series(own->table, (cz_tilt){rate, own->tilt.power}, own->marginal,
                              own->series);
    const long double z = own->flow ? 1 : expl(rate - own->tilt.rate);
    for (int n = own->length; n >= 0; n--)
        sum = sum * z + own->series[n];
    return (double)-sum;
}

/* The first zero, by strides from a rate at which all the cycles together weigh little. Newton's
 * steps set their length, since the next zero may be close. */
static double leading_rate(expansion *own, double start)
{
    const double longest = 0.25 / own->shortest;
    double rate = start;
    double value = determinant_at(rate, own);
    double stride = longest;
    for (int i = 0; value < 0 && i < MOST_STRIDES; i++) {
        const double next = determinant_at(rate + stride, own);
        double width = 4 * DBL_EPSILON * (fabs(rate) + longest);
        if (next >= 0)
            return cz_root_find((gsl_function){determinant_at, own}, rate, rate + stride, &width);
        rate += stride;
        stride = next > value
                     ? fmin(fmax(1.2 * stride * next / (value - next), longest / 200), longest)
                     : longest;
        value = next;
    }
    return NAN;
}

/* No cycle weighs more than a tenth to the power of its length, over the number of symbols. */
static double safe_rate(const cz_table *table, double beta)
{
    double rate = INFINITY;
    const double room = 2.3 + log(fmax((double)table->count, 2)) / table->length_max;
    for (const cz_prime *prime = table->primes; prime < table->primes + table->count; prime++)
        rate =
            fmin(rate, (beta * log(fabs(prime->stability)) - room * prime->length) / prime->period);
    return rate;
}

static cz_estimate pressure_at(expansion *own, double beta)
{
    const cz_structure *structure = &own->system->structure;
    const int count = own->table->length_max;
    const double start = fmin(safe_rate(own->table, beta), own->marginal > 0 ? -2.3 : INFINITY);
    double values[CZ_MAX_LENGTH][CZ_VALUE_COUNT] = {{0}};
    own->tilt = (cz_tilt){start, 1 - beta};
    cz_determinant_series(own->table, own->tilt, own->marginal, own->series);
    /* The pressure is minus an escape rate, and is settled as that is. */
    for (own->length = 1; own->length <= count; own->length++) {
        values[own->length - 1][CZ_ESCAPE_RATE] =
            own->length + 7 > count ? -leading_rate(own, start) : NAN;
        values[own->length - 1][CZ_LYAPUNOV] = (1 + fabs(beta)) / own->shortest;
    }
    const cz_settling rule = {.span = 3,
                              .may_hasten = own->table->determinant != CZ_ZETA_FUNCTION &&
                                            !structure->pruned && !structure->rough_map,
                              .rounding = rounding,
                              .least_exponent = cz_table_least_exponent(own->table),
                              .length = count};
    cz_estimate estimates[CZ_TARGET_COUNT];
    cz_settle(&rule, values, count, estimates);
    cz_estimate found = estimates[CZ_ESCAPE_RATE];
    found.value = found.present ? found.value : NAN;
    return found;
}

/* Toward beta = 1 an intermittent map's cycles converge ever more slowly. But its pressure is
 * convex, and so lies between its tangent there and its chord from 0. */
static cz_estimate bound_by_convexity(cz_estimate found, double beta, cz_estimate entropy,
                                      const cz_estimate *lyapunov)
{
    const double low = (1 - beta) * fmax(lyapunov->value - 3 * lyapunov->error, 0);
    const double high = (1 - beta) * (entropy.value + 3 * entropy.error);
    if (found.error < (high - low) / 2 && found.value + found.error > low &&
        found.value - found.error < high)
        return found;
    return (cz_estimate){.value = (low + high) / 2, .error = fabs(high - low) / 2};
}

static cz_status find_pressure(expansion *own, double gamma, const cz_curve_options *options,
                               cz_results *results, cz_error *error)
{
    const cz_system *system = own->system;
    cz_curve *curve = &results->curves[CZ_CURVE_PRESSURE];
    curve->method =
        own->table->determinant != CZ_ZETA_FUNCTION ? CZ_METHOD_DETERMINANT : CZ_METHOD_LENGTH;
    CZ_TRY(cz_pressure_begin(system, gamma, options, results, error));
    const cz_estimate entropy = pressure_at(own, 0);
    for (int i = 0; i < curve->count; i++) {
        const double beta = curve->positions[i];
        if (!isnan(curve->values[i]) || !cz_pressure_is_reachable(system, beta))
            continue;
        cz_estimate found = pressure_at(own, beta);
        /* A rule of the grammar that is longer than the table weighs up to one word of that length.
         */
        if (system->structure.pruned)
            found.error = fmax(found.error, pruned_factor *
                                                exp(-own->table->length_max *
                                                    fmax(entropy.value * own->shortest, 0)) /
                                                own->shortest * (1 + fabs(beta)));
        if (gamma > 0 && !system->open && beta > 0)
            found = bound_by_convexity(found, beta, entropy, &results->best[CZ_LYAPUNOV]);
        curve->values[i] = found.value;
        curve->errors[i] = found.error;
    }
    cz_pressure_end(system, results);
    return CZ_OK;
}

cz_status cz_spectral_estimate(const cz_system *system, double gamma, const cz_table *table,
                               int marginal, const cz_curve_options *options, cz_results *results,
                               cz_error *error)
{
    if (table->length_max < FEWEST_LENGTHS || table->count == 0) {
        CZ_WARN(results, CZ_WARNING_NO_ESTIMATE,
                "the resonances and the pressure need every cycle up to a length of %d or more; %s",
                FEWEST_LENGTHS,
                cz_system_is_table(system) ? "import a table that has them, with their lengths"
                                           : "for this map use 'operator'");
        return CZ_OK;
    }
    expansion own = {.system = system, .table = table, .marginal = marginal, .shortest = INFINITY};
    for (const cz_prime *prime = table->primes; prime < table->primes + table->count; prime++) {
        own.flow |= prime->period != prime->length;
        own.shortest = fmin(own.shortest, prime->period / prime->length);
    }
    const bool folds =
        system->structure.critical_count > 0 && system->structure.recast == CZ_AS_GIVEN;
    if (options->resonances > 0 && cz_resonances_exist(gamma, results)) {
        if (own.flow || folds)
            CZ_WARN(results, CZ_WARNING_NO_ESTIMATE, "there are no resonances for %s",
                    folds ? "a map with a critical orbit that does not end on a cycle"
                          : "a flow; leave out the periods to have those of its return map");
        else
            CZ_TRY(find_resonances(&own, options->resonances, results, error));
    }
    return options->pressure > 0 ? find_pressure(&own, gamma, options, results, error) : CZ_OK;
}
