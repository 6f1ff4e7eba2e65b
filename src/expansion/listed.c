/* The primes of a map go through the tally, as those of a search do. */
#include "expansion/listed.h"

#include "base/fail.h"
#include "expansion/composites.h"
#include "expansion/dirichlet.h"
#include "expansion/lengths.h"

static void send_primes(const cz_prime_list *list, cz_truncation limit, const cz_sink *sink)
{
    cz_batch batch = {.kind = CZ_PRIMES};
    for (const cz_prime *prime = list->primes; prime < list->primes + list->count; prime++) {
        const double weight = 1 / fabs(prime->stability);
        if (weight <= cz_least_weight(limit.cutoff) || prime->length > limit.length)
            continue;
        for (int copy = 0; copy < prime->multiplicity; copy++) {
            batch.observable[batch.count] = prime->observable;
            cz_batch_add(&batch, sink, weight, prime->length, prime->drift);
        }
    }
    cz_batch_flush(&batch, sink);
}

static void take_for_lengths(const cz_batch *batch, void *tally)
{
    cz_lengths_add_batch(tally, CZ_MAX_LENGTH, batch);
}

static cz_status sum_by_length(const cz_prime_list *list, cz_truncation limit, cz_totals *totals,
                               cz_error *error)
{
    cz_length_tally tally = {0};
    send_primes(list, limit, &(cz_sink){take_for_lengths, &tally});
    return cz_lengths_commit(&tally, totals, error);
}

static void take_for_tally(const cz_batch *batch, void *tally)
{
    cz_tally_add_batch(tally, batch);
}

static cz_status sum_by_stability(const cz_prime_list *list, double cutoff, cz_totals *totals,
                                  cz_error *error)
{
    cz_cofactors cofactors = {0};
    cz_tally *tally = NULL;
    cz_units *composites = NULL;
    send_primes(list, cz_by_stability(cz_cofactors_reach(cutoff)),
                &(cz_sink){cz_cofactors_take, &cofactors});
    cz_status status = cz_cofactors_finish(&cofactors, cutoff, error);
    if (status == CZ_OK)
        status = cz_tally_alloc(&cofactors, CZ_KERNEL_PORTABLE, totals, &tally, error);
    if (status == CZ_OK)
        status = cz_composite_units_alloc(&cofactors, tally, &composites, error);
    const cz_sink sink = {take_for_tally, tally};
    if (status == CZ_OK) {
        send_primes(list, cz_by_stability(cutoff), &sink);
        status = cz_tally_commit(tally, error);
    }
    for (int64_t unit = 0; status == CZ_OK && unit < cz_units_count(composites); unit++) {
        status = cz_units_run(composites, unit, &sink, error);
        if (status == CZ_OK)
            status = cz_tally_commit(tally, error);
    }
    cz_units_free(composites);
    cz_tally_free(tally);
    cz_cofactors_free(&cofactors);
    return status;
}

/* The fixed points that the list lacks are taken to be marginal. */
static int absent_fixed_points(const cz_system *system, const cz_prime_list *list)
{
    double absent = system->structure.branch_count;
    for (size_t i = 0; i < list->count; i++)
        absent -= list->primes[i].length == 1 ? list->primes[i].multiplicity : 0;
    return (int)fmax(absent, 0);
}

static cz_status expand(const cz_system *system, const cz_prime_list *list, cz_truncation limit,
                        cz_totals *totals, cz_expansion *expansion, cz_error *error)
{
    if (cz_is_by_length(limit)) {
        CZ_TRY(sum_by_length(list, limit, totals, error));
        return cz_lengths_expand(totals, expansion, error);
    }
    CZ_TRY(cz_dirichlet_check_size(list, limit.cutoff, error));
    if (list->flow)
        return cz_dirichlet_expand(list, totals, expansion, error);
    CZ_TRY(sum_by_stability(list, limit.cutoff, totals, error));
    return cz_totals_expand(totals, &system->structure, absent_fixed_points(system, list),
                            expansion, error);
}

cz_status cz_listed_expand(const cz_system *system, const cz_prime_list *list, cz_truncation limit,
                           cz_expansion *expansion, cz_error *error)
{
    cz_totals totals;
    cz_totals_init(&totals, system, limit);
    const cz_status status = expand(system, list, limit, &totals, expansion, error);
    cz_totals_free(&totals);
    return status;
}
