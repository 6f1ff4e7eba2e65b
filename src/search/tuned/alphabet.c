#include "search/tuned/alphabet.h"

#include "base/array.h"
#include "base/fail.h"
#include "search/orbit.h"
#include "search/tuned/metric.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_TERMS = 16, SPLIT_TERMS = 40, TESTED_REPEATS = 16, LONGEST_RUN = 1 << 29 };

/* The last two terms of a derivative. What is left out is several times smaller still. */
static const double tail_tolerance = 3e-15;

/* A state is split this far along a letter's domain from a singular end. The rest then takes about
 * 33 terms, which leaves room for the words. No simple cycle lies on such a point. */
static const double grading = 0.21370514;
static const double halving = 0.47130914;

/* The metric halves every state that is wider than this share of the cell. Set by timing. */
static const double narrow_share = 1 / 16.0;

/* Covers the rounding in a bound, so that pruning by it is safe. */
static const double weight_margin = 1 + 1e-11;

bool cz_alphabet_folds(const cz_map *map)
{
    cz_partition parts;
    cz_partition_init(&parts, map);
    return parts.first_kept > 0;
}

static double observe(const cz_partition *parts, int index, long double x)
{
    return parts->map->observe
               ? cz_branch_observe(parts->map, cz_partition_branch(parts, index), (double)x)
               : 0;
}

void cz_alphabet_weigh(const cz_alphabet *alphabet, cz_word *word)
{
    /* |T_j| is at most 1. Two sums halve the wait for the last addition. */
    double even = 0;
    double odd = 0;
    for (int j = 0; j < alphabet->basis.terms; j += 2) {
        even += fabs(word->curve.slope[j]);
        odd += fabs(word->curve.slope[j + 1]);
    }
    word->span.weight = (even + odd) * (weight_margin * alphabet->scales[word->span.from] /
                                        alphabet->scales[word->span.to]);
}

static void fit_letter(const cz_alphabet *alphabet, const long double *values,
                       const long double *slopes, const long double *sums, cz_word *letter)
{
    for (int i = 0; i < alphabet->basis.terms; i++) {
        letter->curve.node_value[i] = (double)values[i];
        letter->curve.node_slope[i] = (double)slopes[i];
    }
    cz_chebyshev_fit(&alphabet->basis, values, letter->curve.value);
    cz_chebyshev_fit(&alphabet->basis, slopes, letter->curve.slope);
    cz_alphabet_weigh(alphabet, letter);
    if (!alphabet->observing)
        return;
    for (int i = 0; i < alphabet->basis.terms; i++)
        letter->curve.node_sum[i] = (double)sums[i];
    cz_chebyshev_fit(&alphabet->basis, sums, letter->curve.sum);
}

/* expl is slow, and all that matters here is not to lose the argument's last bits. */
static long double exponential(long double x)
{
    const double rounded = (double)x;
    return exp(rounded) * (1 + (x - rounded));
}

bool cz_alphabet_run(const cz_alphabet *alphabet, const cz_family *family, int length,
                     cz_run_cursor *cursor, cz_word *letter)
{
    const int terms = alphabet->basis.terms;
    if (!cursor->family || cursor->family != family || cursor->length > length) {
        cursor->length = 1;
        for (int i = 0; i < terms; i++)
            cursor->points[i] = family->start[i];
    }
    cursor->family = NULL;
    const long double half_width = alphabet->half_widths[family->span.from];
    const long double scale =
        family->orientation * alphabet->half_widths[family->span.to] / half_width;
    long double values[CZ_MAX_TERMS];
    long double slopes[CZ_MAX_TERMS];
    long double sums[CZ_MAX_TERMS];
    for (int i = 0; i < terms; i++) {
        cz_laminar_point *point = &cursor->points[i];
        if (!cz_laminar_advance(family->laminar, point, length - cursor->length))
            return false;
        values[i] = family->side * (exponential(point->log_distance) / half_width - 1);
        slopes[i] = scale * exponential(point->log_slope);
        sums[i] = point->sum;
    }
    cursor->family = family;
    cursor->length = length;
    letter->span = family->span;
    letter->curve.domain = family->domain;
    letter->span.length *= length;
    letter->span.slack += (length - letter->span.length) * alphabet->step_noise;
    letter->span.drift *= length;
    fit_letter(alphabet, values, slopes, sums, letter);
    return true;
}

