#include "cli/output.h"

#include "base/fail.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

cz_status cli_flush_stdout(cz_error *error)
{
    const bool written = fflush(stdout) == 0 && !ferror(stdout);
    const int cause = errno;
    clearerr(stdout);
    if (written || cause == EPIPE)
        return CZ_OK;
    return CZ_FAIL(error, CZ_FAILED, "cannot write to standard output: %s; send it elsewhere",
                   strerror(cause));
}

static const int interruptions[] = {SIGHUP, SIGINT, SIGTERM};
enum { INTERRUPTION_COUNT = sizeof interruptions / sizeof *interruptions };

/* Static, for the signal handler. */
static cz_atomic_file unfinished;

static sigset_t interruption_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (int i = 0; i < INTERRUPTION_COUNT; i++)
        sigaddset(&set, interruptions[i]);
    return set;
}

static void remove_unfinished_and_die(int number)
{
    unlink(unfinished.temporary);
    signal(number, SIG_DFL);
    raise(number);
}

/* Further interruptions wait while the handler runs: `timeout` and batch systems signal both the
 * process and its group, and under signal() the second would kill it first. A signal that is being
 * ignored, as under nohup, is left alone. */
static void on_interruption(void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler, .sa_mask = interruption_set()};
    for (int i = 0; i < INTERRUPTION_COUNT; i++) {
        struct sigaction before;
        sigaction(interruptions[i], NULL, &before);
        if (before.sa_handler != SIG_IGN)
            sigaction(interruptions[i], &action, NULL);
    }
}

/* Holds interruptions back until the handler knows the temporary file. */
static cz_status begin_unfinished(const char *path, bool replace, cz_error *error)
{
    const sigset_t held = interruption_set();
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &held, &before);
    cz_status status = cz_atomic_file_check(path, replace, error);
    if (status == CZ_OK)
        status = cz_atomic_file_begin(&unfinished, path, replace, error);
    if (status == CZ_OK)
        on_interruption(remove_unfinished_and_die);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return status;
}

cz_status cli_output_write(const char *path, bool replace, cz_writer *writer, void *context,
                           cz_error *error)
{
    if (!path) {
        CZ_TRY(writer(stdout, context, error));
        return cli_flush_stdout(error);
    }
    CZ_TRY(begin_unfinished(path, replace, error));
    const cz_status status = cz_atomic_file_fill(&unfinished, writer, context, error);
    on_interruption(SIG_DFL);
    return status;
}
