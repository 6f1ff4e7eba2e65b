#include "base/fail.h"
#include "cli/groups.h"
#include "cli/number.h"

#include <stddef.h>
#include <string.h>

static const cli_option gamma_option = {
    .name = "--gamma",
    .kind = CLI_TEXT,
    .placeholder = "G|fit",
    .help = "resum with the branch point (1 - z)^G, or fit G to the coefficients (default: "
            "the map's own, 1/alpha)",
};

static const cli_option n_prime_option = {
    .name = "--n-prime",
    .kind = CLI_WHOLE,
    .placeholder = "N",
    .help = "with --z-prime, give the scan at n' = N instead of choosing a point",
};

static const cli_option z_prime_option = {
    .name = "--z-prime",
    .kind = CLI_NUMBER,
    .placeholder = "Z",
    .help = "with --n-prime, give the scan at z' = Z, where 0 <= Z < 1",
};

const cli_group cli_analysis_group = {
    "Analysis",
    (const cli_option *const[]){&gamma_option, &n_prime_option, &z_prime_option, NULL},
};

cz_status cli_analysis_read(const cli_arguments *arguments, cz_analysis_options *options,
                            cz_error *error)
{
    const char *gamma = cli_text(arguments, &gamma_option);
    *options = (cz_analysis_options){
        .fit_gamma = gamma && strcmp(gamma, "fit") == 0,
        .one_point = cli_given(arguments, &n_prime_option),
        .n_prime = (int)cli_number(arguments, &n_prime_option),
        .z_prime = cli_number(arguments, &z_prime_option),
    };
    if (gamma && !options->fit_gamma &&
        !(cli_number_parse(gamma, &options->gamma) && options->gamma > 0))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "--gamma must be 'fit' or a positive finite number, such as 1.25 or 1/0.7, not '%s'",
            gamma);
    if (options->one_point != cli_given(arguments, &z_prime_option))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--n-prime and --z-prime name one point of the scan; give both or neither");
    CZ_TRY(cli_curves_read(arguments, &options->curves, error));
    return cz_analysis_check_options(options, error);
}

const cli_option cli_check_option = {
    .name = "--check",
    .help = "compare the results with the transfer operator's; only sweep needs telling",
};

const cli_option cli_no_check_option = {
    .name = "--no-check",
    .instead_of = &cli_check_option,
    .help = "leave that out",
};

const cli_group cli_check_group = {
    "Check", (const cli_option *const[]){&cli_check_option, &cli_no_check_option, NULL}};
