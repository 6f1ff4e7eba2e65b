/* A design is an order and a range. Each is tried with every window, at the cutoff and at two lower
 * ones. Its value is the mean over the windows at the cutoff, and its error the furthest that any
 * of its fits lies from that. The design with the least error wins. */
#include "analysis/extrapolation/extrapolate.h"

#include "analysis/extrapolation/limit.h"
#include "base/fail.h"
#include "map/branches.h"
#include "record/law.h"
#include "record/results.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WINDOWS = CZ_BETA_WINDOWS, RANGES = 3, RETREATS = 3, TARGETS = CZ_TARGET_COUNT };

/* The decades of the cutoff that a fit spans. These, the orders and the windows were set with
 * the exact values of the paper's map at six alpha in view; the choice among them uses the data
 * alone. */
static const double range_decades[RANGES] = {2.5, 3.5, 4.5};

/* In samples: each retreat lowers the cutoff by a factor sqrt(e). */
enum { RETREAT_STEP = CZ_BINS_PER_UNIT / CZ_SAMPLE_STEP / 2 };

/* Below the first, the ranges hold too little that is asymptotic. Below the second, the fits
 * have few choices, and their agreement says less. Set with known answers in view. */
static const double lowest_cutoff = 1e5;
static const double trusted_cutoff = 1e6;
static const double lowest_sample = 30;

/* What the rounding in the cycles and the grid of the spectrum may leave, relatively. Set with
 * known answers in view. */
static const double error_floor = 1e-11;

/* The part of the noise that the fit has taken for a trend leaves no residual, so the bar is this
 * many times what the residuals give. Set with known answers in view. */
static const double noise_factor = 3;

/* Behind a cusp, or with several exponents, the series has more powers than a fit can hold, so the
 * bar is this many times wider. Set with known answers in view. */
static const double crowded_factor = 1.5;

/* Fits whose denominators run away all give ratios near 0, and so agree. A design whose
 * denominators differ by this share is unresolved. Set with known answers in view. */
static const double widest_time = 0.5;

typedef struct {
    const cz_floor *floor;
    cz_comb comb;
    double samples[WINDOWS][CZ_MAX_SAMPLES][CZ_SUM_COUNT];
    int sample_count;
    cz_marginal points[CZ_MAX_MARGINALS];
    int timed_count;                    /* the later points are the poles of a slowed map */
    double exponents[CZ_MAX_MARGINALS]; /* of the observable there */
    int point_count;
    /* For each variance: its decay, of count 0 while it is not to be fitted, and the mean about
     * which it is taken, or NaN for each fit's own. */
    cz_decay variance_decays[CZ_QUANTITY_COUNT];
    double centres[CZ_QUANTITY_COUNT];
    const cz_lone_sum
        *lone; /* if not NULL, this is the first target, and the flow defect the only other */
    bool undecided[CZ_QUANTITY_COUNT]; /* the mean is too rough to tell whether it is finite */
} workspace;

typedef struct {
    const double (*samples)[CZ_SUM_COUNT];
    int count;
    int order;
} fit;

/* See cz_decay.slower. */
static double slower_by(const workspace *data, int index)
{
    const cz_marginal *point = &data->points[index];
    return data->exponents[index] * point->gamma / (1 + point->cusp) + (index >= data->timed_count);
}

static cz_decay decay_of(const workspace *data, int lengths, int sum)
{
    cz_decay decay = {.count = data->point_count, .logarithm = sum == CZ_SUM_LOGARITHM};
    for (int i = 0; i < decay.count; i++) {
        decay.gammas[i] = data->points[i].gamma;
        decay.lengths[i] = i < data->timed_count ? lengths : 0;
        decay.least_slower[i] = i >= data->timed_count;
        if (data->points[i].cusp > 0)
            decay.finer[i] = 1 / cz_marginal_exponent(&data->points[i]);
        if (sum == CZ_CHANNEL_OBSERVABLE &&
            fabs(data->exponents[i] - round(data->exponents[i])) > 1e-3)
            decay.slower[i] = slower_by(data, i);
    }
    return decay;
}

