#include "io/map_file.h"

#include "base/fail.h"
#include "base/utf8.h"
#include "formula/system.h"
#include "io/builtin_maps.h"
#include "io/text_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define KEYS "formula, cell, open, observable, breaks, symmetric, marginal and name"

enum { MAX_BYTES = 1 << 18 };
enum { FORMULA, CELL, OPEN, OBSERVABLE, BREAKS, SYMMETRIC, MARGINAL, NAME, KEY_COUNT };
static const char *const keys[KEY_COUNT] = {"formula", "cell",      "open",     "observable",
                                            "breaks",  "symmetric", "marginal", "name"};

typedef struct {
    cz_system *system;
    int line; /* the one being read or checked */
    int key_lines[KEY_COUNT];
    int parameter_lines[CZ_MAX_PARAMETERS];
} reader;

static char *trim(char *text)
{
    static const char *const spaces[] = {" ", "\t", "\f", "\u00A0", "\u200B"};
    size_t length = strlen(text);
    for (size_t before = 0; before != length;) {
        before = length;
        for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
            const size_t size = strlen(spaces[i]);
            for (; length >= size && memcmp(text, spaces[i], size) == 0; length -= size)
                text += size;
            while (length >= size && memcmp(text + length - size, spaces[i], size) == 0)
                length -= size;
        }
    }
    text[length] = '\0';
    return text;
}

/* Drops a final semicolon, and quotes around the whole. */
static char *unwrap(char *value)
{
    value = trim(value);
    size_t length = strlen(value);
    if (length > 0 && value[length - 1] == ';')
        value[--length] = '\0';
    if (length >= 2 && strchr("\"'", *value) && value[length - 1] == *value) {
        value[length - 1] = '\0';
        value++;
    }
    return trim(value);
}

static cz_status read_truth(const char *value, bool *truth, cz_error *error)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        *truth = i % 2 == 1;
        if (strcasecmp(value, words[i]) == 0)
            return CZ_OK;
    }
    return CZ_FAIL(error, CZ_BAD_INPUT, "write yes or no, not '%.80s'", value);
}

static cz_status read_text(const char *value, char *text, size_t size, cz_error *error)
{
    if (strlen(value) >= size)
        return CZ_FAIL(error, CZ_BAD_INPUT, "the value has more than %zu bytes; shorten it",
                       size - 1);
    snprintf(text, size, "%s", value);
    return CZ_OK;
}

static cz_status read_key(cz_system *system, int key, const char *value, cz_error *error)
{
    cz_stated *stated = &system->stated;
    switch (key) {
    case FORMULA:
        return read_text(value, system->formula, sizeof system->formula, error);
    case CELL:
        return read_text(value, stated->cell, sizeof stated->cell, error);
    case OPEN:
        return read_truth(value, &system->open, error);
    case OBSERVABLE:
        return read_text(value, system->observable, sizeof system->observable, error);
    case BREAKS:
        return read_text(value, stated->breaks, sizeof stated->breaks, error);
    case SYMMETRIC:
        CZ_TRY(read_truth(value, &stated->symmetric, error));
        stated->asymmetric = !stated->symmetric;
        return CZ_OK;
    case MARGINAL:
        return read_text(value, stated->marginal, sizeof stated->marginal, error);
    default:
        return read_text(value, system->name, sizeof system->name, error);
    }
}

static cz_status claim(int *first_line, int line, const char *name, cz_error *error)
{
    if (*first_line > 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s was given on line %d already; keep one", name,
                       *first_line);
    *first_line = line;
    return CZ_OK;
}

static bool is_utf8(const char *text)
{
    for (size_t length = 0; *text; text += length)
        if ((length = cz_utf8_length((const unsigned char *)text)) == 0)
            return false;
    return true;
}

static cz_status read_line(reader *state, char *line, cz_error *error)
{
    line[strcspn(line, "#")] = '\0';
    line = trim(line);
    if (!*line || strchr("%;!", *line) || strncmp(line, "//", 2) == 0)
        return CZ_OK;
    if (!is_utf8(line))
        return CZ_FAIL(error, CZ_BAD_INPUT, "the text is in a legacy code page; save it as UTF-8");
    char *sign = strpbrk(line, "=:");
    if (!sign)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "expected KEY = VALUE, as in 'formula = 3*x'; start a comment with #");
    *sign = '\0';
    const char *name = unwrap(line);
    const char *value = unwrap(sign + 1);
    if (!*value)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%.80s' has no value; give one, or remove the line",
                       name);
    if (strcasecmp(name, "f(x)") == 0)
        name = keys[FORMULA];
    for (int key = 0; key < KEY_COUNT; key++) {
        if (strcasecmp(name, keys[key]) == 0) {
            CZ_TRY(claim(&state->key_lines[key], state->line, keys[key], error));
            return read_key(state->system, key, value, error);
        }
    }
    char spelling[CZ_NAME_SIZE];
    CZ_TRY(cz_parse_name(name, spelling, error));
    CZ_TRY(cz_system_set(state->system, spelling, value, error));
    return claim(&state->parameter_lines[cz_system_find(state->system, spelling)], state->line,
                 spelling, error);
}

