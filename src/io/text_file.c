#include "io/text_file.h"

#include "base/array.h"
#include "base/fail.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MARK = 0xFEFF, REPLACEMENT = 0xFFFD, DOS_END = 0x1A, CHUNK = 1 << 16, SAMPLED_UNITS = 64 };

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} encoding;

static uint32_t unit_at(const unsigned char *bytes, encoding form)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit = unit << 8 | bytes[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

/* Without a mark, a wide encoding shows in that most of its units are ASCII. */
static encoding detect(const unsigned char *bytes, size_t size)
{
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        const encoding form = wide[i];
        size_t units = 0;
        size_t ascii = 0;
        for (; units < SAMPLED_UNITS && units < size / form.width; units++) {
            const uint32_t unit = unit_at(bytes + units * form.width, form);
            ascii += unit > 0 && unit < 0x80;
        }
        if (units > 0 && (unit_at(bytes, form) == MARK || 2 * ascii > units))
            return form;
    }
    return (encoding){1, false};
}

static char *put_utf8(char *end, uint32_t code)
{
    if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
        code = REPLACEMENT;
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *end++ = (char)(leads[following] | code >> 6 * following);
    while (following-- > 0)
        *end++ = (char)(0x80 | (code >> 6 * following & 0x3F));
    return end;
}

/* Marks are dropped wherever they are, since joining files leaves them inside. */
static void tidy(char *text)
{
    text += strcspn(text, "\xEF\r\x1A");
    char *end = text;
    for (; *text; text++) {
        if (*text == '\xEF' && strncmp(text, "\uFEFF", 3) == 0)
            text += 2;
        else if (*text == '\r' && text[1] != '\n')
            *end++ = '\n';
        else if (*text != '\r' && *text != DOS_END)
            *end++ = *text;
    }
    *end = '\0';
}

char *cz_text_decode(const unsigned char *bytes, size_t size)
{
    const encoding form = detect(bytes, size);
    /* A byte grows to three at most, and only a zero does. */
    size_t room = form.width == 1 ? size + 1 : size / 2 * 3 + 1;
    for (size_t i = 0; form.width == 1 && i < size; i++)
        room += bytes[i] == 0 ? 2 : 0;
    char *text = calloc(room, 1);
    if (!text)
        return NULL;
    char *end = text;
    for (size_t i = 0; i + form.width <= size; i += form.width) {
        uint32_t code = unit_at(bytes + i, form);
        if (form.width == 2 && code >> 10 == 0xD800 >> 10 && i + 4 <= size &&
            unit_at(bytes + i + 2, form) >> 10 == 0xDC00 >> 10) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(bytes + i, form) & 0x3FF));
        }
        if (form.width == 1 && code != 0)
            *end++ = (char)code;
        else
            end = put_utf8(end, code);
    }
    tidy(text);
    return text;
}

/* What has been read so far. A line may end in either character, or in both. */
typedef struct {
    size_t feeds, returns, line_start;
} line_count;

/* Counts the lines from `from` on. Returns the complaint of a limit that is passed, or NULL. */
static const char *passed_limit(const cz_text_limits *limits, const unsigned char *bytes,
                                size_t from, size_t size, line_count *count)
{
    for (int kind = 0; kind < 2; kind++) {
        for (const unsigned char *at = bytes + from;
             (at = memchr(at, kind ? '\r' : '\n', (size_t)(bytes + size - at))); at++) {
            ++*(kind ? &count->returns : &count->feeds);
            if ((size_t)(at - bytes) > count->line_start)
                count->line_start = (size_t)(at - bytes);
        }
    }
    if (limits->lines && (count->feeds > limits->lines || count->returns > limits->lines))
        return limits->too_many;
    if (limits->line_bytes && size - count->line_start > limits->line_bytes)
        return limits->too_long;
    return size > limits->bytes ? limits->too_large : NULL;
}

cz_status cz_text_read_stream(FILE *stream, const char *name, const cz_text_limits *limits,
                              char **text, cz_error *error)
{
    struct stat file;
    if (fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode) &&
        (uintmax_t)file.st_size > limits->bytes)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' %s", name, limits->too_large);
    unsigned char *bytes = NULL;
    size_t capacity = 0;
    size_t size = 0;
    bool room = true;
    line_count count = {0};
    const char *complaint = NULL;
    while (!complaint && (room = CZ_RESERVE(bytes, capacity, size + CHUNK)) && !feof(stream) &&
           !ferror(stream)) {
        const size_t from = size;
        size += fread(bytes + size, 1, CHUNK, stream);
        complaint = passed_limit(limits, bytes, from, size, &count);
    }

    cz_status status = CZ_OK;
    if (ferror(stream)) {
        const cz_status cause = errno == EISDIR ? CZ_BAD_INPUT : CZ_FAILED;
        status = CZ_FAIL(error, cause, "cannot read '%s': %s", name, strerror(errno));
    } else if (complaint) {
        status = CZ_FAIL(error, CZ_BAD_INPUT, "'%s' %s", name, complaint);
    } else if (room && detect(bytes, size).width == 1 && !memchr(bytes, 0, size)) {
        /* Nothing grows, so a large file needs no second copy. */
        bytes[size] = '\0';
        *text = (char *)bytes;
        tidy(*text);
        return CZ_OK;
    } else if (!room || !(*text = cz_text_decode(bytes, size))) {
        status = CZ_FAIL_MEMORY(error);
    }
    free(bytes);
    return status;
}

cz_status cz_text_read(const char *path, const cz_text_limits *limits, char **text, cz_error *error)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return CZ_FAIL(error, CZ_BAD_INPUT, "cannot read '%s': %s", path, strerror(errno));
    const cz_status status = cz_text_read_stream(stream, path, limits, text, error);
    fclose(stream);
    return status;
}
