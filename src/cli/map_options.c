#include "base/fail.h"
#include "cli/earlier.h"
#include "cli/groups.h"

#include <cyclezeta/parallel.h>
#include <cyclezeta/run.h>
#include <stdio.h>
#include <string.h>

static const cli_option alpha_option = {
    .name = "--alpha",
    .kind = CLI_POSITIVE,
    .placeholder = "A",
    .help = "the map x (1 + 2 |2x|^A) on the cell [-1/2, 1/2), with A > 0",
};

static const cli_option map_option = {
    .name = "--map",
    .kind = CLI_TEXT,
    .placeholder = "NAME|FILE",
    .help = "a map file, or one of paper, lsv, pomeau-manneville, lanford, linear, tent, "
            "logistic, chebyshev, climbing-sine, lorenz, cusp, pikovsky, thaler, gauss and "
            "continued-fraction",
};

static const cli_option formula_option = {
    .name = "--formula",
    .kind = CLI_TEXT,
    .placeholder = "F",
    .help = "the map on one cell, as a formula in x; pieces are written if(x<0.5, A, B)",
};

static const cli_option cell_option = {
    .name = "--cell",
    .kind = CLI_TEXT,
    .placeholder = "LOW,HIGH",
    .help = "the cell; what leaves it wraps round, and counts as a jump",
};

static const cli_option set_option = {
    .name = "--set",
    .kind = CLI_TEXT,
    .repeatable = true,
    .placeholder = "NAME=VALUE",
    .help = "a parameter of the map or the observable; repeat it for each",
};

static const cli_option open_option = {
    .name = "--open",
    .help = "what leaves the cell escapes",
};

static const cli_option observable_option = {
    .name = "--observable",
    .kind = CLI_TEXT,
    .placeholder = "F",
    .help = "a formula in x, whose mean and variance are wanted",
};

const cli_group cli_map_group = {
    "MAP is one of --alpha, --map and --formula",
    (const cli_option *const[]){&alpha_option, &map_option, &formula_option, &cell_option,
                                &set_option, &open_option, &observable_option, NULL},
};

const cli_option cli_cutoff_option = {
    .name = "--lambda-max",
    .kind = CLI_POSITIVE,
    .required = true,
    .placeholder = "X",
    .help = "find the cycles with stability |Lambda| < X",
};

static const char *kernel_choice(int index)
{
    return index < CZ_KERNEL_COUNT ? cz_kernel_name((cz_kernel)index) : NULL;
}

const cli_option cli_length_option = {
    .name = "--length-max",
    .kind = CLI_COUNT,
    .instead_of = &cli_cutoff_option,
    .placeholder = "N",
    .help = "instead, find the cycles of length N or less",
};

const cli_option cli_kernel_option = {
    .name = "--kernel",
    .kind = CLI_CHOICE,
    .placeholder = "NAME",
    .help = "the code that solves the cycles; by default the fastest that every rank can run",
    .choice = kernel_choice,
};

static cz_status set_number(cz_system *system, const char *name, double value, cz_error *error)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.17g", value);
    return cz_system_set(system, name, digits, error);
}

static cz_status copy_text(const cli_arguments *arguments, const cli_option *option, char *text,
                           size_t size, cz_error *error)
{
    const char *given = cli_text(arguments, option);
    if (given && strlen(given) >= size)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s takes at most %zu bytes; shorten it", option->name,
                       size - 1);
    if (given)
        snprintf(text, size, "%s", given);
    return CZ_OK;
}

static cz_status read_definition(const cli_arguments *arguments, cz_system *system, cz_error *error)
{
    const char *source = cli_text(arguments, &map_option);
    const bool typed = cli_given(arguments, &formula_option);
    if (source && typed)
        return CZ_FAIL(error, CZ_BAD_INPUT, "--map and --formula exclude each other; keep one");
    if ((source || typed) && cli_given(arguments, &alpha_option))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--alpha names the paper's map, so it excludes %s; write --set alpha=%s",
                       typed ? "--formula" : "--map", cli_text(arguments, &alpha_option));
    CZ_TRY(cli_check_distinct(arguments, source, "the map file", error));
    *system = (cz_system){.name = "formula"};
    if (!typed)
        CZ_TRY(cz_system_read(source ? source : "paper", system, error));
    system->open |= cli_given(arguments, &open_option);
    cz_stated *stated = &system->stated;
    CZ_TRY(copy_text(arguments, &formula_option, system->formula, sizeof system->formula, error));
    CZ_TRY(copy_text(arguments, &cell_option, stated->cell, sizeof stated->cell, error));
    return copy_text(arguments, &observable_option, system->observable, sizeof system->observable,
                     error);
}

