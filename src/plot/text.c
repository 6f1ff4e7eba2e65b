#include "plot/text.h"

#include "base/utf8.h"

#include <string.h>

enum { LINE_WIDTH = 68, MAX_LINES = 6, DELETE = 0x7f };

int cz_plot_quote(FILE *script, const char *text)
{
    int lines = 1;
    int column = 0;
    fputc('"', script);
    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        if (*next == '\n' || column == LINE_WIDTH) {
            if (lines == MAX_LINES) {
                fputs("…", script);
                break;
            }
            fputs("\\n", script);
            lines++;
            column = 0;
            next += *next == '\n';
            continue;
        }
        const size_t length = cz_utf8_length(next);
        /* gnuplot runs `commands` and expands @macros before it reads octal escapes. */
        if (strchr("`@\\", *next))
            fprintf(script, "\\%o", *next);
        else if (*next == '"')
            fputs("\\\"", script);
        else if (length == 0 || *next < ' ' || *next == DELETE)
            fputs(*next == '\t' ? " " : "\uFFFD", script);
        else
            fwrite(next, 1, length, script);
        next += length > 0 ? length : 1;
        column++;
    }
    fputc('"', script);
    return lines;
}

const char *cz_plot_symbol(const char *name)
{
    static const char *const letters[][2] = {
        {"alpha", "α"}, {"beta", "β"}, {"delta", "δ"}, {"epsilon", "ε"}, {"mu", "μ"},
    };
    for (size_t index = 0; index < sizeof letters / sizeof *letters; index++)
        if (strcmp(name, letters[index][0]) == 0)
            return letters[index][1];
    return name;
}
