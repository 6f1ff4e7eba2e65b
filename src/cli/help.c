#include "cli/help.h"

#include "cli/options.h"

#include <stdio.h>
#include <string.h>

enum { PAGE_WIDTH = 80, HELP_COLUMN = 24 };

/* Prints a paragraph whose lines start at `margin`, where the cursor already is. */
static void print_wrapped(const char *text, int margin)
{
    int column = margin;
    while (*text) {
        const int length = (int)strcspn(text, " ");
        if (column > margin && column + 1 + length > PAGE_WIDTH) {
            printf("\n%*s", margin, "");
            column = margin;
        }
        column += printf("%s%.*s", column > margin ? " " : "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
}

static void print_option(const cli_option *option)
{
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("%s %s", option->name, option->placeholder ? option->placeholder : "");
    if (column >= HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(option->help, HELP_COLUMN);
    if (option->kind == CLI_CHOICE) {
        char choices[CLI_CHOICES_SIZE];
        cli_option_choices(option, choices);
        printf("%*s(%s)\n", HELP_COLUMN, "", choices);
    }
}

static void print_example(const cli_example *example)
{
    printf("  # %s\n  %s\n", example->purpose, example->line);
}

void cli_help_command(const cli_command *command)
{
    printf("Usage: cyclezeta %s %s\n\n", command->name, command->synopsis);
    print_wrapped(command->description, 0);
    for (const cli_group *const *group = command->groups; *group; group++) {
        printf("\n%s:\n", (*group)->title);
        for (const cli_option *const *option = (*group)->options; *option; option++)
            print_option(*option);
    }
    puts("\nExamples:");
    for (const cli_example *example = command->examples; example->line; example++)
        print_example(example);
}

void cli_help_program(void)
{
    puts("Usage: cyclezeta COMMAND [OPTION]...\n"
         "       cyclezeta --help | --version\n\n"
         "Diffusion coefficients and Lyapunov exponents of chaotic maps, from their\n"
         "periodic orbits.\n\n"
         "Commands:");
    for (const cli_command *const *command = cli_commands; *command; command++)
        printf("  %-10s%s\n", (*command)->name, (*command)->summary);
    puts("\nExamples:");
    for (const cli_command *const *command = cli_commands; *command; command++)
        print_example((*command)->examples);
    puts("\n'cyclezeta COMMAND --help' lists a command's options.\n"
         "Exit status: 0 done, 1 failed, 2 bad usage or input, 75 stopped at a checkpoint.");
}
