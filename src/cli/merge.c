#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report_sweep.h"
#include "cli/shell.h"

/* A file that cannot be read is left for the merge to report. */
static bool is_sweep(const char *path)
{
    cz_record record;
    cz_error ignored;
    const bool sweep =
        cz_record_read(path, &record, &ignored) == CZ_OK && record.sweep.by_value.count > 0;
    cz_record_free(&record);
    return sweep;
}

static cz_status merge_sweep(const cli_arguments *arguments, const cz_run_options *options,
                             cz_error *error)
{
    for (const cli_option *const *option = cli_analysis_group.options; *option; option++)
        if (cli_given(arguments, *option))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "a sweep keeps no cycles to analyse again; leave out %s",
                           (*option)->name);
    cz_record record;
    cz_status status =
        cz_sweep_merge(arguments->operands, arguments->operand_count, options, &record, error);
    status = cli_report_sweep_outcome(arguments, &record, status, error);
    cz_record_free(&record);
    return status;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    char command_line[CZ_COMMAND_SIZE];
    cli_shell_join(arguments->words, command_line, sizeof command_line);
    cz_run_options options = {
        .output = cli_text(arguments, &cli_output_option),
        .replace = cli_given(arguments, &cli_force_option),
        .command_line = command_line,
    };
    if (is_sweep(arguments->operands[0]))
        return merge_sweep(arguments, &options, error);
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
    .description = "Joins the files of 'cyclezeta run --shard I/N' into exactly what a single run "
                   "gives, or those of 'cyclezeta sweep --shard I/N' into the whole sweep. Names "
                   "any shard that is missing, repeated, unfinished or of another job.",
    .operand = "the shards' files",
    .many_operands = true,
    .groups = (const cli_group *const[]){&cli_analysis_group, &cli_output_group, NULL},
    .examples = examples,
    .execute = execute,
};
