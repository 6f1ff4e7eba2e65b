/* The primes of a map go through the tally, as those of a search do. */
#include "expansion/listed.h"

#include "base/fail.h"
#include "expansion/dirichlet.h"
#include "expansion/expander.h"

static void send_primes(const cz_prime_list *list, cz_truncation limit, const cz_sink *sink)
{
    cz_batch batch = {.kind = CZ_PRIMES, .sink = sink};
    for (const cz_prime *prime = list->primes; prime < list->primes + list->count; prime++) {
        const double weight = 1 / fabs(prime->stability);
        if (weight <= cz_least_weight(limit.cutoff) || prime->length > limit.length)
            continue;
        for (int copy = 0; copy < prime->multiplicity; copy++) {
            batch.observable[batch.count] = prime->observable;
            cz_batch_add(&batch, weight, prime->length, prime->drift);
        }
    }
    cz_batch_flush(&batch);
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
                        cz_expander *expander, cz_expansion *expansion, cz_error *error)
{
    const cz_sink sink = {cz_expander_take, expander};
    if (!cz_is_by_length(limit)) {
        CZ_TRY(cz_dirichlet_check_size(list, limit.cutoff, error));
        cz_totals_init(&expander->totals, system, limit);
        if (list->flow)
            return cz_dirichlet_expand(list, &expander->totals, expansion, error);
        send_primes(list, cz_by_stability(cz_cofactors_cutoff(limit.cutoff)),
                    &(cz_sink){cz_cofactors_take, &expander->cofactors});
    }
    CZ_TRY(cz_expander_init(expander, system, limit, CZ_KERNEL_PORTABLE, error));
    send_primes(list, limit, &sink);
    CZ_TRY(cz_expander_commit(expander, error));
    for (int64_t unit = 0; unit < cz_expander_unit_count(expander); unit++) {
        CZ_TRY(cz_units_run(expander->composites, unit, &sink, error));
        CZ_TRY(cz_expander_commit(expander, error));
    }
    return cz_is_by_length(limit)
               ? cz_lengths_expand(&expander->totals, expansion, error)
               : cz_totals_expand(&expander->totals, &system->structure,
                                  absent_fixed_points(system, list), expansion, error);
}

cz_status cz_listed_expand(const cz_system *system, const cz_prime_list *list, cz_truncation limit,
                           cz_expansion *expansion, cz_error *error)
{
    cz_expander expander = {0};
    const cz_status status = expand(system, list, limit, &expander, expansion, error);
    cz_expander_free(&expander);
    return status;
}
