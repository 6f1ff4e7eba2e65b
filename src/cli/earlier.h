/* The job in the file of --resume, from which a command line may take what it leaves out. */
#ifndef CZ_CLI_EARLIER_H
#define CZ_CLI_EARLIER_H

#include "cli/options.h"

typedef struct cli_earlier {
    cz_system system;
    double cutoff;
    int length_max;
    cz_shard shard;
    /* Of a sweep. */
    char parameter[CZ_NAME_SIZE];
    double values[CZ_MAX_SWEEP_VALUES];
    int count;
    bool checked;
} cli_earlier;

/* Collective. If the arguments resume a job and do not describe all of it, fills *earlier and sets
 * arguments->earlier to that. */
cz_status cli_earlier_read(cli_arguments *arguments, cli_earlier *earlier, cz_error *error);

#endif
