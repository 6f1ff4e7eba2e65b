#include "cli/report.h"
#include "cli/report_sweep.h"

void cli_report_json_search(cli_json *json, const cz_system *system, double cutoff)
{
    cli_report_json_map(json, system);
    if (cutoff > 0)
        cli_json_number(json, "lambda_max", cutoff);
}

static void write_counts(cli_json *json, const cz_rung *rung)
{
    cli_json_integer(json, "prime_cycles", (int64_t)rung->prime_cycles);
    cli_json_integer(json, "pseudocycles", (int64_t)rung->pseudocycles);
    cli_json_integer(json, "n_max", rung->n_max);
    cli_json_integer(json, "n_exact", rung->n_exact);
    if (rung->period_step > 0)
        cli_json_number(json, "period_step", rung->period_step);
}

static void begin_estimate(cli_json *json, const char *key, double value, double error)
{
    cli_json_begin_row(json, key);
    cli_json_number(json, "value", value);
    cli_json_number(json, "error", error);
}

void cli_report_json_estimate(cli_json *json, const char *key, double value, double error,
                              const char *method)
{
    begin_estimate(json, key, value, error);
    if (method)
        cli_json_text(json, "method", method);
    cli_json_end_object(json);
}

static void write_estimate(cli_json *json, const char *key, const cz_estimate *estimate,
                           bool name_method)
{
    if (!estimate->present)
        return;
    begin_estimate(json, key, estimate->value, estimate->error);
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
        write_estimate(json, cz_quantity_name(quantity), &estimates[quantity], name_method);
}

static bool any_present(const cz_estimate *estimates)
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (estimates[quantity].present)
            return true;
    return false;
}

static void write_lengths(cli_json *json, const cz_trend *trend)
{
    cli_json_begin_array(json, "by_length");
    for (int i = 0; i < trend->count; i++) {
        cli_json_begin_row(json, NULL);
        cli_json_integer(json, "length", (int64_t)trend->positions[i]);
        cli_report_json_estimates(json, trend->estimates[i], true);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_columns(cli_json *json, const cz_results *results)
{
    cli_json_begin_array(json, "column_averages");
    for (int i = 0; i < results->column_count; i++) {
        cli_json_begin_object(json, NULL);
        cli_json_text(json, "name", results->columns[i].name);
        write_estimate(json, "mean", &results->columns[i].mean, true);
        write_estimate(json, "variance", &results->columns[i].variance, true);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_results(cli_json *json, const cz_results *results)
{
    write_estimate(json, "gamma", &results->gamma, true);
    cli_report_json_estimates(json, results->best, true);
    if (results->column_count > 0)
        write_columns(json, results);
    if (results->flow_defect.present)
        cli_report_json_estimate(json, "flow_defect", results->flow_defect.value,
                                 results->flow_defect.error, NULL);
    cli_json_begin_object(json, "methods");
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        if (!any_present(results->methods[method]))
            continue;
        cli_json_begin_object(json, cz_method_name(method));
        cli_report_json_estimates(json, results->methods[method], false);
        if (results->by_length[method].count > 0)
            write_lengths(json, &results->by_length[method]);
        cli_json_end_object(json);
    }
    cli_json_end_object(json);
}

static void write_simulation(cli_json *json, const cz_simulation *simulation)
{
    cli_json_begin_object(json, "simulation");
    cli_json_integer(json, "trajectories", (int64_t)simulation->ensemble.trajectories);
    cli_json_integer(json, "steps", (int64_t)simulation->ensemble.steps);
    cli_json_integer(json, "burn_in", (int64_t)simulation->ensemble.burn_in);
    cli_json_integer(json, "seed", (int64_t)simulation->ensemble.seed);
    cli_json_begin_array(json, "by_steps");
    for (int i = 0; i < simulation->by_steps.count; i++) {
        cli_json_begin_object(json, NULL);
        cli_json_number(json, "steps", simulation->by_steps.positions[i]);
        cli_report_json_estimates(json, simulation->by_steps.estimates[i], false);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
    cli_json_end_object(json);
}

static void write_seconds(cli_json *json, const cz_seconds *seconds)
{
    cli_json_begin_row(json, "seconds");
    cli_json_number(json, "setup", seconds->setup);
    cli_json_number(json, "search", seconds->search);
    cli_json_number(json, "reduce", seconds->reduce);
    cli_json_number(json, "post", seconds->post);
    cli_json_end_object(json);
}

static void write_checkpoint(cli_json *json, const cz_checkpoint *checkpoint)
{
    cli_json_begin_row(json, "checkpoint");
    cli_json_integer(json, "shard", checkpoint->shard.index);
    cli_json_integer(json, "shard_count", checkpoint->shard.count);
    cli_json_integer(json, "units", (int64_t)checkpoint->units);
    cli_json_integer(json, "units_done", (int64_t)checkpoint->units_done);
    cli_json_end_object(json);
}

static void write_rank_seconds(cli_json *json, const cz_provenance *provenance)
{
    cli_json_begin_array(json, "rank_seconds");
    for (int rank = 0; rank < provenance->ranks; rank++) {
        cli_json_begin_row(json, NULL);
        cli_json_number(json, "busy", provenance->rank_seconds[rank].busy);
        cli_json_number(json, "idle", provenance->rank_seconds[rank].idle);
        cli_json_number(json, "communication", provenance->rank_seconds[rank].communication);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_stored(cli_json *json, const cz_record *record)
{
    cli_json_boolean(json, "complete", record->complete);
    cli_json_begin_array(json, "ladder");
    for (int i = 0; record->complete && record->length_max == 0 && i < record->expansion.rung_count;
         i++) {
        cli_json_begin_row(json, NULL);
        cli_json_number(json, "lambda_max", record->expansion.rungs[i].cutoff);
        write_counts(json, &record->expansion.rungs[i]);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);

    cli_json_begin_object(json, "provenance");
    cli_fact fact;
    for (int i = 0; (fact = cli_provenance_fact(&record->provenance, i)).key; i++)
        if (fact.text[0])
            cli_json_text(json, fact.key, fact.text);
    cli_json_integer(json, "ranks", record->provenance.ranks);
    if (record->provenance.rank_seconds)
        write_rank_seconds(json, &record->provenance);
    cli_json_end_object(json);
}

void cli_report_json(const cli_report *report)
{
    cli_json json = {.stream = stdout};
    cli_json_begin_object(&json, NULL);
    cli_report_json_search(&json, report->system, report->cutoff);
    if (report->table)
        cli_report_json_table(&json, report->table);
    if (report->length_max > 0)
        cli_json_integer(&json, "length_max", report->length_max);
    if (report->rung)
        write_counts(&json, report->rung);
    if (report->checkpoint)
        write_checkpoint(&json, report->checkpoint);
    if (report->sweep)
        cli_report_sweep_json(&json, report->sweep);
    else if (report->results)
        write_results(&json, report->results);
    if (report->simulation)
        write_simulation(&json, report->simulation);
    if (report->seconds)
        write_seconds(&json, report->seconds);
    if (report->output)
        cli_json_text(&json, "output", report->output);
    if (report->stored)
        write_stored(&json, report->stored);
    cli_json_begin_array(&json, "warnings");
    for (int i = 0; report->results && i < report->results->warning_count; i++)
        cli_json_text(&json, NULL, report->results->warnings[i]);
    cli_json_end_array(&json);
    cli_json_end_object(&json);
}
