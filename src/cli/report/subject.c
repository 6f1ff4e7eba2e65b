/* The subject of a report: a map and what was found out about it, or a table and how it was read.
 */
#include "cli/report/forms.h"
#include "cli/rounding.h"
#include "map/branches.h"

static const struct {
    const char *key;
    const char *words;
} recasts[] = {
    [CZ_UNFOLDED] =
        {"unfolded",
         "the map in a coordinate that removes its critical points, whose orbits end on cycles"},
    [CZ_ITERATED] = {"iterated", "an iterate, which makes a marginal cycle a fixed point"},
    [CZ_SLOWED] = {"slowed", "a map that passes the endless branches one by one, in no time"},
};

/* A later version may have stored a kind that this one lacks. */
static bool is_recast(const cz_structure *found)
{
    return found->recast != CZ_AS_GIVEN && (size_t)found->recast < sizeof recasts / sizeof *recasts;
}

static bool is_hyperbolic(const cz_structure *found)
{
    return found->marginal_count == 0 &&
           (found->critical_count == 0 || found->recast != CZ_AS_GIVEN);
}

static void print_structure(const cz_system *system)
{
    const cz_structure *found = &system->structure;
    const char *jumps = system->open      ? "open"
                        : found->sealed   ? "nothing escapes"
                        : found->confined ? "no jumps"
                                          : "with jumps";
    if (found->critical_count > 0)
        cli_report_row("critical points", "%d", found->critical_count);
    if (is_recast(found))
        cli_report_row("recast as", "%s", recasts[found->recast].words);
    if (found->iterate > 0)
        cli_report_row("steps at a time", "%d, but the results are for one", found->iterate);
    cli_report_row("branches", "%d, %s, %s, %s%s", found->branch_count,
                   found->pruned ? "pruned" : "complete", jumps,
                   found->asymmetric ? "asymmetric" : "symmetric",
                   is_hyperbolic(found) ? ", hyperbolic" : "");
    for (int i = 0; i < found->marginal_count; i++) {
        const cz_marginal *point = &found->marginals[i];
        char jump[32] = "";
        if (point->jump != 0)
            snprintf(jump, sizeof jump, ", jump %g", point->jump);
        cli_report_row("marginal point", "x = %.12g, exponent %.12g%s", point->position,
                       cz_marginal_exponent(point), jump);
        if (point->cusp > 0)
            cli_report_row("", "reached only through cusps, so gamma = %.12g", point->gamma);
    }
}

static void print_map(const cz_system *system)
{
    if (cz_system_is_table(system)) {
        cli_report_row("table", "%s%s", system->formula, system->open ? ", open" : "");
        return;
    }
    if (system->formula[0])
        cli_report_row("map", "%s on [%s, %s%c", system->formula,
                       cli_shortest(system->cell[0]).text, cli_shortest(system->cell[1]).text,
                       system->open ? ']' : ')');
    else
        cli_report_row("map", "%s", system->name);
    for (int i = 0; i < system->parameter_count; i++) {
        const cz_parameter *parameter = &system->parameters[i];
        const bool follows = parameter->formula[0] != '\0';
        cli_report_row(parameter->name, "%s",
                       follows ? parameter->formula : cli_shortest(parameter->value).text);
    }
    if (system->observable[0])
        cli_report_row("observable", "%s", system->observable);
    if (system->structure.branch_count > 0)
        print_structure(system);
}

static void write_structure(cli_json *json, const cz_structure *found)
{
    cli_json_integer(json, "branches", found->branch_count);
    cli_json_boolean(json, "pruned", found->pruned);
    cli_json_boolean(json, "jumps", !found->confined);
    cli_json_boolean(json, "symmetric", !found->asymmetric);
    cli_json_boolean(json, "hyperbolic", is_hyperbolic(found));
    if (found->critical_count > 0)
        cli_json_integer(json, "critical_points", found->critical_count);
    if (is_recast(found))
        cli_json_text(json, "recast", recasts[found->recast].key);
    if (found->iterate > 0)
        cli_json_integer(json, "iterate", found->iterate);
    cli_json_begin_array(json, "marginal");
    for (int i = 0; i < found->marginal_count; i++) {
        const cz_marginal *point = &found->marginals[i];
        cli_json_begin_object(json, NULL);
        cli_json_number(json, "position", point->position);
        cli_json_number(json, "exponent", cz_marginal_exponent(point));
        if (point->cusp > 0)
            cli_json_number(json, "cusp", point->cusp);
        cli_json_number(json, "jump", point->jump);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_map(cli_json *json, const cz_system *system)
{
    cli_json_begin_row(json, "map");
    cli_json_text(json, "name", system->name);
    if (cz_system_is_table(system)) {
        cli_json_text(json, "file", system->formula);
        cli_json_boolean(json, "open", system->open);
        cli_json_end_object(json);
        return;
    }
    cli_json_text(json, "formula", system->formula);
    cli_json_numbers(json, "cell", system->cell, 2);
    cli_json_begin_object(json, "parameters");
    for (int i = 0; i < system->parameter_count; i++)
        cli_json_number(json, system->parameters[i].name, system->parameters[i].value);
    cli_json_end_object(json);
    cli_json_boolean(json, "open", system->open);
    if (system->observable[0])
        cli_json_text(json, "observable", system->observable);
    if (system->structure.branch_count > 0)
        write_structure(json, &system->structure);
    cli_json_end_object(json);
}

static void print_table(const cli_table *table)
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

static void write_table(cli_json *json, const cli_table *table)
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

void cli_report_subject(const cli_report *report)
{
    print_map(report->system);
    if (report->table)
        print_table(report->table);
    if (report->cutoff > 0)
        cli_report_row("Lambda_max", "%s", cli_shortest(report->cutoff).text);
    if (report->length_max > 0)
        cli_report_row("greatest length", "%d", report->length_max);
}

void cli_report_json_subject(cli_json *json, const cli_report *report)
{
    write_map(json, report->system);
    if (report->cutoff > 0)
        cli_json_number(json, "lambda_max", report->cutoff);
    if (report->table)
        write_table(json, report->table);
    if (report->length_max > 0)
        cli_json_integer(json, "length_max", report->length_max);
}