/* The inverse of the step from one interval to another, at the nodes of the second. A mirrored
 * interval takes the coordinate of its image. */
static cz_span step_back(const cz_alphabet *alphabet, const cz_partition *parts, int from, int to,
                         cz_domain *domain, cz_long_jet *preimages)
{
    const cz_branch *branch = cz_partition_branch(parts, from);
    const bool flip = to < parts->first_kept;
    const double share = cz_interval_width(&parts->intervals[from]) / cz_map_width(parts->map);
    const cz_span span = {.from = from - parts->first_kept,
                          .to = (flip ? parts->count - 1 - to : to) - parts->first_kept,
                          .flip = flip,
                          .length = !branch->timeless,
                          .drift = branch->jump,
                          .slack = parts->split ? tail_tolerance / pow(share, 1.1) : 0};
    const double reach = (flip ? -1 : 1) * alphabet->half_widths[span.to];
    const cz_domain part = *domain = cz_partition_covered(parts, from, to);
    for (int end = 0; flip && end < 2; end++)
        domain->ends[end] = -part.ends[1 - end];
    for (int i = 0; i < alphabet->basis.terms; i++) {
        const long double u =
            cz_domain_centre(domain) + cz_domain_radius(domain) * alphabet->basis.nodes[i];
        const long double y = cz_interval_centre(&parts->intervals[to]) + reach * u;
        preimages[i] = cz_branch_preimage_long(parts->map, branch, y);
    }
    return span;
}

static void make_step(const cz_alphabet *alphabet, const cz_partition *parts, int from, int to,
                      cz_word *letter)
{
    cz_long_jet preimages[CZ_MAX_TERMS];
    long double values[CZ_MAX_TERMS];
    long double slopes[CZ_MAX_TERMS];
    long double sums[CZ_MAX_TERMS];
    letter->span = step_back(alphabet, parts, from, to, &letter->curve.domain, preimages);
    const long double half_width = alphabet->half_widths[letter->span.from];
    const long double scale =
        (letter->span.flip ? -1 : 1) * alphabet->half_widths[letter->span.to] / half_width;
    for (int i = 0; i < alphabet->basis.terms; i++) {
        values[i] = (preimages[i].value - cz_interval_centre(&parts->intervals[from])) / half_width;
        slopes[i] = scale / preimages[i].slope;
        sums[i] = observe(parts, from, preimages[i].value);
    }
    fit_letter(alphabet, values, slopes, sums, letter);
}

static void make_family(const cz_alphabet *alphabet, const cz_partition *parts, int from, int to,
                        cz_family *family)
{
    const cz_interval *state = &parts->intervals[from];
    cz_long_jet preimages[CZ_MAX_TERMS];
    family->span = step_back(alphabet, parts, from, to, &family->domain, preimages);
    family->laminar = alphabet->laminars[family->span.from];
    family->side = state->side;
    family->orientation = family->span.flip ? -1 : 1;
    for (int i = 0; i < alphabet->basis.terms; i++) {
        const long double distance =
            fabsl(preimages[i].value - cz_partition_branch(parts, from)->fixed_point);
        family->start[i] = (cz_laminar_point){logl(distance), -logl(preimages[i].slope),
                                              observe(parts, from, preimages[i].value)};
    }
}

