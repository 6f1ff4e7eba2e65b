#include "cli/report/report.h"

#include "cli/groups.h"
#include "cli/output.h"

#include <cyclezeta/sweep.h>
#include <string.h>

cli_report cli_report_of(const cz_record *record)
{
    const cz_expansion *expansion = &record->expansion;
    const cz_record_kind kind = cz_record_kind_of(record);
    /* The counts and averages of part of a search must not pass for those of the whole. */
    const bool counted = record->complete && expansion->rung_count > 0;
    return (cli_report){
        .system = &record->system,
        .kind = cz_record_kind_name(kind),
        .cutoff = record->cutoff,
        .length_max = record->length_max,
        .rung = counted ? &expansion->rungs[expansion->rung_count - 1] : NULL,
        .results = kind != CZ_RECORD_CHECKPOINT ? &record->results : NULL,
        .checkpoint = record->checkpoint.present ? &record->checkpoint : NULL,
        .simulation = kind == CZ_RECORD_SIMULATION ? &record->simulation : NULL,
        .seconds = &record->provenance.seconds,
        .sweep = kind == CZ_RECORD_SWEEP ? &record->sweep : NULL,
    };
}

void cli_report_warnings(const cz_results *results)
{
    for (int i = 0; i < results->warning_count; i++)
        fprintf(stderr, "cyclezeta: warning: %s\n", results->warnings[i]);
}

/* A sweep's system is that of the first value, which would pass for the only one. */
static cz_system fixed_part(const cz_system *system, const cz_sweep *sweep)
{
    cz_system fixed = *system;
    if (!sweep)
        return fixed;
    fixed.structure = (cz_structure){0};
    fixed.parameter_count = 0;
    for (int i = 0; i < system->parameter_count; i++)
        if (strcmp(system->parameters[i].name, sweep->parameter) != 0 &&
            !system->parameters[i].formula[0])
            fixed.parameters[fixed.parameter_count++] = system->parameters[i];
    return fixed;
}

cz_status cli_report_print(const cli_report *report, const cli_arguments *arguments,
                           cz_error *error)
{
    const cz_system system = fixed_part(report->system, report->sweep);
    cli_report shown = *report;
    shown.system = &system;
    if (cli_given(arguments, &cli_json_option))
        cli_report_json(&shown);
    else
        cli_report_text(&shown);
    const cz_status status = cli_flush_stdout(error);
    if (report->results)
        cli_report_warnings(report->results);
    return status;
}

cz_status cli_report_print_after(cz_status status, const cli_report *report,
                                 const cli_arguments *arguments, cz_error *error)
{
    const cz_status printed = cli_report_print(report, arguments, status == CZ_OK ? error : NULL);
    return status == CZ_OK ? printed : status;
}

cz_status cli_report_outcome(const cli_arguments *arguments, const cz_run_options *options,
                             const cz_record *record, cz_status status, cz_error *error)
{
    const bool saved = status == CZ_OK || status == CZ_STOPPED;
    if (!record->complete && !(saved && record->checkpoint.present))
        return status;
    cli_report report = cli_report_of(record);
    report.output = saved ? options->output : NULL;
    return cli_report_print_after(status, &report, arguments, error);
}

cz_status cli_report_sweep_outcome(const cli_arguments *arguments, const cz_record *record,
                                   cz_status status, cz_error *error)
{
    const bool saved = status == CZ_OK || status == CZ_STOPPED;
    const char *output = cli_text(arguments, &cli_output_option);
    const bool begun = cz_sweep_done(&record->sweep) > 0;
    /* After a failure, the values are printed unless they are safe in a file. */
    const bool only_copy = record->complete || (!output && record->provenance.date[0] && begun);
    if (cz_record_kind_of(record) != CZ_RECORD_SWEEP || !(saved || only_copy))
        return status;
    cli_report report = cli_report_of(record);
    report.output = saved ? output : NULL;
    if (cli_given(arguments, &cli_json_option))
        return cli_report_print_after(status, &report, arguments, error);
    if (begun)
        cli_report_sweep_csv(&record->sweep);
    const cz_status printed = cli_flush_stdout(status == CZ_OK ? error : NULL);
    cli_report_warnings(&record->results);
    cli_report_sweep_slopes(stderr, &record->sweep);
    return status == CZ_OK ? printed : status;
}
