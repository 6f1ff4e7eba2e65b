#include "analysis/averages.h"
#include "base/fail.h"
#include "base/gsl_guard.h"
#include "job/allowance.h"
#include "job/memory.h"
#include "job/worker.h"
#include "map/branches.h"

#include <cyclezeta/parallel.h>
#include <cyclezeta/plan.h>
#include <gsl/gsl_sf_expint.h>
#include <time.h>

/* The best error bars fall like cutoff^-error_rate, until rounding stops them. Set with known
 * answers in view. */
static const double error_rate = 1;
static const double error_floor = 1e-11;

/* A whole run to this cutoff gives the counts and the error bars that are scaled. */
static const double trial_cutoff = 1e8;
static const double plain_trial_cutoff = 1e6;
static const double lowest_suggestion = 1e5;

/* Units are timed at the real cutoff up to these, beyond which a prime's cost changes little. */
static const double highest_timed = 1e11;
static const double highest_timed_plain = 1e7;
static const double sample_seconds = 0.8;

/* Unlike the wall clock, this does not count the other users of a login node. */
static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static double worst_error(const cz_plan *plan)
{
    double worst = 0;
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        worst = fmax(worst, plan->relative_errors[quantity]);
    return worst;
}

typedef struct {
    cz_plan plan;
    double dimension; /* the power of the cutoff with which the counts grow */
} trial_run;

/* The counts and the error bars of a real run, to the cutoff or as near it as is quick. */
static cz_status run_trial(const cz_map *map, double cutoff, trial_run *result, cz_error *error)
{
    cz_kernel kernel = CZ_KERNEL_AUTO;
    CZ_TRY(cz_search_choose_kernel(map, 0, &kernel, NULL, error));
    cutoff = fmin(cutoff, kernel == CZ_KERNEL_PLAIN ? plain_trial_cutoff : trial_cutoff);
    const cz_run_options options = {.cutoff = cutoff};
    cz_plan *trial = &result->plan;
    cz_record record;
    const cz_status status = cz_run(map, &options, &record, error);
    if (status == CZ_OK) {
        const cz_rung *top = &record.expansion.rungs[record.expansion.rung_count - 1];
        *trial = (cz_plan){.cutoff = cutoff,
                           .prime_cycles = (double)top->prime_cycles,
                           .pseudocycles = (double)top->pseudocycles,
                           .n_max = top->n_max,
                           .seconds.post = record.provenance.seconds.post};
        const cz_estimate *best = record.results.best;
        double values[CZ_TARGET_COUNT] = {0};
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
            values[quantity] = best[quantity].present ? best[quantity].value : NAN;
        /* A mean that is 0 within its bar is measured against the spread about it. */
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
            const double size = fabs(values[quantity]);
            const double bar = best[quantity].error;
            trial->relative_errors[quantity] =
                bar / (size <= bar ? cz_target_scale(values, (int)quantity) : size);
        }
        result->dimension = best[CZ_DIMENSION].present ? best[CZ_DIMENSION].value : 1;
    }
    cz_record_free(&record);
    return status;
}

static cz_plan scale_trial(const cz_map *map, const trial_run *run, double cutoff)
{
    const cz_plan *trial = &run->plan;
    const double ratio = cutoff / trial->cutoff;
    cz_plan plan = *trial;
    plan.cutoff = cutoff;
    /* The count grows as the logarithmic integral of cutoff^dimension. */
    plan.prime_cycles = round(trial->prime_cycles * gsl_sf_expint_Ei(run->dimension * log(cutoff)) /
                              gsl_sf_expint_Ei(run->dimension * log(trial->cutoff)));
    plan.pseudocycles = round(trial->pseudocycles * pow(ratio, run->dimension));
    const double growth = map->system.gamma > 0 ? cz_map_longest_run(map, cutoff) /
                                                      cz_map_longest_run(map, trial->cutoff)
                                                : log(cutoff) / log(trial->cutoff);
    plan.n_max = round(trial->n_max * growth);
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const double measured = trial->relative_errors[quantity];
        if (!isnan(measured))
            plan.relative_errors[quantity] =
                fmax(measured * pow(ratio, -error_rate), fmin(measured, error_floor));
    }
    return plan;
}

static cz_status plan_cutoff(const cz_map *map, double cutoff, cz_plan *plan, cz_error *error)
{
    trial_run trial;
    CZ_TRY(run_trial(map, cutoff, &trial, error));
    *plan = scale_trial(map, &trial, cutoff);
    return CZ_OK;
}

/* The series 1, 2, 5, 10, 20, ... times the lowest. */
static double suggestion(int index)
{
    static const double leads[] = {1, 2, 5};
    const int decade = index / 3;
    return lowest_suggestion * leads[index % 3] * pow(10, decade);
}

