#include "cli/groups.h"

#include <stddef.h>

const cli_option cli_json_option = {
    .name = "--json",
    .help = "print one JSON object, with all the digits",
};

const cli_option cli_output_option = {
    .name = "--output",
    .letter = 'o',
    .kind = CLI_TEXT,
    .placeholder = "FILE",
    .help = "the file to write",
};

const cli_option cli_force_option = {
    .name = "--force",
    .help = "replace the file if it exists",
};

const cli_option cli_quiet_option = {
    .name = "--quiet",
    .letter = 'q',
    .help = "show no progress",
};

const cli_group cli_print_group = {"Output", (const cli_option *const[]){&cli_json_option, NULL}};

const cli_group cli_output_group = {
    "Output",
    (const cli_option *const[]){&cli_output_option, &cli_force_option, &cli_json_option, NULL},
};
