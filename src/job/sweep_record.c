#include "job/sweep_record.h"

#include "base/fail.h"
#include "job/outcome.h"
#include "job/transition.h"
#include "record/results.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CURE "; use the same arguments, or another file"

enum { VALUES_NAMED = 12 };

bool cz_sweep_has(const cz_sweep *sweep, int index)
{
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (sweep->by_value.estimates[index][quantity].present)
            return true;
    return false;
}

int cz_sweep_share(const cz_sweep *sweep)
{
    const cz_shard shard = sweep->shard;
    return (sweep->by_value.count - shard.index + shard.count - 1) / shard.count;
}

int cz_sweep_done(const cz_sweep *sweep)
{
    int done = 0;
    for (int index = 0; index < sweep->by_value.count; index++)
        done += cz_sweep_has(sweep, index);
    return done;
}

static cz_status set_parameter(cz_system *system, const char *name, double value, cz_error *error)
{
    char known[CZ_MESSAGE_SIZE / 2] = "";
    for (int i = 0; i < system->parameter_count; i++) {
        if (strcmp(system->parameters[i].name, name) == 0) {
            system->parameters[i].value = value;
            system->parameters[i].formula[0] = '\0';
            return CZ_OK;
        }
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i > 0 ? " or " : "",
                 system->parameters[i].name);
    }
    return CZ_FAIL(error, CZ_BAD_INPUT, "the map has no parameter '%s'; vary %s", name,
                   known[0] ? known : "a map that has one");
}

cz_status cz_sweep_map_alloc(const cz_record *record, double value, cz_map **map, cz_error *error)
{
    cz_system system = record->system;
    CZ_TRY(set_parameter(&system, record->sweep.parameter, value, error));
    return cz_map_alloc(&system, map, error);
}

cz_status cz_sweep_begin(cz_record *record, const cz_system *system,
                         const cz_sweep_options *options, cz_error *error)
{
    cz_sweep *sweep = &record->sweep;
    record->system = *system;
    record->cutoff = options->run.cutoff;
    CZ_TRY(set_parameter(&record->system, options->parameter, options->values[0], error));
    snprintf(sweep->parameter, sizeof sweep->parameter, "%s", options->parameter);
    sweep->shard = options->run.shard.count == 0 ? (cz_shard){0, 1} : options->run.shard;
    CZ_TRY(cz_trend_alloc(&sweep->by_value, options->count, error));
    memcpy(sweep->by_value.positions, options->values, (size_t)options->count * sizeof(double));
    sweep->points = calloc((size_t)options->count, sizeof *sweep->points);
    return sweep->points ? CZ_OK : CZ_FAIL_MEMORY(error);
}

cz_status cz_sweep_match(const cz_record *found, const char *path, const cz_record *wanted,
                         const char *source, cz_error *error)
{
    const cz_trend *a = &found->sweep.by_value;
    const cz_trend *b = &wanted->sweep.by_value;
    const char *name = found->sweep.parameter;
    if (a->count == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is not a sweep, unlike %s; name another file",
                       path, source);
    if (strcmp(name, wanted->sweep.parameter) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' varies %s, but %s varies %s" CURE, path, name,
                       source, wanted->sweep.parameter);
    if (a->count != b->count)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %d values of %s, but %s has %d" CURE, path,
                       a->count, name, source, b->count);
    for (int i = 0; i < a->count; i++) {
        if (a->positions[i] != b->positions[i])
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s = %.16g where %s has %.16g" CURE, path,
                           name, a->positions[i], source, b->positions[i]);
    }
    return cz_outcome_match(found, path, wanted, source, error);
}

/* Keeps the warnings in the order of the values, whichever was run first. */
static cz_status add_warning(cz_sweep *sweep, int index, const char *message, cz_error *error)
{
    cz_sweep_warning *warnings =
        realloc(sweep->warnings, ((size_t)sweep->warning_count + 1) * sizeof *warnings);
    if (!warnings)
        return CZ_FAIL_MEMORY(error);
    sweep->warnings = warnings;
    int place = sweep->warning_count++;
    for (; place > 0 && warnings[place - 1].index > index; place--)
        warnings[place] = warnings[place - 1];
    warnings[place] = (cz_sweep_warning){.index = index};
    snprintf(warnings[place].message, CZ_MESSAGE_SIZE, "%s", message);
    return CZ_OK;
}

static void add_provenance(cz_provenance *whole, const cz_provenance *part)
{
    memcpy(whole->kernel, part->kernel, sizeof whole->kernel);
    whole->seconds.setup += part->seconds.setup;
    whole->seconds.search += part->seconds.search;
    whole->seconds.reduce += part->seconds.reduce;
    whole->seconds.post += part->seconds.post;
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
    add_provenance(&record->provenance, &run->provenance);
    for (int i = 0; i < run->results.warning_count; i++)
        CZ_TRY(add_warning(sweep, index, run->results.warnings[i], error));
    return CZ_OK;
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
    }
    add_provenance(&record->provenance, &part->provenance);
    for (int i = 0; i < other->warning_count; i++)
        CZ_TRY(add_warning(sweep, other->warnings[i].index, other->warnings[i].message, error));
    return CZ_OK;
}

static const char *skip_number(const char *text)
{
    const bool number = isdigit((unsigned char)text[*text == '-']);
    return number ? text + strspn(text, "0123456789.e+-") : text;
}

static bool same_but_for_numbers(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = skip_number(a);
        b = skip_number(b);
        if (*a != *b || !*a)
            return *a == *b;
    }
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
        if (!same_but_for_numbers(warning->message, model->message))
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
    cz_results_warn(results, "for %s = %s%s: %s", sweep->parameter, list,
                    identical ? "" : " (with the figures of the first)", model->message);
}

cz_status cz_sweep_conclude(cz_record *record, cz_error *error)
{
    const cz_sweep *sweep = &record->sweep;
    record->results.warning_count = 0;
    for (int i = 0; i < sweep->warning_count; i++)
        warn_once(sweep, i, &record->results);
    record->complete = sweep->shard.count == 1 && cz_sweep_done(sweep) == sweep->by_value.count;
    return record->complete ? cz_transition_fit(record, error) : CZ_OK;
}