/* A limit, and the error that noise in its samples gives it. */
typedef struct {
    double value;
    double noise;
} noisy;

static noisy ratio_of(cz_quantity quantity, noisy sum, noisy time)
{
    const double value = cz_ratio(quantity, sum.value, time.value);
    return (noisy){value, fabs(cz_ratio(quantity, sum.noise, time.value)) +
                              fabs(value * time.noise / time.value)};
}

static noisy limit_of(const workspace *data, const fit *range, int sum, int lengths)
{
    const cz_decay decay = decay_of(data, lengths, sum);
    double values[CZ_MAX_SAMPLES];
    for (int i = 0; i < range->count; i++)
        values[i] = range->samples[i][sum];
    noisy limit;
    limit.value = cz_sum_limit(&decay, range->order, values, range->count, &limit.noise);
    return limit;
}

static noisy lone_limit(const workspace *data, const fit *range)
{
    const cz_lone_sum *sum = data->lone;
    cz_decay decay =
        decay_of(data, 0, sum->weights[CZ_SUM_LOGARITHM] != 0 ? CZ_SUM_LOGARITHM : CZ_CHANNEL_ONE);
    memcpy(decay.lengths, sum->lengths, (size_t)data->timed_count * sizeof *decay.lengths);
    double values[CZ_MAX_SAMPLES] = {0};
    for (int i = 0; i < range->count; i++)
        for (int part = 0; part < CZ_SUM_COUNT; part++)
            values[i] += sum->weights[part] * range->samples[i][part];
    noisy limit;
    limit.value = cz_sum_limit(&decay, range->order, values, range->count, &limit.noise);
    return limit;
}

/* A variable's excess over what the steps would add at the stickiest point does not grow with the
 * length of a run there. So its fit lacks the slowest term, which is the one that magnifies noise
 * most. That is always so for log|Lambda|, and is put to use for the others where pruning makes
 * noise. A step of the observable may lie deeper than the runs go, and a table does not say how the
 * observable nears its value, so these keep the term. */
static noisy mean_of(const workspace *data, const fit *range, cz_quantity quantity, noisy time)
{
    const cz_variable variable = cz_quantities[quantity].variable;
    const int sum = cz_variable_sums[variable].sum;
    const cz_structure *structure = &data->floor->system->structure;
    const bool settles =
        variable == CZ_STRETCHING || (structure->pruned && data->floor->map &&
                                      !(variable == CZ_OBSERVED && structure->rough_observable));
    const cz_marginal *stickiest = data->points;
    for (int i = 1; i < data->timed_count; i++)
        stickiest = data->points[i].gamma < stickiest->gamma ? &data->points[i] : stickiest;
    const double rest =
        settles && data->timed_count > 0 ? cz_resting_value(stickiest, variable) : 0;
    cz_decay decay = decay_of(data, 1, sum);
    for (int i = 0; settles && i < data->timed_count; i++) {
        if (cz_resting_value(&data->points[i], variable) != rest)
            continue;
        decay.lengths[i] = 0;
        decay.least_slower[i] = 1;
        if (variable == CZ_OBSERVED && isfinite(data->exponents[i]))
            decay.slower[i] = slower_by(data, i);
    }
    double values[CZ_MAX_SAMPLES];
    for (int i = 0; i < range->count; i++)
        values[i] = range->samples[i][sum] - rest * range->samples[i][CZ_CHANNEL_LENGTH];
    noisy excess;
    excess.value = cz_sum_limit(&decay, range->order, values, range->count, &excess.noise);
    noisy mean = ratio_of(quantity, excess, time);
    mean.value += cz_ratio(quantity, rest, 1);
    return mean;
}

