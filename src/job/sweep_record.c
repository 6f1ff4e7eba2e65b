#include "job/sweep_record.h"

#include "base/fail.h"
#include "io/provenance.h"
#include "job/transition.h"
#include "job/vary.h"
#include "record/results.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VALUES_NAMED = 12 };

cz_status cz_sweep_begin(cz_record *record, const cz_system *system,
                         const cz_sweep_options *options, cz_error *error)
{
    cz_sweep *sweep = &record->sweep;
    record->system = *system;
    record->cutoff = options->run.cutoff;
    CZ_TRY(cz_system_vary(&record->system, options->parameter, options->values[0], error));
    snprintf(sweep->parameter, sizeof sweep->parameter, "%s", options->parameter);
    sweep->shard = options->run.shard.count == 0 ? (cz_shard){0, 1} : options->run.shard;
    CZ_TRY(cz_trend_alloc(&sweep->by_value, options->count, error));
    memcpy(sweep->by_value.positions, options->values, (size_t)options->count * sizeof(double));
    sweep->points = calloc((size_t)options->count, sizeof *sweep->points);
    return sweep->points ? CZ_OK : CZ_FAIL_MEMORY(error);
}

/* Keeps the warnings in the order of the values, whichever was run first. */
static cz_status add_warning(cz_sweep *sweep, int index, cz_warning_tag tag, const char *message,
                             cz_error *error)
{
    cz_sweep_warning *warnings =
        realloc(sweep->warnings, ((size_t)sweep->warning_count + 1) * sizeof *warnings);
    CZ_NEED(warnings, error);
    sweep->warnings = warnings;
    int place = sweep->warning_count++;
    for (; place > 0 && warnings[place - 1].index > index; place--)
        warnings[place] = warnings[place - 1];
    warnings[place] = (cz_sweep_warning){.index = index, .tag = tag};
    snprintf(warnings[place].message, CZ_MESSAGE_SIZE, "%s", message);
    return CZ_OK;
}

static cz_status add_check(cz_sweep *sweep, int index, const cz_estimate check[CZ_QUANTITY_COUNT],
                           cz_error *error)
{
    cz_trend *checks = &sweep->checks;
    if (!cz_any_present(check))
        return CZ_OK;
    if (checks->count == 0)
        CZ_TRY(cz_trend_alloc(checks, sweep->by_value.count, error));
    memcpy(checks->positions, sweep->by_value.positions, (size_t)checks->count * sizeof(double));
    memcpy(checks->estimates[index], check, sizeof *checks->estimates);
    return CZ_OK;
}

cz_status cz_sweep_add_run(cz_record *record, int index, const cz_record *run, cz_error *error)
{
    cz_sweep *sweep = &record->sweep;
    const cz_rung *top = &run->expansion.rungs[run->expansion.rung_count - 1];
    memcpy(sweep->by_value.estimates[index], run->results.best, sizeof run->results.best);
    sweep->points[index] = (cz_sweep_point){.gamma = run->system.gamma,
                                            .cutoff = run->cutoff,
                                            .prime_cycles = top->prime_cycles,
                                            .pseudocycles = top->pseudocycles,
                                            .n_max = top->n_max,
                                            .n_exact = top->n_exact};
    memcpy(record->provenance.kernel, run->provenance.kernel, sizeof run->provenance.kernel);
    cz_seconds_add(&record->provenance.seconds, &run->provenance.seconds);
    for (int i = 0; i < run->results.warning_count; i++)
        CZ_TRY(add_warning(sweep, index, run->results.warning_tags[i], run->results.warnings[i],
                           error));
    return add_check(sweep, index, run->results.check, error);
}

cz_status cz_sweep_add_part(cz_record *record, const cz_record *part, cz_error *error)
{
    cz_sweep *sweep = &record->sweep;
    const cz_sweep *other = &part->sweep;
    for (int index = 0; index < sweep->by_value.count; index++) {
        if (!cz_sweep_has(other, index))
            continue;
        memcpy(sweep->by_value.estimates[index], other->by_value.estimates[index],
               sizeof *sweep->by_value.estimates);
        sweep->points[index] = other->points[index];
        if (other->checks.count > 0)
            CZ_TRY(add_check(sweep, index, other->checks.estimates[index], error));
    }
    memcpy(record->provenance.kernel, part->provenance.kernel, sizeof part->provenance.kernel);
    for (int i = 0; i < other->warning_count; i++)
        CZ_TRY(add_warning(sweep, other->warnings[i].index, other->warnings[i].tag,
                           other->warnings[i].message, error));
    return CZ_OK;
}

/* Warnings of one kind, about one quantity, differ only in their figures. */
static bool alike(const cz_sweep_warning *a, const cz_sweep_warning *b)
{
    if (a->tag.kind == CZ_WARNING_UNCLASSIFIED)
        return strcmp(a->message, b->message) == 0;
    return a->tag.kind == b->tag.kind && a->tag.has_quantity == b->tag.has_quantity &&
           (!a->tag.has_quantity || a->tag.quantity == b->tag.quantity);
}

/* Gives the warning at `first` once, for all the values that have one like it. */
static void warn_once(const cz_sweep *sweep, int first, cz_results *results)
{
    const cz_sweep_warning *model = &sweep->warnings[first];
    char list[VALUES_NAMED * 32 + CZ_NAME_SIZE] = "";
    int count = 0;
    bool identical = true;
    double value = 0;
    for (int i = 0; i < sweep->warning_count; i++) {
        const cz_sweep_warning *warning = &sweep->warnings[i];
        if (!alike(model, warning))
            continue;
        if (i < first)
            return;
        identical &= strcmp(warning->message, model->message) == 0;
        value = sweep->by_value.positions[warning->index];
        if (count++ < VALUES_NAMED)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%.10g",
                     count > 1 ? ", " : "", value);
    }
    if (count > VALUES_NAMED)
        snprintf(list + strlen(list), sizeof list - strlen(list), " and %d more, ending with %.10g",
                 count - VALUES_NAMED, value);
    cz_warn_as(results, model->tag, "for %s = %s%s: %s", sweep->parameter, list,
               identical ? "" : " (with the figures of the first)", model->message);
}

void cz_sweep_conclude(cz_record *record)
{
    const cz_sweep *sweep = &record->sweep;
    record->results.warning_count = 0;
    for (int i = 0; i < sweep->warning_count; i++)
        warn_once(sweep, i, &record->results);
    record->complete = sweep->shard.count == 1 && cz_sweep_done(sweep) == sweep->by_value.count;
    if (record->complete)
        cz_transition_fit(record);
}
