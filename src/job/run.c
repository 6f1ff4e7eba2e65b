#include "analysis/results.h"
#include "base/clock.h"
#include "base/fail.h"
#include "job/memory.h"
#include "job/worker.h"
#include "map/branches.h"
#include "parallel/collective.h"
#include "parallel/dispatch.h"

#include <stdio.h>

/* Where the averages are known to vanish, the search stops short of cycles longer than this. */
static const double longest_needless_run = 1e6;

typedef struct {
    const cz_map *map;
    const cz_run_options *options;
    bool leader;
    double cutoff;
    cz_kernel kernel;
    cz_worker worker;
    cz_dispatcher *dispatcher;
    double search_start;
} job;

static cz_status check_request(job *run, int neighbours, cz_error *error)
{
    const cz_run_options *options = run->options;
    if (!(options->cutoff <= CZ_MAX_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the cutoff must be a number of at most %g, not %g",
                       CZ_MAX_CUTOFF, options->cutoff);
    CZ_TRY(cz_analysis_check_cutoff(options->cutoff, error));
    CZ_TRY(cz_analysis_check_options(&options->analysis, error));
    if (options->kernel >= CZ_KERNEL_COUNT || !cz_kernel_available(options->kernel))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "this build or this processor lacks the kernel asked for; leave the choice "
                       "to the program");
    run->cutoff = options->cutoff;
    while (cz_map_system(run->map)->gamma <= 1 && run->cutoff >= 1e5 &&
           cz_map_longest_run(run->map, run->cutoff) > longest_needless_run)
        run->cutoff /= 10;
    CZ_TRY(cz_memory_check(run->map, run->cutoff, neighbours, error));
    if (run->leader && options->output)
        return cz_record_check_output(options->output, options->replace, error);
    return CZ_OK;
}

/* One kernel for all the ranks, so that the result does not depend on which did what. */
static cz_kernel choose_kernel(cz_kernel wanted)
{
    int best = CZ_KERNEL_COUNT - 1;
    while (!cz_kernel_available((cz_kernel)best))
        best--;
    return wanted == CZ_KERNEL_AUTO ? (cz_kernel)cz_parallel_least(best) : wanted;
}

static cz_status set_up(job *run, cz_error *error)
{
    CZ_TRY(cz_parallel_agree(check_request(run, cz_parallel_neighbours(), error), error));
    run->kernel = choose_kernel(run->options->kernel);
    CZ_TRY(cz_parallel_agree(
        cz_worker_init(&run->worker, run->map, run->kernel, run->cutoff, error), error));
    const uint64_t layout = cz_worker_layout(&run->worker) >> 1U;
    if (cz_parallel_least((int64_t)layout) != -cz_parallel_least(-(int64_t)layout))
        return CZ_FAIL(error, CZ_FAILED,
                       "the ranks have cut the work into different units; give them all the same "
                       "arguments, build and system libraries");
    return CZ_OK;
}

static void take_batch(const cz_batch *batch, void *context)
{
    job *run = context;
    cz_tally_add_batch(run->worker.tally, batch);
    cz_dispatcher_serve(run->dispatcher);
}

static cz_status work(int64_t unit, cz_dispatcher *dispatcher, void *context, cz_error *error)
{
    job *run = context;
    const cz_sink sink = {take_batch, run};
    run->dispatcher = dispatcher;
    return cz_worker_run(&run->worker, unit, &sink, error);
}

static void show_progress(const job *run, double fraction)
{
    const double seconds = cz_clock() - run->search_start;
    const cz_progress progress = {fraction, seconds,
                                  fraction > 0 ? seconds * (1 - fraction) / fraction : -1};
    if (run->leader && run->options->progress)
        run->options->progress(&progress, run->options->context);
}

static void report(int64_t started, void *context)
{
    const job *run = context;
    show_progress(run, (double)(started - 1) / (double)run->worker.unit_count);
}

static cz_status search_and_reduce(job *run, cz_seconds *seconds, cz_error *error)
{
    const double start = cz_clock();
    CZ_TRY(set_up(run, error));
    run->search_start = cz_clock();
    seconds->setup = run->search_start - start;
    const cz_workload workload = {run->worker.unit_count, work, report, run};
    CZ_TRY(cz_dispatch(&workload, error));
    show_progress(run, 1);
    const double searched = cz_clock();
    seconds->search = searched - run->search_start;
    for (int rung = 0; rung < run->worker.totals.rung_count; rung++)
        CZ_TRY(cz_parallel_sum(&run->worker.totals.rungs[rung], error));
    CZ_TRY(cz_parallel_sum(&run->worker.totals.spectrum, error));
    seconds->reduce = cz_clock() - searched;
    return CZ_OK;
}

static void describe(const job *run, cz_record *record)
{
    cz_provenance *provenance = &record->provenance;
    const char *command_line = run->options->command_line;
    record->system = *cz_map_system(run->map);
    record->cutoff = run->cutoff;
    cz_provenance_fill(provenance);
    cz_parallel_version(provenance->mpi_version, sizeof provenance->mpi_version);
    snprintf(provenance->kernel, sizeof provenance->kernel, "%s", cz_kernel_name(run->kernel));
    snprintf(provenance->command_line, sizeof provenance->command_line, "%s",
             command_line ? command_line : "");
    provenance->ranks = cz_parallel_size();
}

static cz_status analyse_and_store(const job *run, const cz_seconds *seconds, cz_record *record,
                                   cz_error *error)
{
    const double start = cz_clock();
    const cz_run_options *options = run->options;
    int marginal = 0;
    for (int i = 0; i < run->map->branch_count; i++)
        marginal += run->map->branches[i].marginal;
    describe(run, record);
    CZ_TRY(cz_totals_expand(&run->worker.totals, run->map->branch_count, marginal,
                            &record->expansion, error));
    cz_results *results = &record->results;
    CZ_TRY(cz_analyse(&record->system, &record->expansion, &options->analysis, results, error));
    if (run->cutoff < options->cutoff)
        cz_results_warn(
            results,
            "the search stopped at a cutoff of %g, since the cycles beyond it are very long "
            "and cannot change the result",
            run->cutoff);
    record->complete = true;
    record->provenance.seconds = *seconds;
    record->provenance.seconds.post = cz_clock() - start;
    return options->output ? cz_record_write(record, options->output, options->replace, error)
                           : CZ_OK;
}

cz_status cz_run(const cz_map *map, const cz_run_options *options, cz_record *record,
                 cz_error *error)
{
    job run = {.map = map,
               .options = options,
               .leader = cz_parallel_size() == 1 || cz_parallel_rank() == 0};
    cz_seconds seconds = {0};
    *record = (cz_record){0};
    cz_status status = search_and_reduce(&run, &seconds, error);
    if (status == CZ_OK && run.leader)
        status = analyse_and_store(&run, &seconds, record, error);
    cz_worker_free(&run.worker);
    return cz_parallel_agree(status, error);
}