/* Returns the sum of t n, by which every quantity is divided, or 1 for a lone sum. */
static double fit_once(const workspace *data, int window, int order, int first, int count,
                       noisy targets[TARGETS])
{
    if (count > data->sample_count - first)
        count = data->sample_count - first;
    const fit range = {&data->samples[window][first], count, order};

    for (int target = 0; target < TARGETS; target++)
        targets[target] = (noisy){NAN, NAN};
    targets[CZ_DEFECT] = limit_of(data, &range, CZ_CHANNEL_ONE, 0);
    if (data->lone) {
        targets[0] = lone_limit(data, &range);
        return 1;
    }
    const noisy time = limit_of(data, &range, CZ_CHANNEL_LENGTH, 1);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_quantity_row *row = &cz_quantities[quantity];
        if (row->formula == CZ_MEAN && row->applies(data->floor->system))
            targets[quantity] = mean_of(data, &range, quantity, time);
    }
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_decay *decay = &data->variance_decays[quantity];
        if (decay->count == 0)
            continue;
        const double centre = isnan(data->centres[quantity]) ? targets[cz_mean_of(quantity)].value
                                                             : data->centres[quantity];
        double values[CZ_MAX_SAMPLES];
        for (int i = 0; i < count; i++)
            values[i] =
                cz_centred_square(cz_quantities[quantity].variable, range.samples[i], centre);
        noisy square;
        square.value = cz_sum_limit(decay, order, values, count, &square.noise);
        targets[quantity] = ratio_of(quantity, square, time);
    }
    return time.value;
}

/* Pruning, or a step in the observable, takes cycles away at random, which no window can smooth. */
static bool is_noisy(const cz_system *system, int target)
{
    return system->structure.pruned ||
           (target != CZ_DEFECT && cz_quantities[target].variable == CZ_OBSERVED &&
            system->structure.rough_observable);
}

static void try_design(const workspace *data, int order, double decades, cz_estimate best[TARGETS])
{
    const int count = 1 + (int)(decades * log(10) * CZ_BINS_PER_UNIT / CZ_SAMPLE_STEP);
    noisy fits[RETREATS * WINDOWS][TARGETS];
    double times[RETREATS * WINDOWS];
    bool wild = false;
    for (int i = 0; i < RETREATS * WINDOWS; i++) {
        times[i] = fit_once(data, i % WINDOWS, order, i / WINDOWS * RETREAT_STEP, count, fits[i]);
        wild |= !(fabs(times[i] / times[0] - 1) < widest_time);
    }
    for (int target = 0; target < TARGETS; target++) {
        cz_estimate design = {.present = true, .method = CZ_METHOD_EXTRAPOLATION};
        for (int window = 0; window < WINDOWS; window++) {
            design.value += fits[window][target].value / WINDOWS;
            design.error += is_noisy(data->floor->system, target)
                                ? noise_factor * fits[window][target].noise / WINDOWS
                                : 0;
        }
        for (int i = 0; i < RETREATS * WINDOWS; i++) {
            design.present = design.present && isfinite(fits[i][target].value);
            design.error = fmax(design.error, fabs(fits[i][target].value - design.value));
        }
        if (wild && target != CZ_DEFECT)
            design.error = INFINITY;
        if (design.present && (!best[target].present || design.error < best[target].error))
            best[target] = design;
    }
}

/* Where the first term left out passes through an extremum, the fits of one order agree by chance.
 * So an order's error is at least its distance from the next order's value. */
static void choose(const workspace *data, cz_estimate chosen[TARGETS])
{
    memset(chosen, 0, TARGETS * sizeof *chosen);
    for (int order = 0; order < CZ_LIMIT_ORDERS; order++) {
        cz_estimate best[TARGETS] = {{0}};
        for (int range = 0; range < RANGES; range++)
            try_design(data, order, range_decades[range], best);
        for (int target = 0; target < TARGETS; target++) {
            cz_estimate *lower = &chosen[target];
            if (!best[target].present)
                continue;
            lower->error = fmax(lower->error, fabs(lower->value - best[target].value));
            if (!lower->present || best[target].error < lower->error)
                *lower = best[target];
        }
    }
    bool crowded = cz_exponents_differ(data->floor->system);
    for (int i = 0; i < data->timed_count; i++)
        crowded |= data->points[i].cusp > 0;
    for (int target = 0; crowded && target < TARGETS; target++)
        chosen[target].error *= crowded_factor;
}

