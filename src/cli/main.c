/* The program: picks the command, and turns its outcome into one message and an exit status. */
#include "base/fail.h"
#include "cli/earlier.h"
#include "cli/groups.h"
#include "cli/help.h"
#include "cli/options.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "parallel/collective.h"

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

/* Tasks that were meant to be independent must not be taken for the ranks of one job. */
static cz_status check_same_job(const cli_arguments *arguments, cz_error *error)
{
    uint64_t hash = 0;
    for (const cli_value *value = arguments->values;
         value < arguments->values + arguments->value_count; value++)
        for (const char *next = value->text; value->option != &cli_kernel_option && *next; next++)
            hash = (hash ^ (unsigned char)*next) * 0x100000001b3U;
    if (cz_parallel_same(hash))
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the ranks were given different arguments; give them all the same, or add "
                   "--alone if the tasks are independent");
}

static cz_status act(cli_arguments *arguments, cz_error *error)
{
    static cli_earlier earlier;
    CZ_TRY(check_same_job(arguments, error));
    CZ_TRY(cli_earlier_read(arguments, &earlier, error));
    return (arguments->command->act ? cli_map_act : arguments->command->execute)(arguments, error);
}

/* Sets *speaks if this task has no rank 0 to speak for it. */
static cz_status run_command(const cli_command *command, cli_arguments *arguments, bool *speaks,
                             cz_error *error)
{
    if (!command->collective && !*speaks) {
        fprintf(stderr,
                "cyclezeta: warning: task %d does nothing, since '%s' runs on task 0 only; add "
                "--alone if the tasks are independent\n",
                cz_parallel_rank(), command->name);
        return CZ_OK;
    }
    cz_status status = command->collective ? cz_parallel_start(error) : CZ_OK;
    if (status != CZ_OK) {
        *speaks = true;
        return status;
    }
    cli_activity_begin(*speaks && !cli_given(arguments, &cli_quiet_option) ? command->activity
                                                                           : NULL);
    status = act(arguments, error);
    cli_activity_end();
    if (command->collective) {
        /* When rank 0 exits with a failure, the launcher ends the ranks that are still leaving,
         * and would return their status in place of its own. */
        signal(SIGTERM, SIG_IGN);
        cz_parallel_stop();
    }
    return status;
}

static cz_status execute(char *const *words, bool *speaks, cz_error *error)
{
    const cli_command *command = NULL;
    cli_arguments arguments;
    CZ_TRY(cli_command_find(words[1], &command, error));
    cz_status status = cli_arguments_parse(command, words, &arguments, error);
    if (status == CZ_OK)
        status = run_command(command, &arguments, speaks, error);
    cli_arguments_free(&arguments);
    return status;
}

static cz_status dispatch(int count, char *const *words, bool *speaks, cz_error *error)
{
    if (count < 2)
        return CZ_FAIL(error, CZ_BAD_INPUT, "no command given; 'cyclezeta --help' lists them");
    if (strcmp(words[1], "help") == 0)
        return *speaks ? print_help(words[2], error) : CZ_OK;
    if (has_word(words + 1, "--help") || has_word(words + 1, "-h"))
        return *speaks ? print_help(words[1], error) : CZ_OK;
    if (!has_word(words + 1, "--version"))
        return execute(words, speaks, error);
    if (*speaks)
        puts("cyclezeta " CZ_VERSION);
    return CZ_OK;
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file size limit should fail the write, not kill a finished search. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (argc > 1 && has_word(argv + 1, "--alone"))
        cz_parallel_stay_alone();
    bool speaks = cz_parallel_rank() == 0;
    cz_error error = {0};
    cz_status status = dispatch(argc, argv, &speaks, &error);
    /* Rank 0 alone carries the outcome. A launcher kills the job at the first rank that exits
     * with a failure, which could be before rank 0 has said why. */
    if (!speaks)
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