/* The shortest run whose weight is under `least`. Each further step can only lower the weight. */
static int first_run_under(const cz_alphabet *alphabet, const cz_family *family, double least)
{
    cz_run_cursor reached = {0};
    cz_word letter;
    int above = 0;
    int stride = 1;
    for (bool overshot = false; stride > 0 && above < LONGEST_RUN;) {
        cz_run_cursor trial = reached;
        if (cz_alphabet_run(alphabet, family, above + stride, &trial, &letter) &&
            letter.span.weight >= least) {
            reached = trial;
            above += stride;
        } else {
            overshot = true;
        }
        stride = overshot ? stride / 2 : stride * 2;
    }
    return above + 1;
}

static bool is_accurate(const cz_alphabet *alphabet, const cz_word *letter)
{
    const int terms = alphabet->basis.terms;
    const double noise = cz_alphabet_noise(alphabet, &letter->span);
    const double *sum = letter->curve.sum;
    return cz_chebyshev_tail(letter->curve.slope, terms) < tail_tolerance + noise &&
           (!alphabet->observing ||
            cz_chebyshev_holds_sum(sum, terms, noise * (fabs(sum[0]) + fabs(sum[1]))));
}

/* A branch's own repeats are the most curved of all words, and the series must hold those too. */
static bool holds_repeats(const cz_alphabet *alphabet, const cz_partition *parts, int state)
{
    const int terms = alphabet->basis.terms;
    cz_long_jet points[CZ_MAX_TERMS];
    long double slopes[CZ_MAX_TERMS];
    double series[CZ_MAX_TERMS];
    cz_domain domain;
    const double slack = step_back(alphabet, parts, state, state, &domain, points).slack;
    if (cz_domain_radius(&domain) < 1)
        return true;
    for (int i = 0; i < terms; i++) {
        slopes[i] = 1 / points[i].slope;
        for (int count = 1; count < TESTED_REPEATS; count++) {
            points[i] = cz_branch_preimage_long(parts->map, cz_partition_branch(parts, state),
                                                points[i].value);
            slopes[i] /= points[i].slope;
        }
    }
    cz_chebyshev_fit(&alphabet->basis, slopes, series);
    return cz_chebyshev_tail(series, terms) <
           TESTED_REPEATS * (tail_tolerance + alphabet->step_noise + slack);
}

/* Where to split the state of a letter that its series cannot hold. The later terms of a series
 * have one sign if it is singular near +1, and alternate if near -1. */
static double place_to_split(const cz_alphabet *alphabet, const cz_word *letter)
{
    const int terms = alphabet->basis.terms;
    const bool slope_holds = cz_chebyshev_tail(letter->curve.slope, terms) <
                             tail_tolerance + cz_alphabet_noise(alphabet, &letter->span);
    const double *series =
        slope_holds && alphabet->observing ? letter->curve.sum : letter->curve.slope;
    double sums[2] = {0};
    double size = 0;
    for (int j = terms / 4; j < terms; j++) {
        sums[j % 2] += series[j];
        size += fabs(series[j]);
    }
    const double part = fabs(sums[0] + sums[1]) > 0.8 * size   ? 1 - grading
                        : fabs(sums[0] - sums[1]) > 0.8 * size ? grading
                                                               : halving;
    return cz_chebyshev_value(letter->curve.value, terms, 2 * part - 1);
}

/* Makes the steps, or the families, that start in one state. Returns NaN if the series hold them
 * all, and otherwise where to split the state, in its own coordinate. */
static double make_steps_from(cz_alphabet *alphabet, const cz_partition *parts, int from)
{
    for (int to = 0; to < parts->count; to++) {
        if (!cz_partition_leads(parts, from, to))
            continue;
        cz_word *letter = &alphabet->letters[alphabet->letter_count];
        if (parts->intervals[from].side == 0) {
            make_step(alphabet, parts, from, to, letter);
            alphabet->letter_count++;
            if (!is_accurate(alphabet, letter))
                return fmin(fmax(place_to_split(alphabet, letter), -1), 1);
            if (from == to && !holds_repeats(alphabet, parts, from))
                return 2 * halving - 1;
            continue;
        }
        cz_family *family = &alphabet->families[alphabet->family_count++];
        make_family(alphabet, parts, from, to, family);
        cz_run_cursor cursor = {0};
        for (int length = 1;
             length < LONGEST_RUN && cz_alphabet_run(alphabet, family, length, &cursor, letter);
             length *= 4) {
            if (!is_accurate(alphabet, letter))
                return 2 * halving - 1;
        }
    }
    return NAN;
}

