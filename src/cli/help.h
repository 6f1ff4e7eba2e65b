/* The help texts, made from the tables of commands and options. */
#ifndef CZ_CLI_HELP_H
#define CZ_CLI_HELP_H

#include "cli/command.h"

void cli_help_program(void);
void cli_help_command(const cli_command *command);

#endif
