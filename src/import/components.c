#include "import/components.h"

#include "record/results.h"

#include <math.h>
#include <string.h>

/* Takes `mean`, of the first `index` components, to that of one more. A component that never moves
 * adds 0. */
static void average_in(cz_estimate *mean, const cz_estimate *next, int index, bool first_moving,
                       bool moving)
{
    if (first_moving)
        *mean = (cz_estimate){.present = true,
                              .method = next->method,
                              .n_prime = next->n_prime,
                              .z_prime = next->z_prime};
    mean->present = mean->present && (next->present || !moving);
    mean->value += (next->value - mean->value) / (index + 1);
    mean->error += (next->error - mean->error) / (index + 1);
}

static void add_column(cz_results *results, const cz_column *column, cz_estimate mean,
                       cz_estimate variance, double share)
{
    cz_column_results *entry = &results->columns[results->column_count++];
    variance.value /= share;
    variance.error /= share;
    *entry = (cz_column_results){.mean = mean, .variance = variance};
    memcpy(entry->name, column->name, sizeof entry->name);
}

void cz_components_add(cz_components *columns, const cz_cycle_list *list, int index,
                       const cz_record *pass, cz_results *results)
{
    const cz_estimate *best = pass->results.best;
    const bool moving = !pass->system.structure.confined;
    if (index < list->drift_count && list->drift_count > 1) {
        average_in(&columns->diffusion, &best[CZ_DIFFUSION], index, moving && !columns->moved,
                   moving);
        add_column(results, &list->drifts[index], best[CZ_DRIFT], best[CZ_DIFFUSION], 0.5);
    }
    columns->moved |= moving;
    if (index < list->observable_count && list->observable_count > 1)
        add_column(results, &list->observables[index], best[CZ_OBSERVABLE_MEAN],
                   best[CZ_OBSERVABLE_VARIANCE], 1);
    if (results != &pass->results)
        cz_warnings_add(results, &pass->results);
}

void cz_components_replace_drift(const cz_components *columns, cz_record *record)
{
    cz_results *results = &record->results;
    record->system.structure.confined = true;
    results->best[CZ_DIFFUSION] = columns->diffusion;
    results->best[CZ_DRIFT].present = false;
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        results->methods[method][CZ_DIFFUSION].present =
            results->methods[method][CZ_DRIFT].present = false;
        for (int i = 0; i < results->by_length[method].count; i++) {
            cz_estimate *row = results->by_length[method].estimates[i];
            row[CZ_DIFFUSION].present = row[CZ_DRIFT].present = false;
        }
    }
    for (int i = 0; i < results->scan.n_count * results->scan.z_count; i++)
        results->scan.values[CZ_DIFFUSION][i] = NAN;
}
