#include "job/short_cycles.h"

#include "analysis/averages.h"
#include "analysis/hyperbolic/determinant.h"
#include "base/array.h"
#include "base/fail.h"
#include "search/listing.h"

/* About a second's work for the plain kernel. */
static const double most_cycles = 2e5;

/* Tables smaller than this are not worth a test of convergence. */
enum { FEWEST_CYCLES = 1000 };

typedef struct {
    cz_table *table;
    size_t capacity;
    bool out_of_memory;
} collector;

static bool collect(const cz_cycle *cycle, void *context)
{
    collector *list = context;
    cz_table *table = list->table;
    list->out_of_memory = !CZ_RESERVE(table->primes, list->capacity, table->count + 1);
    if (!list->out_of_memory)
        table->primes[table->count++] = (cz_prime){
            cycle->length, cycle->length, cycle->stability, 1, cycle->drift, cycle->observable, 0};
    return !list->out_of_memory;
}

static cz_status test_convergence(const cz_system *system, const cz_table *table, bool *converged,
                                  cz_error *error)
{
    cz_results results = {0};
    cz_floor floor = cz_floor_of(NULL, system, 0);
    const cz_status status = cz_determinant_estimate(&floor, table, table->length_max,
                                                     CZ_METHOD_DETERMINANT, &results, error);
    const cz_estimate *estimates = results.methods[CZ_METHOD_DETERMINANT];
    double values[CZ_TARGET_COUNT] = {0};
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        values[quantity] = estimates[quantity].value;
    *converged = estimates[CZ_LYAPUNOV].present;
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        *converged =
            *converged && estimates[quantity].error <=
                              2 * CZ_DETERMINANT_ROUNDING * cz_target_scale(values, (int)quantity);
    cz_results_free(&results);
    return status;
}

/* The determinant of a pruned map converges no faster than its zeta function. Its table is then
 * needed only for what the coefficients lack, and otherwise just to show the least unstable cycles.
 */
static double size_limit(const cz_system *system)
{
    const bool useful = !system->structure.pruned || system->open ||
                        cz_quantity_applies(system, CZ_OBSERVABLE_MEAN);
    return useful ? most_cycles : FEWEST_CYCLES;
}

/* An iterated map's own cycles are wanted only in full. */
static cz_status find(const cz_map *map, int longest, bool in_full, cz_table *table,
                      cz_error *error)
{
    const cz_system *system = cz_map_system(map);
    collector list = {.table = table};
    table->determinant = system->gamma > 0 ? CZ_ZETA_FUNCTION : CZ_DETERMINANT_1D;
    for (bool enough = false;
         !enough && table->length_max < longest && table->length_max < CZ_MAX_LENGTH;) {
        const double before = fmax((double)table->count, 1);
        table->count = 0;
        CZ_TRY((in_full && system->structure.iterate > 0 ? cz_cycles_list : cz_search_list)(
            map, &(cz_cycles_options){.length_max = ++table->length_max}, collect, &list, error));
        if (list.out_of_memory)
            return CZ_FAIL_MEMORY(error);
        const double count = (double)table->count;
        enough = count * count / before > (in_full ? most_cycles : size_limit(system));
        if (!enough && !in_full && table->count >= FEWEST_CYCLES)
            CZ_TRY(test_convergence(system, table, &enough, error));
    }
    return CZ_OK;
}

cz_status cz_short_cycles_find(const cz_map *map, int longest, cz_table *table, cz_error *error)
{
    return find(map, longest, false, table, error);
}

cz_status cz_short_cycles_find_all(const cz_map *map, cz_table *table, cz_error *error)
{
    return find(map, CZ_MAX_LENGTH, true, table, error);
}
