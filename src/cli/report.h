/* What a command found, printed for people or as JSON. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/json.h"
#include "cli/options.h"
#include "record/results.h"

#include <cyclezeta/import.h>
#include <cyclezeta/run.h>

/* How a table of cycles was read, and what its audit found. */
typedef struct {
    char reading[CZ_TEXT_SIZE];
    size_t rows;
    size_t left_out;
    cz_completeness completeness;
} cli_table;

/* A part that is NULL or 0 is left out. */
typedef struct {
    const cz_system *system;
    const cli_table *table;
    double cutoff;
    int length_max;
    const cz_rung *rung; /* for the counts */
    const cz_results *results;
    const cz_checkpoint *checkpoint;
    const cz_simulation *simulation;
    const cz_seconds *seconds;
    const cz_sweep *sweep;   /* with it, the results hold only warnings */
    const char *output;      /* the file that was written */
    const cz_record *stored; /* a file whose state, ladder and provenance are wanted too */
} cli_report;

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

/* Both go to standard error. */
void cli_report_warning(const char *text);
void cli_report_warnings(const cz_results *results);

void cli_report_text(const cli_report *report);
void cli_report_json(const cli_report *report);

/* One line of the summary for people. */
void cli_report_row(const char *label, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The map and what was found out about it, as lines of the summary or as the member "map". */
void cli_report_map(const cz_system *system);
void cli_report_json_map(cli_json *json, const cz_system *system);

/* The same for a table, as the member "table". */
void cli_report_table(const cli_table *table);
void cli_report_json_table(cli_json *json, const cli_table *table);

/* The members that say which map was searched, and how far. */
void cli_report_json_search(cli_json *json, const cz_system *system, double cutoff);

/* One estimate as the member `key`. The method may be NULL. */
void cli_report_json_estimate(cli_json *json, const char *key, double value, double error,
                              const char *method);

/* A member for each estimate that is present. */
void cli_report_json_estimates(cli_json *json, const cz_estimate *estimates, bool name_method);

/* The texts of a provenance, in the order in which both forms give them. */
typedef struct {
    const char *key;
    const char *label;
    const char *text; /* empty where it is not known */
} cli_fact;

/* The key is NULL after the last. */
cli_fact cli_provenance_fact(const cz_provenance *provenance, int index);

#endif
