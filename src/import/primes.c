#include "import/primes.h"

#include "base/fail.h"

#include <stdlib.h>

/* Longer cycles would need coefficient arrays of gigabytes. */
static const double longest_length = 1e7;

/* Mirror images cancel to this, relatively, whatever digits a table gives them. */
static const double symmetry_tolerance = 1e-9;

enum { OCTAVES = 48, BUCKETS_AN_OCTAVE = 256, BUCKETS = OCTAVES * BUCKETS_AN_OCTAVE };

/* The ties matter, so that the sums do not depend on the order of the rows. */
static int by_stability(const void *left, const void *right)
{
    const cz_prime *a = left;
    const cz_prime *b = right;
    if (fabs(a->stability) != fabs(b->stability))
        return fabs(a->stability) < fabs(b->stability) ? -1 : 1;
    if (a->period != b->period)
        return a->period < b->period ? -1 : 1;
    return (a->drift > b->drift) - (a->drift < b->drift);
}

static bool is_flow(const cz_cycle_list *list)
{
    for (size_t i = 0; list->periods && i < list->count; i++) {
        if (list->periods[i] !=
            (list->lengths ? list->lengths[i] : fmin(floor(list->periods[i]), longest_length)))
            return true;
    }
    return false;
}

static cz_status read_row(const cz_cycle_list *list, size_t row, bool flow, cz_prime *prime,
                          cz_error *error)
{
    prime->period = list->periods ? list->periods[row] : list->lengths[row];
    prime->length = list->lengths ? list->lengths[row] : flow ? 0 : (int)prime->period;
    prime->stability = list->stabilities[row];
    prime->multiplicity = list->multiplicities ? list->multiplicities[row] : 1;
    if (prime->period > 0 && prime->length >= (list->lengths || !flow) &&
        prime->length <= longest_length && fabs(prime->stability) > 1 && prime->multiplicity >= 1 &&
        isfinite(prime->period + prime->stability + prime->drift + prime->observable))
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "line %zu is no unstable cycle: it needs finite numbers, a positive period and "
                   "multiplicity, a "
                   "length from 1 to %g, and |Lambda| > 1; mend or remove it",
                   list->lines ? (size_t)list->lines[row] : row + 1, longest_length);
}

/* Rises with |Lambda|. */
static size_t bucket_of(double stability)
{
    int octave = 0;
    const double fraction = frexp(fmin(fmax(fabs(stability), 1), ldexp(1, OCTAVES - 1)), &octave);
    return (size_t)((octave - 1 + (2 * fraction - 1)) * BUCKETS_AN_OCTAVE);
}

/* Puts each prime at the head of its bucket, and moves that head on. */
static cz_status deal(const cz_cycle_list *list, const cz_column *drift,
                      const cz_column *observable, bool mirrored, bool flow, cz_prime *primes,
                      size_t heads[BUCKETS], cz_error *error)
{
    for (size_t row = 0; row < list->count; row++) {
        size_t *head = &heads[bucket_of(list->stabilities[row])];
        cz_prime *next = &primes[(*head)++];
        next->row = row;
        next->drift = drift ? drift->values[row] : 0;
        next->observable = observable ? observable->values[row] : 0;
        CZ_TRY(read_row(list, row, flow, next, error));
        if (!mirrored || next->drift == 0)
            continue;
        if (fmod(next->multiplicity, 2) != 0)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "line %zu has a drift and an odd multiplicity, so it cannot stand for a "
                           "cycle and its mirror image; give it a multiplicity of 2, or list both "
                           "and leave out --symmetric",
                           list->lines ? (size_t)list->lines[row] : row + 1);
        next->multiplicity /= 2;
        primes[(*head)++] = *next;
        next[1].drift = -next->drift;
    }
    return CZ_OK;
}

/* The primes are dealt into buckets of like stability, which are then small enough to be sorted
 * within the cache. */
cz_status cz_import_primes(const cz_cycle_list *list, const cz_column *drift,
                           const cz_column *observable, bool mirrored, cz_prime **primes,
                           cz_prime_list *result, cz_error *error)
{
    size_t heads[BUCKETS + 1] = {0};
    for (size_t row = 0; row < list->count; row++)
        heads[bucket_of(list->stabilities[row]) + 1] +=
            mirrored && drift && drift->values[row] != 0 ? 2 : 1;
    for (int bucket = 0; bucket < BUCKETS; bucket++)
        heads[bucket + 1] += heads[bucket];
    *primes = calloc(heads[BUCKETS] + 1, sizeof **primes);
    CZ_NEED(*primes, error);
    const bool flow = is_flow(list);
    CZ_TRY(deal(list, drift, observable, mirrored, flow, *primes, heads, error));
    for (size_t bucket = 0, first = 0; bucket < BUCKETS; first = heads[bucket++])
        qsort(*primes + first, heads[bucket] - first, sizeof **primes, by_stability);
    *result = (cz_prime_list){*primes, heads[BUCKETS], flow};
    return CZ_OK;
}

/* The longest cycle is mostly one laminar run. What it has gathered comes from the marginal point
 * if cycles half as long have gathered clearly less. */
static cz_marginal guess_marginal(const cz_prime_list *list)
{
    const double clearly = 1.3;
    const cz_prime *longest = list->primes;
    for (size_t i = 0; i < list->count; i++)
        longest = list->primes[i].period > longest->period ? &list->primes[i] : longest;
    double drift = 0;
    double observable = 0;
    for (const cz_prime *prime = list->primes; prime < list->primes + list->count; prime++) {
        if (prime->period < 0.25 * longest->period || prime->period > 0.5 * longest->period)
            continue;
        drift = fmax(drift, fabs(prime->drift));
        observable = fmax(observable, fabs(prime->observable));
    }
    return (cz_marginal){
        .jump = fabs(longest->drift) > clearly * drift ? longest->drift / longest->period : 0,
        .observable = fabs(longest->observable) > clearly * observable
                          ? longest->observable / longest->period
                          : 0};
}

void cz_import_describe(const cz_prime_list *list, cz_structure *structure)
{
    double net = 0;
    double gross = 0;
    double steepest = 0;
    structure->drift_size = structure->observable_size = 0;
    for (const cz_prime *prime = list->primes; prime < list->primes + list->count; prime++) {
        const double flux = prime->multiplicity * prime->drift / fabs(prime->stability);
        net += flux;
        gross += fabs(flux);
        if (prime->length > 0)
            steepest = fmax(steepest, log(fabs(prime->stability)) / prime->length);
        structure->drift_size = fmax(structure->drift_size, fabs(prime->drift) / prime->period);
        structure->observable_size =
            fmax(structure->observable_size, fabs(prime->observable) / prime->period);
    }
    structure->confined = gross == 0;
    structure->asymmetric = fabs(net) > symmetry_tolerance * gross;
    structure->greatest_slope = steepest > 0 ? exp(steepest) : INFINITY;
    structure->marginal_count = 1;
    structure->marginals[0] = guess_marginal(list);
}
