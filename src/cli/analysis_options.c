#include "base/fail.h"
#include "cli/groups.h"

#include <stddef.h>

static const cli_option gamma_option = {
    .name = "--gamma",
    .kind = CLI_POSITIVE,
    .placeholder = "G",
    .help = "resum with the branch point (1 - z)^G (default: the map's own, 1/alpha)",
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
    *options = (cz_analysis_options){
        .gamma = cli_number(arguments, &gamma_option),
        .one_point = cli_given(arguments, &n_prime_option),
        .n_prime = (int)cli_number(arguments, &n_prime_option),
        .z_prime = cli_number(arguments, &z_prime_option),
    };
    if (options->one_point != cli_given(arguments, &z_prime_option))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "--n-prime and --z-prime name one point of the scan; give both or neither");
    return cz_analysis_check_options(options, error);
}
