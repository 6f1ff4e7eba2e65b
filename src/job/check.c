#include "job/check.h"

#include "record/results.h"

#include <cyclezeta/operator.h>
#include <string.h>

static const double most_bars = 3;

static void compare(cz_quantity quantity, cz_results *results)
{
    const cz_estimate *own = &results->best[quantity];
    const cz_estimate *other = &results->check[quantity];
    if (own->present && !other->present)
        CZ_WARN_OF(results, CZ_WARNING_UNCHECKED, quantity,
                   "'%s' is not checked, since the transfer operator finds no finite value for it",
                   cz_quantity_name(quantity));
    else if (own->present &&
             fabs(own->value - other->value) > most_bars * (own->error + other->error))
        CZ_WARN_OF(results, CZ_WARNING_CHECK_FAILED, quantity,
                   "the check fails: the cycles give '%s' = %.12g +- %.2g, but the transfer "
                   "operator gives %.12g +- %.2g; do not use the cycles' value, and check gamma or "
                   "raise the cutoff",
                   cz_quantity_name(quantity), own->value, own->error, other->value, other->error);
}

void cz_check_results(const cz_map *map, cz_results *results)
{
    cz_operator_results found;
    cz_error reason = {.message = "the map has no formula from which to make it again"};
    if (!map || cz_operator_solve_briefly(map, &found, &reason) != CZ_OK) {
        CZ_WARN(results, CZ_WARNING_UNCHECKED, "the results are not checked: %.*s",
                (int)strcspn(reason.message, ";"), reason.message);
        return;
    }
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        results->check[quantity] = cz_estimate_of_operator(found.quantities[quantity]);
        compare(quantity, results);
    }
}