static cz_status plan_digits(const cz_map *map, int digits, double highest, cz_plan *plan,
                             cz_error *error)
{
    const double wanted = pow(10, -digits);
    trial_run trial;
    CZ_TRY(run_trial(map, trial_cutoff, &trial, error));
    for (int i = 0; suggestion(i) <= highest; i++) {
        *plan = scale_trial(map, &trial, suggestion(i));
        /* A run this small is cheap enough to check. */
        if (worst_error(plan) <= wanted && plan->cutoff < trial.plan.cutoff)
            CZ_TRY(plan_cutoff(map, plan->cutoff, plan, error));
        if (worst_error(plan) <= wanted)
            return CZ_OK;
    }
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "%d digits are out of reach: even the highest cutoff, %g, would leave a "
                   "relative error near %.1e; ask for fewer",
                   digits, highest, worst_error(plan));
}

typedef struct {
    cz_worker worker;
    double primes;
} sample;

static void take_batch(const cz_batch *batch, void *context)
{
    sample *taken = context;
    cz_expander_take(batch, &taken->worker.expander);
    if (batch->kind != CZ_COMPOSITES)
        taken->primes += batch->count * (batch->kind == CZ_MIRROR_PAIRS ? 2 : 1);
}

/* Units differ far more in their time than in their time for each prime, so that is what is scaled.
 */
static cz_status time_sample(const cz_map *map, sample *taken, cz_plan *plan, cz_error *error)
{
    const double cutoff =
        fmin(plan->cutoff, plan->kernel == CZ_KERNEL_PLAIN ? highest_timed_plain : highest_timed);
    const cz_sink sink = {take_batch, taken};
    const double start = processor_seconds();
    CZ_TRY(cz_worker_init(&taken->worker, map, plan->kernel, cz_by_stability(cutoff), error));
    const double ready = processor_seconds();
    const cz_memory needed = cz_memory_needed(map, plan->cutoff, &taken->worker);
    plan->rank_memory = cz_memory_of_node(needed, 1);
    plan->further_rank_memory = needed.own;
    double spent = 0;
    double longest_unit = 0;
    /* Backwards, since unit 0 is always the root of the tree and so no fair sample. */
    for (int64_t unit = taken->worker.unit_count - 1;
         unit >= 0 && (spent < sample_seconds || taken->primes == 0); unit--) {
        CZ_TRY(cz_worker_run(&taken->worker, unit, &sink, error));
        const double unit_seconds = processor_seconds() - ready - spent;
        longest_unit = fmax(longest_unit, unit_seconds);
        spent += unit_seconds;
    }
    /* The largest tables grow like the cutoff's root. */
    plan->seconds.setup = (ready - start) * sqrt(plan->cutoff / cutoff);
    plan->seconds.search =
        fmax(spent * plan->prime_cycles / taken->primes / plan->ranks, longest_unit);
    return CZ_OK;
}

static double highest_cutoff(cz_kernel kernel)
{
    return kernel == CZ_KERNEL_PLAIN ? CZ_MAX_PLAIN_CUTOFF : CZ_MAX_CUTOFF;
}

static cz_status check_request(const cz_map *map, const cz_plan_options *options, cz_error *error)
{
    if (cz_parallel_size() > 1)
        return CZ_FAIL(error, CZ_BAD_INPUT, "a plan is made by one process, before MPI is joined");
    if (options->ranks < 1)
        return CZ_FAIL(error, CZ_BAD_INPUT, "a run needs 1 or more ranks, not %d", options->ranks);

    CZ_TRY(cz_map_check_chaotic(
        map, "there is nothing to plan, and 'cyclezeta run' gives its averages at once", error));
    if (options->digits > 0)
        return CZ_OK;
    if (options->cutoff > highest_cutoff(options->kernel))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the cutoff must be at most %g for this kernel, not %g",
                       highest_cutoff(options->kernel), options->cutoff);
    return cz_analysis_check_cutoff(options->cutoff, error);
}

cz_status cz_plan_make(const cz_map *map, const cz_plan_options *options, cz_plan *plan,
                       cz_error *error)
{
    cz_plan_options chosen = *options;
    CZ_TRY(cz_search_choose_kernel(map, options->digits > 0 ? 0 : options->cutoff, &chosen.kernel,
                                   NULL, error));
    CZ_TRY(check_request(map, &chosen, error));
    CZ_TRY(CZ_GUARDED(options->digits > 0 ? plan_digits(map, options->digits,
                                                        highest_cutoff(chosen.kernel), plan, error)
                                          : plan_cutoff(map, options->cutoff, plan, error)));
    plan->ranks = options->ranks;
    plan->kernel = chosen.kernel;
    plan->machine_memory = fmin(cz_allowance_of_node(1), cz_allowance_of_process());

    sample taken = {0};
    const cz_status status = time_sample(map, &taken, plan, error);
    cz_worker_free(&taken.worker);
    return status;
}
