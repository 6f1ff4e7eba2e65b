#include "base/fail.h"
#include "cli/groups.h"

#include <stddef.h>
#include <sys/stat.h>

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

static const cli_option alone_option = {
    .name = "--alone",
    .help = "run as one process, whatever launched it: for independent tasks under one srun",
};

const cli_group cli_launch_group = {"Launch", (const cli_option *const[]){&alone_option, NULL}};

cz_status cli_check_distinct(const cli_arguments *arguments, const char *input, const char *what,
                             cz_error *error)
{
    const char *output = cli_text(arguments, &cli_output_option);
    struct stat one;
    struct stat other;
    if (output && input && stat(output, &one) == 0 && stat(input, &other) == 0 &&
        one.st_dev == other.st_dev && one.st_ino == other.st_ino)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is %s itself; name another output", output, what);
    return CZ_OK;
}
