/* The program: picks the command, and turns its outcome into one message and an exit status. */
#include "base/fail.h"
#include "cli/groups.h"
#include "cli/help.h"
#include "cli/options.h"
#include "cli/output.h"

#include <cyclezeta/parallel.h>
#include <cyclezeta/version.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_STOPPED = 75 };

static bool has_word(char *const *words, const char *wanted)
{
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (strcmp(*words, wanted) == 0)
            return true;
    return false;
}

/* Help on the command `topic`, or on the program if that is no command's name but an option. */
static cz_status print_help(const char *topic, cz_error *error)
{
    if (!topic || topic[0] == '-') {
        cli_help_program();
        return CZ_OK;
    }
    const cli_command *command = NULL;
    CZ_TRY(cli_command_find(topic, &command, error));
    cli_help_command(command);
    return CZ_OK;
}

static cz_status run_command(const cli_command *command, const cli_arguments *arguments,
                             bool first_rank, cz_error *error)
{
    if (!command->collective && !first_rank)
        return CZ_OK;
    CZ_TRY(command->collective ? cz_parallel_start(error) : CZ_OK);
    const cz_status status = (command->act ? cli_map_act : command->execute)(arguments, error);
    if (command->collective)
        cz_parallel_stop();
    return status;
}

static cz_status execute(char *const *words, bool first_rank, cz_error *error)
{
    const cli_command *command = NULL;
    cli_arguments arguments;
    CZ_TRY(cli_command_find(words[1], &command, error));
    cz_status status = cli_arguments_parse(command, words, &arguments, error);
    if (status == CZ_OK)
        status = run_command(command, &arguments, first_rank, error);
    cli_arguments_free(&arguments);
    return status;
}

static cz_status dispatch(int count, char *const *words, bool first_rank, cz_error *error)
{
    if (count < 2)
        return CZ_FAIL(error, CZ_BAD_INPUT, "no command given; 'cyclezeta --help' lists them");
    if (strcmp(words[1], "help") == 0)
        return first_rank ? print_help(words[2], error) : CZ_OK;
    if (has_word(words + 1, "--help") || has_word(words + 1, "-h"))
        return first_rank ? print_help(words[1], error) : CZ_OK;
    if (!has_word(words + 1, "--version"))
        return execute(words, first_rank, error);
    if (first_rank)
        puts("cyclezeta " CZ_VERSION);
    return CZ_OK;
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file size limit should fail the write, not kill a finished search. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    const bool first_rank = cz_parallel_rank() == 0;
    cz_error error = {0};
    cz_status status = dispatch(argc, argv, first_rank, &error);
    /* Rank 0 alone carries the outcome. A launcher kills the job at the first rank that exits
     * with a failure, which could be before rank 0 has said why. */
    if (!first_rank)
        return EXIT_DONE;

    if (status == CZ_OK)
        status = cli_flush_stdout(&error);
    if (status == CZ_OK)
        return EXIT_DONE;
    fprintf(stderr, "cyclezeta: %s\n", error.message);
    if (status == CZ_STOPPED)
        return EXIT_STOPPED;
    return status == CZ_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
}
