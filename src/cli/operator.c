#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"

#include <cyclezeta/operator.h>

static cz_status solve_map(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{
    cz_operator_options options = {.output = cli_text(arguments, &cli_output_option),
                                   .replace = cli_given(arguments, &cli_force_option),
                                   .command_line = arguments->line};
    CZ_TRY(cli_curves_read(arguments, &options.curves, error));
    cz_record record;
    cz_status status = cz_operator_run(map, &options, &record, error);
    status = cli_report_outcome(arguments, &(cz_run_options){.output = options.output}, &record,
                                status, error);
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"the values that a run should converge to", "cyclezeta operator --alpha 0.7"},
    {"every digit, for a script", "cyclezeta operator --alpha 1/3 --json"},
    {"the mean and variance of an observable",
     "cyclezeta operator --map lanford --observable 'x^2'"},
    {"the density and the pressure, stored for plot",
     "cyclezeta operator --map gauss --density 100 --pressure 0.6:2:15 -o gauss.h5"},
    {0},
};

const cli_command cli_operator_command = {
    .name = "operator",
    .summary = "compute the averages with no cycles, as an independent check",
    .synopsis = "MAP [-o FILE.h5] [OPTION]...",
    .description = "Computes every average of a map from its "
                   "transfer operator, almost to rounding. It shares only the map with the cycle "
                   "search.",
    .groups = (const cli_group *const[]){&cli_map_group, &cli_operator_curves_group,
                                         &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "solving",
    .act = solve_map,
};
