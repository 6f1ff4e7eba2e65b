#include "cli/progress.h"

#include "cli/rounding.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, STATUS_WIDTH = 48, STATUS_SIZE = 192, PATH_SIZE = 256 };

/* In seconds. A run that ends before the first update shows nothing. */
static const double first_bar = 1;
static const double bar_interval = 0.2;
static const double first_line = 5;
static const double longest_line_interval = 600;
static const double longest_unsaved = 60;

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t ended;
    pthread_t thread;
    bool running;
    const char *activity;
} ticker = {.mutex = PTHREAD_MUTEX_INITIALIZER, .ended = PTHREAD_COND_INITIALIZER};

static void *tick(void *unused)
{
    struct timespec start;
    clock_gettime(CLOCK_REALTIME, &start);
    pthread_mutex_lock(&ticker.mutex);
    for (double due = first_line; ticker.running;) {
        const struct timespec until = {start.tv_sec + (time_t)due, start.tv_nsec};
        if (pthread_cond_timedwait(&ticker.ended, &ticker.mutex, &until) == 0)
            continue;
        if (ticker.activity)
            fprintf(stderr, "%s, %s so far\n", ticker.activity, cli_duration(due).text);
        due += fmin(due, longest_line_interval);
    }
    pthread_mutex_unlock(&ticker.mutex);
    return unused;
}

/* The thread takes no signals, so that they interrupt the work itself. */
void cli_activity_begin(const char *activity)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_mutex_lock(&ticker.mutex);
    ticker.activity = activity;
    ticker.running = activity && pthread_create(&ticker.thread, NULL, tick, NULL) == 0;
    pthread_mutex_unlock(&ticker.mutex);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void cli_activity_set(const char *activity)
{
    pthread_mutex_lock(&ticker.mutex);
    ticker.activity = activity;
    pthread_mutex_unlock(&ticker.mutex);
}

void cli_activity_end(void)
{
    pthread_mutex_lock(&ticker.mutex);
    const bool running = ticker.running;
    ticker.running = false;
    pthread_cond_signal(&ticker.ended);
    pthread_mutex_unlock(&ticker.mutex);
    if (running)
        pthread_join(ticker.thread, NULL);
}

/* Where a link in the parent's folder of /proc points; empty if that cannot be learnt. */
static void read_parent_link(const char *name, char target[PATH_SIZE])
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "/proc/%ld/%s", (long)getppid(), name);
    const ssize_t length = readlink(path, target, PATH_SIZE - 1);
    target[length > 0 ? length : 0] = '\0';
}

/* Open MPI's mpirun gives a rank a pipe for standard error and copies that to its own, so its
 * own is the one to ask about. It is rank 0's parent whenever the two share a node. */
static bool mpirun_is_at_terminal(void)
{
    char program[PATH_SIZE];
    char stream[PATH_SIZE];
    read_parent_link("exe", program);
    read_parent_link("fd/2", stream);
    const char *name = strrchr(program, '/');
    const bool mpirun = name && (strcmp(name, "/orterun") == 0 || strcmp(name, "/prte") == 0);
    return mpirun &&
           (strstr(stream, "/dev/pts/") == stream || strstr(stream, "/dev/tty") == stream);
}

cli_progress cli_progress_start(void)
{
    const bool terminal = isatty(STDERR_FILENO) || mpirun_is_at_terminal();
    return (cli_progress){
        .verb = "searched", .terminal = terminal, .due = terminal ? first_bar : first_line};
}

static void describe(const cz_progress *progress, char status[STATUS_SIZE])
{
    const double percent = floor(1000 * progress->fraction) / 10;
    const cli_digits elapsed = cli_duration(round(progress->seconds));
    const cli_digits left = cli_duration(ceil(progress->seconds_left));
    if (progress->seconds_left < 0 || progress->fraction >= 1)
        snprintf(status, STATUS_SIZE, "%.1f%% in %s", percent, elapsed.text);
    else
        snprintf(status, STATUS_SIZE, "%.1f%% in %s, about %s left", percent, elapsed.text,
                 left.text);
}

static void draw_bar(double fraction, const char *status)
{
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 1 <= fraction * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %-*.*s", bar, STATUS_WIDTH, STATUS_WIDTH, status);
}

void cli_progress_update(const cz_progress *progress, void *context)
{
    cli_progress *display = context;
    const bool finished = progress->fraction >= 1;
    cli_activity_set(finished ? "finishing" : NULL);
    if (display->unsaved && progress->seconds > first_bar &&
        progress->seconds_left > longest_unsaved) {
        cli_progress_clear(display);
        fprintf(stderr,
                "cyclezeta: warning: this will take about %s and has no checkpoint, so a stop "
                "would lose it all; name an output with -o to have one\n",
                cli_duration(ceil(progress->seconds_left)).text);
        display->unsaved = false;
    }
    if (display->quiet || (finished ? !display->showing : progress->seconds < display->due))
        return;

    char status[STATUS_SIZE];
    describe(progress, status);
    if (display->terminal) {
        draw_bar(progress->fraction, status);
        display->showing = true;
        display->due = progress->seconds + bar_interval;
    } else {
        fprintf(stderr, "%s %s\n", display->verb, status);
        display->showing = !finished;
        display->due = progress->seconds + fmin(progress->seconds, longest_line_interval);
    }
    if (finished)
        cli_progress_clear(display);
}

void cli_progress_clear(cli_progress *display)
{
    if (display->terminal && display->showing)
        fprintf(stderr, "\r%*s\r", BAR_WIDTH + (int)strlen("[] ") + STATUS_WIDTH, "");
    display->showing = false;
}
