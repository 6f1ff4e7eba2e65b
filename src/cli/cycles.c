#include "base/fail.h"
#include "cli/groups.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/report/report.h"

#include <cyclezeta/cycles.h>
#include <unistd.h>

typedef struct {
    const cz_map *map;
    cz_cycles_options options;
    bool as_json;
    bool observed;
    FILE *stream;
    cli_json json;
    int64_t count;
} listing;

static void write_head(listing *list)
{
    if (!list->as_json) {
        fprintf(list->stream, "word,length,stability,drift,x0%s\n",
                list->observed ? ",observable" : "");
        return;
    }
    list->json = (cli_json){.stream = list->stream};
    cli_json_begin_object(&list->json, NULL);
    cli_report_json_subject(&list->json, &(cli_report){.system = cz_map_system(list->map),
                                                       .cutoff = list->options.cutoff,
                                                       .length_max = list->options.length_max});
    cli_json_begin_array(&list->json, "cycles");
}

static void write_json_row(cli_json *json, const cz_cycle *cycle, bool observed)
{
    cli_json_begin_row(json, NULL);
    cli_json_text(json, "word", cycle->word);
    cli_json_integer(json, "length", cycle->length);
    cli_json_number(json, "stability", cycle->stability);
    cli_json_number(json, "drift", cycle->drift);
    cli_json_number(json, "x0", cycle->x0);
    if (observed)
        cli_json_number(json, "observable", cycle->observable);
    cli_json_end_object(json);
}

static void write_csv_row(FILE *stream, const cz_cycle *cycle, bool observed)
{
    fprintf(stream, "%s,%d,%.17g,%.17g,%.17g", cycle->word, cycle->length, cycle->stability,
            cycle->drift, cycle->x0);
    if (observed)
        fprintf(stream, ",%.17g", cycle->observable);
    fputc('\n', stream);
}

static bool write_cycle(const cz_cycle *cycle, void *context)
{
    listing *list = context;
    /* The head waits for the first cycle, so that a search that is refused prints nothing. */
    if (list->count++ == 0) {
        cli_activity_set(NULL);
        write_head(list);
    }
    if (list->as_json)
        write_json_row(&list->json, cycle, list->observed);
    else
        write_csv_row(list->stream, cycle, list->observed);
    return !ferror(list->stream);
}

static cz_status write_listing(FILE *stream, void *context, cz_error *error)
{
    listing *list = context;
    list->stream = stream;
    CZ_TRY(cz_cycles_list(list->map, &list->options, write_cycle, list, error));
    if (list->count == 0)
        write_head(list);
    if (list->as_json) {
        cli_json_end_array(&list->json);
        cli_json_integer(&list->json, "prime_cycles", list->count);
        cli_json_end_object(&list->json);
    }
    return CZ_OK;
}

static const cli_option symbols_option = {
    .name = "--symbols",
    .kind = CLI_TEXT,
    .placeholder = "LETTERS",
    .help = "name the branches so, from left to right: LCR, say",
};

static cz_status list_cycles(const cz_map *map, const cli_arguments *arguments, cz_error *error)
{
    const char *output = cli_text(arguments, &cli_output_option);
    /* Rows that go to a terminal are progress enough. */
    const bool quiet =
        cli_given(arguments, &cli_quiet_option) || (!output && isatty(STDOUT_FILENO));
    cli_progress display = cli_progress_start();
    display.quiet = quiet;
    listing list = {
        .map = map,
        .options = {.cutoff = cli_number(arguments, &cli_cutoff_option),
                    .length_max = (int)cli_number(arguments, &cli_length_option),
                    .symbols = cli_text(arguments, &symbols_option),
                    .progress = cli_progress_update,
                    .context = &display},
        .as_json = cli_given(arguments, &cli_json_option),
        .observed = cz_map_system(map)->observable[0] != '\0',
    };
    const cz_status status = cli_output_write(output, cli_given(arguments, &cli_force_option),
                                              write_listing, &list, error);
    cli_progress_clear(&display);
    return status;
}

static const cli_group search_group = {
    "Search",
    (const cli_option *const[]){&cli_cutoff_option, &cli_length_option, &symbols_option,
                                &cli_quiet_option, NULL},
};

static const cli_example examples[] = {
    {"the least unstable cycles", "cyclezeta cycles --alpha 0.7 --lambda-max 100"},
    {"a table of 78522", "cyclezeta cycles --alpha 0.7 --lambda-max 1e6 -o cycles.csv"},
    {"by length, in words that a spreadsheet leaves alone",
     "cyclezeta cycles --alpha 0.7 --length-max 6 --symbols LCR"},
    {0},
};

const cli_command cli_cycles_command = {
    .name = "cycles",
    .summary = "list the prime cycles as CSV",
    .synopsis = "MAP --lambda-max X [OPTION]...",
    .description = "Lists every prime cycle below the cutoff as CSV, with the columns word, "
                   "length, stability, drift and x0, and observable if there is one. Mirror images "
                   "are listed separately, and the "
                   "marginal fixed point is left out. Expect about X / log X rows.",
    .groups = (const cli_group *const[]){&cli_map_group, &search_group, &cli_output_group,
                                         &cli_launch_group, NULL},
    .examples = examples,
    .activity = "setting up",
    .act = list_cycles,
};
