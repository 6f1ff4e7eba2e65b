#include "base/fail.h"
#include "cli/command.h"
#include "cli/suggest.h"

#include <string.h>

const cli_command *const cli_commands[] = {
    &cli_run_command,      &cli_resum_command,  &cli_show_command,   &cli_merge_command,
    &cli_sweep_command,    &cli_cycles_command, &cli_import_command, &cli_simulate_command,
    &cli_operator_command, &cli_plan_command,   &cli_plot_command,   NULL,
};

cz_status cli_command_find(const char *name, const cli_command **command, cz_error *error)
{
    cli_suggestion suggestion = {.typed = name, .length = strlen(name)};
    for (const cli_command *const *candidate = cli_commands; *candidate; candidate++) {
        if (strcmp(name, (*candidate)->name) == 0) {
            *command = *candidate;
            return CZ_OK;
        }
        cli_suggestion_consider(&suggestion, (*candidate)->name);
    }
    cli_suggestion_consider(&suggestion, "--help");
    cli_suggestion_consider(&suggestion, "--version");
    if (suggestion.best)
        return CZ_FAIL(error, CZ_BAD_INPUT, "unknown command '%s'; did you mean '%s'?", name,
                       suggestion.best);
    if (name[0] == '-')
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a command must come before '%s'; 'cyclezeta --help' lists them", name);
    return CZ_FAIL(error, CZ_BAD_INPUT, "unknown command '%s'; 'cyclezeta --help' lists them all",
                   name);
}
