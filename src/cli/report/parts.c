#include "cli/report/parts.h"

#include <stdarg.h>

void cli_report_row(const char *label, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%-*s", CLI_LABEL_WIDTH, label);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

void cli_report_json_estimate(cli_json *json, const char *key, const cz_estimate *estimate,
                              bool name_method)
{
    if (!estimate->present)
        return;
    cli_json_begin_row(json, key);
    cli_json_number(json, "value", estimate->value);
    cli_json_number(json, "error", estimate->error);
    if (name_method) {
        cli_json_text(json, "method", cz_method_name(estimate->method));
    } else if (estimate->method == CZ_METHOD_SCAN) {
        cli_json_integer(json, "n_prime", estimate->n_prime);
        cli_json_number(json, "z_prime", estimate->z_prime);
    }
    cli_json_end_object(json);
}

void cli_report_json_estimates(cli_json *json, const cz_estimate *estimates, bool name_method)
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        cli_report_json_estimate(json, cz_quantity_name(quantity), &estimates[quantity],
                                 name_method);
}

void cli_report_json_warnings(cli_json *json, const cz_results *results)
{
    for (int kinds = 0; kinds < 2; kinds++) {
        cli_json_begin_array(json, kinds ? "warning_kinds" : "warnings");
        for (int i = 0; results && i < results->warning_count; i++)
            cli_json_text(json, NULL,
                          kinds ? cz_warning_kind_name(results->warning_tags[i].kind)
                                : results->warnings[i]);
        cli_json_end_array(json);
    }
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

void cli_report_json_check(cli_json *json, const cz_estimate *check)
{
    if (!cz_any_present(check))
        return;
    cli_json_begin_object(json, "check");
    cli_report_json_estimates(json, check, false);
    cli_json_end_object(json);
}
