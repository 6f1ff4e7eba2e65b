/* Text output whose failure is noticed. */
#ifndef CZ_CLI_OUTPUT_H
#define CZ_CLI_OUTPUT_H

#include "io/atomic_file.h"

/* Fails if any write to standard output did. A closed pipe is no failure: its reader, such as
 * head, has had enough. Call this straight after the writes, while errno is still theirs. */
cz_status cli_flush_stdout(cz_error *error);

/* Writes the file `path` whole or not at all, or to standard output if `path` is NULL. */
cz_status cli_output_write(const char *path, bool replace, cz_writer *writer, void *context,
                           cz_error *error);

#endif
