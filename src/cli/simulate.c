#include "base/fail.h"
#include "cli/groups.h"
#include "cli/progress.h"
#include "cli/report/report.h"

#include <cyclezeta/simulate.h>

static const cli_option trajectories_option = {
    .name = "--trajectories",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "how many to follow; 10000 by default",
};

static const cli_option steps_option = {
    .name = "--steps",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "the steps of each that are measured; 3000 by default",
};

static const cli_option burn_in_option = {
    .name = "--burn-in",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "the steps to discard before those; 1000 by default",
};

static const cli_option seed_option = {
    .name = "--seed",
    .kind = CLI_WHOLE,
    .placeholder = "S",
    .help = "a whole number that fixes every trajectory; 1 by default",
};

static const cli_group ensemble_group = {
    "Ensemble",
    (const cli_option *const[]){&trajectories_option, &steps_option, &burn_in_option, &seed_option,
                                &cli_quiet_option, NULL},
};

static uint64_t whole_or(const cli_arguments *arguments, const cli_option *option,
                         uint64_t otherwise)
{
    return cli_given(arguments, option) ? (uint64_t)cli_number(arguments, option) : otherwise;
}

static cz_status simulate(const cli_arguments *arguments, cz_error *error)
{
    cz_system system;
    CZ_TRY(cli_system_read(arguments, &system, error));

    cli_progress display = cli_progress_start();
    display.verb = "simulated";
    const cz_simulate_options options = {
        .ensemble = {.trajectories = whole_or(arguments, &trajectories_option, 10000),
                     .steps = whole_or(arguments, &steps_option, 3000),
                     .burn_in = whole_or(arguments, &burn_in_option, 1000),
                     .seed = whole_or(arguments, &seed_option, 1)},
        .output = cli_text(arguments, &cli_output_option),
        .replace = cli_given(arguments, &cli_force_option),
        .command_line = arguments->line,
        .progress = cli_given(arguments, &cli_quiet_option) ? NULL : cli_progress_update,
        .context = &display,
    };
    cz_record record;
    cz_status status = cz_simulate_system(&system, &options, &record, error);
    cli_progress_clear(&display);
    status = cli_report_outcome(arguments, &(cz_run_options){.output = options.output}, &record,
                                status, error);
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"a check that needs no cycles", "cyclezeta simulate --alpha 0.3"},
    {"a spurious D where the true one is 0",
     "cyclezeta simulate --alpha 1 --trajectories 3000 --steps 3000 --burn-in 0"},
    {"longer trajectories on two ranks, stored",
     "mpirun -n 2 cyclezeta simulate --alpha 0.7 --steps 1e5 -o simulation.h5"},
    {0},
};

const cli_command cli_simulate_command = {
    .name = "simulate",
    .summary = "estimate the averages from an ensemble of trajectories",
    .synopsis = "MAP [--trajectories N] [--steps N] [OPTION]...",
    .description = "Follows trajectories of a closed map from uniform random starts, and prints "
                   "its averages with standard errors, and how they change with the number of "
                   "steps. A seed gives the same digits on any number of ranks.",
    .groups = (const cli_group *const[]){&cli_map_group, &ensemble_group, &cli_output_group,
                                         &cli_launch_group, NULL},
    .examples = examples,
    .activity = "setting up",
    .collective = true,
    .execute = simulate,
};
