#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report.h"
#include "cli/shell.h"

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    char command_line[CZ_COMMAND_SIZE];
    cli_shell_join(arguments->words, command_line, sizeof command_line);
    cz_run_options options = {
        .output = cli_text(arguments, &cli_output_option),
        .replace = cli_given(arguments, &cli_force_option),
        .command_line = command_line,
    };
    CZ_TRY(cli_analysis_read(arguments, &options.analysis, error));
    cz_record record;
    cz_status status =
        cz_merge(arguments->operands, arguments->operand_count, &options, &record, error);
    status = cli_report_outcome(arguments, &options, &record, status, error);
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"the shards of one job, in any order", "cyclezeta merge shard-*.h5 -o run.h5"},
    {0},
};

const cli_command cli_merge_command = {
    .name = "merge",
    .summary = "join the shards of a job",
    .synopsis = "SHARD.h5... [-o FILE.h5] [OPTION]...",
    .description =
        "Joins the files of 'cyclezeta run --shard I/N' into exactly what a single run "
        "gives. Names any shard that is missing, repeated, unfinished or of another job.",
    .operand = "the shards' files",
    .many_operands = true,
    .groups = (const cli_group *const[]){&cli_analysis_group, &cli_output_group, NULL},
    .examples = examples,
    .execute = execute,
};
