#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"

static const cli_option csv_option = {
    .name = "--csv",
    .instead_of = &cli_json_option,
    .help = "print the table of a sweep, or else the estimates, as CSV",
};

static const cli_group form_group = {
    "Output", (const cli_option *const[]){&cli_json_option, &csv_option, NULL}};

static cz_status print_csv(const cli_report *report, const char *path, cz_error *error)
{
    if (!report->results)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' has no estimates yet; finish its search with --resume, or merge it "
                       "with the other shards",
                       path);
    if (report->sweep)
        cli_report_sweep_csv(report->sweep);
    else
        puts("quantity,value,error,method");
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_estimate *best = &report->results->best[quantity];
        if (best->present)
            printf("%s,%.17g,%.17g,%s\n", cz_quantity_name(quantity), best->value, best->error,
                   cz_method_name(best->method));
    }
    cli_report_warnings(report->results);
    return CZ_OK;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    cz_record record = {0};
    cz_status status = cz_record_read(arguments->operands[0], &record, error);
    if (status == CZ_OK) {
        cli_report report = cli_report_of(&record);
        report.stored = &record;
        status = cli_given(arguments, &csv_option)
                     ? print_csv(&report, arguments->operands[0], error)
                     : cli_report_print(&report, arguments, error);
    }
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"what a file holds, and what made it", "cyclezeta show run.h5"},
    {"the same for a script", "cyclezeta show run.h5 --json"},
    {0},
};

const cli_command cli_show_command = {
    .name = "show",
    .summary = "print what a file holds",
    .synopsis = "FILE.h5 [--json | --csv]",
    .description = "Prints a file's map, cutoff, counts and results as they were stored, whether "
                   "its search is complete, and the command and build that made it.",
    .operand = "a file",
    .groups = (const cli_group *const[]){&form_group, &cli_launch_group, NULL},
    .examples = examples,
    .execute = execute,
};
