#include "import/primes.h"

#include "base/fail.h"

#include <stdlib.h>

/* Longer cycles would need coefficient arrays of gigabytes. */
static const double longest_length = 1e7;

/* Mirror images cancel to this, relatively, whatever digits a table gives them. */
static const double symmetry_tolerance = 1e-9;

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

cz_status cz_import_primes(const cz_cycle_list *list, const cz_column *drift,
                           const cz_column *observable, bool mirrored, cz_prime **primes,
                           cz_prime_list *result, cz_error *error)
{
    cz_prime *next = *primes = calloc(list->count * (mirrored ? 2 : 1) + 1, sizeof *next);
    CZ_NEED(next, error);
    const bool flow = is_flow(list);
    for (size_t row = 0; row < list->count; row++, next++) {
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
        next[1] = *next;
        next++;
        next->drift = -next->drift;
    }
    *result = (cz_prime_list){*primes, (size_t)(next - *primes), flow};
    qsort(*primes, result->count, sizeof **primes, by_stability);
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
