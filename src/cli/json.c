#include "cli/json.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The length of the UTF-8 character at `bytes`, or 0 if there is none. */
static size_t character_length(const unsigned char *bytes)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return 0;
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least_code[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

static void write_string(FILE *stream, const char *text)
{
    putc('"', stream);
    for (const unsigned char *bytes = (const unsigned char *)text; *bytes;) {
        const size_t length = character_length(bytes);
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
