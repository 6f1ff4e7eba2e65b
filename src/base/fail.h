/* Filling in a cz_error. The pointer to it may be NULL, so code that needs to read a message passes
 * a cz_error of its own. */
#ifndef CZ_BASE_FAIL_H
#define CZ_BASE_FAIL_H

#include "base/strict_math.h"
#include <cyclezeta/error.h>

void cz_error_set(cz_error *error, cz_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Sets the error and evaluates to `status`. A macro, so that analysers see the value. */
#define CZ_FAIL(error, status, ...)                                                                \
    (cz_error_set((error), (status), __VA_ARGS__), (cz_status)(status))

#define CZ_FAIL_MEMORY(error)                                                                      \
    CZ_FAIL((error), CZ_FAILED, "out of memory; ask for more, or lower the cutoff")

/* Returns from the calling function if `call` fails. */
#define CZ_TRY(call)                                                                               \
    do {                                                                                           \
        const cz_status tried_status = (call);                                                     \
        if (tried_status != CZ_OK)                                                                 \
            return tried_status;                                                                   \
    } while (0)

/* Returns from the calling function unless an allocation has succeeded. */
#define CZ_NEED(allocated, error) CZ_TRY((allocated) ? CZ_OK : CZ_FAIL_MEMORY(error))

#endif
