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

/* Static, for the signal handler. */
static cz_atomic_file unfinished;

static void remove_unfinished_and_die(int number)
{
    unlink(unfinished.temporary);
    signal(number, SIG_DFL);
    raise(number);
}

/* Leaves alone a signal that is being ignored, as under nohup. */
static void on_interruption(void (*handler)(int))
{
    static const int interruptions[] = {SIGHUP, SIGINT, SIGTERM};
    for (size_t i = 0; i < sizeof interruptions / sizeof *interruptions; i++)
        if (signal(interruptions[i], handler) == SIG_IGN)
            signal(interruptions[i], SIG_IGN);
}

cz_status cli_output_write(const char *path, bool replace, cz_writer *writer, void *context,
                           cz_error *error)
{
    if (!path) {
        CZ_TRY(writer(stdout, context, error));
        return cli_flush_stdout(error);
    }
    CZ_TRY(cz_atomic_file_check(path, replace, error));
    CZ_TRY(cz_atomic_file_begin(&unfinished, path, replace, error));
    on_interruption(remove_unfinished_and_die);
    const cz_status status = cz_atomic_file_fill(&unfinished, writer, context, error);
    on_interruption(SIG_DFL);

    return status;
}
