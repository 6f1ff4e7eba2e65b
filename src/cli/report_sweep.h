/* A sweep, printed as CSV, as JSON or for people. */
#ifndef CLI_REPORT_SWEEP_H
#define CLI_REPORT_SWEEP_H

#include "cli/report.h"

#include <cyclezeta/sweep.h>

/* Prints the values done by a sweep or a merge that ended with `status`, and returns the final
 * status. */
cz_status cli_report_sweep_outcome(const cli_arguments *arguments, const cz_record *record,
                                   cz_status status, cz_error *error);

/* A sweep's part of a report. */
void cli_report_sweep_text(const cz_sweep *sweep);
void cli_report_sweep_json(cli_json *json, const cz_sweep *sweep);

#endif
