#include "cli/groups.h"
#include "cli/report/report.h"

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    cz_record record = {0};
    cz_status status = cz_record_read(arguments->operands[0], &record, error);
    if (status == CZ_OK) {
        cli_report report = cli_report_of(&record);
        report.stored = &record;
        status = cli_report_print(&report, arguments, error);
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
    .synopsis = "FILE.h5 [--json]",
    .description = "Prints a file's map, cutoff, counts and results as they were stored, whether "
                   "its search is complete, and the command and build that made it.",
    .operand = "a file",
    .groups = (const cli_group *const[]){&cli_print_group, &cli_launch_group, NULL},
    .examples = examples,
    .execute = execute,
};