/* Makes the single steps and the families. Returns the number of states that are too wide for the
 * series, and in `cuts` the points at which to split them.
 *
 * A word starts with its highest letter. Few words come back to a narrow state, so if states have
 * been split, the letters of the narrowest are ranked lowest. */
static int make_steps(cz_alphabet *alphabet, const cz_partition *parts, double cuts[CZ_MAX_STATES])
{
    size_t order[CZ_MAX_STATES];
    int count = 0;
    gsl_sort_index(order, alphabet->half_widths, 1, (size_t)alphabet->state_count);
    alphabet->letter_count = alphabet->family_count = 0;
    for (int i = 0; i < alphabet->state_count; i++) {
        const int state = parts->split ? (int)order[i] : i;
        const double u = make_steps_from(alphabet, parts, parts->first_kept + state);
        if (!isnan(u))
            cuts[count++] = alphabet->centres[state] + u * alphabet->half_widths[state];
    }
    return count;
}

static cz_status find_run_lengths(cz_alphabet *alphabet, cz_truncation limit, cz_error *error)
{
    alphabet->long_run = 1;
    for (int i = 0; i < alphabet->family_count; i++) {
        cz_family *family = &alphabet->families[i];
        if (cz_is_by_length(limit)) {
            alphabet->long_run = family->end = limit.length + 1;
            continue;
        }
        family->end = first_run_under(alphabet, family, 1 / limit.cutoff);
        if (family->end > LONGEST_RUN / alphabet->family_count)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "cycles below this cutoff are too long to hold; lower the cutoff");
        const int unshared = first_run_under(alphabet, family, 1 / sqrt(limit.cutoff));
        if (unshared > alphabet->long_run)
            alphabet->long_run = unshared;
    }
    return CZ_OK;
}

static cz_status make_runs(cz_alphabet *alphabet, cz_truncation limit, cz_error *error)
{
    CZ_TRY(find_run_lengths(alphabet, limit, error));
    const size_t steps = (size_t)alphabet->letter_count;
    const size_t runs = (size_t)alphabet->family_count * (size_t)(alphabet->long_run - 1);
    if (runs == 0)
        return CZ_OK;
    cz_word *letters = cz_array_alloc_aligned(steps + runs, sizeof *letters);
    cz_run_cursor *cursors = calloc((size_t)alphabet->family_count + 1, sizeof *cursors);
    if (letters && cursors) {
        for (size_t i = 0; i < steps; i++)
            letters[i] = alphabet->letters[i];
        for (int length = 1; length < alphabet->long_run; length++) {
            for (int i = 0; i < alphabet->family_count; i++)
                alphabet->letter_count +=
                    cz_alphabet_run(alphabet, &alphabet->families[i], length, &cursors[i],
                                    &letters[alphabet->letter_count]);
        }
    }
    const cz_status status = letters && cursors ? CZ_OK : CZ_FAIL_MEMORY(error);
    free(cursors);
    free(alphabet->letters);
    alphabet->letters = letters;
    return status;
}

/* The length of the map's step at the inner end of a run. */
static double step_after(const cz_map *map, const cz_branch *branch, double edge, int length)
{
    double step = 0;
    for (int i = 0; i <= length; i++) {
        const double x = cz_branch_preimage(map, branch, edge, NAN).value;
        step = fabs(edge - x);
        edge = x;
    }
    return step;
}

