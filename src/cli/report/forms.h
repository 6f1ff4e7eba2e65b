/* The forms in which a report, or a part of one, is printed on standard output. */
#ifndef CZ_CLI_REPORT_FORMS_H
#define CZ_CLI_REPORT_FORMS_H

#include "cli/report/parts.h"

void cli_report_text(const cli_report *report);
void cli_report_json(const cli_report *report);

/* What the report is about: a map or a table, and how far it was searched. */
void cli_report_subject(const cli_report *report);
void cli_report_json_subject(cli_json *json, const cli_report *report);

void cli_report_sweep_text(const cz_sweep *sweep);
void cli_report_sweep_json(cli_json *json, const cz_sweep *sweep);
void cli_report_sweep_csv(const cz_sweep *sweep);
void cli_report_sweep_slopes(FILE *stream, const cz_sweep *sweep);

#endif
