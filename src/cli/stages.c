#include "cli/stages.h"

#include "base/fail.h"
#include "cli/earlier.h"
#include "cli/groups.h"

#include <ctype.h>
#include <cyclezeta/parallel.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

const cli_option cli_resume_option = {
    .excuses_required = true,
    .name = "--resume",
    .help = "carry on from the output's checkpoint, and take from it the map and the cutoff if "
            "they are left out; start afresh if there is no such file",
};

static const cli_option limit_option = {
    .name = "--time-limit",
    .kind = CLI_TEXT,
    .placeholder = "TIME",
    .help = "save and stop ahead of this time, spelt as for SLURM (90, 01:30:00, 2-12) or with a "
            "unit (30s, 10m, 2h); by default the end of the SLURM job",
};

static const cli_option interval_option = {
    .name = "--checkpoint-every",
    .kind = CLI_TEXT,
    .placeholder = "TIME",
    .help = "the time between checkpoints; by default 10 minutes",
};

static const cli_option shard_option = {
    .name = "--shard",
    .kind = CLI_TEXT,
    .placeholder = "I/N",
    .help = "do part I of N, counting from 0, for 'cyclezeta merge' to join",
};

static const cli_option dry_run_option = {
    .name = "--dry-run",
    .help = "only check the arguments; print nothing if they are good",
};

const cli_group cli_stages_group = {
    "Large jobs",
    (const cli_option *const[]){&cli_resume_option, &limit_option, &interval_option, &shard_option,
                                &dry_run_option, NULL},
};

/* A lock on a network file system outlives a lost node by its lease, which is 90 s on NFS. */
static const double restart_lock_wait = 300;

static volatile sig_atomic_t stop_requested;

static void request_stop(int number)
{
    (void)number;
    stop_requested = 1;
}

/* Reads plain decimal digits, with a fraction if there is one, and moves *text past them. */
static double read_field(const char **text)
{
    char digits[32];
    const size_t length = strspn(*text, "0123456789.");
    char *end = NULL;
    if (length == 0 || length >= sizeof digits)
        return NAN;
    snprintf(digits, sizeof digits, "%.*s", (int)length, *text);
    *text += length;
    const double value = strtod(digits, &end);
    return *end ? NAN : value;
}

/* SLURM's forms are M, M:S, H:M:S, D-H, D-H:M and D-H:M:S. Gives NaN for anything unknown. */
static double duration_seconds(const char *text)
{
    static const double units[] = {86400, 3600, 60, 1};
    static const char letters[] = "dhms";
    if (strcasecmp(text, "unlimited") == 0 || strcasecmp(text, "infinite") == 0)
        return INFINITY;
    const char *colon = strchr(text, ':');
    int unit = strchr(text, '-') ? 0 : colon && strchr(colon + 1, ':') ? 1 : 2;
    double field = read_field(&text);
    const char *letter = *text && !text[1] ? strchr(letters, *text) : NULL;
    if (letter)
        return field * units[letter - letters];
    double seconds = field * units[unit];
    while (unit < 3 && *text == (unit == 0 ? '-' : ':')) {
        text++;
        seconds += read_field(&text) * units[++unit];
    }
    return *text ? NAN : seconds;
}

/* As in SLURM, a time of zero is no limit at all. */
static cz_status read_duration(const cli_arguments *arguments, const cli_option *option,
                               double *seconds, cz_error *error)
{
    const char *text = cli_text(arguments, option);
    if (!text)
        return CZ_OK;
    *seconds = duration_seconds(text);
    if (isnan(*seconds))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s must be a time such as 90 (minutes), 01:30:00, 2-12 or 30s, not '%s'",
                       option->name, text);
    if (*seconds == 0)
        *seconds = INFINITY;
    return CZ_OK;
}

/* The seconds left to the SLURM job, or 0 if that cannot be learnt. Before version 23.02 only
 * squeue knows. The id goes to a shell, so it is taken only if it is all digits. */
static double slurm_seconds_left(void)
{
    const char *end = getenv("SLURM_JOB_END_TIME");
    const char *id = getenv("SLURM_JOB_ID");
    if (end && isdigit((unsigned char)*end))
        return fmax(strtod(end, NULL) - (double)time(NULL), 0);
    if (!id || !*id || strlen(id) > 20 || id[strspn(id, "0123456789")])
        return 0;
    char line[256];
    /* The last task of an array has the array's id, so the answer may list its siblings too. The
     * user's settings for squeue could hide the job. */
    snprintf(line, sizeof line,
             "unset $(env | grep -o '^SQUEUE_[A-Z_]*'); timeout 10 squeue --noheader --jobs=%s "
             "--format='%%A %%L' 2>/dev/null",
             id);
    FILE *answer = popen(line, "r");
    double seconds = 0;
    while (answer && fgets(line, sizeof line, answer)) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, id, strlen(id)) == 0 && line[strlen(id)] == ' ')
            seconds = duration_seconds(line + strlen(id) + 1);
    }
    if (answer)
        pclose(answer);
    return seconds > 0 ? seconds : 0;
}

static cz_status read_shard(const char *text, cz_shard *shard, cz_error *error)
{
    const char *rest = text;
    const double index = read_field(&rest);
    const bool divided = *rest == '/';
    rest += divided;
    const double count = read_field(&rest);
    if (!divided || *rest || strchr(text, '.') || !(index < count && count <= CZ_MAX_SHARDS))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--shard must be I/N with 0 <= I < N <= %d, such as 0/8, not '%s'",
                       CZ_MAX_SHARDS, text);
    *shard = (cz_shard){(int)index, (int)count};
    return CZ_OK;
}

cz_status cli_stages_read(const cli_arguments *arguments, cz_run_options *options, cz_error *error)
{
    options->resume = cli_given(arguments, &cli_resume_option);
    CZ_TRY(read_duration(arguments, &limit_option, &options->time_limit, error));
    CZ_TRY(read_duration(arguments, &interval_option, &options->checkpoint_every, error));
    if (cli_given(arguments, &shard_option))
        CZ_TRY(read_shard(cli_text(arguments, &shard_option), &options->shard, error));
    if (arguments->earlier && options->cutoff == 0 && options->length_max == 0) {
        options->cutoff = arguments->earlier->cutoff;
        options->length_max = arguments->earlier->length_max;
    }
    if (arguments->earlier && options->shard.count == 0)
        options->shard = arguments->earlier->shard;
    const char *restarts = getenv("SLURM_RESTART_COUNT");
    options->lock_wait = restarts && strtol(restarts, NULL, 10) > 0 ? restart_lock_wait : 0;
    options->dry_run = cli_given(arguments, &dry_run_option);
    if (!options->output || options->dry_run)
        return CZ_OK;

    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGUSR1, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    options->stop = &stop_requested;
    if (options->time_limit == 0 && cz_parallel_rank() == 0)
        options->time_limit = slurm_seconds_left();
    return CZ_OK;
}

cz_run_options cli_run_options(const cli_arguments *arguments, cli_progress *display)
{
    if (display) {
        display->quiet = cli_given(arguments, &cli_quiet_option);
        display->unsaved = !cli_given(arguments, &cli_output_option);
    }
    return (cz_run_options){
        .cutoff = cli_number(arguments, &cli_cutoff_option),
        .kernel = (cz_kernel)cli_number(arguments, &cli_kernel_option),
        .output = cli_text(arguments, &cli_output_option),
        .replace = cli_given(arguments, &cli_force_option),
        .command_line = arguments->line,
        .progress = display ? cli_progress_update : NULL,
        .context = display,
        .check = !cli_given(arguments, &cli_no_check_option),
    };
}
