#include "cli/json.h"

#include "base/utf8.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void write_string(FILE *stream, const char *text)
{
    putc('"', stream);
    for (const unsigned char *bytes = (const unsigned char *)text; *bytes;) {
        const size_t length = cz_utf8_length(bytes);
        if (length == 0)
            fputs("\\ufffd", stream);
        else if (*bytes == '"' || *bytes == '\\')
            fprintf(stream, "\\%c", *bytes);
        else if (*bytes < ' ')
            fprintf(stream, "\\u%04x", *bytes);
        else
            fwrite(bytes, 1, length, stream);
        bytes += length ? length : 1;
    }
    putc('"', stream);
}

static void new_line(const cli_json *json)
{
    fprintf(json->stream, "\n%*s", 2 * json->depth, "");
}

static void begin_item(cli_json *json, const char *key)
{
    if (json->has_items)
        fputs(json->row_depth ? ", " : ",", json->stream);
    if (json->depth > 0 && !json->row_depth)
        new_line(json);
    if (key) {
        write_string(json->stream, key);
        fputs(": ", json->stream);
    }
    json->has_items = true;
}

static void begin_container(cli_json *json, const char *key, char bracket)
{
    begin_item(json, key);
    putc(bracket, json->stream);
    json->depth++;
    json->has_items = false;
}

static void end_container(cli_json *json, char bracket)
{
    json->depth--;
    if (json->has_items && !json->row_depth)
        new_line(json);
    putc(bracket, json->stream);
    json->has_items = true;
    if (json->depth < json->row_depth)
        json->row_depth = 0;
    if (json->depth == 0)
        putc('\n', json->stream);
}

void cli_json_begin_object(cli_json *json, const char *key)
{
    begin_container(json, key, '{');
}

void cli_json_begin_row(cli_json *json, const char *key)
{
    begin_container(json, key, '{');
    if (!json->row_depth)
        json->row_depth = json->depth;
}

void cli_json_end_object(cli_json *json)
{
    end_container(json, '}');
}

void cli_json_begin_array(cli_json *json, const char *key)
{
    begin_container(json, key, '[');
}

void cli_json_end_array(cli_json *json)
{
    end_container(json, ']');
}

void cli_json_text(cli_json *json, const char *key, const char *text)
{
    begin_item(json, key);
    write_string(json->stream, text);
}

void cli_json_number(cli_json *json, const char *key, double number)
{
    begin_item(json, key);
    if (!isfinite(number)) {
        fputs("null", json->stream);
        return;
    }
    char digits[32];
    snprintf(digits, sizeof digits, "%.17g", number);
    /* A reader should get a real even where the value happens to be whole. */
    fprintf(json->stream, "%s%s", digits, strpbrk(digits, ".e") ? "" : ".0");
}

void cli_json_integer(cli_json *json, const char *key, int64_t integer)
{
    begin_item(json, key);
    fprintf(json->stream, "%" PRId64, integer);
}

void cli_json_boolean(cli_json *json, const char *key, bool truth)
{
    begin_item(json, key);
    fputs(truth ? "true" : "false", json->stream);
}

void cli_json_numbers(cli_json *json, const char *key, const double *numbers, int count)
{
    cli_json_begin_array(json, key);
    for (int i = 0; i < count; i++)
        cli_json_number(json, NULL, numbers[i]);
    cli_json_end_array(json);
}
