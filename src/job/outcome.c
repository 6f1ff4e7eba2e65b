#include "job/outcome.h"

#include "base/clock.h"
#include "base/fail.h"
#include "expansion/lengths.h"
#include "formula/system.h"
#include "job/short_cycles.h"
#include "parallel/collective.h"

#include <stdio.h>
#include <string.h>

#define CURE "; use the same arguments, or another file"

static cz_status match_system(const cz_system *a, const char *path, const cz_system *b,
                              const char *source, cz_error *error)
{
    if (strcmp(a->formula, b->formula) != 0 || a->parameter_count != b->parameter_count ||
        strcmp(a->stated.breaks, b->stated.breaks) != 0 ||
        strcmp(a->stated.marginal, b->stated.marginal) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another map than %s" CURE, path, source);
    for (int i = 0; i < a->parameter_count; i++) {
        const cz_parameter *own = &a->parameters[i];
        const int index = cz_system_find(b, own->name);
        if (index < 0 || strcmp(own->formula, b->parameters[index].formula) != 0)
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' defines %s otherwise than %s" CURE, path,
                           own->name, source);
        if (own->value != b->parameters[index].value)
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s = %.16g, but %s has %.16g" CURE, path,
                           own->name, own->value, source, b->parameters[index].value);
    }
    if (a->cell[0] != b->cell[0] || a->cell[1] != b->cell[1])
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another cell than %s" CURE, path, source);
    if (a->open != b->open)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s map, unlike %s" CURE, path,
                       a->open ? "an open" : "a closed", source);
    if (strcmp(a->observable, b->observable) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another observable than %s" CURE, path,
                       source);
    return CZ_OK;
}

cz_status cz_outcome_match(const cz_record *found, const char *path, const cz_record *wanted,
                           const char *source, cz_error *error)
{
    CZ_TRY(match_system(&found->system, path, &wanted->system, source, error));
    if (found->length_max != wanted->length_max)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' has length-max = %d, but %s has %d (0 is none)" CURE, path,
                       found->length_max, source, wanted->length_max);
    if (found->cutoff != wanted->cutoff)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has lambda-max = %.16g, but %s has %.16g" CURE,
                       path, found->cutoff, source, wanted->cutoff);
    return CZ_OK;
}

/* The two x86 kernels give the same bits, so a job may move between them. */
static bool same_arithmetic(const char *kernel, const char *other)
{
    return strcmp(kernel, other) == 0 ||
           (strncmp(kernel, "avx", 3) == 0 && strncmp(other, "avx", 3) == 0);
}

cz_status cz_outcome_match_units(const cz_record *found, const char *path, const cz_record *wanted,
                                 const char *source, cz_error *error)
{
    if (!same_arithmetic(found->provenance.kernel, wanted->provenance.kernel))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' has the kernel %s, but %s has %s; give both the same --kernel", path,
                       found->provenance.kernel, source, wanted->provenance.kernel);
    if (found->checkpoint.layout != wanted->checkpoint.layout)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' cuts the work into other units than %s; use the build that wrote it, "
                       "version %s at commit %s",
                       path, source, found->provenance.version, found->provenance.commit);
    return CZ_OK;
}

cz_status cz_outcome_check_shards(const char *const *holders, int count, cz_error *error)
{
    enum { MISSING_NAMED = 20 };
    char list[MISSING_NAMED * 32] = "";
    int missing = 0;
    for (int index = 0; index < count; index++) {
        if (!holders[index] && missing++ < MISSING_NAMED)
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%d/%d",
                     missing > 1 ? ", " : "", index, count);
    }
    if (missing == 0)
        return CZ_OK;
    return CZ_FAIL(
        error, CZ_BAD_INPUT,
        "missing shard%s %s%s; run what is missing with --shard, and merge all the files",
        missing > 1 ? "s" : "", list, missing > MISSING_NAMED ? " and more" : "");
}

void cz_outcome_describe(cz_record *record, const cz_run_options *options)
{
    cz_provenance *provenance = &record->provenance;
    cz_provenance_fill(provenance);
    cz_parallel_version(provenance->mpi_version, sizeof provenance->mpi_version);
    snprintf(provenance->command_line, sizeof provenance->command_line, "%s",
             options->command_line ? options->command_line : "");
}

cz_status cz_outcome_complete(cz_record *record, const cz_map *map, const cz_totals *totals,
                              const cz_analysis_options *options, cz_error *error)
{
    const double start = cz_clock();
    CZ_TRY(totals->length_max > 0
               ? cz_lengths_expand(totals, &record->expansion, error)
               : cz_totals_expand(totals, &record->system.structure,
                                  record->checkpoint.marginal_branches, &record->expansion, error));
    cz_expansion *expansion = &record->expansion;
    if (map && record->system.gamma == 0)
        CZ_TRY(cz_short_cycles_find(map, expansion->rungs[expansion->rung_count - 1].n_exact,
                                    &expansion->short_cycles, error));
    CZ_TRY(cz_analyse(&record->system, &record->expansion, options, &record->results, error));
    record->checkpoint = (cz_checkpoint){0};
    record->complete = true;
    record->provenance.seconds.post = cz_clock() - start;
    return CZ_OK;
}

cz_status cz_outcome_read_shards(const char *const *paths, int count, const cz_run_options *options,
                                 cz_lock *lock, cz_shard_taker *take, void *context,
                                 cz_error *error)
{
    if (options->output) {
        CZ_TRY(cz_record_check_output(options->output, options->replace, error));
        CZ_TRY(cz_lock_take(lock, options->output, error));
    }
    for (int i = 0; i < count; i++) {
        cz_record shard;
        CZ_TRY(cz_record_read(paths[i], &shard, error));
        const cz_status status = take(context, &shard, paths[i], error);
        cz_record_free(&shard);
        CZ_TRY(status);
    }
    return CZ_OK;
}
