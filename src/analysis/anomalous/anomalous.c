/* Near z = 1, 1 / zeta is a constant times 1 less the generating function of one return. So each
 * statistic of a return is minus a sum over pseudocycles, with that constant as the common
 * factor. Those sums converge even where the mean time does not, and are extrapolated like any
 * other. */

#include "analysis/anomalous/anomalous.h"

#include "analysis/anomalous/tail.h"
#include "analysis/averages.h"
#include "analysis/extrapolation/extrapolate.h"
#include "analysis/ladder.h"
#include "base/fail.h"
#include "record/law.h"
#include "record/results.h"

#include <math.h>

/* A mean jump must be known to this share of the spread about it to be taken for 0. */
static const double decisive_margin = 1e-3;

/* An amplitude whose bar is more than this share of it is unresolved. */
static const double widest_bar = 0.5;

typedef struct {
    const cz_floor *floor;
    const cz_expansion *expansion;
    double cutoff;
    cz_return_floors floors;
    cz_law law;
    cz_estimate returns[CZ_RETURN_COUNT];
    cz_estimate defect;
    bool undecided; /* whether the jumps have a mean, as seen from a marginal point */
} inquiry;

static cz_status find_moments(inquiry *ask, double gamma, cz_error *error)
{
    const cz_law *law = &ask->law;
    const double v = isnan(law->velocity) ? 0 : law->velocity;
    cz_lone_sum sums[CZ_RETURN_TAILS] = {
        [CZ_RETURN_STEPS].weights = {[CZ_CHANNEL_LENGTH] = -1},
        [CZ_RETURN_STRETCHING].weights = {[CZ_SUM_LOGARITHM] = -1},
        [CZ_RETURN_JUMP].weights = {[CZ_CHANNEL_DRIFT] = -1, [CZ_CHANNEL_LENGTH] = v},
        [CZ_RETURN_VARIANCE].weights = {[CZ_CHANNEL_DRIFT_SQUARE] = -1,
                                        [CZ_CHANNEL_DRIFT_LENGTH] = 2 * v,
                                        [CZ_CHANNEL_LENGTH_SQUARE] = -v * v}};
    for (int i = 0; i < law->point_count; i++) {
        sums[CZ_RETURN_STEPS].lengths[i] = 1;
        sums[CZ_RETURN_JUMP].lengths[i] = law->points[i].jump != v;
        sums[CZ_RETURN_VARIANCE].lengths[i] = 2 * (law->points[i].jump != v);
    }
    /* The later sums converge only if the flights are rare enough. */
    const int first = cz_law_lingers(law) ? CZ_RETURN_STRETCHING : CZ_RETURN_STEPS;
    const int end = !cz_law_lingers(law)    ? CZ_RETURN_STRETCHING
                    : law->flight_gamma > 2 ? CZ_RETURN_TAILS
                    : law->flight_gamma > 1 ? CZ_RETURN_VARIANCE
                                            : CZ_RETURN_JUMP;
    CZ_TRY(cz_extrapolate_sums(ask->floor, &ask->expansion->spectrum, ask->cutoff, gamma,
                               &sums[first], end - first, &ask->defect, error));
    const double floors[CZ_RETURN_TAILS] = {
        [CZ_RETURN_STEPS] = ask->floors.time * fabs(sums[CZ_RETURN_STEPS].limit.value),
        [CZ_RETURN_STRETCHING] = ask->floors.stretching,
        [CZ_RETURN_JUMP] = ask->floors.jump,
        [CZ_RETURN_VARIANCE] = ask->floors.square};
    for (int i = first; i < end; i++) {
        ask->returns[i] = sums[i].limit;
        ask->returns[i].error = fmax(sums[i].limit.error, floors[i]);
    }
    return CZ_OK;
}

/* The arrivals take the place of a channel, and so are multiplied by 1 / zeta as any other is. */
static cz_status find_tail(inquiry *ask, int point, double gamma, cz_error *error)
{
    const cz_arrivals *arrivals = &ask->expansion->arrivals;
    cz_spectrum spectrum = ask->expansion->spectrum;
    cz_lone_sum sum = {.weights = {[CZ_CHANNEL_LENGTH] = -1}};
    cz_estimate defect = {0};
    spectrum.cell_count = (int)fmin(spectrum.cell_count, arrivals->bin_count);
    spectrum.channel_count = CZ_CHANNEL_LENGTH + 1;
    spectrum.channels[CZ_CHANNEL_LENGTH] = &arrivals->bins[(ptrdiff_t)point * arrivals->bin_count];
    CZ_TRY(cz_extrapolate_sums(ask->floor, &spectrum, fmin(ask->cutoff, arrivals->cutoff), gamma,
                               &sum, 1, &defect, error));
    sum.limit.error += arrivals->uncertainty * fabs(sum.limit.value);
    ask->returns[CZ_RETURN_TAILS + point] = sum.limit;
    return CZ_OK;
}

