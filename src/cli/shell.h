/* A command line as text that a POSIX shell reads back as the same words. */
#ifndef CZ_CLI_SHELL_H
#define CZ_CLI_SHELL_H

#include <stddef.h>

/* `words` ends with NULL. A line too long for `size` bytes is cut, and ends with "...". */
void cli_shell_join(char *const *words, char *line, size_t size);

#endif