static cz_status check_key(reader *state, int key, const char *text, cz_scope *scope,
                           cz_error *error)
{
    state->line = state->key_lines[key];
    if (!*text)
        return CZ_OK;
    if (key == FORMULA || key == OBSERVABLE) {
        cz_program *program = NULL;
        CZ_TRY(cz_parse_formula(text, keys[key], scope, &program, NULL, error));
        free(program);
        return CZ_OK;
    }
    cz_item items[CZ_MAX_BREAKS];
    int count = 0;
    const int capacity = key == CELL ? 2 : key == BREAKS ? CZ_MAX_BREAKS : CZ_MAX_MARGINALS;
    return cz_parse_list(text, keys[key], scope, key == MARGINAL, items, capacity, &count, error);
}

/* The syntax is checked now, while the lines are known. A misspelt key reads as a parameter. */
static cz_status check(reader *state, cz_error *error)
{
    const cz_system *system = state->system;
    const cz_system no_parameters = {0};
    const char *texts[KEY_COUNT] = {[FORMULA] = system->formula,
                                    [CELL] = system->stated.cell,
                                    [OBSERVABLE] = system->observable,
                                    [BREAKS] = system->stated.breaks,
                                    [MARGINAL] = system->stated.marginal};
    cz_scope scope = {.system = system, .lenient = true};
    for (int key = 0; key < KEY_COUNT; key++) {
        const cz_status status =
            texts[key] ? check_key(state, key, texts[key], &scope, error) : CZ_OK;
        /* The fault may lie in a parameter that the line uses. */
        for (int i = 0; status != CZ_OK && i < system->parameter_count; i++) {
            cz_scope bare = {.system = &no_parameters, .lenient = true};
            const cz_parameter *parameter = &system->parameters[i];
            long double value = 0;
            if (scope.used[i] &&
                cz_parse_value(parameter->formula, parameter->name, &bare, &value, error) != CZ_OK)
                state->line = state->parameter_lines[i];
        }
        CZ_TRY(status);
    }
    for (int i = 0; i < system->parameter_count; i++) {
        state->line = state->parameter_lines[i];
        if (!scope.used[i])
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "'%s' is neither a key nor a parameter that the map uses; the keys "
                           "are " KEYS,
                           system->parameters[i].name);
    }
    return CZ_OK;
}

cz_status cz_map_file_parse(char *text, const char *path, cz_system *system, cz_error *error)
{
    *system = (cz_system){0};
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const size_t stem = strcspn(base, ".");
    snprintf(system->name, sizeof system->name, "%.*s", (int)stem, base);
    if (stem == 0 || stem >= sizeof system->name)
        snprintf(system->name, sizeof system->name, "formula");

    reader state = {.system = system};
    cz_error cause;
    cz_status status = CZ_OK;
    for (char *next = text; next && status == CZ_OK;) {
        char *line = next;
        next = strchr(line, '\n');
        if (next)
            *next++ = '\0';
        state.line++;
        status = read_line(&state, line, &cause);
    }
    if (status == CZ_OK && !system->formula[0])
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has no formula; add a line like 'formula = 3*x'",
                       path);
    if (status == CZ_OK)
        status = check(&state, &cause);
    if (status != CZ_OK)
        cz_error_set(error, status, "'%s', line %d: %s", path, state.line, cause.message);
    return status;
}

static const cz_builtin_map *find_builtin(const char *name)
{
    if (strcasecmp(name, "liverani-saussol-vaienti") == 0)
        name = "lsv";
    for (const cz_builtin_map *map = cz_builtin_maps; map->name; map++)
        if (strcasecmp(name, map->name) == 0)
            return map;
    return NULL;
}

static cz_status fail_as_unknown(const char *source, cz_error *error)
{
    char names[CZ_MESSAGE_SIZE / 2] = "";
    for (const cz_builtin_map *map = cz_builtin_maps; map->name; map++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                 names[0] ? (map[1].name ? ", " : " and ") : "", map->name);
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "'%s' is neither a file nor a built-in map; those are %s, and --formula takes "
                   "a formula",
                   source, names);
}

cz_status cz_system_read(const char *source, cz_system *system, cz_error *error)
{
    const cz_builtin_map *builtin = find_builtin(source);
    char *text = NULL;
    if (!builtin && access(source, F_OK) != 0)
        return fail_as_unknown(source, error);
    if (!builtin)
        CZ_TRY(cz_text_read(
            source,
            &(cz_text_limits){.bytes = MAX_BYTES,
                              .too_large =
                                  "has more than 256 KiB, so it is no map file; name another"},
            &text, error));
    else if (!(text = strdup(builtin->text)))
        return CZ_FAIL_MEMORY(error);
    const cz_status status =
        cz_map_file_parse(text, builtin ? builtin->name : source, system, error);
    free(text);
    return status;
}
