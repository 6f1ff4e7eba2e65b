#include "cli/report/forms.h"
#include "cli/rounding.h"

#include <inttypes.h>
#include <math.h>

enum { LABEL_WIDTH = CLI_LABEL_WIDTH, ESTIMATE_WIDTH = 20, DIGITS_WIDTH = 34 };

static void print_counts(const cz_rung *rung)
{
    cli_report_row("prime cycles", "%" PRIu64, rung->prime_cycles);
    if (rung->period_step > 0)
        cli_report_row("pseudocycles", "%" PRIu64 " (periods up to about %.3g)", rung->pseudocycles,
                       rung->n_max * rung->period_step);
    else
        cli_report_row("pseudocycles", "%" PRIu64 " (longest %d; none cut off up to length %d)",
                       rung->pseudocycles, rung->n_max, rung->n_exact);
}

static void print_checkpoint(const cz_checkpoint *checkpoint)
{
    if (checkpoint->shard.count > 1)
        cli_report_row("shard", "%d/%d, for 'cyclezeta merge'", checkpoint->shard.index,
                       checkpoint->shard.count);
    cli_report_row("work units done", "%" PRIu64 " of %" PRIu64, checkpoint->units_done,
                   checkpoint->units);
}

static void print_simulation(const cz_simulation *simulation)
{
    const cz_ensemble *ensemble = &simulation->ensemble;
    const cz_trend *trend = &simulation->by_steps;
    cli_report_row("trajectories", "%" PRIu64 " (seed %" PRIu64 ")", ensemble->trajectories,
                   ensemble->seed);
    cli_report_row("steps", "%" PRIu64 ", after a burn-in of %" PRIu64, ensemble->steps,
                   ensemble->burn_in);
    /* Row -1 is the heading. */
    for (int row = -1; row < trend->count; row++) {
        int width = row < 0 ? printf("\nafter steps") - 1 : printf("%11.0f", trend->positions[row]);
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
            const cz_estimate *estimate = &trend->estimates[row < 0 ? 0 : row][quantity];
            if (!estimate->present || cz_quantities[quantity].formula == CZ_FROM_LAW)
                continue;
            const cli_digits digits = cli_round_to_error(estimate->value, estimate->error);
            printf("%*s", width < LABEL_WIDTH ? LABEL_WIDTH - width : 1, "");
            width = printf("%s", row < 0 ? cz_quantities[quantity].label : digits.text);
        }
        putchar('\n');
    }
}

static void print_estimate(const char *label, const cz_estimate *estimate)
{
    if (!estimate->present)
        return;
    printf("%-*s%-*s %s", LABEL_WIDTH, label, ESTIMATE_WIDTH,
           cli_round_to_error(estimate->value, estimate->error).text,
           cz_method_name(estimate->method));
    if (estimate->method == CZ_METHOD_SCAN)
        printf(" at n' = %d, z' = %g", estimate->n_prime, estimate->z_prime);
    putchar('\n');
}

static void print_entry(const cz_estimate *estimate, bool all_digits, int width)
{
    char text[64] = "-";
    if (estimate && estimate->present && all_digits)
        snprintf(text, sizeof text, isinf(estimate->error) ? "%#.15g unresolved" : "%#.15g +- %.0e",
                 estimate->value, estimate->error);
    else if (estimate && estimate->present)
        snprintf(text, sizeof text, "%s",
                 cli_round_to_error(estimate->value, estimate->error).text);
    printf("%-*s", width, text);
}

/* A table for each quantity, with a column for each method. Values from a user's table keep their
 * digits, to be compared with published ones. */
static void print_lengths(const cz_results *results, bool all_digits)
{
    const cz_trend *trends = results->by_length;
    const int width = all_digits ? DIGITS_WIDTH : ESTIMATE_WIDTH;
    int count = 0;
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
        count = trends[method].count > count ? trends[method].count : count;
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (!results->best[quantity].present || count == 0)
            continue;
        printf("%-*s", LABEL_WIDTH, cz_quantities[quantity].label);
        for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
            if (trends[method].count > 0)
                printf("%-*s", width, cz_method_name(method));
        for (int i = 0; i < count; i++) {
            printf("\n  length %-*d", LABEL_WIDTH - 9, i + 1);
            for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
                if (trends[method].count > 0)
                    print_entry(i < trends[method].count ? &trends[method].estimates[i][quantity]
                                                         : NULL,
                                all_digits, width);
        }
        puts("\n");
    }
}

