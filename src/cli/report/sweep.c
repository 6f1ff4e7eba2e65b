#include "cli/report/forms.h"
#include "cli/rounding.h"

#include <cyclezeta/sweep.h>
#include <inttypes.h>

enum { COLUMN_WIDTH = 23 };

static bool has_column(const cz_trend *trend, cz_quantity quantity)
{
    for (int i = 0; i < trend->count; i++)
        if (trend->estimates[i][quantity].present)
            return true;
    return false;
}

static void print_entries(const cz_estimate *estimate, bool with_method)
{
    if (estimate->present)
        printf(",%.17g,%.17g", estimate->value, estimate->error);
    else
        printf(",,");
    if (with_method)
        printf(",%s", estimate->present ? cz_method_name(estimate->method) : "");
}

/* The check's columns follow all the others, so that those keep their places. */
void cli_report_sweep_csv(const cz_sweep *sweep)
{
    bool columns[2][CZ_QUANTITY_COUNT];
    printf("%s", sweep->parameter);
    for (int i = 0; i < 2 * CZ_QUANTITY_COUNT; i++) {
        const cz_quantity quantity = (cz_quantity)(i % CZ_QUANTITY_COUNT);
        const bool check = i >= CZ_QUANTITY_COUNT;
        const char *name = cz_quantity_name(quantity);
        columns[check][quantity] = has_column(check ? &sweep->checks : &sweep->by_value, quantity);
        if (columns[check][quantity] && check)
            printf(",%s_check,%s_check_error", name, name);
        else if (columns[check][quantity])
            printf(",%s,%s_error,%s_method", name, name, name);
    }
    putchar('\n');
    for (int row = 0; row < sweep->by_value.count; row++) {
        if (!cz_sweep_has(sweep, row))
            continue;
        printf("%s", cli_shortest(sweep->by_value.positions[row]).text);
        for (int i = 0; i < 2 * CZ_QUANTITY_COUNT; i++) {
            const bool check = i >= CZ_QUANTITY_COUNT;
            if (columns[check][i % CZ_QUANTITY_COUNT])
                print_entries(&(check ? &sweep->checks : &sweep->by_value)
                                   ->estimates[row][i % CZ_QUANTITY_COUNT],
                              !check);
        }
        putchar('\n');
    }
}

void cli_report_sweep_slopes(FILE *stream, const cz_sweep *sweep)
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_slope *slope = &sweep->transition.slopes[quantity];
        if (slope->present)
            fprintf(stream, "%s reaches 0 at %s = %.12g with slope %s, from %d points\n",
                    cz_quantity_name(quantity), sweep->parameter, sweep->transition.position,
                    cli_round_to_error(slope->value, slope->error).text, slope->points);
    }
}

void cli_report_sweep_text(const cz_sweep *sweep)
{
    const cz_trend *trend = &sweep->by_value;
    cli_report_row("sweep", "%d value%s of %s", trend->count, trend->count > 1 ? "s" : "",
                   sweep->parameter);
    if (sweep->shard.count > 1)
        cli_report_row("shard", "%d/%d, for 'cyclezeta merge'", sweep->shard.index,
                       sweep->shard.count);
    cli_report_row("values done", "%d of %d", cz_sweep_done(sweep), cz_sweep_share(sweep));
    printf("\n%-*s ", COLUMN_WIDTH, sweep->parameter);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (has_column(&sweep->by_value, quantity))
            printf("%-*s ", COLUMN_WIDTH, cz_quantity_name(quantity));
    puts("prime cycles");
    for (int i = 0; i < trend->count; i++) {
        if (!cz_sweep_has(sweep, i))
            continue;
        printf("%-*s ", COLUMN_WIDTH, cli_shortest(trend->positions[i]).text);
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
            const cz_estimate *estimate = &trend->estimates[i][quantity];
            const cli_digits digits = cli_round_to_error(estimate->value, estimate->error);
            if (has_column(&sweep->by_value, quantity))
                printf("%-*s ", COLUMN_WIDTH, estimate->present ? digits.text : "");
        }
        printf("%" PRIu64 "\n", sweep->points[i].prime_cycles);
    }
    if (sweep->transition.present)
        putchar('\n');
    cli_report_sweep_slopes(stdout, sweep);
}

static void write_point(cli_json *json, const cz_sweep *sweep, int index)
{
    const cz_sweep_point *point = &sweep->points[index];
    cli_json_begin_object(json, NULL);
    cli_json_number(json, "value", sweep->by_value.positions[index]);
    cli_json_number(json, "lambda_max", point->cutoff);
    cli_json_integer(json, "prime_cycles", (int64_t)point->prime_cycles);
    cli_json_integer(json, "pseudocycles", (int64_t)point->pseudocycles);
    cli_json_integer(json, "n_max", point->n_max);
    cli_json_integer(json, "n_exact", point->n_exact);
    cli_report_json_estimates(json, sweep->by_value.estimates[index], true);
    if (sweep->checks.count > 0)
        cli_report_json_check(json, sweep->checks.estimates[index]);
    cli_json_end_object(json);
}

static void write_transition(cli_json *json, const cz_transition *transition)
{
    cli_json_begin_object(json, "transition");
    cli_json_number(json, "value", transition->position);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_slope *slope = &transition->slopes[quantity];
        if (!slope->present)
            continue;
        cli_json_begin_row(json, cz_quantity_name(quantity));
        cli_json_number(json, "slope", slope->value);
        cli_json_number(json, "error", slope->error);
        cli_json_integer(json, "points", slope->points);
        cli_json_end_object(json);
    }
    cli_json_end_object(json);
}

void cli_report_sweep_json(cli_json *json, const cz_sweep *sweep)
{
    cli_json_begin_row(json, "sweep");
    cli_json_text(json, "parameter", sweep->parameter);
    cli_json_integer(json, "shard", sweep->shard.index);
    cli_json_integer(json, "shard_count", sweep->shard.count);
    cli_json_integer(json, "values", cz_sweep_share(sweep));
    cli_json_integer(json, "values_done", cz_sweep_done(sweep));
    cli_json_end_object(json);
    cli_json_begin_array(json, "points");
    for (int i = 0; i < sweep->by_value.count; i++)
        if (cz_sweep_has(sweep, i))
            write_point(json, sweep, i);
    cli_json_end_array(json);
    if (sweep->transition.present)
        write_transition(json, &sweep->transition);
}
