#include "cli/shell.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    char *text;
    size_t size;
    size_t length; /* that the text would have, given room */
} line_buffer;

static void append(line_buffer *line, const char *text, size_t length)
{
    if (line->length + length < line->size) {
        memcpy(line->text + line->length, text, length);
        line->text[line->length + length] = '\0';
    }
    line->length += length;
}

static bool needs_quotes(const char *word)
{
    for (const char *character = word; *character; character++)
        if (!isalnum((unsigned char)*character) && !strchr("+,-./:=@_", *character))
            return true;
    return word[0] == '\0';
}

static void append_quoted(line_buffer *line, const char *word)
{
    static const char quote_within_quotes[] = "'\\''";
    append(line, "'", 1);
    for (; *word; word++) {
        if (*word == '\'')
            append(line, quote_within_quotes, strlen(quote_within_quotes));
        else
            append(line, word, 1);
    }
    append(line, "'", 1);
}

void cli_shell_join(char *const *words, char *line, size_t size)
{
    static const char ellipsis[] = "...";
    line_buffer buffer = {.text = line, .size = size - strlen(ellipsis)};
    line[0] = '\0';
    for (char *const *word = words; *word; word++) {
        if (word != words)
            append(&buffer, " ", 1);
        if (needs_quotes(*word))
            append_quoted(&buffer, *word);
        else
            append(&buffer, *word, strlen(*word));
    }
    if (buffer.length >= buffer.size)
        memcpy(line + strlen(line), ellipsis, sizeof ellipsis);
}