/* The coefficients give only the sum of the stickiest tails, which serves if those points are
 * alike. */
static void guess_tails(inquiry *ask)
{
    const cz_law *law = &ask->law;
    cz_estimate sum = cz_tail_from_coefficients(ask->expansion, ask->cutoff, law->gamma);
    sum.error = fmax(sum.error, ask->floors.tail * fabs(sum.value));
    const cz_marginal *first = NULL;
    bool alike = true;
    for (int i = 0; i < law->point_count; i++) {
        const cz_marginal *point = &law->points[i];
        if (point->gamma != law->gamma)
            continue;
        ask->returns[CZ_RETURN_TAILS + i] = first ? (cz_estimate){.present = true} : sum;
        first = first ? first : point;
        alike &= fabs(point->jump - law->velocity) == fabs(first->jump - law->velocity) ||
                 law->point_count == 1;
    }
    for (int i = 0; !alike && i < law->point_count; i++)
        ask->returns[CZ_RETURN_TAILS + i].present = false;
}

/* Where nothing is extrapolated, a return is taken to have a mean jump, unless the plain sums show
 * none at all. That may be a symmetry, or a branch that the cycles have yet to enter. */
static bool shows_no_mean_jump(const inquiry *ask)
{
    if (ask->expansion->rung_count == 0 || !ask->law.leads[CZ_DRIFTS])
        return false;
    const cz_rung *rung = cz_rung_below(ask->expansion, ask->cutoff);
    double values[CZ_VALUE_COUNT];
    cz_rung_formulae(ask->floor->system, (cz_rung_cut){rung, CZ_SMOOTHED, rung->n_max}, values);
    return fabs(values[CZ_DRIFT] - ask->law.velocity) <=
           1e-11 * ask->floor->system->structure.drift_size;
}

static cz_status inquire(inquiry *ask, double gamma, const cz_estimate *drift, cz_error *error)
{
    const cz_system *system = ask->floor->system;
    const double tolerance = cz_mean_tolerance(system, CZ_JUMPS, drift);
    const bool asymmetric = cz_quantity_applies(system, CZ_DRIFT);
    ask->law = cz_law_of(system, gamma, drift->value, tolerance, asymmetric);
    ask->undecided = shows_no_mean_jump(ask);
    /* A rough drift cannot show that a point, whose flights would count, is at rest. */
    for (int i = 0; gamma > 1 && i < ask->law.point_count; i++)
        ask->undecided |=
            ask->law.points[i].gamma <= 2 &&
            cz_floor_rest(ask->floor, &ask->law.points[i], CZ_JUMPS, drift) == CZ_MAY_REST;
    if (ask->expansion->spectrum.cell_count == 0 ||
        !(cz_law_lingers(&ask->law) || cz_law_spreads(&ask->law)))
        return CZ_OK;
    CZ_TRY(find_moments(ask, gamma, error));
    const cz_estimate *jump = &ask->returns[CZ_RETURN_JUMP];
    if (asymmetric && jump->present && fabs(jump->value) <= 3 * jump->error) {
        const double spread = sqrt(ask->returns[CZ_RETURN_VARIANCE].value);
        ask->undecided = !(jump->error < decisive_margin * spread);
        ask->law = cz_law_of(system, gamma, drift->value, tolerance, ask->undecided);
    }
    if (ask->expansion->arrivals.point_count != ask->law.point_count ||
        fabs(gamma / system->gamma - 1) > 1e-6) {
        guess_tails(ask);
        return CZ_OK;
    }
    for (int i = 0; i < ask->law.point_count; i++)
        if (cz_law_needs(&ask->law, i))
            CZ_TRY(find_tail(ask, i, gamma, error));
    return CZ_OK;
}

