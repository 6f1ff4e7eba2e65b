/* What a command found, printed for people or as JSON. */
#ifndef CZ_CLI_REPORT_REPORT_H
#define CZ_CLI_REPORT_REPORT_H

#include "cli/options.h"
#include "cli/report/forms.h"

/* The report of a record's own cutoff, results and timings. It points into the record. */
cli_report cli_report_of(const cz_record *record);

/* Prints the report in the form that the arguments ask for, and its warnings on standard error. */
cz_status cli_report_print(const cli_report *report, const cli_arguments *arguments,
                           cz_error *error);

/* The same after a step that ended with `status`, whose failure outranks one in printing. */
cz_status cli_report_print_after(cz_status status, const cli_report *report,
                                 const cli_arguments *arguments, cz_error *error);

/* Prints what a run or a merge that ended with `status` has to show, and returns the final status.
 * Results are printed even if their file could not be written, since they may have taken days. */
cz_status cli_report_outcome(const cli_arguments *arguments, const cz_run_options *options,
                             const cz_record *record, cz_status status, cz_error *error);

/* The same for a sweep, or a merge of one, whose plain form is CSV. */
cz_status cli_report_sweep_outcome(const cli_arguments *arguments, const cz_record *record,
                                   cz_status status, cz_error *error);

/* On standard error. */
void cli_report_warnings(const cz_results *results);

#endif
