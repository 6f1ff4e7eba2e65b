#include "expansion/expander.h"

#include "base/fail.h"

cz_status cz_expander_init(cz_expander *expander, const cz_system *system, cz_truncation limit,
                           cz_kernel kernel, cz_error *error)
{
    cz_cofactors *cofactors = &expander->cofactors;
    cz_totals_init(&expander->totals, system, limit);
    if (cz_is_by_length(limit))
        return CZ_OK;

    if (cofactors->cofactor_count == 0)
        CZ_TRY(cz_cofactors_finish(cofactors, limit.cutoff, error));
    CZ_TRY(cz_tally_alloc(cofactors, kernel, &expander->totals, &expander->tally, error));
    return cz_composite_units_alloc(cofactors, expander->tally, &expander->composites, error);
}

void cz_expander_free(cz_expander *expander)
{
    cz_units_free(expander->composites);
    cz_tally_free(expander->tally);
    cz_cofactors_free(&expander->cofactors);
    cz_totals_free(&expander->totals);
}

void cz_expander_take(const cz_batch *batch, void *context)
{
    cz_expander *expander = context;
    if (expander->tally)
        cz_tally_add_batch(expander->tally, batch);
    else
        cz_lengths_add_batch(&expander->lengths, expander->totals.length_max, batch);
}

cz_status cz_expander_commit(cz_expander *expander, cz_error *error)
{
    return expander->tally ? cz_tally_commit(expander->tally, error)
                           : cz_lengths_commit(&expander->lengths, &expander->totals, error);
}
