/* Text files, however they were saved. */
#ifndef CZ_IO_TEXT_FILE_H
#define CZ_IO_TEXT_FILE_H

#include <cyclezeta/error.h>
#include <stdio.h>

/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8 whose lines end in
 * line feeds. The bytes of a legacy code page pass through, and a zero becomes U+FFFD. The caller
 * frees the result, which is NULL if memory runs out. */
char *cz_text_decode(const unsigned char *bytes, size_t size);

/* A text past one of these is refused as soon as that shows, with "'NAME' TOO_LARGE". A limit of 0
 * is none. */
typedef struct {
    size_t bytes;
    const char *too_large;
    size_t lines;
    const char *too_many;
    size_t line_bytes; /* as the text was saved, so up to four for each character */
    const char *too_long;
} cz_text_limits;

/* Reads and decodes a file or a pipe. The caller frees *text. */
cz_status cz_text_read(const char *path, const cz_text_limits *limits, char **text,
                       cz_error *error);

/* The same for an open stream, which messages call `name`. */
cz_status cz_text_read_stream(FILE *stream, const char *name, const cz_text_limits *limits,
                              char **text, cz_error *error);

#endif
