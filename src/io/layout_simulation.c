/* /simulation: the ensemble, and its estimates against the length of the trajectories. */
#include "io/layout.h"

static const cz_field ensemble_fields[] = {
    CZ_FIELD("trajectories", CZ_TYPE_UINT64, cz_ensemble, trajectories),
    CZ_FIELD("steps", CZ_TYPE_UINT64, cz_ensemble, steps),
    CZ_FIELD("burn_in", CZ_TYPE_UINT64, cz_ensemble, burn_in),
    CZ_FIELD("seed", CZ_TYPE_UINT64, cz_ensemble, seed),
    {0},
};

cz_status cz_layout_simulation(const cz_store *store, cz_simulation *simulation)
{
    CZ_TRY(cz_layout_trend(store, "/simulation", "steps",
                           "The steps of each trajectory, after the burn-in, that an estimate uses",
                           &simulation->by_steps));
    if (simulation->by_steps.count == 0)
        return CZ_OK;
    return cz_store_fields(store, "/simulation", ensemble_fields, &simulation->ensemble);
}
