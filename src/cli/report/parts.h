/* What a report holds, and the pieces that its text and its JSON are both built from. */
#ifndef CZ_CLI_REPORT_PARTS_H
#define CZ_CLI_REPORT_PARTS_H

#include "cli/json.h"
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
    const char *kind; /* of the record */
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

/* One line of the summary for people. */
enum { CLI_LABEL_WIDTH = 24 };
void cli_report_row(const char *label, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The member `key`, if the estimate is present. Among those of its own method, it has the point of
 * a scan in place of the method's name. */
void cli_report_json_estimate(cli_json *json, const char *key, const cz_estimate *estimate,
                              bool name_method);

/* The same for each quantity. */
void cli_report_json_estimates(cli_json *json, const cz_estimate *estimates, bool name_method);

/* The member "check", if the operator gave any value. */
void cli_report_json_check(cli_json *json, const cz_estimate *check);

/* The members "warnings" and "warning_kinds". The results may be NULL. */
void cli_report_json_warnings(cli_json *json, const cz_results *results);

/* The texts of a provenance, in the order in which both forms give them. */
typedef struct {
    const char *key;
    const char *label;
    const char *text; /* empty where it is not known */
} cli_fact;

/* The key is NULL after the last. */
cli_fact cli_provenance_fact(const cz_provenance *provenance, int index);

#endif
