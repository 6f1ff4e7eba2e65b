#include "base/batch.h"
#include "base/clock.h"
#include "base/fail.h"
#include "import/components.h"
#include "import/primes.h"
#include "import/spectra.h"
#include "io/provenance.h"
#include "record/results.h"

#include <cyclezeta/run.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Below this the windows hold next to nothing. */
static const double least_cutoff = 10;
static const double least_resummed_cutoff = 1e3;

/* A cutoff may lie this far past the last cycle, and this far past the guess without a warning. */
static const double furthest_beyond = 10;
static const double quietly_beyond = 1.5;

typedef struct {
    const cz_cycle_list *list;
    const cz_completeness *completeness;
    const cz_import_options *options;
    cz_truncation limit;
    bool resummed;
    int marginal_count;  /* in each spectrum */
    int most_transverse; /* of the other multipliers */
    int most_expanding;
} importer;

static cz_status choose_length(importer *job, int length, cz_error *error)
{
    int longest = 0;
    for (size_t i = 0; job->list->lengths && i < job->list->count; i++)
        longest = (int)fmax(longest, job->list->lengths[i]);
    if (longest == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "these cycles have no lengths or itineraries; truncate them by stability");
    longest = (int)fmin(longest, CZ_MAX_LENGTH);
    if (length < 1 || length > longest)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "for these cycles the length must be from 1 to %d, not %d", longest, length);
    job->limit = cz_by_length(length);
    return CZ_OK;
}

static cz_status choose_limit(importer *job, cz_error *error)
{
    const cz_import_options *options = job->options;
    if (options->cutoff != 0 && options->length_max != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "truncate by stability or by length, not by both");
    if (options->length_max != 0)
        return choose_length(job, options->length_max, error);
    const double guess = fmin(job->completeness->complete_cutoff, CZ_MAX_CUTOFF);
    if (options->cutoff == 0 && guess < (job->resummed ? least_resummed_cutoff : least_cutoff) &&
        job->completeness->complete_length > 0)
        return choose_length(job, (int)fmin(job->completeness->complete_length, CZ_MAX_LENGTH),
                             error);
    double largest = 0;
    for (size_t i = 0; i < job->list->count; i++)
        largest = fmax(largest, fabs(job->list->stabilities[i]));
    const double highest = fmin(fmax(furthest_beyond * largest, guess), CZ_MAX_CUTOFF);
    job->limit = cz_by_stability(options->cutoff != 0 ? options->cutoff : guess);
    const double least = job->resummed ? least_resummed_cutoff : least_cutoff;
    if (highest < least)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "these cycles end at a stability of %g, too soon to be cut by stability; add more%s",
            largest, job->list->lengths ? ", or cut them with --length-max" : "");
    if (!(job->limit.cutoff >= least && job->limit.cutoff <= highest))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "these cycles end at a stability of %g; give --lambda-max from %g to %.6g, not %g",
            largest, least, highest * (1 - 1e-5), job->limit.cutoff);
    return CZ_OK;
}

static void survey_spectra(importer *job)
{
    cz_transverse found;
    job->marginal_count = cz_spectra_marginal_count(job->list);
    for (size_t row = 0; row < job->list->count; row++) {
        cz_spectra_read_row(job->list, row, job->marginal_count, &found);
        job->most_transverse =
            (int)fmin(fmax(job->most_transverse, found.count), CZ_MAX_MULTIPLIERS);
        job->most_expanding = (int)fmax(job->most_expanding, found.expanding);
    }
}

static cz_status check_request(importer *job, cz_error *error)
{
    const cz_cycle_list *list = job->list;
    const cz_import_options *options = job->options;
    if (list->count == 0 || !list->stabilities || !(list->lengths || list->periods))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "there are no cycles; give rows with a stability, and a length or a period");
    CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    job->resummed = options->analysis.gamma > 0 || options->analysis.fit_gamma;
    if (options->determinant != CZ_ZETA_FUNCTION && job->resummed)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a spectral determinant needs a hyperbolic system; leave out it or gamma");
    if (options->determinant != CZ_ZETA_FUNCTION && !(list->signs_known && list->lengths))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a spectral determinant needs each cycle's length, and its multiplier with "
                       "the sign; add them, or use the zeta function");
    if (list->spectra)
        survey_spectra(job);
    return choose_limit(job, error);
}

/* A list that stops at some length holds no cycle to show that the next length is cut off. */
static void bound_exact_lengths(const importer *job, const cz_structure *structure,
                                cz_expansion *expansion)
{
    const int complete = job->completeness->complete_length;
    for (cz_rung *rung = expansion->rungs; rung < expansion->rungs + expansion->rung_count;
         rung++) {
        const double sure = -log(cz_least_weight(rung->cutoff)) / log(structure->greatest_slope);
        rung->n_exact = (int)fmin(complete, fmax(rung->n_exact, sure));
    }
}

static cz_status keep_spectra(const importer *job, cz_table *table, cz_error *error)
{
    if (job->most_transverse < 2 || table->count == 0)
        return CZ_OK;
    const size_t size = (size_t)job->most_transverse;
    table->spectrum_size = job->most_transverse;
    CZ_NEED(table->spectra = calloc(table->count * size, 2 * sizeof(double)), error);
    cz_transverse found;
    for (size_t i = 0; i < table->count; i++) {
        cz_spectra_read_row(job->list, table->primes[i].row, job->marginal_count, &found);
        memcpy(&table->spectra[2 * i * size], found.values,
               (size_t)fmin(found.count, (double)size) * sizeof *found.values);
    }
    return CZ_OK;
}

