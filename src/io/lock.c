#include "io/lock.h"

#include "base/clock.h"
#include "base/fail.h"
#include "io/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* The ranks of a job that was just killed can take a moment to go. */
static const double least_wait = 3;
static const struct timespec between_attempts = {.tv_nsec = 100000000};

/* The last holder may have removed the file between our opening and our locking it. */
static bool still_named(const cz_lock *lock)
{
    struct stat opened;
    struct stat named;
    return fstat(lock->descriptor, &opened) == 0 && stat(lock->path, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

cz_status cz_lock_take(cz_lock *lock, const char *output, double seconds, cz_error *error)
{
    const double deadline = cz_clock() + fmax(seconds, least_wait);
    if (snprintf(lock->path, sizeof lock->path, "%s.lock", output) >= (int)sizeof lock->path)
        return CZ_OK;
    while (cz_clock() < deadline) {
        lock->descriptor = open(lock->path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->descriptor < 0)
            return CZ_OK;
        const struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
        const int cause = fcntl(lock->descriptor, F_SETLK, &whole) == 0 ? 0 : errno;
        lock->held = cause == 0 && still_named(lock);
        if (lock->held)
            return CZ_OK;
        close(lock->descriptor);
        if (cause != 0 && cause != EACCES && cause != EAGAIN) {
            unlink(lock->path);
            return CZ_OK;
        }
        nanosleep(&between_attempts, NULL);
    }
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "another job is writing '%s'; wait for it, stop it, or name another output",
                   output);
}

void cz_lock_release(cz_lock *lock)
{
    if (!lock->held)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    lock->held = false;
}

cz_status cz_lock_claim(cz_lock *lock, const char *output, bool replace, cz_error *error)
{
    if (!output)
        return CZ_OK;
    CZ_TRY(cz_atomic_file_check(output, replace, error));
    return cz_lock_take(lock, output, 0, error);
}
