#include "base/fail.h"
#include "cli/groups.h"
#include "cli/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const cli_option density_option = {
    .name = "--density",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "give the invariant density at the midpoints of N equal parts of the cell",
};

static const cli_option correlation_option = {
    .name = "--correlation",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "give the covariance of the observable at the lags 0 to N",
};

static const cli_option resonances_option = {
    .name = "--resonances",
    .kind = CLI_WHOLE,
    .placeholder = "K",
    .help = "give the K largest eigenvalues of the transfer operator after the leading one",
};

static const cli_option pressure_option = {
    .name = "--pressure",
    .kind = CLI_TEXT,
    .placeholder = "LOW:HIGH:COUNT",
    .help = "give the pressure, for the weight 1 / |Lambda|^beta, at COUNT values of beta; at 0 it "
            "is the topological entropy",
};

const cli_group cli_curves_group = {
    "Curves", (const cli_option *const[]){&resonances_option, &pressure_option, NULL}};

const cli_group cli_operator_curves_group = {
    "Curves", (const cli_option *const[]){&density_option, &correlation_option, &resonances_option,
                                          &pressure_option, NULL}};

static cz_status read_range(const char *text, cz_curve_options *options, cz_error *error)
{
    double numbers[3] = {0};
    const char *next = text;
    bool valid = true;
    for (int i = 0; valid && i < 3; i++) {
        char part[CZ_VALUE_SIZE];
        const size_t length = strcspn(next, ":");
        snprintf(part, sizeof part, "%.*s", (int)fmin((double)length, sizeof part), next);
        valid = length < sizeof part && cli_number_parse(part, &numbers[i]) &&
                (next[length] == ':') == (i < 2);
        next += length + (next[length] == ':');
    }
    if (!valid || numbers[2] != round(numbers[2]) ||
        !(numbers[2] >= 1 && numbers[2] <= CZ_MAX_PRESSURES) ||
        (numbers[2] == 1) != (numbers[0] == numbers[1]))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--pressure takes LOW:HIGH:COUNT, with up to %d values, as in 0:2:21 or "
                       "0:0:1, not '%.200s'",
                       CZ_MAX_PRESSURES, text);
    options->betas[0] = numbers[0];
    options->betas[1] = numbers[1];
    options->pressure = (int)numbers[2];
    return CZ_OK;
}

cz_status cli_curves_read(const cli_arguments *arguments, cz_curve_options *options,
                          cz_error *error)
{
    const cli_option *const counted[] = {&density_option, &correlation_option, &resonances_option};
    int *const counts[] = {&options->density, &options->correlation, &options->resonances};
    *options = (cz_curve_options){0};
    for (int i = 0; i < 3; i++) {
        *counts[i] = (int)cli_number(arguments, counted[i]);
        if (cli_given(arguments, counted[i]) && *counts[i] < 1)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s must be 1 or more", counted[i]->name);
    }
    const char *range = cli_text(arguments, &pressure_option);
    return range ? read_range(range, options, error) : CZ_OK;
}
