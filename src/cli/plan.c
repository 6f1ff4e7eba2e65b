#include "base/fail.h"
#include "cli/groups.h"
#include "cli/output.h"
#include "cli/report/report.h"
#include "cli/rounding.h"

#include <cyclezeta/plan.h>
#include <math.h>

static const cli_option cutoff_option = {
    .name = "--lambda-max",
    .kind = CLI_POSITIVE,
    .placeholder = "X",
    .help = "plan a run to this cutoff",
};

static const cli_option digits_option = {
    .name = "--digits",
    .kind = CLI_COUNT,
    .placeholder = "N",
    .help = "instead, suggest the cutoff for relative error bars of at most 10^-N",
};

static const cli_option ranks_option = {
    .name = "--ranks",
    .kind = CLI_WHOLE,
    .placeholder = "P",
    .help = "the number of ranks that will share the search; by default 1",
};

static const cli_group job_group = {
    "Job",
    (const cli_option *const[]){&cutoff_option, &digits_option, &ranks_option, &cli_kernel_option,
                                &cli_quiet_option, NULL},
};

static double total_seconds(const cz_plan *plan)
{
    return plan->seconds.setup + plan->seconds.search + plan->seconds.post;
}

/* For all the ranks, if they are on one node. */
static double node_bytes(const cz_plan *plan)
{
    return plan->rank_memory + (plan->ranks - 1) * plan->further_rank_memory;
}

static void print_bytes(const char *label, double bytes)
{
    const bool large = bytes >= 1e9;
    cli_report_row(label, "about %.3g %s", bytes / (large ? 1e9 : 1e6), large ? "GB" : "MB");
}

static void warn_of_memory(const cz_plan *plan, cz_results *notes)
{
    const double fitting =
        fmax(1 + floor((plan->machine_memory - plan->rank_memory) / plan->further_rank_memory), 0);

    if (fitting < plan->ranks)
        CZ_WARN(notes, CZ_WARNING_MEMORY,
                "the job needs more memory than this machine's %.3g GB, which holds %.0f of its "
                "ranks; use %s nodes, or a lower cutoff",
                plan->machine_memory / 1e9, fitting, fitting > 0 ? "several" : "larger");
}

static void print_text(const cz_system *system, const cz_plan *plan)
{

    cli_report_subject(&(cli_report){.system = system, .cutoff = plan->cutoff});
    cli_report_row("ranks", "%d (kernel %s)", plan->ranks, cz_kernel_name(plan->kernel));
    putchar('\n');
    cli_report_row("prime cycles", "about %.3g", plan->prime_cycles);
    cli_report_row("pseudocycles", "about %.3g (longest %.0f)", plan->pseudocycles, plan->n_max);
    cli_report_row("time", "about %s (search %s)", cli_duration(total_seconds(plan)).text,
                   cli_duration(plan->seconds.search).text);
    print_bytes("memory for each rank", node_bytes(plan) / plan->ranks);
    if (plan->ranks > 1) {
        print_bytes("  for all on one node", node_bytes(plan));
        print_bytes("  for one on its own", plan->rank_memory);
    }
    const char *label = "relative error";
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        if (isnan(plan->relative_errors[quantity]))
            continue;
        cli_report_row(label, "about %.1e (%s)", plan->relative_errors[quantity],
                       cz_quantities[quantity].label);
        label = "";
    }
}

static void print_json(const cz_system *system, const cz_plan *plan, const cz_results *notes)
{
    cli_json json = {.stream = stdout};
    cli_json_begin_object(&json, NULL);
    cli_report_json_subject(&json, &(cli_report){.system = system, .cutoff = plan->cutoff});
    cli_json_integer(&json, "ranks", plan->ranks);
    cli_json_text(&json, "kernel", cz_kernel_name(plan->kernel));
    cli_json_integer(&json, "prime_cycles", (int64_t)plan->prime_cycles);
    cli_json_integer(&json, "pseudocycles", (int64_t)plan->pseudocycles);
    cli_json_integer(&json, "n_max", (int64_t)plan->n_max);
    cli_json_begin_row(&json, "seconds");
    cli_json_number(&json, "setup", plan->seconds.setup);
    cli_json_number(&json, "search", plan->seconds.search);
    cli_json_number(&json, "post", plan->seconds.post);
    cli_json_number(&json, "total", total_seconds(plan));
    cli_json_end_object(&json);
    cli_json_integer(&json, "bytes_per_rank", (int64_t)(node_bytes(plan) / plan->ranks));
    cli_json_integer(&json, "bytes_per_node", (int64_t)node_bytes(plan));
    cli_json_integer(&json, "bytes_first_rank", (int64_t)plan->rank_memory);
    cli_json_integer(&json, "bytes_further_rank", (int64_t)plan->further_rank_memory);
    cli_json_begin_row(&json, "relative_error");
    for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++)
        if (!isnan(plan->relative_errors[quantity]))
            cli_json_number(&json, cz_quantity_name(quantity), plan->relative_errors[quantity]);
    cli_json_end_object(&json);
    cli_report_json_warnings(&json, notes);
    cli_json_end_object(&json);
}

static cz_status plan_map(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{
    const cz_plan_options options = {
        .cutoff = cli_number(arguments, &cutoff_option),
        .digits = (int)cli_number(arguments, &digits_option),
        .ranks =
            cli_given(arguments, &ranks_option) ? (int)cli_number(arguments, &ranks_option) : 1,
        .kernel = (cz_kernel)cli_number(arguments, &cli_kernel_option),
    };
    if (cli_given(arguments, &cutoff_option) == cli_given(arguments, &digits_option))
        return CZ_FAIL(error, CZ_BAD_INPUT, "plan needs exactly one of --lambda-max and --digits");

    cz_plan plan;
    cz_results notes = {0};
    CZ_TRY(cz_plan_make(map, &options, &plan, error));
    warn_of_memory(&plan, &notes);
    if (cli_given(arguments, &cli_json_option))
        print_json(cz_map_system(map), &plan, &notes);
    else
        print_text(cz_map_system(map), &plan);
    const cz_status status = cli_flush_stdout(error);
    cli_report_warnings(&notes);
    return status;
}

static const cli_example examples[] = {
    {"what a large job will cost", "cyclezeta plan --alpha 0.7 --lambda-max 1e13 --ranks 128"},
    {"the cutoff for five digits", "cyclezeta plan --alpha 0.7 --digits 5"},
    {0},
};

const cli_command cli_plan_command = {
    .name = "plan",
    .summary = "predict a run's cycles, time, memory and accuracy",
    .synopsis = "MAP (--lambda-max X | --digits N) [OPTION]...",
    .description = "Predicts what a run will cost and give, from a trial of a second or two on one "
                   "core. The time holds for cores like this one, so make the plan on the kind of "
                   "node that will run the job.",
    .groups = (const cli_group *const[]){&cli_map_group, &job_group, &cli_print_group,
                                         &cli_launch_group, NULL},
    .examples = examples,
    .activity = "planning",
    .act = plan_map,
};
