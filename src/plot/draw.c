/* Runs gnuplot. */
#include "base/fail.h"
#include "plot/figure.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_NO_DIRECTORY = 126, EXIT_NO_PROGRAM = 127, LINE_SIZE = 256 };

static void become_gnuplot(const char *program, const char *directory, const char *script,
                           const int channel[2])
{
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(channel[1], STDOUT_FILENO);
    dup2(channel[1], STDERR_FILENO);
    close(channel[0]);
    if (chdir(directory) != 0)
        _exit(EXIT_NO_DIRECTORY);
    execlp(program, program, "--default-settings", script, (char *)NULL);
    _exit(EXIT_NO_PROGRAM);
}

/* Reads to the end and closes the descriptor. gnuplot's last line of text is its complaint. */
static void read_complaint(int descriptor, char complaint[LINE_SIZE])
{
    FILE *stream = fdopen(descriptor, "r");
    if (!stream) {
        close(descriptor);
        return;
    }
    for (char line[LINE_SIZE]; fgets(line, sizeof line, stream);)
        if (line[strspn(line, " \t\n")])
            snprintf(complaint, LINE_SIZE, "%.*s", (int)strcspn(line, "\n"), line);
    fclose(stream);
}

static cz_status draw(const char *program, const char *directory, const cz_figure_files *files,
                      bool *drawn, cz_error *error)
{
    const char *script = files->paths[CZ_PLOT_SCRIPT];
    int channel[2];
    if (pipe(channel) != 0)
        return CZ_FAIL(error, CZ_FAILED, "cannot start gnuplot: %s", strerror(errno));
    const pid_t child = fork();
    const int cause = errno;
    if (child == 0)
        become_gnuplot(program, directory, strrchr(script, '/') + 1, channel);
    close(channel[1]);
    char complaint[LINE_SIZE] = "it gave no reason";
    read_complaint(channel[0], complaint);
    if (child < 0)
        return CZ_FAIL(error, CZ_FAILED, "cannot start gnuplot: %s", strerror(cause));
    int outcome = 0;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        continue;
    *drawn = WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0;
    if (*drawn || (WIFEXITED(outcome) && WEXITSTATUS(outcome) == EXIT_NO_PROGRAM))
        return CZ_OK;
    unlink(files->paths[CZ_PLOT_PICTURE]);
    return CZ_FAIL(error, CZ_FAILED,
                   "gnuplot failed on '%s': %s; the scripts and data are written, so edit that "
                   "one or try another --format",
                   script, complaint);
}

cz_status cz_plot_draw(const cz_plot *plot, const char *program, bool *drawn, cz_error *error)
{
    /* gnuplot runs in the figures' directory, where a relative path would mean something else. */
    char absolute[PATH_MAX];
    *drawn = !strchr(program, '/') || (program = realpath(program, absolute));
    for (int index = 0; *drawn && index < plot->count; index++)
        CZ_TRY(draw(program, plot->directory, &plot->figures[index], drawn, error));
    return CZ_OK;
}