/* Says in words what the anomalous quantities mean. */
static void print_transport(const cz_system *system, const cz_results *results)
{
    const cz_estimate *exponent = &results->best[CZ_ANOMALOUS_EXPONENT];
    const cz_estimate *logarithm = &results->best[CZ_ANOMALOUS_LOG_POWER];
    const double gamma = results->gamma.present ? results->gamma.value : system->gamma;
    if (exponent->present && isfinite(exponent->error) &&
        exponent->method != CZ_METHOD_SIMULATION) {
        const double power = logarithm->present ? logarithm->value : 0;
        const double excess = exponent->value != 1 ? exponent->value - 1 : power;
        char factor[32] = "";
        if (power != 0)
            snprintf(factor, sizeof factor, fabs(power) == 1 ? " %slog n" : " %s(log n)^%g",
                     power < 0 ? "/ " : "", fabs(power));
        cli_report_row("transport", "%s: the variance of the displacement goes as K n^%.6g%s",
                       exponent->value == 2 && power == 0 ? "ballistic"
                       : excess > 0                       ? "superdiffusion"
                       : excess < 0                       ? "subdiffusion"
                                                          : "normal",
                       exponent->value, factor);
    }
    if (results->best[CZ_ANOMALOUS_LYAPUNOV].present)
        cli_report_row("chaos", "weak: the sum of log|f'| goes as its amplitude times n^%.6g%s",
                       gamma, gamma == 1 ? " / log n" : "");
}

static void print_results(const cz_results *results)
{

    print_estimate("gamma", &results->gamma);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_estimate *best = &results->best[quantity];
        if (!best->present)
            continue;
        print_estimate(cz_quantities[quantity].label, best);
        for (cz_method method = 0; method < CZ_METHOD_COUNT; method++)
            if (method != best->method)
                print_estimate("  for comparison", &results->methods[method][quantity]);
        print_estimate("  check", &results->check[quantity]);
    }
    for (int i = 0; i < results->column_count; i++) {
        const cz_column_results *column = &results->columns[i];
        cli_report_row("column", "%s", column->name);

        print_estimate("  mean", &column->mean);

        print_estimate("  variance", &column->variance);
    }
    print_estimate("mean return time", &results->mean_return_time);
    if (results->flow_defect.present)
        cli_report_row("flow defect", "%.1e +- %.1e (should be 0)", results->flow_defect.value,
                       results->flow_defect.error);
}

static void print_curves(const cz_results *results)
{
    const cz_resonances *resonances = &results->resonances;
    if (resonances->count > 0)
        printf("\nresonances, by the %s\n", cz_method_name(resonances->method));
    for (const cz_resonance *each = resonances->values;
         each < resonances->values + resonances->count; each++) {
        printf("  %s", cli_round_to_error(each->real, each->error).text);
        if (each->imaginary != 0)
            printf(" %c %s i", each->imaginary > 0 ? '+' : '-',
                   cli_round_to_error(fabs(each->imaginary), each->error).text);
        putchar('\n');
    }
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++) {
        const cz_curve *curve = &results->curves[kind];
        if (curve->count > 0)
            printf("\n%-*s%s\n", LABEL_WIDTH, cz_curves[kind].axis, cz_curves[kind].name);
        for (int i = 0; i < curve->count; i++)
            printf("%-*.12g%s\n", LABEL_WIDTH, curve->positions[i],
                   isfinite(curve->values[i])
                       ? cli_round_to_error(curve->values[i], curve->errors[i]).text
                       : "-");
    }
}

static void print_seconds(const cz_seconds *seconds, bool searched)
{
    const double total = seconds->setup + seconds->search + seconds->reduce + seconds->post;
    if (searched && seconds->search > 0)
        cli_report_row("time", "%s (search %s)", cli_duration(total).text,
                       cli_duration(seconds->search).text);
    else
        cli_report_row("time", "%s", cli_duration(total).text);
}

static void print_stored(const cz_record *record)
{
    cli_report_row("complete", "%s", record->complete ? "yes" : "no");
    if (record->complete && record->length_max == 0 && record->expansion.rung_count > 0) {
        printf("%-*s", LABEL_WIDTH - 1, "ladder of cutoffs");
        for (int i = 0; i < record->expansion.rung_count; i++)
            printf(" %s", cli_shortest(record->expansion.rungs[i].cutoff).text);
        putchar('\n');
    }
    cli_fact fact;
    for (int i = 0; (fact = cli_provenance_fact(&record->provenance, i)).key; i++)
        if (fact.text[0])
            cli_report_row(fact.label, "%s", fact.text);
    cli_report_row("ranks", "%d", record->provenance.ranks);
}

void cli_report_text(const cli_report *report)
{
    cli_report_subject(report);
    if (report->rung)
        print_counts(report->rung);
    if (report->checkpoint)
        print_checkpoint(report->checkpoint);
    if (report->simulation)
        print_simulation(report->simulation);
    if (report->sweep) {
        cli_report_sweep_text(report->sweep);
    } else if (report->results) {
        putchar('\n');
        if (report->length_max > 0 || cz_system_is_table(report->system))
            print_lengths(report->results, cz_system_is_table(report->system));
        print_transport(report->system, report->results);
        print_results(report->results);
        print_curves(report->results);
    }
    if (report->stored || report->seconds || report->output)
        putchar('\n');
    if (report->stored)
        print_stored(report->stored);
    if (report->seconds)
        print_seconds(report->seconds, !report->simulation);
    if (report->output)
        cli_report_row("written to", "%s", report->output);
}
