/* Keeps two jobs from writing one output. The lock is on a file beside the output, and the system
 * releases it however the job ends. */
#ifndef CZ_IO_LOCK_H
#define CZ_IO_LOCK_H

#include <cyclezeta/error.h>
#include <limits.h>
#include <stdbool.h>

typedef struct {
    bool held;
    int descriptor;
    char path[PATH_MAX];
} cz_lock;

/* Waits so many seconds, or a few at least, for another job to let go. Where the file system has no
 * locks, succeeds and leaves `held` false. */
cz_status cz_lock_take(cz_lock *lock, const char *output, double seconds, cz_error *error);

/* The same, once sure that the output can be written. Does nothing if `output` is NULL. */
cz_status cz_lock_claim(cz_lock *lock, const char *output, bool replace, cz_error *error);

/* Safe on a zeroed struct. */
void cz_lock_release(cz_lock *lock);

#endif
