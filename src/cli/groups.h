/* The options that commands share, and what they mean to the library. */
#ifndef CZ_CLI_GROUPS_H
#define CZ_CLI_GROUPS_H

#include "cli/options.h"

#include <cyclezeta/analysis.h>
#include <cyclezeta/map.h>

extern const cli_group cli_map_group;
extern const cli_option cli_cutoff_option; /* of a search */
extern const cli_option cli_length_option;
extern const cli_option cli_kernel_option;

/* The system that the arguments name, with no survey of its map. Collective. */
cz_status cli_system_read(const cli_arguments *arguments, cz_system *system, cz_error *error);

/* Whether any option of the map's group is given. */
bool cli_map_is_given(const cli_arguments *arguments);

/* Makes the map that the arguments name, and has the command act on it. The ranks of a collective
 * command fail together. */
cz_status cli_map_act(const cli_arguments *arguments, cz_error *error);

/* The map of a sweep, which is the paper's by default. Sets the parameter `varied`, whose name
 * becomes its ASCII spelling. The caller frees *map. */
cz_status cli_varied_map_alloc(const cli_arguments *arguments, char varied[CZ_NAME_SIZE],
                               double value, cz_map **map, cz_error *error);

extern const cli_group cli_analysis_group;

/* Leaves the cutoff at its default. */
cz_status cli_analysis_read(const cli_arguments *arguments, cz_analysis_options *options,
                            cz_error *error);

extern const cli_group cli_curves_group;          /* those that cycles give */
extern const cli_group cli_operator_curves_group; /* all */

cz_status cli_curves_read(const cli_arguments *arguments, cz_curve_options *options,
                          cz_error *error);

extern const cli_group cli_check_group;
extern const cli_option cli_check_option, cli_no_check_option;

extern const cli_group cli_print_group;  /* --json */
extern const cli_group cli_output_group; /* the same, and a file to write */
extern const cli_option cli_json_option;
extern const cli_option cli_output_option;
extern const cli_option cli_force_option;
extern const cli_option cli_quiet_option;

extern const cli_group cli_launch_group; /* --alone */

/* Fails if the output is the very file that `input` names. The input may be NULL. */
cz_status cli_check_distinct(const cli_arguments *arguments, const char *input, const char *what,
                             cz_error *error);

#endif
