/* The options of a run that goes in stages: checkpoints, time limits and shards. */
#ifndef CZ_CLI_STAGES_H
#define CZ_CLI_STAGES_H

#include "cli/options.h"
#include "cli/progress.h"

#include <cyclezeta/run.h>

extern const cli_group cli_stages_group;
extern const cli_option cli_resume_option;

/* Call once options->output is set. With an output, this also makes SIGUSR1, SIGTERM and SIGINT
 * ask the run to stop. */
cz_status cli_stages_read(const cli_arguments *arguments, cz_run_options *options, cz_error *error);

/* The options that every search shares. Progress goes to `display`, which may be NULL. */
cz_run_options cli_run_options(const cli_arguments *arguments, cli_progress *display);

#endif
