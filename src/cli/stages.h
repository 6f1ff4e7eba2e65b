/* The options of a run that goes in stages: checkpoints, time limits and shards. */
#ifndef CLI_STAGES_H
#define CLI_STAGES_H

#include "cli/options.h"

#include <cyclezeta/run.h>

extern const cli_group cli_stages_group;

/* Call once options->output is set. With an output, this also makes SIGUSR1, SIGTERM and SIGINT
 * ask the run to stop. */
cz_status cli_stages_read(const cli_arguments *arguments, cz_run_options *options, cz_error *error);

#endif
