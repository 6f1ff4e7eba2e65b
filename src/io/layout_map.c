/* /map: the rest of the map's definition, and what was found out about it. */
#include "io/layout.h"
#include "map/paper.h"
#include <string.h>

static const cz_field map_fields[] = {
    CZ_FIELD("open", CZ_TYPE_BOOL, cz_system, open),
    CZ_FIELD("observable", CZ_TYPE_TEXT, cz_system, observable),
    CZ_FIELD("stated_cell", CZ_TYPE_TEXT, cz_system, stated.cell),
    CZ_FIELD("stated_breaks", CZ_TYPE_TEXT, cz_system, stated.breaks),
    CZ_FIELD("stated_marginal", CZ_TYPE_TEXT, cz_system, stated.marginal),
    CZ_FIELD("stated_symmetric", CZ_TYPE_BOOL, cz_system, stated.symmetric),
    CZ_FIELD("stated_asymmetric", CZ_TYPE_BOOL, cz_system, stated.asymmetric),
    CZ_FIELD("branches", CZ_TYPE_INT, cz_system, structure.branch_count),
    CZ_FIELD("greatest_slope", CZ_TYPE_DOUBLE, cz_system, structure.greatest_slope),
    CZ_FIELD("asymmetric", CZ_TYPE_BOOL, cz_system, structure.asymmetric),
    CZ_FIELD("confined", CZ_TYPE_BOOL, cz_system, structure.confined),
    CZ_FIELD("pruned", CZ_TYPE_BOOL, cz_system, structure.pruned),
    CZ_FIELD("rough_map", CZ_TYPE_BOOL, cz_system, structure.rough_map),
    CZ_FIELD("rough_observable", CZ_TYPE_BOOL, cz_system, structure.rough_observable),
    CZ_FIELD("drift_size", CZ_TYPE_DOUBLE, cz_system, structure.drift_size),
    CZ_FIELD("observable_size", CZ_TYPE_DOUBLE, cz_system, structure.observable_size),
    {0},
};

/* Only a map that does not expand has this group. */
static const cz_field treatment_fields[] = {
    CZ_FIELD("critical_points", CZ_TYPE_INT, cz_structure, critical_count),
    CZ_FIELD("sealed", CZ_TYPE_BOOL, cz_structure, sealed),
    CZ_FIELD("recast", CZ_TYPE_INT, cz_structure, recast),
    CZ_FIELD("iterate", CZ_TYPE_INT, cz_structure, iterate),
    {0},
};

static cz_status transfer_marginals(const cz_store *store, cz_structure *structure)
{
    enum { COLUMNS = 4 };
    double rows[CZ_MAX_MARGINALS][COLUMNS];
    double cusps[CZ_MAX_MARGINALS] = {0};
    bool any_cusp = false;
    CZ_TRY(cz_store_count(store, "/map", "marginal_points", CZ_MAX_MARGINALS,
                          &structure->marginal_count));
    const int count = structure->marginal_count;
    const cz_array table = {
        .description = "A row for each marginal fixed point: position, gamma, jump, observable",
        .type = CZ_TYPE_DOUBLE,
        .dimensions = 2,
        .shape = {(hsize_t)count, COLUMNS}};
    for (int i = 0; store->saving && i < count; i++) {
        const cz_marginal *point = &structure->marginals[i];
        memcpy(rows[i], (double[]){point->position, point->gamma, point->jump, point->observable},
               sizeof *rows);
        cusps[i] = point->cusp;
        any_cusp |= point->cusp > 0;
    }
    if (count > 0)
        CZ_TRY(cz_store_array(store, "/map/marginal", &table, rows));
    if (cz_store_has_group(store, "/map/cusps", any_cusp))
        CZ_TRY(cz_store_numbers(store, "/map/cusps/power",
                                "For each marginal point, the power of the distance with which the "
                                "density that arrives vanishes",
                                NULL, cusps, count));
    for (int i = 0; !store->saving && i < count; i++)
        structure->marginals[i] =
            (cz_marginal){rows[i][0], rows[i][1], rows[i][2], rows[i][3], cusps[i]};
    return CZ_OK;
}

cz_status cz_layout_map(const cz_store *store, cz_system *system)
{
    if (!cz_store_has_group(store, "/map", true)) {
        system->structure = cz_paper_structure(system->parameters[0].value);
        return CZ_OK;
    }
    CZ_TRY(cz_store_fields(store, "/map", map_fields, system));
    system->structure.several_unstable =
        cz_store_has_group(store, "/map/several_unstable", system->structure.several_unstable);
    cz_structure *structure = &system->structure;
    if (cz_store_has_group(store, "/map/treatment",
                           structure->critical_count > 0 || structure->recast != CZ_AS_GIVEN))
        CZ_TRY(cz_store_fields(store, "/map/treatment", treatment_fields, structure));
    return transfer_marginals(store, structure);
}
