/* Progress on standard error: a bar on a terminal, occasional lines in a log. */
#ifndef CZ_CLI_PROGRESS_H
#define CZ_CLI_PROGRESS_H

#include <cyclezeta/run.h>

typedef struct {
    const char *verb; /* starts each line of a log */
    bool terminal;
    bool quiet;
    bool unsaved; /* the job has no checkpoints, and has yet to be warned of that */
    bool showing; /* something has been printed, and the end has not */
    double due;   /* the time of the next update, in seconds of the search */
} cli_progress;

cli_progress cli_progress_start(void);

/* The callback of cz_run_options, with a cli_progress as its context. */
void cli_progress_update(const cz_progress *progress, void *context);

/* Wipes the bar, so that what follows starts on a clean line. */
void cli_progress_clear(cli_progress *display);

/* A step with no measure of its progress only says, at ever longer intervals, what it is and how
 * long it has taken. A thread does that, between the first and the last of these calls. An activity
 * of NULL is silent. */
void cli_activity_begin(const char *activity);
void cli_activity_set(const char *activity);
void cli_activity_end(void);

#endif
