#include "cli/report.h"

#include "cli/groups.h"
#include "cli/output.h"

#include <string.h>

cli_report cli_report_of(const cz_record *record)
{
    const cz_expansion *expansion = &record->expansion;
    cli_report report = {
        .system = &record->system,
        .cutoff = record->cutoff,
        .length_max = record->length_max,
        .checkpoint = record->checkpoint.present ? &record->checkpoint : NULL,
        .seconds = &record->provenance.seconds,
    };
    if (record->sweep.by_value.count > 0) {
        report.sweep = &record->sweep;
        report.results = &record->results;
    }
    /* The counts and averages of part of a search must not pass for those of the whole. */
    if (record->complete && expansion->rung_count > 0) {
        report.rung = &expansion->rungs[expansion->rung_count - 1];
        report.results = &record->results;
    }
    if (record->simulation.by_steps.count > 0) {
        report.simulation = &record->simulation;
        report.results = &record->results;
    }
    return report;
}

cli_fact cli_provenance_fact(const cz_provenance *provenance, int index)
{
    const cli_fact facts[] = {
        {"command_line", "command line", provenance->command_line},
        {"date", "date", provenance->date},
        {"job_id", "job", provenance->job_id},
        {"version", "version", provenance->version},
        {"commit", "commit", provenance->commit},
        {"compiler", "compiler", provenance->compiler},
        {"flags", "flags", provenance->flags},
        {"mpi_version", "MPI", provenance->mpi_version},
        {"hdf5_version", "HDF5", provenance->hdf5_version},
        {"gsl_version", "GSL", provenance->gsl_version},
        {"kernel", "kernel", provenance->kernel},
        {NULL, NULL, NULL},
    };
    return facts[index];
}

void cli_report_warning(const char *text)
{
    fprintf(stderr, "cyclezeta: warning: %s\n", text);
}

void cli_report_warnings(const cz_results *results)
{
    for (int i = 0; i < results->warning_count; i++)
        cli_report_warning(results->warnings[i]);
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
    if (status == CZ_OK)
        return cli_report_print(report, arguments, error);
    cz_error lesser_error;
    cli_report_print(report, arguments, &lesser_error);
    return status;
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
