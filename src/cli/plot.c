#include "base/fail.h"
#include "cli/groups.h"
#include "cli/report/report.h"

#include <cyclezeta/plot.h>
#include <stdlib.h>

static const cli_option directory_option = {
    .name = "--output",
    .letter = 'o',
    .kind = CLI_TEXT,
    .required = true,
    .placeholder = "DIR",
    .help = "the directory for the figures, which is made if need be",
};

static const cli_option format_option = {
    .name = "--format",
    .kind = CLI_CHOICE,
    .placeholder = "NAME",
    .help = "of the pictures, by default png",
    .choice = cz_plot_format_name,
};

static const cli_group output_group = {
    "Output",
    (const cli_option *const[]){&directory_option, &format_option, &cli_force_option,
                                &cli_json_option, NULL},
};

static const char no_gnuplot[] = "gnuplot was not found, so only the scripts and data are written; "
                                 "install it, or name it in GNUPLOT";

static void print_json(const cz_plot *plot, bool drawn, const cz_results *notes)
{
    cli_json json = {.stream = stdout};
    cli_json_begin_object(&json, NULL);
    cli_json_begin_array(&json, "figures");
    for (int figure = 0; figure < cz_plot_count(plot); figure++) {
        cli_json_begin_row(&json, NULL);
        cli_json_text(&json, "source", cz_plot_source(plot, figure));
        cli_json_text(&json, "script", cz_plot_path(plot, figure, CZ_PLOT_SCRIPT));
        cli_json_text(&json, "data", cz_plot_path(plot, figure, CZ_PLOT_DATA));
        if (drawn)
            cli_json_text(&json, "picture", cz_plot_path(plot, figure, CZ_PLOT_PICTURE));
        cli_json_end_object(&json);
    }
    cli_json_end_array(&json);
    cli_report_json_warnings(&json, notes);
    cli_json_end_object(&json);
}

static cz_status publish(const cz_plot *plot, const cli_arguments *arguments, cz_error *error)
{
    const char *program = getenv("GNUPLOT");
    bool drawn = false;
    CZ_TRY(cz_plot_write(plot, cli_given(arguments, &cli_force_option), error));
    CZ_TRY(cz_plot_draw(plot, program && program[0] ? program : "gnuplot", &drawn, error));
    cz_results notes = {0};
    if (!drawn)
        CZ_WARN(&notes, CZ_WARNING_NOT_DRAWN, "%s", no_gnuplot);
    cli_report_warnings(&notes);
    if (cli_given(arguments, &cli_json_option))
        print_json(plot, drawn, &notes);
    else
        for (int figure = 0; figure < cz_plot_count(plot); figure++)
            puts(cz_plot_path(plot, figure, drawn ? CZ_PLOT_PICTURE : CZ_PLOT_SCRIPT));
    return CZ_OK;
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    cz_plot *plot = NULL;
    cz_status status = cz_plot_alloc(
        arguments->operands, arguments->operand_count, cli_text(arguments, &directory_option),
        (cz_plot_format)cli_number(arguments, &format_option), &plot, error);
    if (status == CZ_OK)
        status = publish(plot, arguments, error);
    cz_plot_free(plot);
    return status;
}

static const cli_example examples[] = {
    {"the figures of one run", "cyclezeta plot run.h5 -o figures"},
    {"the same for a paper, in place of those",
     "cyclezeta plot run.h5 -o figures --format pdf --force"},
    {0},
};

const cli_command cli_plot_command = {
    .name = "plot",
    .summary = "draw the figures that the files allow",
    .synopsis = "FILE... -o DIR [OPTION]...",
    .description = "Writes a gnuplot script and a data file for each figure, and runs gnuplot if "
                   "it is there. A file is the output of a run, a sweep or a simulation, or the "
                   "CSV of bench/scaling. A simulation is also drawn beside the runs of its map.",
    .operand = "the files to draw",
    .many_operands = true,
    .groups = (const cli_group *const[]){&output_group, &cli_launch_group, NULL},
    .examples = examples,
    .execute = execute,
};
