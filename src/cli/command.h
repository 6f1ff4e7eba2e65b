/* The commands of the program. Each is described by data, which drives parsing and help alike. */
#ifndef CZ_CLI_COMMAND_H
#define CZ_CLI_COMMAND_H

#include <cyclezeta/map.h>
#include <stdbool.h>

typedef enum {
    CLI_FLAG, /* takes no value */
    CLI_NUMBER,
    CLI_POSITIVE,
    CLI_WHOLE, /* 0, 1, 2, ... */
    CLI_COUNT, /* 1, 2, 3, ... */
    CLI_CHOICE,
    CLI_TEXT
} cli_kind;

typedef struct cli_option {
    const char *name; /* with its two dashes */
    char letter;      /* of the short form, or 0 */
    cli_kind kind;
    bool required;
    bool repeatable;
    bool excuses_required; /* with this one, the command itself finds what is not given */
    const struct cli_option *instead_of; /* an option that this one excludes, and stands in for */
    const char *placeholder;             /* stands for the value in the help */
    const char *help;
    const char *(*choice)(int index); /* for CLI_CHOICE: the names, and NULL after the last */
} cli_option;

/* Options under one heading of the help. Like every list here, `options` ends with NULL. */
typedef struct {
    const char *title;
    const cli_option *const *options;
} cli_group;

typedef struct {
    const char *purpose;
    const char *line;
} cli_example;

typedef struct cli_arguments cli_arguments;

typedef struct {
    const char *name;
    const char *summary;
    const char *synopsis;
    const char *description;
    const char *operand; /* what the one argument that is no option is, or NULL for none */
    bool many_operands;
    const cli_group *const *groups;
    const cli_example *examples; /* ends with a zeroed one */
    const char *activity;        /* what to say that it is doing, if it takes long; may be NULL */
    bool collective;             /* runs on every rank, with MPI started; otherwise on rank 0 */
    /* One of these is set. The second is given the map that the arguments name. */
    cz_status (*execute)(const cli_arguments *arguments, cz_error *error);
    cz_status (*act)(const cz_map *map, const cli_arguments *arguments, cz_error *error);
} cli_command;

extern const cli_command cli_run_command;
extern const cli_command cli_resum_command;
extern const cli_command cli_show_command;
extern const cli_command cli_merge_command;
extern const cli_command cli_sweep_command;
extern const cli_command cli_cycles_command;
extern const cli_command cli_simulate_command;
extern const cli_command cli_operator_command;
extern const cli_command cli_plan_command;
extern const cli_command cli_plot_command;
extern const cli_command cli_import_command;

extern const cli_command *const cli_commands[];

cz_status cli_command_find(const char *name, const cli_command **command, cz_error *error);

#endif
