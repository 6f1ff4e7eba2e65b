#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"

#include <cyclezeta/operator.h>

static cz_status check_map(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{
    cz_operator_results found;
    CZ_TRY(cz_operator_solve(map, &found, error));
    cz_results results = {.mean_return_time = cz_estimate_of_operator(found.mean_return_time)};
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        results.best[quantity] = cz_estimate_of_operator(found.quantities[quantity]);
    for (int i = 0; i < found.warning_count; i++)
        CZ_WARN(&results, found.warning_kinds[i], "%s", found.warnings[i]);
    return cli_report_print(&(cli_report){.system = cz_map_system(map), .results = &results},
                            arguments, error);
}

static const cli_example examples[] = {
    {"the values that a run should converge to", "cyclezeta operator --alpha 0.7"},
    {"every digit, for a script", "cyclezeta operator --alpha 1/3 --json"},
    {"the mean and variance of an observable",
     "cyclezeta operator --map lanford --observable 'x^2'"},
    {0},
};

const cli_command cli_operator_command = {
    .name = "operator",
    .summary = "compute the averages with no cycles, as an independent check",
    .synopsis = "MAP [--json]",
    .description = "Computes every average of a map from its "
                   "transfer operator, almost to rounding. It shares only the map with the cycle "
                   "search.",
    .groups = (const cli_group *const[]){&cli_map_group, &cli_print_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "solving",
    .act = check_map,
};
