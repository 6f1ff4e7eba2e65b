/* The fit is by weighted least squares, in long double, which GSL does not offer. */
#include "operator/growth.h"

#include "base/fail.h"
#include "map/survey/survey.h"
#include "operator/nodes.h"

#include <float.h>
#include <math.h>

enum { SAMPLES = 96, MAX_COLUMNS = CZ_GROWTH_TERMS + 1, TRIALS = 48, GOLDEN_STEPS = 90 };

typedef struct {
    long double logs[SAMPLES];   /* of y / reach */
    long double excess[SAMPLES]; /* f' - 1 */
    long double noise[SAMPLES];
    long double alpha;
    long double origin; /* if it is to be fitted too; otherwise 0 */
} samples;

/* What is tried in turn: the powers j alpha + k with j >= 1; those and the whole powers; the first
 * with alpha adjusted, in case it was known only roughly; and with one more power, of any size. */
typedef enum { LATTICE, WHOLE_POWERS, FREE_ALPHA, FREE_POWER, FAMILIES } family;

static long double excess_at(const cz_map *map, const cz_branch *branch, long double x)
{
    return map->evaluate_long(map, branch->piece, x).slope - 1;
}

/* Of what the slope gains beside a fixed point that is not marginal. */
static double measure_exponent(const cz_growth *growth, const cz_map *map, const cz_branch *branch)
{
    double uncertainty = 0;
    const double measured =
        cz_measure_exponent(map, branch->piece, (double)growth->origin, 1 + growth->offset,
                            (double)(growth->direction * growth->reach), &uncertainty);
    const double decimal = round(1e4 * measured) / 1e4;
    return !(measured > 0.01) ? 1 : fabs(decimal - measured) < 1e-6 ? decimal : measured;
}

static void take_samples(cz_growth *growth, const cz_map *map, const cz_branch *branch,
                         double excess, samples *data)
{
    const long double origin = growth->origin;
    const long double size = fabsl(origin) + cz_map_width(map);
    const long double extent = fabsl(branch->domain[growth->direction > 0] - origin);
    long double reach = extent / 16;
    while (reach > 1e-8L * size &&
           excess_at(map, branch, origin + growth->direction * reach) > excess)
        reach *= 0.9L;
    growth->reach = reach;
    data->alpha = growth->offset > 0 ? measure_exponent(growth, map, branch)
                                     : cz_branch_exponent(map, branch, growth->direction);
    data->origin = growth->offset > 0 ? 0 : origin;
    /* As deep as either the slope or the position can be told from rounding. */
    const long double depth = fminl(30 / data->alpha, logl(reach / (1e5L * LDBL_EPSILON * size)));
    for (int i = 0; i < SAMPLES; i++) {
        const long double part = (long double)i / (SAMPLES - 1);
        const long double x = origin + growth->direction * reach * expl(-depth * part * part);
        const long double y = fabsl(x - origin);
        data->logs[i] = logl(y / reach);
        data->excess[i] = excess_at(map, branch, x) - growth->offset;
        const long double sensitivity = fabsl(data->excess[i]) * data->alpha;
        data->noise[i] = map->epsilon * (1 + fabsl(data->excess[i]) + sensitivity * size / y) +
                         0.25L * DBL_EPSILON * sensitivity * fabsl(data->logs[i]);
    }
}

/* Alpha and the next distinct values of j alpha + k, with j >= least_j and k >= 0. */
static void choose_lattice(cz_growth *growth, long double alpha, int least_j, int count)
{
    long double previous = growth->exponents[0] = alpha;
    for (int term = 1; term < count; term++) {
        long double least = INFINITY;
        for (int j = least_j; j <= count; j++)
            for (int k = 0; k < count; k++)
                if (j * alpha + k > previous * (1 + 1e-12L))
                    least = fminl(least, j * alpha + k);
        growth->exponents[term] = previous = least;
    }
    growth->count = count;
}

/* Modified Gram-Schmidt on the columns, of which number `count` is the right-hand side. Returns
 * the length of what the last of the others adds to those before it. */
static long double least_squares(long double (*columns)[SAMPLES], int count, long double *solution)
{
    long double shares[MAX_COLUMNS][MAX_COLUMNS + 1] = {{0}};
    long double square = 0;
    for (int column = 0; column < count; column++) {
        square = cz_dot(columns[column], columns[column], SAMPLES);
        for (int later = column + 1; later <= count; later++) {
            const long double share = cz_dot(columns[column], columns[later], SAMPLES) / square;
            for (int i = 0; i < SAMPLES; i++)
                columns[later][i] -= share * columns[column][i];
            shares[column][later] = share;
        }
    }
    for (int column = count - 1; column >= 0; column--) {
        solution[column] = shares[column][count];
        for (int later = column + 1; later < count; later++)
            solution[column] -= shares[column][later] * solution[later];
    }
    return sqrtl(square);
}

/* Returns the root-mean-square misfit, in units of the noise. A fixed point off 0 is known only as
 * a double, so the power alpha - 1, which a shift of it adds, is fitted too. */
