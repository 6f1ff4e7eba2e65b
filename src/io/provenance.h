/* What made a record. */
#ifndef CZ_IO_PROVENANCE_H
#define CZ_IO_PROVENANCE_H

#include <cyclezeta/record.h>

/* Defined in a source that make writes with scripts/build-facts. */
extern const char cz_build_commit[];
extern const char cz_build_compiler[];
extern const char cz_build_flags[];

/* Sets all that describes this process, and keeps the kernel, the ranks and the times. The command
 * line may be NULL. */
void cz_provenance_describe(cz_provenance *provenance, const char *command_line);

static inline void cz_seconds_add(cz_seconds *sum, const cz_seconds *more)
{
    *sum = (cz_seconds){sum->setup + more->setup, sum->search + more->search,
                        sum->reduce + more->reduce, sum->post + more->post};
}

#endif