/* Along a laminar run a variable departs from its mean in proportion to the run's length, unless
 * its value at the marginal point is the mean. A jump then does not depart at all, and an
 * observable departs more slowly. */
static void plan_variance(workspace *data, cz_quantity variance, const cz_estimate *mean,
                          cz_results *results)
{
    const cz_variable variable = cz_quantities[variance].variable;
    cz_decay decay = decay_of(data, 2, cz_variable_sums[variable].sum);
    data->centres[variance] = mean->present ? NAN : 0;
    for (int i = 0; i < data->timed_count; i++) {
        const cz_marginal *point = &data->points[i];
        const double own = cz_resting_value(point, variable) + 0.0; /* not -0 */
        const cz_rest rest = cz_floor_rest(data->floor, point, variable, mean);
        if (rest != CZ_MOVES && (!mean->present || point->gamma <= 2)) {
            if (variable == CZ_OBSERVED && cz_observable_too_steep(data->exponents[i], point)) {
                CZ_WARN_OF(results, CZ_WARNING_INFINITE, variance,
                           "'%s' is infinite: the observable nears its value at the marginal point "
                           "%g only as the distance to the %.4g, which is at least %g below the "
                           "map's exponent, %.4g",
                           cz_quantity_name(variance), point->position, data->exponents[i],
                           (1 + point->cusp) / 2, cz_marginal_exponent(point));
                return;
            }
            decay.lengths[i] = variable != CZ_JUMPS;
            decay.least_slower[i] = 2;
            data->centres[variance] = own;
            data->undecided[variance] |= rest == CZ_MAY_REST;
            if (mean->present && !data->undecided[variance])
                CZ_WARN_OF(
                    results, CZ_WARNING_ASSUMED_FINITE, variance,
                    "'%s' is finite only if '%s' is exactly %g, its value at the marginal point; "
                    "it is so within its error, and is taken to be",
                    cz_quantity_name(variance), cz_quantity_name(cz_mean_of(variance)), own);
        } else if (point->gamma <= 2) {
            CZ_WARN_OF(results, CZ_WARNING_INFINITE, variance,
                       "'%s' is infinite: the marginal point %g has gamma = %.10g <= 2, and long "
                       "runs there add %g a step, which is not the mean",
                       cz_quantity_name(variance), point->position, point->gamma, own);
            return;
        }
    }
    data->variance_decays[variance] = decay;
}

/* The means come first, if there are any, since the decays of the variances depend on them. */
static void estimate(workspace *data, cz_estimate chosen[TARGETS], cz_results *results)
{
    if (cz_channels_needed(data->floor->system) > CZ_BASE_CHANNELS)
        choose(data, chosen);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (cz_quantities[quantity].formula == CZ_VARIANCE &&
            cz_quantity_applies(data->floor->system, quantity))
            plan_variance(data, quantity, &chosen[cz_mean_of(quantity)], results);
    choose(data, chosen);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (data->undecided[quantity])
            chosen[quantity].error = INFINITY;
}

static void report(const cz_estimate chosen[TARGETS], cz_results *results)
{
    double values[TARGETS];
    for (int target = 0; target < TARGETS; target++)
        values[target] = chosen[target].present ? chosen[target].value : NAN;
    for (int target = 0; target < TARGETS; target++) {
        if (!chosen[target].present)
            continue;
        cz_estimate *result = target == CZ_DEFECT
                                  ? &results->flow_defect
                                  : &results->methods[CZ_METHOD_EXTRAPOLATION][target];
        *result = chosen[target];
        result->error = fmax(result->error, error_floor * cz_target_scale(values, target));
        /* The defect is the true error of a like sum, so no bar may be relatively smaller. */
        result->error = fmax(result->error, fabs(result->value * values[CZ_DEFECT]));
    }
}

