#include "expansion/dirichlet.h"

#include "base/fail.h"
#include "expansion/channels.h"

#include <stdlib.h>
#include <string.h>

/* There are about log(cutoff) / 3 pseudocycles for each prime. */
static const double most_for_each_prime = 50;
static const double most_besides = 1e8;
enum { MOST_FACTORS = 100, MOST_STEPS = 1 << 23, STENCIL = 4 };

/* Pseudocycles that differ only in which copies of a multiple prime they hold. */
typedef struct {
    double weight;
    double signed_count;
    double period;
    double drift;
    int factors;
} product;

typedef struct walk {
    const cz_prime_list *list;
    double least_weight;
    bool (*visit)(struct walk *walk, const product *term); /* false ends the walk */
    double room;
    cz_expansion *expansion;
    double longest[CZ_MAX_RUNGS];
} walk;

/* Visits `term` times every set of the primes before `end`. */
static bool extend(walk *state, const product *term, size_t end)
{
    for (size_t i = 0; i < end; i++) {
        const cz_prime *prime = &state->list->primes[i];
        product next = *term;
        for (int copies = 0; copies < prime->multiplicity; copies++) {
            next.weight /= fabs(prime->stability);
            if (next.weight <= state->least_weight && copies == 0)
                return true;
            if (next.weight <= state->least_weight)
                break;
            next.signed_count *= -(prime->multiplicity - copies) / (copies + 1);
            next.period += prime->period;
            next.drift += prime->drift;
            next.factors++;
            if (!state->visit(state, &next) || !extend(state, &next, i))
                return false;
        }
    }
    return true;
}

static bool visit_all(walk *state)
{
    return extend(state, &(product){.weight = 1, .signed_count = 1}, state->list->count);
}

static bool count(walk *state, const product *term)
{
    state->room -= fabs(term->signed_count);
    return state->room > 0 && term->factors < MOST_FACTORS;
}

cz_status cz_dirichlet_check_size(const cz_prime_list *list, double cutoff, cz_error *error)
{
    const double most = most_besides + most_for_each_prime * (double)list->count;
    walk state = {
        .list = list, .least_weight = cz_least_weight(cutoff), .visit = count, .room = most};
    if (!visit_all(&state))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "these cycles make more than %.2g pseudocycles below the cutoff %g; check that "
            "the stabilities are multipliers, or lower the cutoff",
            most, cutoff);
    return CZ_OK;
}

static bool measure(walk *state, const product *term)
{
    for (int i = state->expansion->rung_count - 1; i >= 0; i--) {
        cz_rung *rung = &state->expansion->rungs[i];
        if (term->weight <= cz_least_weight(rung->cutoff))
            break;
        const uint64_t size = (uint64_t)(fabs(term->signed_count) + 0.5);
        rung->pseudocycles += size;
        rung->prime_cycles += term->factors == 1 ? size : 0;
        state->longest[i] = fmax(state->longest[i], term->period);
    }
    return true;
}

static bool deposit(walk *state, const product *term)
{
    const double place = term->period / state->expansion->rungs->period_step;
    const int first = (int)place - 1;
    const double u = place - (int)place;
    const double shares[STENCIL] = {-u * (u - 1) * (u - 2) / 6, (u + 1) * (u - 1) * (u - 2) / 2,
                                    -(u + 1) * u * (u - 2) / 2, (u + 1) * u * (u - 1) / 6};
    const double factors[CZ_SERIES_COUNT] = {[CZ_SERIES_A] = 1,
                                             [CZ_SERIES_B] = -log(term->weight),
                                             [CZ_SERIES_C] = term->drift * term->drift / 2,
                                             [CZ_SERIES_D] = term->drift};
    for (int i = state->expansion->rung_count - 1; i >= 0; i--) {
        const cz_rung *rung = &state->expansion->rungs[i];
        if (term->weight <= cz_least_weight(rung->cutoff))
            break;
        const double ratio = 1 / (term->weight * rung->cutoff);
        for (int window = 0; window < CZ_WINDOW_COUNT; window++) {
            const double t =
                term->signed_count * term->weight * (window == CZ_SHARP ? 1 : 1 - ratio * ratio);
            for (int series = 0; series < CZ_SERIES_COUNT; series++) {
                double *sums = &rung->coefficients[window][series][first];
                for (int j = 0; j < STENCIL; j++)
                    sums[j] += t * factors[series] * shares[j];
            }
        }
    }
    return true;
}

static cz_status fill_spectrum(const cz_prime_list *list, int channels, double cutoff,
                               cz_spectrum *spectrum, cz_error *error)
{
    const int bins = cz_spectrum_bins(cutoff);
    CZ_TRY(cz_spectrum_alloc(spectrum, bins, error));
    spectrum->channel_count = channels;
    double(*sums)[CZ_OFFSET_POWERS] = calloc((size_t)bins * (size_t)channels, sizeof *sums);
    CZ_NEED(sums, error);
    for (size_t i = 0; i < list->count; i++)
        cz_channels_add_repeats(sums, channels, &list->primes[i], 1, cutoff);
    for (int i = 0; i < bins * channels; i++)
        memcpy(spectrum->channels[i % channels][i / channels], sums[i], sizeof *sums);
    free(sums);
    return CZ_OK;
}

cz_status cz_dirichlet_expand(const cz_prime_list *list, const cz_totals *ladder,
                              cz_expansion *expansion, cz_error *error)
{
    const double cutoff = ladder->cutoffs[ladder->rung_count - 1];
    double shortest = INFINITY;
    for (size_t i = 0; i < list->count; i++)
        shortest = fmin(shortest, list->primes[i].period);
    const double step = shortest / CZ_STEPS_PER_PERIOD;
    expansion->rung_count = ladder->rung_count;
    for (int i = 0; i < ladder->rung_count; i++)
        expansion->rungs[i] = (cz_rung){.cutoff = ladder->cutoffs[i], .period_step = step};
    walk state = {.list = list,
                  .least_weight = cz_least_weight(cutoff),
                  .visit = measure,
                  .expansion = expansion};
    visit_all(&state);
    for (int i = 0; i < ladder->rung_count; i++) {
        if (state.longest[i] / step > MOST_STEPS)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "a pseudocycle lasts more than %d times the shortest period, %g; check "
                           "the periods, or lower the cutoff",
                           MOST_STEPS / CZ_STEPS_PER_PERIOD, shortest);
        CZ_TRY(cz_rung_alloc(&expansion->rungs[i], (int)(state.longest[i] / step) + STENCIL / 2,
                             error));
        for (int window = 0; window < CZ_WINDOW_COUNT; window++)
            expansion->rungs[i].coefficients[window][CZ_SERIES_A][0] = 1;
    }
    state.visit = deposit;
    visit_all(&state);
    return fill_spectrum(list, ladder->channel_count, cutoff, &expansion->spectrum, error);
}
