#include "cli/report/forms.h"

static void write_counts(cli_json *json, const cz_rung *rung)
{
    cli_json_integer(json, "prime_cycles", (int64_t)rung->prime_cycles);
    cli_json_integer(json, "pseudocycles", (int64_t)rung->pseudocycles);
    cli_json_integer(json, "n_max", rung->n_max);
    cli_json_integer(json, "n_exact", rung->n_exact);
    if (rung->period_step > 0)
        cli_json_number(json, "period_step", rung->period_step);
}

/* A row for each length, or for each number of steps. */
static void write_trend(cli_json *json, const cz_trend *trend, bool by_length)
{
    cli_json_begin_array(json, by_length ? "by_length" : "by_steps");
    for (int i = 0; i < trend->count; i++) {
        cli_json_begin_row(json, NULL);
        if (by_length)
            cli_json_integer(json, "length", (int64_t)trend->positions[i]);
        else
            cli_json_number(json, "steps", trend->positions[i]);
        cli_report_json_estimates(json, trend->estimates[i], by_length);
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
        cli_report_json_estimate(json, "mean", &results->columns[i].mean, true);
        cli_report_json_estimate(json, "variance", &results->columns[i].variance, true);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_curve(cli_json *json, const cz_curve_row *row, const cz_curve *curve)
{
    cli_json_begin_row(json, row->name);
    cli_json_numbers(json, row->axis, curve->positions, curve->count);
    cli_json_numbers(json, "value", curve->values, curve->count);
    cli_json_numbers(json, "error", curve->errors, curve->count);
    cli_json_text(json, "method", cz_method_name(curve->method));
    cli_json_end_object(json);
}

static void write_resonances(cli_json *json, const cz_resonances *resonances)
{
    cli_json_begin_array(json, "resonances");
    for (int i = 0; i < resonances->count; i++) {
        cli_json_begin_row(json, NULL);
        cli_json_number(json, "real", resonances->values[i].real);
        cli_json_number(json, "imaginary", resonances->values[i].imaginary);
        cli_json_number(json, "error", resonances->values[i].error);
        cli_json_end_object(json);
    }
    cli_json_end_array(json);
}

static void write_results(cli_json *json, const cz_results *results)
{
    cli_report_json_estimate(json, "gamma", &results->gamma, true);
    cli_report_json_estimates(json, results->best, true);
    cli_report_json_check(json, results->check);
    if (results->column_count > 0)
        write_columns(json, results);
    cli_report_json_estimate(json, "flow_defect", &results->flow_defect, false);
    cli_report_json_estimate(json, "mean_return_time", &results->mean_return_time, true);
    for (cz_curve_kind kind = 0; kind < CZ_CURVE_COUNT; kind++)
        if (results->curves[kind].count > 0)
            write_curve(json, &cz_curves[kind], &results->curves[kind]);
    if (results->resonances.count > 0)
        write_resonances(json, &results->resonances);
    cli_json_begin_object(json, "methods");
    for (cz_method method = 0; method < CZ_METHOD_COUNT; method++) {
        if (!cz_any_present(results->methods[method]))
            continue;
        cli_json_begin_object(json, cz_method_name(method));
        cli_report_json_estimates(json, results->methods[method], false);
        if (results->by_length[method].count > 0)
            write_trend(json, &results->by_length[method], true);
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
    write_trend(json, &simulation->by_steps, false);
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
    if (report->kind)
        cli_json_text(&json, "record_kind", report->kind);
    cli_report_json_subject(&json, report);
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
    cli_report_json_warnings(&json, report->results);
    cli_json_end_object(&json);
}