static cz_status keep_short_cycles(const importer *job, const cz_prime_list *list,
                                   cz_expansion *expansion, cz_error *error)
{
    cz_table *table = &expansion->short_cycles;
    const bool limited = job->options->cutoff != 0 || cz_is_by_length(job->limit);
    const int length = limited ? expansion->rungs[expansion->rung_count - 1].n_exact
                               : job->completeness->complete_length;
    table->length_max = (int)fmin(length, CZ_MAX_LENGTH);
    table->determinant = job->options->determinant;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->primes[i].length <= table->length_max;
    table->primes = calloc(count + 1, sizeof *table->primes);
    CZ_NEED(table->primes, error);
    for (size_t i = 0; table->length_max > 0 && i < list->count; i++) {
        if (list->primes[i].length <= table->length_max)
            table->primes[table->count++] = list->primes[i];
    }
    return keep_spectra(job, table, error);
}

static cz_status analyse_primes(const importer *job, const cz_prime_list *list, cz_record *record,
                                cz_error *error)
{
    cz_system *system = &record->system;
    cz_structure *structure = &system->structure;
    const bool by_length = cz_is_by_length(job->limit);
    if (by_length && list->flow && job->resummed)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "an intermittent flow can be resummed only by stability; give a cutoff");
    snprintf(system->name, sizeof system->name, CZ_TABLE_SYSTEM);
    snprintf(system->formula, sizeof system->formula, "%s",
             job->options->name ? job->options->name : "");
    system->open = job->options->open;
    system->gamma = job->options->analysis.gamma;
    structure->branch_count = job->completeness->symbol_count;
    structure->several_unstable = job->most_expanding > 1;
    structure->pruned = job->completeness->first_gap > 0;
    cz_import_describe(list, structure);
    structure->marginal_count *= job->resummed;
    structure->marginals[0].gamma = system->gamma;
    record->cutoff = by_length ? 0 : job->limit.cutoff;
    record->length_max = by_length ? job->limit.length : 0;
    CZ_TRY(cz_listed_expand(system, list, job->limit, &record->expansion, error));
    if (!by_length)
        bound_exact_lengths(job, structure, &record->expansion);
    CZ_TRY(keep_short_cycles(job, list, &record->expansion, error));
    return cz_analyse(system, &record->expansion, &job->options->analysis, &record->results, error);
}

static cz_status analyse_columns(const importer *job, const cz_column *drift,
                                 const cz_column *observable, cz_record *record, cz_error *error)
{
    cz_prime *primes = NULL;
    cz_prime_list list;
    if (observable)
        snprintf(record->system.observable, sizeof record->system.observable, "%s",
                 observable->name[0] ? observable->name : "observable");
    cz_status status = cz_import_primes(job->list, drift, observable, job->options->symmetric,
                                        &primes, &list, error);
    if (status == CZ_OK)
        status = analyse_primes(job, &list, record, error);
    free(primes);
    return status;
}

/* Pass i takes component i and observable i. */
static cz_status analyse_all(const importer *job, cz_record *record, cz_record *other,
                             cz_error *error)
{
    const cz_cycle_list *list = job->list;
    cz_components combined = {0};
    for (int i = 0; i == 0 || i < list->drift_count || i < list->observable_count; i++) {
        const cz_column *drift = i < list->drift_count ? &list->drifts[i] : NULL;
        const cz_column *observable = i < list->observable_count ? &list->observables[i] : NULL;
        cz_record *pass = i == 0 ? record : other;
        cz_record_free(other);
        CZ_TRY(analyse_columns(job, drift, observable, pass, error));
        cz_components_add(&combined, list, i, pass, &record->results);
    }
    if (list->drift_count > 1)
        cz_components_replace_drift(&combined, record);
    return CZ_OK;
}

static void warn_of_limits(const importer *job, cz_record *record)
{
    const cz_completeness *guess = job->completeness;
    if (record->cutoff > quietly_beyond * guess->complete_cutoff)
        CZ_WARN(&record->results, CZ_WARNING_MISSING_CYCLES,
                "the cycles look complete only below a stability of %.3g; what is missing "
                "above it widens the error bars",
                guess->complete_cutoff);
    if (record->length_max > guess->complete_length)
        CZ_WARN(&record->results, CZ_WARNING_MISSING_CYCLES,
                "the cycles look complete only up to length %d; what is missing beyond it "
                "widens the error bars",
                guess->complete_length);
    if (job->list->multiplicities && !job->options->symmetric &&
        record->system.structure.asymmetric)
        CZ_WARN(&record->results, CZ_WARNING_READING,
                "every copy of a multiple row is given the same drift; if half of them are "
                "mirror images, add --symmetric");
}

static cz_status import_whole(const cz_cycle_list *list, const cz_completeness *completeness,
                              const cz_import_options *options, cz_record *record, cz_error *error)
{
    const double start = cz_clock();
    importer job = {.list = list, .completeness = completeness, .options = options};
    CZ_TRY(check_request(&job, error));
    cz_record *other = calloc(1, sizeof *other);
    CZ_NEED(other, error);
    const cz_status status = analyse_all(&job, record, other, error);
    cz_record_free(other);
    free(other);
    if (status != CZ_OK) {
        cz_record_free(record);
        return status;
    }
    warn_of_limits(&job, record);
    cz_provenance_describe(&record->provenance, options->command_line);
    record->provenance.ranks = 1;
    record->provenance.seconds.post = cz_clock() - start;
    record->complete = true;
    return CZ_OK;
}

cz_status cz_import(const cz_cycle_list *list, const cz_completeness *completeness,
                    const cz_import_options *options, cz_record *record, cz_error *error)
{
    cz_cycle_list whole;
    *record = (cz_record){0};
    cz_status status = cz_list_complete(list, &whole, error);
    if (status == CZ_OK)
        status = import_whole(&whole, completeness, options, record, error);
    cz_list_release(list, &whole);
    return status;
}
