#include "import/reader/rows.h"

#include "import/reader/dress.h"

#include <stdlib.h>
#include <string.h>

static const char blanks[] = " \t\f\v";

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

static bool begins(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *line_end(const char *text)
{
    return text + strcspn(text, "\n");
}

static void leave_line(cz_cursor *cursor, const char *end)
{
    cursor->next = end + (*end == '\n');
    cursor->line++;
}

/* The length of the mark that makes a line a comment. A spreadsheet's errors are not comments. */
static size_t comment_mark(const char *text)
{
    if (*text == '#' &&
        cz_is_listed(text + 1, strcspn(text + 1, "!?,;\t\n "), "N/A DIV/0 VALUE REF NUM NAME"))
        return 0;
    return *text == '/' && text[1] == '/' ? 2 : strspn(text, "#%!");
}

static const char *skip_latex_rules(cz_cursor *cursor)
{
    static const char rules[] = "addlinespace begin bottomrule br caption centering cline cmidrule "
                                "end endfirsthead endfoot endhead endlastfoot hdashline hline "
                                "label midrule mr noalign rowcolor tableline toprule";
    for (const char *text = cursor->next;;) {
        text += strspn(text, blanks);
        size_t length = 0;
        while (*text == '\\' && cz_is_letter(text[length + 1]))
            length++;
        if (length == 0 || !cz_is_listed(text + 1, length, rules))
            return text;
        cursor->outside = cz_is_listed(text + 1, length, "caption end label");
        text += length + 1;
        for (const char *past; (past = cz_group_end(text));)
            text = past;
    }
}

/* The length of the command at `text` if it ends a LaTeX row, or else 0. */
static size_t latex_row_end(const char *text)
{
    if (*text != '\\')
        return 0;
    if (begins(text, "\\tabularnewline"))
        return strlen("\\tabularnewline");
    if (begins(text, "\\cr") && !cz_is_letter(text[3]))
        return 3;
    if (text[1] != '\\')
        return 0;
    const size_t length = text[2] == '*' ? 3 : 2;
    const char *spaced = text[length] == '[' ? cz_group_end(text + length) : NULL;
    return spaced ? (size_t)(spaced - text) : length;
}

/* A row ends at \\, or with its line unless an ampersand ties that to the next. */
static void take_latex_row(cz_cursor *cursor, char *text)
{
    const char *at = skip_latex_rules(cursor);
    size_t length = 0;
    while (*at && length < CZ_LINE_SIZE - 2 && !latex_row_end(at) &&
           !(length > 0 && begins(at, "\\end{"))) {
        if (*at != '%' && *at != '\n') {
            if (*at == '\\' && at[1] == '%')
                text[length++] = *at++;
            text[length++] = *at++;
            continue;
        }
        leave_line(cursor, line_end(at));
        at = cursor->next;
        while (length > 0 && is_blank(text[length - 1]))
            length--;
        if (length == 0 || (text[length - 1] != '&' && at[strspn(at, blanks)] != '&')) {
            text[length] = '\0';
            return;
        }
    }
    text[length] = '\0';
    cursor->next = at + latex_row_end(at);
}

static void take_line(cz_cursor *cursor, char *text)
{
    const char *end = line_end(cursor->next);
    const size_t length = (size_t)(end - cursor->next);
    memcpy(text, cursor->next, length);
    text[length] = '\0';
    leave_line(cursor, end);
    for (char *mark = strchr(text, '#'); mark; mark = strchr(mark + 1, '#'))
        if (mark > text && is_blank(mark[-1]) && (mark[1] == ' ' || cursor->separator == CZ_BLANKS))
            *mark = '\0';
}

static char *trim(char *text, char *end)
{
    while (text < end && is_blank(*text))
        text++;
    while (end > text && is_blank(end[-1]))
        end--;
    /* Markdown's emphasis. */
    while (end - text > 2 && *text == end[-1] && (*text == '*' || *text == '`')) {
        text++;
        end--;
    }
    *end = '\0';
    return text;
}

static char *find_separator(char *text, char *end, char separator)
{
    if (separator == CZ_BLANKS)
        return text + strcspn(text, blanks);
    if (separator == CZ_WIDE_BLANKS) {
        while (text < end && *text != '\t' && !(*text == ' ' && is_blank(text[1])))
            text++;
        return text;
    }
    char *found = memchr(text, separator, (size_t)(end - text));
    while (found && found > text && found[-1] == '\\' && (separator == '&' || separator == '|'))
        found = memchr(found + 1, separator, (size_t)(end - found - 1));
    return found ? found : end;
}

static char *closing_quote(char *text)
{
    char *quote = strchr(text + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    return quote;
}

/* Repeats the last entry, if it is a \multicolumn of LaTeX. */
static void spread_entry(cz_row *row)
{
    char *entry = row->entries[row->count - 1];
    if (*entry != '\\' || !begins(entry, "\\multicolumn{"))
        return;
    for (long left = strtol(entry + strlen("\\multicolumn{"), NULL, 10);
         left > 1 && row->count < CZ_ROW_ENTRIES; left--) {
        row->entries[row->count++] = entry;
        row->spans = true;
    }
}

static void split(cz_row *row, char *text, char separator)
{
    const bool aligned = separator == CZ_BLANKS || separator == CZ_WIDE_BLANKS;
    char *end = text + strlen(text);
    row->count = row->filled = 0;
    row->spans = false;
    for (bool more = true; more;) {
        while (*text == ' ' || (aligned && is_blank(*text)))
            text++;
        if (aligned && text == end)
            break;
        text += *text == '=' && text[1] == '"'; /* how a spreadsheet is told to keep zeros */
        char *quote = *text == '"' ? closing_quote(text) : NULL;
        const char *group = separator == ',' || aligned ? cz_group_end(text) : NULL;
        char *from = quote ? quote + 1 : group ? text + (group - text) : text;
        char *stop = row->count == CZ_ROW_ENTRIES ? end : find_separator(from, end, separator);
        more = stop < end;
        const bool quoted = quote && from + strspn(from, blanks) >= stop;
        char *entry = quoted ? trim(text + 1, quote) : trim(text, stop);
        row->entries[row->count++] = entry;
        if (separator == '&')
            spread_entry(row);
        if (*entry)
            row->filled = row->count;
        text = stop + 1;
    }
}

/* Prose round a LaTeX or Markdown table. Inside it, what has a digit may be a damaged row. */
static bool is_prose(cz_cursor *cursor, const char *text)
{
    if (strchr(text, cursor->separator)) {
        cursor->outside = false;
        return false;
    }
    cursor->outside |= cursor->separator == '|' && !*text;
    return cursor->outside || !strpbrk(text, "0123456789") || begins(text, "\\multicolumn");
}

static bool is_rule(const char *text)
{
    return !text[strspn(text, "-=_+:| \t")] || (*text == '`' && begins(text, "```"));
}

bool cz_row_next(cz_cursor *cursor, cz_row *row)
{
    const char separator = cursor->separator;
    while (*cursor->next) {
        const char *start = cursor->next + strspn(cursor->next, " ");
        const size_t mark = comment_mark(start);
        row->line = cursor->line;
        row->comment = mark > 0;
        cursor->next = start + mark;
        if (separator == '&' && !row->comment)
            take_latex_row(cursor, row->text);
        else
            take_line(cursor, row->text);

        char *text = row->text;
        const bool marked_up = separator == '&' || separator == '|';
        if (marked_up)
            text = trim(text, text + strlen(text));
        if ((marked_up && is_prose(cursor, text)) || is_rule(text))
            continue;
        split(row, text + (separator == '|' && *text == '|'), separator);
        if (row->filled > 0)
            return true;
    }
    return false;
}

bool cz_row_next_data(cz_cursor *cursor, cz_row *row)
{
    while (cz_row_next(cursor, row))
        if (!row->comment)
            return true;
    return false;
}