static void list_points(workspace *data, double gamma)
{
    const cz_map *map = data->floor->map;
    data->point_count = data->timed_count = cz_law_points(data->floor->system, gamma, data->points);
    for (int i = 0; map && i < map->branch_count && data->point_count < CZ_MAX_MARGINALS; i++)
        if (map->branches[i].timeless)
            data->points[data->point_count++] = cz_branch_pole(map, &map->branches[i]);
    for (int i = 0; i < data->point_count; i++) {
        const cz_marginal *point = &data->points[i];
        data->exponents[i] = INFINITY;
        for (int side = -1; map && side <= 1; side += 2) {
            const cz_branch *branch =
                cz_map_branch_at(map, point->position + side * 1e-9 * cz_map_width(map));
            /* A point whose sides differ in the observable's value is listed once for each. */
            const double own =
                branch && branch->marginal
                    ? cz_observable_exponent(branch->timeless ? map->given : map, point, side)
                    : 0;
            data->exponents[i] = own > 1e-6 ? fmin(data->exponents[i], own) : data->exponents[i];
        }
    }
}

static cz_status take_samples(workspace *data, const cz_floor *floor, const cz_spectrum *spectrum,
                              double cutoff, double gamma, cz_error *error)
{
    CZ_NEED(data, error);
    CZ_TRY(cz_comb_fill(&data->comb, spectrum, cutoff, error));
    data->floor = floor;
    list_points(data, gamma);
    data->sample_count = cz_comb_sample_count(&data->comb, lowest_sample);
    for (int window = 0; window < WINDOWS; window++) {
        double shape[CZ_MAX_BINS];
        cz_comb_shape(&data->comb, cz_beta_windows[window], shape);
        for (int i = 0; i < data->sample_count; i++)
            cz_comb_sample(&data->comb, shape, i, 0, data->samples[window][i]);
    }
    return CZ_OK;
}

cz_status cz_extrapolate_sums(const cz_floor *floor, const cz_spectrum *spectrum, double cutoff,
                              double gamma, cz_lone_sum *sums, int count, cz_estimate *defect,
                              cz_error *error)
{
    if (cutoff < lowest_cutoff)
        return CZ_OK;
    workspace *data = calloc(1, sizeof *data);
    const cz_status status = take_samples(data, floor, spectrum, cutoff, gamma, error);
    for (int i = 0; status == CZ_OK && i < count; i++) {
        cz_estimate chosen[TARGETS];
        data->lone = &sums[i];
        choose(data, chosen);
        *defect = chosen[CZ_DEFECT];
        sums[i].limit = chosen[0];
        /* Pruning leaves its defect in cycles near the cutoff, which add far more than the mean. */
        const double weight = floor->system->structure.pruned ? log(cutoff) / 2 : 1;
        sums[i].limit.error =
            fmax(chosen[0].error,
                 fabs(chosen[0].value) * fmax(error_floor, weight * fabs(defect->value)));
    }
    free(data);
    return status;
}

cz_status cz_extrapolate(const cz_floor *floor, const cz_spectrum *spectrum, double cutoff,
                         double gamma, cz_results *results, cz_error *error)
{
    if (cutoff < trusted_cutoff)
        CZ_WARN(results,
                cutoff < lowest_cutoff ? CZ_WARNING_NOT_EXTRAPOLATED : CZ_WARNING_LOW_CUTOFF,
                "a cutoff of %.10g is too low %s; use %g or more", cutoff,
                cutoff < lowest_cutoff ? "to extrapolate" : "to trust the extrapolation fully",
                trusted_cutoff);
    if (cutoff < lowest_cutoff)
        return CZ_OK;
    workspace *data = calloc(1, sizeof *data);
    const cz_status status = take_samples(data, floor, spectrum, cutoff, gamma, error);
    if (status == CZ_OK) {
        cz_estimate chosen[TARGETS] = {{0}};
        estimate(data, chosen, results);
        report(chosen, results);
    }
    free(data);
    return status;
}

void cz_extrapolate_check_flow(cz_results *results)
{
    const cz_estimate *defect = &results->flow_defect;
    if (fabs(defect->value) > 3 * defect->error)
        CZ_WARN(results, CZ_WARNING_FLOW_DEFECT,
                "the flow is not conserved: 1/zeta at z = 1 comes to %.2g +- %.2g, "
                "not 0; check gamma and whether the system is open, or raise the cutoff",
                defect->value, defect->error);
}
