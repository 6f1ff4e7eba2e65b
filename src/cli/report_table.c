/* A table of cycles: how it was read, and how complete it looks. */
#include "cli/report.h"

void cli_report_table(const cli_table *table)
{
    const cz_completeness *found = &table->completeness;
    cli_report_row("columns", "%s", table->reading);
    cli_report_row("rows", "%zu (%zu left out)", table->rows, table->left_out);
    char length[64] = "";
    char gap[64] = "";
    if (found->complete_length > 0)
        snprintf(length, sizeof length, " and to length %d", found->complete_length);
    if (found->first_gap > 0)
        snprintf(gap, sizeof gap, ", but for gaps from length %d", found->first_gap);
    cli_report_row("looks complete", "below |Lambda| = %.8g%s%s", found->complete_cutoff, length,
                   gap);
}

void cli_report_json_table(cli_json *json, const cli_table *table)
{
    const cz_completeness *found = &table->completeness;
    cli_json_begin_object(json, "table");
    cli_json_text(json, "columns", table->reading);
    cli_json_integer(json, "rows", (int64_t)table->rows);
    cli_json_integer(json, "left_out", (int64_t)table->left_out);
    cli_json_number(json, "complete_cutoff", found->complete_cutoff);
    if (found->complete_length > 0)
        cli_json_integer(json, "complete_length", found->complete_length);
    if (found->symbol_count > 0)
        cli_json_integer(json, "symbols", found->symbol_count);
    if (found->first_gap > 0)
        cli_json_integer(json, "first_gap", found->first_gap);
    cli_json_end_object(json);
}
