#include "cli/groups.h"

#include <cyclezeta/run.h>
#include <stddef.h>

static const cli_option alpha_option = {
    .name = "--alpha",
    .kind = CLI_POSITIVE,
    .required = true,
    .placeholder = "A",
    .help = "the map x (1 + 2 |2x|^A) on the cell [-1/2, 1/2), with A > 0",
};

const cli_group cli_map_group = {"Map", (const cli_option *const[]){&alpha_option, NULL}};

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

const cli_option cli_kernel_option = {
    .name = "--kernel",
    .kind = CLI_CHOICE,
    .placeholder = "NAME",
    .help = "the code that solves the cycles; by default the fastest that every rank can run",
    .choice = kernel_choice,
};

cz_status cli_map_alloc(const cli_arguments *arguments, cz_map **map, cz_error *error)
{
    return cz_map_alloc_paper(cli_number(arguments, &alpha_option), map, error);
}

static const cli_option varied_alpha_option = {
    .name = "--alpha",
    .kind = CLI_POSITIVE,
    .placeholder = "A",
    .help = "the map x (1 + 2 |2x|^alpha) on the cell [-1/2, 1/2), which is also the default",
};

const cli_group cli_varied_map_group = {"Map",
                                        (const cli_option *const[]){&varied_alpha_option, NULL}};

/* The sweep replaces alpha, so any value stands for the paper's map. */
cz_status cli_varied_map_alloc(const cli_arguments *arguments, cz_map **map, cz_error *error)
{
    const bool given = cli_given(arguments, &varied_alpha_option);
    return cz_map_alloc_paper(given ? cli_number(arguments, &varied_alpha_option) : 1, map, error);
}
