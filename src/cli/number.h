/* Numbers as people type them. */
#ifndef CZ_CLI_NUMBER_H
#define CZ_CLI_NUMBER_H

#include <stdbool.h>

/* Takes 0.7, 1e10, 1d10, 10^10, 10**10 and 1/3. Returns false for anything else, and for a number
 * that a double cannot hold. */
bool cli_number_parse(const char *text, double *number);

#endif
