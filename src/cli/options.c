#include "cli/options.h"

#include "base/fail.h"
#include "cli/number.h"
#include "cli/shell.h"
#include "cli/suggest.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const cli_value *find_value(const cli_arguments *arguments, const cli_option *option)
{
    for (int i = 0; i < arguments->value_count; i++)
        if (arguments->values[i].option == option)
            return &arguments->values[i];
    return NULL;
}

bool cli_given(const cli_arguments *arguments, const cli_option *option)
{
    return find_value(arguments, option) != NULL;
}

double cli_number(const cli_arguments *arguments, const cli_option *option)
{
    const cli_value *value = find_value(arguments, option);
    return value ? value->number : 0;
}

const char *cli_text(const cli_arguments *arguments, const cli_option *option)
{
    const cli_value *value = find_value(arguments, option);
    return value ? value->text : NULL;
}

void cli_option_choices(const cli_option *option, char text[CLI_CHOICES_SIZE])
{
    text[0] = '\0';
    for (int i = 0; option->choice(i); i++) {
        const char *separator = option->choice(i + 1) ? ", " : " or ";
        const size_t used = strlen(text);
        snprintf(text + used, CLI_CHOICES_SIZE - used, "%s%s", i == 0 ? "" : separator,
                 option->choice(i));
    }
}

/* The command's options in turn, across its groups, and NULL after the last. */
static const cli_option *option_at(const cli_command *command, int index)
{
    for (const cli_group *const *group = command->groups; *group; group++)
        for (const cli_option *const *option = (*group)->options; *option; option++)
            if (index-- == 0)
                return *option;
    return NULL;
}

/* Finds the option that the first `length` characters of `word` name. */
static const cli_option *find_option(const cli_command *command, const char *word, size_t length)
{
    const cli_option *option = NULL;
    for (int i = 0; (option = option_at(command, i)); i++) {
        if (length == 2 && word[1] == option->letter)
            break;
        if (length == strlen(option->name) && strncmp(word, option->name, length) == 0)
            break;
    }
    return option;
}

static cz_status refuse_unknown(const cli_command *command, const char *word, size_t length,
                                cz_error *error)
{
    cli_suggestion suggestion = {.typed = word, .length = length};
    for (int i = 0; option_at(command, i); i++)
        cli_suggestion_consider(&suggestion, option_at(command, i)->name);
    cli_suggestion_consider(&suggestion, "--help");
    if (suggestion.best)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s has no option '%.*s'; did you mean '%s'?",
                       command->name, (int)length, word, suggestion.best);
    return CZ_FAIL(error, CZ_BAD_INPUT, "%s has no option '%.*s'; see 'cyclezeta %s --help'",
                   command->name, (int)length, word, command->name);
}

static cz_status refuse_value(const cli_value *value, const char *wanted, cz_error *error)
{
    return CZ_FAIL(error, CZ_BAD_INPUT, "%s must be %s, not '%s'", value->option->name, wanted,
                   value->text);
}

static cz_status convert_choice(cli_value *value, cz_error *error)
{
    for (int i = 0; value->option->choice(i); i++) {
        if (strcmp(value->text, value->option->choice(i)) == 0) {
            value->number = i;
            return CZ_OK;
        }
    }
    char choices[CLI_CHOICES_SIZE];
    cli_option_choices(value->option, choices);
    return refuse_value(value, choices, error);
}

static cz_status convert(cli_value *value, cz_error *error)
{
    const cli_kind kind = value->option->kind;
    if (kind == CLI_FLAG || kind == CLI_TEXT)
        return CZ_OK;
    if (kind == CLI_CHOICE)
        return convert_choice(value, error);

    double number = 0;
    const bool finite = cli_number_parse(value->text, &number);
    const bool whole = kind == CLI_WHOLE || kind == CLI_COUNT;
    if (whole && !(finite && number >= 0 && number == floor(number)))
        return refuse_value(value, "a whole number, such as 8", error);
    if (whole && number > INT_MAX)
        return refuse_value(value, "less than 2^31", error);
    if (!finite)
        return refuse_value(value, "a finite number, written like 0.7, 1/3, 1e10 or 10^10", error);
    if ((kind == CLI_POSITIVE || kind == CLI_COUNT) && number <= 0)
        return refuse_value(value, whole ? "1 or more" : "positive", error);
    value->number = number;
    return CZ_OK;
}

