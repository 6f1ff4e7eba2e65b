#include "base/fail.h"
#include "cli/groups.h"
#include "cli/progress.h"
#include "cli/report/report.h"
#include "cli/stages.h"

#include <cyclezeta/run.h>

static const cli_group search_group = {
    "Search",
    (const cli_option *const[]){&cli_cutoff_option, &cli_length_option, &cli_kernel_option,
                                &cli_quiet_option, NULL},
};

static cz_status run_map(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{

    cli_progress display = cli_progress_start();
    cz_run_options options = cli_run_options(arguments, &display);
    options.length_max = (int)cli_number(arguments, &cli_length_option);

    CZ_TRY(cli_analysis_read(arguments, &options.analysis, error));
    CZ_TRY(cli_stages_read(arguments, &options, error));

    cz_record record;
    cz_status status = cz_run(map, &options, &record, error);
    cli_progress_clear(&display);
    status = cli_report_outcome(arguments, &options, &record, status, error);
    cz_record_free(&record);
    return status;
}

static const cli_example examples[] = {
    {"the map of Dettmann and Dahlqvist, to seven digits",
     "cyclezeta run --alpha 0.7 --lambda-max 1e8"},
    {"455 million cycles on two ranks, stored for resum",
     "mpirun -n 2 cyclezeta run --alpha 0.7 --lambda-max 1e10 -o run.h5"},
    {"an hour of a long job; repeat it until the exit status is not 75",
     "cyclezeta run --alpha 0.7 --lambda-max 1e13 -o big.h5 --resume --time-limit 1h"},
    {"every cycle up to a length, and the estimate at each",
     "cyclezeta run --alpha 0.7 --length-max 18"},
    {"every digit, for a script", "cyclezeta run --alpha 1/3 --lambda-max 10^8 --json"},
    {0},
};

const cli_command cli_run_command = {
    .name = "run",
    .summary = "find the cycles, store their expansion and print the averages",
    .synopsis = "MAP --lambda-max X [-o FILE.h5] [OPTION]...",
    .description = "Finds every prime cycle below the cutoff, expands the zeta function over "
                   "them, and prints the diffusion coefficient and the Lyapunov exponent with "
                   "error bars. With -o it stores the expansion, the results and their provenance "
                   "in HDF5. Runs alone, or on any number of ranks under mpirun or srun.",
    .groups = (const cli_group *const[]){&cli_map_group, &search_group, &cli_stages_group,
                                         &cli_analysis_group, &cli_curves_group, &cli_check_group,
                                         &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "setting up",
    .collective = true,
    .act = run_map,
};