static cz_status make_states(cz_alphabet *alphabet, const cz_partition *parts, cz_truncation limit,
                             cz_error *error)
{
    cz_routes_init(&alphabet->routes, parts->map);
    alphabet->pruned = parts->map->system.structure.pruned || parts->split;
    alphabet->resolution = cz_orbit_resolution(parts->map);
    alphabet->folded = parts->first_kept > 0;
    alphabet->observing = parts->map->observe != NULL;
    alphabet->step_noise = 8 * parts->map->epsilon;
    alphabet->branch_count = parts->map->branch_count;
    alphabet->state_count = parts->count - parts->first_kept;
    const cz_interval *states = &parts->intervals[parts->first_kept];
    double narrowest = INFINITY;
    for (int i = 0; i < alphabet->state_count; i++) {
        alphabet->scales[i] = alphabet->half_widths[i] = cz_interval_width(&states[i]) / 2;
        alphabet->centres[i] = (double)cz_interval_centre(&states[i]);
        const double *domain = cz_partition_branch(parts, parts->first_kept + i)->domain;
        narrowest =
            fmin(narrowest, parts->split && states[i].side == 0 ? (domain[1] - domain[0]) / 2
                                                                : alphabet->half_widths[i]);
    }
    for (int i = 0; i < alphabet->state_count; i++) {
        const cz_branch *branch = cz_partition_branch(parts, parts->first_kept + i);
        if (states[i].side == 0)
            continue;
        alphabet->position_noise = fmax(
            alphabet->position_noise, alphabet->step_noise * fabs(branch->fixed_point) / narrowest);
        /* A run maps a state into an interval no longer than the map's step there. That bounds
         * its mean weight, and the factor leaves ample room for the largest. */
        const double edge = states[i].ends[states[i].side > 0];
        const double step = cz_is_by_length(limit)
                                ? step_after(parts->map, branch, edge, limit.length)
                                : narrowest / (limit.cutoff * parts->map->setback);
        CZ_TRY(
            cz_laminar_alloc(parts->map, branch, edge, 1e-3 * step, &alphabet->laminars[i], error));
    }
    return CZ_OK;
}

static void list_fixed_points(cz_alphabet *alphabet, const cz_partition *parts)
{
    const cz_map *map = parts->map;
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &parts->branches[i];
        if (branch->marginal && !map->branches[i].marginal)
            alphabet->fixed_points[alphabet->fixed_point_count++] = (cz_prime){
                .length = 1,
                .stability = cz_branch_step(map, branch, branch->fixed_point).slope,
                .drift = branch->jump,
                .observable =
                    map->observe ? cz_branch_observe(map, branch, branch->fixed_point) : 0};
    }
}

static void clear(cz_alphabet *alphabet)
{
    for (int i = 0; i < alphabet->state_count; i++)
        cz_laminar_free(alphabet->laminars[i]);
    free(alphabet->letters);
    free(alphabet->families);
    memset(alphabet, 0, sizeof *alphabet);
}

/* Starts afresh on a partition, with room for its steps. */
static cz_status start(cz_alphabet *alphabet, const cz_partition *parts, cz_truncation limit,
                       cz_error *error)
{
    clear(alphabet);
    list_fixed_points(alphabet, parts);
    CZ_TRY(make_states(alphabet, parts, limit, error));
    size_t counts[2] = {0};
    for (int from = parts->first_kept; from < parts->count; from++)
        for (int to = 0; to < parts->count; to++)
            counts[parts->intervals[from].side != 0] += cz_partition_leads(parts, from, to);
    alphabet->letters = cz_array_alloc_aligned(counts[0] + 1, sizeof *alphabet->letters);
    alphabet->families = cz_array_alloc_aligned(counts[1], sizeof *alphabet->families);
    CZ_NEED(alphabet->letters && alphabet->families, error);
    return CZ_OK;
}

/* A metric is constant on each state, and the narrower they are, the sharper the weights. So this
 * gives the points that halve the widest. Once all are narrow, it cuts only where a loop is still
 * too heavy: an orbit that has passed a very weak slope must be followed until it has made up for
 * that. */
