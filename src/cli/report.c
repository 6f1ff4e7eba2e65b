#include "cli/report.h"

#include "cli/groups.h"
#include "cli/output.h"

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
    /* The counts and averages of part of a search must not pass for those of the whole. */
    if (record->complete && expansion->rung_count > 0) {
        report.rung = &expansion->rungs[expansion->rung_count - 1];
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

cz_status cli_report_print(const cli_report *report, const cli_arguments *arguments,
                           cz_error *error)
{
    if (cli_given(arguments, &cli_json_option))
        cli_report_json(report);
    else
        cli_report_text(report);
    const cz_status status = cli_flush_stdout(error);
    for (int i = 0; report->results && i < report->results->warning_count; i++)
        fprintf(stderr, "cyclezeta: warning: %s\n", report->results->warnings[i]);
    return status;
}

cz_status cli_report_outcome(const cli_arguments *arguments, const cz_run_options *options,
                             const cz_record *record, cz_status status, cz_error *error)
{
    const bool saved = status == CZ_OK || status == CZ_STOPPED;
    if (!record->complete && !(saved && record->checkpoint.present))
        return status;
    cli_report report = cli_report_of(record);
    report.gamma = options->analysis.gamma;
    report.output = saved ? options->output : NULL;
    if (status == CZ_OK)
        return cli_report_print(&report, arguments, error);
    cz_error lesser_error;
    cli_report_print(&report, arguments, &lesser_error);
    return status;
}