/* Collects --alpha and each --set as the parameters of `settings`. */
static cz_status read_settings(const cli_arguments *arguments, cz_system *settings, cz_error *error)
{
    if (cli_given(arguments, &alpha_option))
        CZ_TRY(set_number(settings, "alpha", cli_number(arguments, &alpha_option), error));
    for (int i = 0; i < arguments->value_count; i++) {
        if (arguments->values[i].option != &set_option)
            continue;
        const char *text = arguments->values[i].text;
        const char *sign = strchr(text, '=');
        if (!sign)
            return CZ_FAIL(error, CZ_BAD_INPUT, "--set takes NAME=VALUE, as in a=3.5, not '%s'",
                           text);
        char name[2 * CZ_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s", (int)(sign - text), text);
        const int count = settings->parameter_count;
        CZ_TRY(cz_system_set(settings, name, sign + 1, error));
        if (settings->parameter_count == count)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s is set twice; keep one", name);
    }
    return CZ_OK;
}

static cz_status check_used(const cz_system *system, const char *name, cz_error *error)
{
    char known[CZ_MESSAGE_SIZE / 2] = "";
    for (int i = 0; i < system->parameter_count; i++) {
        if (strcmp(system->parameters[i].name, name) == 0)
            return CZ_OK;
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s",
                 i > 0 ? " or " : ", or set ", system->parameters[i].name);
    }
    return CZ_FAIL(error, CZ_BAD_INPUT, "the map does not use '%s'; leave it out%s", name, known);
}

/* `varied` may be NULL, and then the map must be named. */
static cz_status read_system(const cli_arguments *arguments, const cz_parameter *varied,
                             cz_system *system, cz_error *error)
{
    if (!varied && !cli_given(arguments, &alpha_option) && !cli_given(arguments, &map_option) &&
        !cli_given(arguments, &formula_option))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "%s needs --alpha, --map or --formula, as in --alpha 0.7, --map lanford or "
                       "--formula '3*x' --cell=-0.5,0.5",
                       arguments->words[1]);
    cz_system settings = {0};
    CZ_TRY(read_definition(arguments, system, error));
    CZ_TRY(read_settings(arguments, &settings, error));
    for (int i = 0; i < settings.parameter_count; i++)
        CZ_TRY(cz_system_set(system, settings.parameters[i].name, settings.parameters[i].formula,
                             error));
    if (varied)
        CZ_TRY(cz_system_set(system, varied->name, varied->formula, error));
    CZ_TRY(cz_system_resolve(system, error));
    for (int i = 0; i < settings.parameter_count; i++)
        CZ_TRY(check_used(system, settings.parameters[i].name, error));
    return CZ_OK;
}

static cz_status make_map(const cli_arguments *arguments, const cz_parameter *varied, cz_map **map,
                          cz_error *error)
{
    cz_system system;
    CZ_TRY(read_system(arguments, varied, &system, error));
    return cz_map_alloc(&system, map, error);
}

cz_status cli_system_read(const cli_arguments *arguments, cz_system *system, cz_error *error)
{
    return cz_parallel_agree(read_system(arguments, NULL, system, error), error);
}

bool cli_map_is_given(const cli_arguments *arguments)
{
    for (const cli_option *const *option = cli_map_group.options; *option; option++)
        if (cli_given(arguments, *option))
            return true;
    return false;
}

cz_status cli_map_act(const cli_arguments *arguments, cz_error *error)
{
    cz_map *map = NULL;
    cz_status status = arguments->earlier && !cli_map_is_given(arguments)
                           ? cz_map_alloc(&arguments->earlier->system, &map, error)
                           : make_map(arguments, NULL, &map, error);
    if (arguments->command->collective)
        status = cz_parallel_agree(status, error);
    if (status == CZ_OK)
        status = arguments->command->act(map, arguments, error);
    cz_map_free(map);
    return status;
}

cz_status cli_varied_map_alloc(const cli_arguments *arguments, char varied[CZ_NAME_SIZE],
                               double value, cz_map **map, cz_error *error)
{
    cz_system setting = {0};
    CZ_TRY(set_number(&setting, varied, value, error));
    memcpy(varied, setting.parameters[0].name, CZ_NAME_SIZE);
    return make_map(arguments, &setting.parameters[0], map, error);
}