static int cuts_for_metric(const cz_alphabet *alphabet, const cz_map *map,
                           double cuts[CZ_MAX_STATES])
{
    double widest = 0;
    int count = 0;
    for (int state = 0; state < alphabet->state_count; state++)
        widest = fmax(widest, alphabet->half_widths[state]);
    if (2 * widest < narrow_share * cz_map_width(map)) {
        cz_domain reached = {0};
        const int state = cz_metric_blame(alphabet, &reached);
        const double part = reached.ends[1] < 2 * grading - 1   ? grading
                            : reached.ends[0] > 1 - 2 * grading ? 1 - grading
                                                                : halving;
        cuts[0] = alphabet->centres[state] + (2 * part - 1) * alphabet->half_widths[state];
        return 1;
    }
    for (int state = 0; state < alphabet->state_count; state++)
        if (alphabet->half_widths[state] > 0.7 * widest)
            cuts[count++] =
                alphabet->centres[state] + (2 * halving - 1) * alphabet->half_widths[state];
    return count;
}

/* Tries longer series first, and then narrower states. */
static cz_status fill(cz_alphabet *alphabet, const cz_map *map, cz_truncation limit,
                      cz_error *error)
{
    const cz_structure *structure = &map->system.structure;
    if (map->critical_count > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the map has a critical point that no change of coordinate removes");
    if (structure->rough_map || structure->rough_observable)
        return CZ_FAIL(error, CZ_BAD_INPUT, "the %s is not analytic on each branch",
                       structure->rough_map ? "map" : "observable");
    cz_partition parts;
    cz_partition_init(&parts, map);
    if (!cz_partition_isolate_sharps(&parts))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a spike or a ramp is too narrow for polynomial tables");
    CZ_TRY(start(alphabet, &parts, limit, error));
    for (int terms = parts.split ? SPLIT_TERMS : FIRST_TERMS;;) {
        double cuts[CZ_MAX_STATES];
        cz_chebyshev_init(&alphabet->basis, terms);
        int count = make_steps(alphabet, &parts, cuts);
        const bool held = count == 0;
        if (held && cz_metric_find(alphabet, map->setback > 1))
            return make_runs(alphabet, limit, error);
        if (!held && !parts.split && terms < CZ_MAX_TERMS) {
            terms += CZ_TERMS_STEP;
            continue;
        }
        count = held && map->setback > 1 ? cuts_for_metric(alphabet, map, cuts) : count;
        bool split = count > 0;
        for (int i = 0; i < count && split; i++)
            split = cz_partition_split(&parts, cuts[i]);
        if (!split && held)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the map expands too weakly somewhere for polynomial tables");
        if (!split)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "polynomials do not hold the branches of this map%s to rounding",
                           map->observe ? " and its observable" : "");
        terms = SPLIT_TERMS;
        CZ_TRY(start(alphabet, &parts, limit, error));
    }
}

cz_status cz_alphabet_alloc(const cz_map *map, cz_truncation limit, cz_alphabet **alphabet,
                            cz_error *error)
{
    *alphabet = cz_array_alloc_aligned(1, sizeof **alphabet);
    return *alphabet ? fill(*alphabet, map, limit, error) : CZ_FAIL_MEMORY(error);
}

void cz_alphabet_free(cz_alphabet *alphabet)
{
    if (alphabet)
        clear(alphabet);
    free(alphabet);
}

void cz_contraction_identity(const cz_alphabet *alphabet, const cz_domain *domain,
                             cz_contraction *identity)
{
    const double centre = cz_domain_centre(domain);
    const double radius = cz_domain_radius(domain);
    *identity = (cz_contraction){.value = {centre, radius}, .slope = {1}, .domain = *domain};
    for (int i = 0; i < alphabet->basis.terms; i++) {
        identity->node_value[i] = centre + radius * (double)alphabet->basis.nodes[i];
        identity->node_slope[i] = 1;
    }
}
