/* Text files, however they were saved. */
#ifndef CZ_IO_TEXT_FILE_H
#define CZ_IO_TEXT_FILE_H

#include <cyclezeta/error.h>
#include <stdio.h>

/* Turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8 whose lines end in
 * line feeds. The bytes of a legacy code page pass through, and a zero becomes U+FFFD. The caller
 * frees the result, which is NULL if memory runs out. */
char *cz_text_decode(const unsigned char *bytes, size_t size);

/* Reads and decodes a file or a pipe. Past `limit` bytes it fails with "'PATH' TOO_LARGE". The
 * caller frees *text. */
cz_status cz_text_read(const char *path, size_t limit, const char *too_large, char **text,
                       cz_error *error);

/* The same for an open stream, which messages call `name`. */
cz_status cz_text_read_stream(FILE *stream, const char *name, size_t limit, const char *too_large,
                              char **text, cz_error *error);

#endif