/* The errors of the statistics, and of the drift, are added as if each had the worst sign. */
static cz_estimate estimate_of(const inquiry *ask, cz_quantity quantity, const cz_estimate *drift)
{
    double returns[CZ_RETURN_COUNT];
    cz_estimate found = {.method = CZ_METHOD_THEORY};
    for (int i = 0; i < CZ_RETURN_COUNT; i++)
        returns[i] = ask->returns[i].present ? ask->returns[i].value : NAN;
    found.value = cz_law_value(&ask->law, returns, quantity);
    found.present = isfinite(found.value);
    for (int i = 0; found.present && i < CZ_RETURN_COUNT; i++) {
        if (!ask->returns[i].present)
            continue;
        returns[i] -= ask->returns[i].error;
        const double change = fabs(cz_law_value(&ask->law, returns, quantity) - found.value);
        returns[i] = ask->returns[i].value;
        found.error += change;
        if (change > 0 && found.method != CZ_METHOD_FIT)
            found.method = ask->returns[i].method;
    }
    cz_law moved = ask->law;
    moved.velocity += cz_law_lingers(&moved) ? 0 : drift->error;
    found.error += fabs(cz_law_value(&moved, returns, quantity) - found.value);
    if (!(found.error <= widest_bar * fabs(found.value)) ||
        (ask->undecided && quantity != CZ_ANOMALOUS_LYAPUNOV))
        found.error = INFINITY;
    return found.present ? found : (cz_estimate){0};
}

static void report(const inquiry *ask, cz_quantity quantity, cz_estimate found, cz_results *results)
{
    const bool expected = quantity == CZ_ANOMALOUS_LYAPUNOV
                              ? cz_law_lingers(&ask->law)
                              : quantity == CZ_ANOMALOUS_DIFFUSION && cz_law_spreads(&ask->law);
    if (found.present)
        results->best[quantity] = results->methods[found.method][quantity] = found;
    if (expected && !found.present)
        CZ_WARN_OF(results, CZ_WARNING_NO_ESTIMATE, quantity, "there is no estimate of '%s'; %s",
                   cz_quantity_name(quantity),
                   ask->expansion->spectrum.cell_count == 0 || ask->cutoff < 1e5
                       ? "truncate by stability, at a cutoff of 1e6 or more"
                       : "run the search again with the map's own gamma, or use 'operator'");
    else if (found.present && isinf(found.error) && quantity != CZ_ANOMALOUS_LOG_POWER)
        CZ_WARN_OF(results, CZ_WARNING_UNRESOLVED, quantity,
                   "'%s' is unresolved: %s; raise the cutoff a hundredfold",
                   cz_quantity_name(quantity),
                   ask->undecided ? "the cycles cannot tell whether the jumps have a mean, as seen "
                                    "from the marginal point"
                                  : "the cycles are too few");
}

cz_status cz_anomalous_estimate(const cz_floor *floor, const cz_expansion *expansion, double cutoff,
                                double gamma, cz_results *results, cz_error *error)
{
    const cz_system *system = floor->system;
    const cz_estimate *drift = &results->best[CZ_DRIFT];
    const double spread = results->gamma.error;
    /* A fitted gamma near a border leaves the law itself in doubt. */
    if (system->open || gamma == 0 ||
        (gamma > 1 &&
         (isinf(drift->error) || (cz_quantity_applies(system, CZ_DRIFT) && !drift->present))) ||
        fabs(gamma - 1) < 3 * spread || fabs(gamma - 2) < 3 * spread)
        return CZ_OK;
    if (cutoff == 0 && expansion->rung_count > 0) /* the exponent needs no cycles */
        cutoff = expansion->rungs[expansion->rung_count - 1].cutoff;
    const inquiry blank = {floor, expansion, cutoff, .floors = cz_floor_of_returns(floor, cutoff)};
    inquiry ask = blank;
    inquiry moved = blank;
    CZ_TRY(inquire(&ask, gamma, drift, error));
    if (spread > 0)
        CZ_TRY(inquire(&moved, gamma + spread, drift, error));
    if (!results->flow_defect.present)
        results->flow_defect = ask.defect;
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (cz_quantities[quantity].formula != CZ_FROM_LAW)
            continue;
        cz_estimate found = estimate_of(&ask, quantity, drift);
        if (spread > 0)
            found.error += fabs(estimate_of(&moved, quantity, drift).value - found.value);
        report(&ask, quantity, found, results);
    }
    return CZ_OK;
}