static cz_status store(cli_arguments *arguments, cli_value value, cz_error *error)
{
    if (cli_given(arguments, value.option) && !value.option->repeatable) {
        if (value.option->kind == CLI_FLAG)
            return CZ_OK;
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s is given twice; keep one", value.option->name);
    }
    if (arguments->value_count == CLI_MAX_VALUES)
        return CZ_FAIL(error, CZ_BAD_INPUT, "give at most %d options", CLI_MAX_VALUES);
    CZ_TRY(convert(&value, error));
    arguments->values[arguments->value_count++] = value;
    return CZ_OK;
}

/* Reads the option at words[*position], and leaves *position on the last word that it used. */
static cz_status parse_option(const cli_command *command, cli_arguments *arguments, int *position,
                              cz_error *error)
{
    const char *word = arguments->words[*position];
    const size_t length = strcspn(word, "=");
    const cli_option *option = find_option(command, word, length);
    if (!option)
        return refuse_unknown(command, word, length, error);

    const char *text = word[length] == '=' ? word + length + 1 : NULL;
    if (option->kind == CLI_FLAG) {
        if (text)
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s takes no value; leave out '=%s'", option->name,
                           text);
        return store(arguments, (cli_value){.option = option, .text = ""}, error);
    }
    /* A value may start with a dash, as -0.5 does, but may not look like the next option. */
    const char *next = arguments->words[*position + 1];
    if (!text && next && strncmp(next, "--", 2) != 0 && !find_option(command, next, strlen(next)))
        text = arguments->words[++*position];
    if (!text || text[0] == '\0')
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s needs a value, as in '%s %s'", option->name,
                       option->name, option->placeholder);
    return store(arguments, (cli_value){.option = option, .text = text}, error);
}

static cz_status parse_operand(const cli_command *command, cli_arguments *arguments,
                               const char *word, cz_error *error)
{
    if (!command->operand || (arguments->operand_count > 0 && !command->many_operands))
        return CZ_FAIL(error, CZ_BAD_INPUT, "unexpected argument '%s'; usage: cyclezeta %s %s",
                       word, command->name, command->synopsis);
    arguments->operands[arguments->operand_count++] = word;
    return CZ_OK;
}

/* Another option that was given in place of this one, or NULL. */
static const cli_option *stand_in(const cli_arguments *arguments, const cli_option *option)
{
    for (int i = 0; i < arguments->value_count; i++)
        if (arguments->values[i].option->instead_of == option)
            return arguments->values[i].option;
    return NULL;
}

const char *cli_missing(const cli_arguments *arguments)
{
    const cli_command *command = arguments->command;
    const char *missing = arguments->operand_count > 0 ? NULL : command->operand;
    const cli_option *option = NULL;
    for (int i = 0; !missing && (option = option_at(command, i)); i++)
        if (option->required && !stand_in(arguments, option) && !cli_given(arguments, option))
            missing = option->name;
    return missing;
}

static cz_status check_required(const cli_command *command, const cli_arguments *arguments,
                                cz_error *error)
{
    const char *missing = cli_missing(arguments);
    for (int i = 0; i < arguments->value_count; i++) {
        const cli_option *option = arguments->values[i].option;
        if (option->instead_of && cli_given(arguments, option->instead_of))
            return CZ_FAIL(error, CZ_BAD_INPUT, "%s and %s exclude each other; keep one",
                           option->instead_of->name, option->name);
        if (option->excuses_required)
            missing = NULL;
    }
    if (missing)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s needs %s, as in '%s'", command->name, missing,
                       command->examples[0].line);
    return CZ_OK;
}

cz_status cli_arguments_parse(const cli_command *command, char *const *words,
                              cli_arguments *arguments, cz_error *error)
{
    size_t count = 0;
    while (words[count])
        count++;
    *arguments = (cli_arguments){
        .command = command, .words = words, .operands = calloc(count + 1, sizeof(char *))};
    CZ_NEED(arguments->operands, error);
    cli_shell_join(words, arguments->line, sizeof arguments->line);
    bool options_ended = false;
    for (int position = 2; words[position]; position++) {
        const char *word = words[position];
        if (options_ended || word[0] != '-' || word[1] == '\0')
            CZ_TRY(parse_operand(command, arguments, word, error));
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else
            CZ_TRY(parse_option(command, arguments, &position, error));
    }
    return check_required(command, arguments, error);
}

void cli_arguments_free(cli_arguments *arguments)
{
    free(arguments->operands);
}