static long double fit_coefficients(cz_growth *growth, const samples *data)
{
    const long double alpha = growth->exponents[0];
    const int count = growth->count + (data->origin != 0);
    long double columns[MAX_COLUMNS + 1][SAMPLES];
    long double solution[MAX_COLUMNS] = {0};
    for (int i = 0; i < SAMPLES; i++) {
        for (int term = 0; term < count; term++) {
            const long double power = term < growth->count ? growth->exponents[term] : alpha - 1;
            columns[count - 1 - term][i] = expl(power * data->logs[i]) / data->noise[i];
        }
        columns[count][i] = data->excess[i] / data->noise[i];
    }
    const long double leverage = least_squares(columns, count, solution);
    for (int term = 0; term < growth->count; term++)
        growth->coefficients[term] = solution[count - 1 - term];
    const long double leading = solution[count - 1];
    const long double shift = data->origin != 0 ? solution[0] / (alpha * leading) : 0;
    if (growth->offset > 0)
        return sqrtl(cz_dot(columns[count], columns[count], SAMPLES) / SAMPLES);
    growth->alpha = alpha;
    growth->origin = data->origin - growth->direction * growth->reach * shift;
    const long double misfit = sqrtl(cz_dot(columns[count], columns[count], SAMPLES) / SAMPLES);
    growth->uncertainty = (double)(fmaxl(misfit, 1) / (leverage * leading));
    const bool sound =
        leading > 0 &&
        fabsl(shift) * growth->reach <= 1e3L * DBL_EPSILON * (fabsl(data->origin) + growth->reach);
    return sound ? misfit : misfit + 1 / LDBL_EPSILON;
}

/* `part`, from 0 to 1, sets the family's free exponent. */
static long double try_fit(cz_growth *growth, const samples *data, family kind, int count,
                           long double part)
{
    const long double adjustment = kind == FREE_ALPHA ? 1e-6L * (2 * part - 1) : 0;
    choose_lattice(growth, data->alpha * (1 + adjustment), kind == WHOLE_POWERS ? 0 : 1, count);
    if (kind == FREE_POWER)
        growth->exponents[growth->count++] = data->alpha + 0.01L * powl(400, part);
    return fit_coefficients(growth, data);
}

/* A coarse search for the free exponent, and then golden sections. */
static long double best_fit(cz_growth *growth, const samples *data, family kind, int count)
{
    if (kind < FREE_ALPHA)
        return try_fit(growth, data, kind, count, 0);
    const long double golden = (sqrtl(5) - 1) / 2;
    long double best = 0;
    long double least = INFINITY;
    for (int trial = 0; trial <= TRIALS + GOLDEN_STEPS; trial++) {
        const long double stride = powl(golden, trial - TRIALS) / TRIALS;
        for (int sign = trial <= TRIALS ? 1 : -1; sign <= 1; sign += 2) {
            const long double part =
                trial <= TRIALS ? (long double)trial / TRIALS : best + sign * stride;
            const long double misfit = try_fit(growth, data, kind, count, part);
            if (misfit < least) {
                least = misfit;
                best = part;
                break;
            }
        }
    }
    return try_fit(growth, data, kind, count, best);
}

cz_status cz_growth_fit(cz_growth *growth, const cz_map *map, const cz_branch *branch,
                        int direction, double excess, cz_error *error)
{
    const long double tolerances[] = {2, 64};
    const int most_terms[FAMILIES] = {CZ_GROWTH_TERMS, CZ_GROWTH_TERMS, 8, 8};
    samples data;
    *growth = (cz_growth){.direction = direction, .origin = branch->fixed_point};
    if (branch->exponent == 0) {
        const cz_long_jet jet = map->evaluate_long(map, branch->piece, growth->origin);
        growth->origin +=
            (growth->origin + branch->jump * (long double)cz_map_width(map) - jet.value) /
            (jet.slope - 1);
        growth->offset = excess_at(map, branch, growth->origin);
        if (!(growth->offset > 0 && growth->offset < excess / 4))
            return CZ_OK;
    }
    take_samples(growth, map, branch, excess, &data);
    for (int attempt = 0; attempt < 2; attempt++)
        for (family kind = 0; kind < FAMILIES; kind++)
            for (int count = 1; count <= most_terms[kind]; count++)
                if (best_fit(growth, &data, kind, count) <= tolerances[attempt]) {
                    growth->refined = kind == FREE_ALPHA;
                    return CZ_OK;
                }
    if (growth->offset > 0) {
        growth->reach = 0;
        return CZ_OK;
    }
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "near the marginal point %.10g the slope is not 1 plus a short sum of powers "
                   "that starts with %.10g, which the transfer operator needs; check the "
                   "exponent, or use 'run'",
                   branch->fixed_point, (double)data.alpha);
}

cz_long_jet cz_growth_at(const cz_growth *growth, long double y)
{
    const long double logarithm = logl(y / growth->reach);
    cz_long_jet step = {growth->offset * y, growth->offset};
    for (int term = 0; term < growth->count; term++) {
        const long double power = growth->exponents[term];
        const long double excess = growth->coefficients[term] * expl(power * logarithm);
        step.value += y * excess / (1 + power);
        step.slope += excess;
    }
    return step;
}

cz_long_jet cz_growth_preimage(const cz_growth *growth, long double y)
{
    enum { MAX_ITERATIONS = 64 };
    long double earlier = y;
    cz_long_jet step = {0};
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        step = cz_growth_at(growth, earlier);
        const long double change = (y - earlier - step.value) / (1 + step.slope);
        earlier += change;
        if (fabsl(change) <= 16 * LDBL_EPSILON * y)
            break;
    }
    return (cz_long_jet){earlier, step.slope};
}
