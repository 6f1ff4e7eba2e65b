#include "analysis/stable.h"

#include "record/results.h"

/* NaN where there is none. Stable cycles that differ in a mean leave it to the start, and make its
 * variance infinite. */
static cz_estimate estimate_of(const cz_map *map, cz_quantity quantity)
{
    const cz_stable_cycle *cycle = &map->stable;
    const cz_quantity_row *row = &cz_quantities[quantity];
    const double rounding = 1e-12;
    const double means[CZ_VARIABLE_COUNT][2] = {
        [CZ_STRETCHING] = {isinf(cycle->lyapunov_error) ? NAN : cycle->lyapunov,
                           cycle->lyapunov_error},
        [CZ_JUMPS] = {cycle->drift, 0},
        [CZ_OBSERVED] = {cycle->observable, rounding * map->system.structure.observable_size}};
    const double *mean = means[row->variable];
    switch (row->formula) {
    case CZ_MEAN:
        return (cz_estimate){.value = row->factor * mean[0], .error = mean[1]};
    case CZ_VARIANCE:
        return (cz_estimate){.value = isnan(mean[0]) ? NAN : 0};
    case CZ_ZERO_IN_RATE:
        return (cz_estimate){.value = 0};
    case CZ_ZERO_IN_POWER:
    case CZ_FROM_LAW:
        break;
    }
    return (cz_estimate){.value = NAN};
}

void cz_stable_estimate(const cz_map *map, cz_results *results)
{
    const bool known = map->stable.period != CZ_UNKNOWN_PERIOD;
    cz_error naming;
    (void)cz_map_check_chaotic(map,
                               known ? "the averages are those along it"
                                     : "the averages are unresolved; change a parameter slightly",
                               &naming);
    CZ_WARN(
        results, known ? CZ_WARNING_STABLE_CYCLE : CZ_WARNING_UNRESOLVED, "%s%s", naming.message,
        map->stable.alone || !known ? ""
                                    : ", and are unresolved, since other starts lead elsewhere");
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        cz_estimate estimate = estimate_of(map, quantity);
        if (!cz_quantity_applies(&map->system, quantity))
            continue;
        if (isnan(estimate.value)) {
            CZ_WARN_OF(
                results, CZ_WARNING_NO_ESTIMATE, quantity, "'%s' is left out, since %s",
                cz_quantity_name(quantity),
                quantity == CZ_LYAPUNOV
                    ? "the cycle passes through a critical point, which makes it minus infinity"
                : known ? "the stable cycles give it no one value"
                        : "no cycle gives it");
            continue;
        }
        estimate.present = true;
        estimate.method = CZ_METHOD_THEORY;
        estimate.error = map->stable.alone ? estimate.error : INFINITY;
        results->best[quantity] = results->methods[CZ_METHOD_THEORY][quantity] = estimate;
    }
}
