#include "base/fail.h"
#include "cli/groups.h"
#include "cli/output.h"
#include "cli/report.h"
#include "cli/rounding.h"

#include <cyclezeta/operator.h>

static const char method[] = "operator";

static void write_estimate(cli_json *json, const char *key, cz_operator_estimate estimate)
{
    if (estimate.present)
        cli_report_json_estimate(json, key, estimate.value, estimate.error, method);
}

static void print_json(const cz_system *system, const cz_operator_results *results)
{
    cli_json json = {.stream = stdout};
    cli_json_begin_object(&json, NULL);
    cli_report_json_search(&json, system, 0);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        write_estimate(&json, cz_quantity_name(quantity), results->quantities[quantity]);
    write_estimate(&json, "mean_return_time", results->mean_return_time);
    cli_json_begin_array(&json, "warnings");
    for (int i = 0; i < results->warning_count; i++)
        cli_json_text(&json, NULL, results->warnings[i]);
    cli_json_end_array(&json);
    cli_json_end_object(&json);
}

static void print_estimate(const char *label, cz_operator_estimate estimate)
{
    if (!estimate.present)
        return;
    cli_report_row(label, "%-24s %s", cli_round_to_error(estimate.value, estimate.error).text,
                   method);
}

static void print_text(const cz_system *system, const cz_operator_results *results)
{
    cli_report_text(&(cli_report){.system = system});
    putchar('\n');
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        print_estimate(cz_quantity_label(quantity), results->quantities[quantity]);
    print_estimate("mean return time", results->mean_return_time);
}

static cz_status check_map(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{
    cz_operator_results results;
    CZ_TRY(cz_operator_solve(map, &results, error));
    if (cli_given(arguments, &cli_json_option))
        print_json(cz_map_system(map), &results);
    else
        print_text(cz_map_system(map), &results);
    const cz_status status = cli_flush_stdout(error);
    for (int i = 0; i < results.warning_count; i++)
        cli_report_warning(results.warnings[i]);
    return status;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    return cli_map_act(arguments, check_map, error);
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
    .description = "Computes every average of a map with complete, analytic branches from its "
                   "transfer operator, almost to rounding. It shares only the map with the cycle "
                   "search.",
    .groups = (const cli_group *const[]){&cli_map_group, &cli_print_group, NULL},
    .examples = examples,
    .execute = execute,
};
