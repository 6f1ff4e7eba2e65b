#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"
#include "cli/stages.h"
#include <cyclezeta/sweep.h>

/* A file that cannot be read is left for the merge to report. */
static bool is_sweep(const char *path)
{
    cz_record record;
    const bool sweep = cz_record_read(path, &record, NULL) == CZ_OK &&
                       cz_record_kind_of(&record) == CZ_RECORD_SWEEP;
    cz_record_free(&record);
    return sweep;
}

static cz_status merge_sweep(const cli_arguments *arguments, const cz_run_options *options,
                             cz_error *error)
{
    for (int group = 0; group < 2; group++)
        for (const cli_option *const *option =
                 (group ? cli_curves_group : cli_analysis_group).options;
             *option; option++)
            if (cli_given(arguments, *option))
                return CZ_FAIL(error, CZ_BAD_INPUT,
                               "a sweep keeps no cycles to analyse again; leave out %s",
                               (*option)->name);
    if (cli_given(arguments, &cli_check_option))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a sweep is checked as it runs; give --check to its shards");
    cz_record record;
    cz_status status =
        cz_sweep_merge(arguments->operands, arguments->operand_count, options, &record, error);
    status = cli_report_sweep_outcome(arguments, &record, status, error);
    cz_record_free(&record);
    return status;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{

    cz_run_options options = cli_run_options(arguments, NULL);
    for (int i = 0; i < arguments->operand_count; i++)
        CZ_TRY(cli_check_distinct(arguments, arguments->operands[i], "a shard", error));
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
    .groups = (const cli_group *const[]){&cli_analysis_group, &cli_curves_group, &cli_check_group,
                                         &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "merging",
    .execute = execute,
};
