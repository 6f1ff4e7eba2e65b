#include "base/fail.h"
#include "cli/earlier.h"
#include "cli/groups.h"
#include "cli/number.h"
#include "cli/progress.h"
#include "cli/report/report.h"
#include "cli/stages.h"

#include <cyclezeta/parallel.h>
#include <cyclezeta/sweep.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char name[CZ_NAME_SIZE];
    double values[CZ_MAX_SWEEP_VALUES];
    int count;
} variation;

static const cli_option vary_option = {
    .name = "--vary",
    .kind = CLI_TEXT,
    .required = true,
    .placeholder = "NAME=VALUES",
    .help = "the parameter, and its values as LOW:HIGH:COUNT, with both ends, or as V1,V2,...",
};

static const cli_group sweep_group = {
    "Sweep",
    (const cli_option *const[]){&vary_option, &cli_cutoff_option, &cli_kernel_option,
                                &cli_quiet_option, NULL},
};

static cz_status read_numbers(const char *text, const char *separator, variation *vary,
                              cz_error *error)
{
    do {
        char word[256];
        text += strspn(text, " ");
        const size_t length = strcspn(text, separator);
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        if (vary->count == CZ_MAX_SWEEP_VALUES)
            return CZ_FAIL(error, CZ_BAD_INPUT, "--vary takes at most %d values; split the sweep",
                           CZ_MAX_SWEEP_VALUES);
        if (length >= sizeof word || !cli_number_parse(word, &vary->values[vary->count++]))
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "'%s' in --vary is not a number; write NAME=LOW:HIGH:COUNT or "
                           "NAME=V1,V2,...",
                           word);
        text += length;
    } while (*text++);
    return CZ_OK;
}

/* Rounds the inner values to 15 digits, so that a range gives the 0.3 and the 1 that one would
 * type, and not their neighbours. */
static cz_status expand_range(variation *vary, cz_error *error)
{
    const double low = vary->values[0];
    const double high = vary->values[1];
    const double count = vary->values[2];
    if (vary->count != 3 || count != floor(count) || count < 2 || count > CZ_MAX_SWEEP_VALUES)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a range in --vary is LOW:HIGH:COUNT, with a whole COUNT from 2 to %d, as "
                       "in 0.1:0.99:20",
                       CZ_MAX_SWEEP_VALUES);
    vary->count = (int)count;
    const int last = vary->count - 1;
    for (int i = 1; i < last; i++) {
        char digits[32];
        snprintf(digits, sizeof digits, "%.15g", (low * (last - i) + high * i) / last);
        vary->values[i] = strtod(digits, NULL);
    }
    vary->values[last] = high;
    return CZ_OK;
}

static cz_status read_variation(const char *text, variation *vary, cz_error *error)
{
    const size_t length = strcspn(text, "=");
    if (length == 0 || length >= sizeof vary->name || !text[length])
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--vary must name a parameter and its values, as in alpha=0.1:0.99:20 or "
                       "alpha=0.5,0.7, not '%s'",
                       text);
    memcpy(vary->name, text, length);
    const char *values = text + length + 1;
    const bool range = strchr(values, ':') != NULL;
    CZ_TRY(read_numbers(values, range ? ":" : ",", vary, error));
    return range ? expand_range(vary, error) : CZ_OK;
}

static cz_status sweep_map(const cz_map *map, const variation *vary, const cli_arguments *arguments,
                           cz_error *error)
{

    cli_progress display = cli_progress_start();
    cz_sweep_options options = {
        .parameter = vary->name,
        .values = vary->values,
        .count = vary->count,
        .run = cli_run_options(arguments, &display),
    };
    options.run.check = cli_given(arguments, &cli_check_option) ||
                        (arguments->earlier && arguments->earlier->checked &&
                         !cli_given(arguments, &cli_no_check_option));
    CZ_TRY(cli_stages_read(arguments, &options.run, error));

    cz_record record;
    cz_status status = cz_sweep_run(cz_map_system(map), &options, &record, error);
    cli_progress_clear(&display);
    status = cli_report_sweep_outcome(arguments, &record, status, error);
    cz_record_free(&record);
    return status;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    variation vary = {0};
    const cli_earlier *earlier = arguments->earlier;
    if (cli_given(arguments, &vary_option)) {
        CZ_TRY(read_variation(cli_text(arguments, &vary_option), &vary, error));
    } else {
        memcpy(vary.name, earlier->parameter, sizeof vary.name);
        memcpy(vary.values, earlier->values, sizeof vary.values);
        vary.count = earlier->count;
    }
    cz_map *map = NULL;
    cz_status status = cz_parallel_agree(
        earlier && !cli_map_is_given(arguments)
            ? cz_map_alloc(&earlier->system, &map, error)
            : cli_varied_map_alloc(arguments, vary.name, vary.values[0], &map, error),
        error);
    if (status == CZ_OK)
        status = sweep_map(map, &vary, arguments, error);
    cz_map_free(map);
    return status;
}

static const cli_example examples[] = {
    {"twenty values up to the transition",
     "cyclezeta sweep --vary alpha=0.1:0.99:20 --lambda-max 1e6"},
    {"a list of values; repeat it to go on after a stop",
     "cyclezeta sweep --vary alpha=0.9,0.99,1 --lambda-max 1e9 -o s.h5 --resume"},
    {0},
};

const cli_command cli_sweep_command = {
    .name = "sweep",
    .summary = "do a run for each value of a parameter",
    .synopsis = "[MAP] --vary NAME=VALUES --lambda-max X [OPTION]...",
    .description = "Does a run for each value of one of the map's parameters, and prints the "
                   "averages as CSV. With -o it saves them in HDF5 after each value. Near the "
                   "transition, where gamma reaches 1, it also gives the slopes with which they "
                   "reach zero.",
    .groups =
        (const cli_group *const[]){&cli_map_group, &sweep_group, &cli_stages_group,
                                   &cli_check_group, &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "setting up",
    .collective = true,
    .execute = execute,
};
