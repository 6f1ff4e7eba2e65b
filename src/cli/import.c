#include "base/clock.h"
#include "base/fail.h"
#include "cli/groups.h"
#include "cli/progress.h"
#include "cli/report/report.h"
#include "io/lock.h"
#include "record/results.h"

static const cli_option columns_option = {
    .name = "--columns",
    .kind = CLI_TEXT,
    .placeholder = "LIST",
    .help = "what the columns hold, in order (word,length,stability,-) or by their headers "
            "(period=tau); by default they are known by their names",
};

static const cli_option symmetric_option = {
    .name = "--symmetric",
    .help = "each drift stands for both its signs, so there is none on average",
};

static const cli_option open_option = {
    .name = "--open",
    .help = "the system is a repeller: give its escape rate",
};

static const cli_option cutoff_option = {
    .name = "--lambda-max",
    .kind = CLI_POSITIVE,
    .placeholder = "X",
    .help = "use the cycles with |Lambda| < X (default: as far as the table looks complete)",
};

static const cli_option length_option = {
    .name = "--length-max",
    .kind = CLI_COUNT,
    .instead_of = &cutoff_option,
    .placeholder = "N",
    .help = "instead, use the cycles of length N or less",
};

/* The last is the first by another name: both use every multiplier that the table has. */
static const char *determinant_name(int index)
{
    static const char *const names[] = {"1d", "area-preserving", "full", NULL};
    return names[index];
}

static const cli_option determinant_option = {
    .name = "--determinant",
    .kind = CLI_CHOICE,
    .placeholder = "KIND",
    .help = "also expand the spectral determinant, for a map of this kind, or from the full "
            "spectra in the table",
    .choice = determinant_name,
};

static const cli_group table_group = {
    "Table",
    (const cli_option *const[]){&columns_option, &symmetric_option, &open_option, &cli_quiet_option,
                                NULL},
};

static const cli_group expansion_group = {
    "Expansion",
    (const cli_option *const[]){&cutoff_option, &length_option, &determinant_option, NULL},
};

static cz_status read_options(const cli_arguments *arguments, cz_import_options *options,
                              cz_error *error)
{
    *options = (cz_import_options){
        .name = arguments->operands[0],
        .cutoff = cli_number(arguments, &cutoff_option),
        .length_max = (int)cli_number(arguments, &length_option),
        .open = cli_given(arguments, &open_option),
        .symmetric = cli_given(arguments, &symmetric_option),
    };
    if (cli_given(arguments, &determinant_option))
        options->determinant = cli_number(arguments, &determinant_option) == 1
                                   ? CZ_DETERMINANT_AREA_PRESERVING
                                   : CZ_DETERMINANT_1D;

    return cli_analysis_read(arguments, &options->analysis, error);
}

/* What is wrong with the table comes first, as it may explain the rest. */
static void put_first(cz_results *findings, cz_results *results)
{
    cz_warnings_add(findings, results);
    results->warning_count = 0;
    cz_warnings_add(results, findings);
}

static cz_status expand_table(const cli_arguments *arguments, const cz_import_options *options,
                              cli_table *table, cz_record *record, cz_error *error)
{
    const double start = cz_clock();
    cz_cycle_list list;
    cz_results findings = {0};
    CZ_TRY(cz_cycle_list_read(options->name, cli_text(arguments, &columns_option), &list,
                              table->reading, &findings, error));
    table->rows = list.count;
    cli_activity_set("auditing the table");
    cz_status status = cz_cycle_list_audit(&list, &table->completeness, &findings, error);
    table->left_out = table->rows - list.count;
    const double seconds = cz_clock() - start;
    cli_activity_set("expanding");
    if (status == CZ_OK)
        status = cz_import(&list, &table->completeness, options, record, error);
    if (status == CZ_OK) {
        put_first(&findings, &record->results);
        record->provenance.seconds.setup += seconds;
    } else {
        cli_report_warnings(&findings);
    }
    cz_cycle_list_free(&list);
    return status;
}

/* The results are printed even if their file cannot be written. */
static cz_status store_and_print(const cli_arguments *arguments, const cli_table *table,
                                 const cz_record *record, cz_error *error)
{
    const char *output = cli_text(arguments, &cli_output_option);
    const cz_status status =
        output ? cz_record_write(record, output, cli_given(arguments, &cli_force_option), error)
               : CZ_OK;
    cli_report report = cli_report_of(record);
    report.table = table;
    report.output = status == CZ_OK ? output : NULL;
    return cli_report_print_after(status, &report, arguments, error);
}

static cz_status execute(const cli_arguments *arguments, cz_error *error)
{
    cz_import_options options;
    CZ_TRY(read_options(arguments, &options, error));

    options.command_line = arguments->line;

    const char *output = cli_text(arguments, &cli_output_option);
    cz_lock lock = {0};
    CZ_TRY(cli_check_distinct(arguments, options.name, "the table", error));
    CZ_TRY(cz_lock_claim(&lock, output, cli_given(arguments, &cli_force_option), error));
    cli_table table = {0};
    cz_record record = {0};
    cz_status status = expand_table(arguments, &options, &table, &record, error);
    if (status == CZ_OK)
        status = store_and_print(arguments, &table, &record, error);
    cz_record_free(&record);
    cz_lock_release(&lock);
    return status;
}

static const cli_example examples[] = {
    {"the averages, as far as the table looks complete", "cyclezeta import orbits.csv"},
    {"an intermittent system, stored for resum and plot",
     "cyclezeta import cycles.csv --lambda-max 1e7 --gamma 1/0.7 -o cycles.h5"},
    {"the escape rate of a billiard",
     "cyclezeta import three-disk-R6.csv --open --determinant area-preserving"},
    {"a table without a header", "cyclezeta import orbits.txt --columns word,period,stability"},
    {0},
};

const cli_command cli_import_command = {
    .name = "import",
    .summary = "analyse a table of the cycles of any map or flow",
    .synopsis = "TABLE [-o FILE.h5] [OPTION]...",
    .description = "Reads a row for each prime cycle, from CSV, TSV, aligned columns or LaTeX, or "
                   "from standard input if TABLE is -. Reports duplicates, repeats, stable rows "
                   "and gaps, expands the zeta function, and prints the averages with error bars.",
    .operand = "a table",
    .groups =
        (const cli_group *const[]){&table_group, &expansion_group, &cli_analysis_group,
                                   &cli_curves_group, &cli_output_group, &cli_launch_group, NULL},
    .examples = examples,
    .activity = "reading the table",
    .execute = execute,
};
