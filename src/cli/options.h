/* Reads a command line against the command's table of options. */
#ifndef CZ_CLI_OPTIONS_H
#define CZ_CLI_OPTIONS_H

#include "cli/command.h"
#include <cyclezeta/record.h>

typedef struct {
    const cli_option *option;
    const char *text;
    double number; /* for a choice, its index */
} cli_value;

enum { CLI_MAX_VALUES = 64 };

struct cli_arguments {
    const cli_command *command;
    char *const *words;         /* the whole command line, which outlives this */
    char line[CZ_COMMAND_SIZE]; /* the same, quoted for a shell */
    const char **operands;
    const struct cli_earlier *earlier; /* what --resume takes from its file, or NULL */
    int operand_count;
    int value_count;
    cli_value values[CLI_MAX_VALUES];
};

/* `words` is argv: the program, the command's name, then its arguments and NULL. */
cz_status cli_arguments_parse(const cli_command *command, char *const *words,
                              cli_arguments *arguments, cz_error *error);

/* The first required option or operand that is not given, or NULL. */
const char *cli_missing(const cli_arguments *arguments);

/* Needed even after a failure. */
void cli_arguments_free(cli_arguments *arguments);

bool cli_given(const cli_arguments *arguments, const cli_option *option);

/* 0 and NULL for an option that was not given. */
double cli_number(const cli_arguments *arguments, const cli_option *option);
const char *cli_text(const cli_arguments *arguments, const cli_option *option);

enum { CLI_CHOICES_SIZE = 256 };

/* Lists the option's choices as "a, b or c". */
void cli_option_choices(const cli_option *option, char text[CLI_CHOICES_SIZE]);

#endif
