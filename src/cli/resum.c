#include "base/clock.h"
#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"
#include "record/record.h"

#include <math.h>
#include <stdlib.h>

static const cli_option cutoff_option = {
    .name = "--lambda-max",
    .kind = CLI_POSITIVE,
    .placeholder = "X",
    .help = "give what a search to X would have given; unless X is a power of ten, the counts are "
            "left out and the scan uses the power below",
};

static const cli_group cycles_group = {"Cycles", (const cli_option *const[]){&cutoff_option, NULL}};

/* The rung stored at this cutoff, or NULL. */
static const cz_rung *rung_at(const cz_expansion *expansion, double cutoff)
{
    for (int index = 0; index < expansion->rung_count; index++)
        if (expansion->rungs[index].cutoff == cutoff)
            return &expansion->rungs[index];
    return NULL;
}

/* Writes the cycles that were used, with their new results. */
static cz_status store(const cz_record *record, const cli_report *report,
                       const cli_arguments *arguments, cz_error *error)
{
    cz_record *copy = malloc(sizeof *copy);
    CZ_NEED(copy, error);
    *copy = *record;
    copy->cutoff = report->cutoff;
    copy->expansion.rung_count = (int)(report->rung - record->expansion.rungs) + 1;
    copy->results = *report->results;
    copy->provenance.seconds.post = report->seconds->post;
    snprintf(copy->provenance.command_line, sizeof copy->provenance.command_line, "%s",
             arguments->line);
    const cz_status status =
        cz_record_write(copy, report->output, cli_given(arguments, &cli_force_option), error);
    free(copy);
    return status;
}

static cz_status check_output(const cz_record *record, double cutoff,
                              const cli_arguments *arguments, cz_error *error)
{
    const char *output = cli_text(arguments, &cli_output_option);
    if (!output)
        return CZ_OK;
    if (cutoff > 0 && cutoff < record->cutoff && !rung_at(&record->expansion, cutoff))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a file needs the counts and coefficients, which are not stored at %g; give "
                       "a power of ten",
                       cutoff);
    CZ_TRY(cli_check_distinct(arguments, arguments->operands[0], "the input", error));
    return cz_record_check_output(output, cli_given(arguments, &cli_force_option), error);
}

static cz_status resum(const cz_record *record, const cz_analysis_options *options,
                       const cli_arguments *arguments, cz_error *error)
{
    CZ_TRY(cz_record_expect(record, arguments->operands[0],
                            CZ_KIND(RUN) | CZ_KIND(IMPORT) | CZ_KIND(CHECKPOINT),
                            "with no cycles to resum; 'cyclezeta show' prints it, and 'cyclezeta "
                            "run -o' stores the cycles of one map",
                            error));
    if (!record->complete)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' is not complete: finish its search with --resume, or merge it with "
                       "the other shards",
                       arguments->operands[0]);
    CZ_TRY(check_output(record, options->cutoff, arguments, error));
    cz_results results = {0};
    const double start = cz_clock();
    cz_status status = cz_analyse(&record->system, &record->expansion, options, &results, error);
    const cz_seconds seconds = {.post = cz_clock() - start};
    if (status == CZ_OK && options->fit_gamma && !results.gamma.present)
        status = CZ_FAIL(error, CZ_BAD_INPUT, "%s", results.warnings[0]);
    if (status == CZ_OK) {
        const double cutoff = options->cutoff > 0 ? options->cutoff : record->cutoff;
        cli_report report = {
            .output = cli_text(arguments, &cli_output_option),
            .system = &record->system,
            .cutoff = cutoff,
            .length_max = record->length_max,
            .rung = rung_at(&record->expansion, cutoff > 0 ? cutoff : INFINITY),
            .results = &results,
            .seconds = &seconds,
        };
        status = report.output && report.rung ? store(record, &report, arguments, error) : CZ_OK;
        report.output = status == CZ_OK ? report.output : NULL;
        status = cli_report_print_after(status, &report, arguments, error);
    }
    cz_results_free(&results);
    return status;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    cz_analysis_options options;
    CZ_TRY(cli_analysis_read(arguments, &options, error));
    options.cutoff = cli_number(arguments, &cutoff_option);

    cz_record record = {0};
    cz_status status = cz_record_read(arguments->operands[0], &record, error);
    if (status == CZ_OK)
        status = resum(&record, &options, arguments, error);
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"what a shorter search would have given", "cyclezeta resum run.h5 --lambda-max 1e8"},
    {"one point of the scan", "cyclezeta resum run.h5 --n-prime 8 --z-prime 0.5 --json"},
    {0},
};

const cli_command cli_resum_command = {
    .name = "resum",
    .summary = "analyse a stored expansion again, with no search",
    .synopsis = "FILE.h5 [OPTION]...",
    .description = "Repeats the analysis on the expansion that 'cyclezeta run -o' stored, and "
                   "prints the results. The file is not changed, but -o writes another.",
    .operand = "a file",
    .groups = (const cli_group *const[]){&cycles_group, &cli_analysis_group, &cli_curves_group,
                                         &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "analysing",
    .execute = execute,
};
