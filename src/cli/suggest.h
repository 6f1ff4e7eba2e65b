/* "Did you mean": the known name nearest to a mistyped one. */
#ifndef CZ_CLI_SUGGEST_H
#define CZ_CLI_SUGGEST_H

#include <stddef.h>

/* Set the first two fields and zero the rest. */
typedef struct {
    const char *typed;
    size_t length;    /* of the part of `typed` that is the name */
    const char *best; /* NULL while no candidate is close */
    size_t distance;
} cli_suggestion;

/* Case and leading dashes count for nothing. */
void cli_suggestion_consider(cli_suggestion *suggestion, const char *candidate);

#endif
