#include "io/atomic_file.h"

#include "base/fail.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 100, PROBE_BYTES = 4096, CREATION_MODE = 0666 };

static const char *cure_for(int cause)
{
    switch (cause) {
    case ENOSPC:
    case EDQUOT:
        return "free some space, or write to another disk";
    case EFBIG:
        return "raise the limit on file size (ulimit -f)";
    case ENOENT:
        return "create the directory first";
    case EACCES:
    case EPERM:
        return "change the permissions, or choose another output";
    default:
        return "choose another output";
    }
}

cz_status cz_fail_to_write(const char *name, int cause, cz_status status, cz_error *error)
{
    return CZ_FAIL(error, status, "cannot write '%s': %s; %s", name, strerror(cause),
                   cure_for(cause));
}

/* Includes the final slash, and is 0 for a bare name. */
static int directory_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static cz_status check_target(const char *name, bool replace, cz_error *error)
{
    if (name[0] == '\0')
        return CZ_FAIL(error, CZ_BAD_INPUT, "the output has an empty name; give one like run.h5");
    struct stat target;
    if (lstat(name, &target) != 0)
        return errno == ENOENT ? CZ_OK : cz_fail_to_write(name, errno, CZ_BAD_INPUT, error);
    if (stat(name, &target) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is a broken link; remove it, or name its target",
                       name);
    if (!S_ISREG(target.st_mode))
        return CZ_FAIL(error, CZ_BAD_INPUT, "cannot write '%s': it is %s; name a file like run.h5",
                       name, S_ISDIR(target.st_mode) ? "a directory" : "not a regular file");
    if (replace && access(name, W_OK) != 0)
        return cz_fail_to_write(name, errno, CZ_BAD_INPUT, error);
    return CZ_OK;
}

/* Not mkstemp, whose files ignore the umask and so are hidden from the user's group. */
static bool create_temporary(cz_atomic_file *file)
{
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        const int length =
            snprintf(file->temporary, sizeof file->temporary, "%.*scyclezeta-%ld-%ld.tmp",
                     directory_length(file->target), file->target, (long)getpid(), now.tv_nsec);
        if (length >= (int)sizeof file->temporary) {
            errno = ENAMETOOLONG;
            return false;
        }
        file->descriptor =
            open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, CREATION_MODE);
        if (file->descriptor >= 0 || errno != EEXIST)
            break;
    }
    return file->descriptor >= 0;
}

cz_status cz_atomic_file_begin(cz_atomic_file *file, const char *name, bool replace,
                               cz_error *error)
{
    *file = (cz_atomic_file){.name = name, .replace = replace, .descriptor = -1};
    CZ_TRY(check_target(name, replace, error));
    if (!realpath(name, file->target))
        snprintf(file->target, sizeof file->target, "%s", name);
    if (create_temporary(file))
        return CZ_OK;
    const bool disk_full = errno == ENOSPC || errno == EDQUOT;
    return cz_fail_to_write(name, errno, disk_full ? CZ_FAILED : CZ_BAD_INPUT, error);
}

void cz_atomic_file_discard(cz_atomic_file *file)
{
    close(file->descriptor);
    unlink(file->temporary);
}

cz_status cz_atomic_file_check(const char *name, bool replace, cz_error *error)
{
    cz_atomic_file file;
    CZ_TRY(cz_atomic_file_begin(&file, name, replace, error));
    static const char probe[PROBE_BYTES]; /* a full disk often still allows an empty file */
    cz_status status = CZ_OK;
    if (!replace && access(name, F_OK) == 0)
        status =
            CZ_FAIL(error, CZ_BAD_INPUT,
                    "'%s' already exists; choose another name, or replace it with --force", name);
    else if (write(file.descriptor, probe, sizeof probe) < 0 || fsync(file.descriptor) != 0)
        status = cz_fail_to_write(name, errno, CZ_FAILED, error);
    cz_atomic_file_discard(&file);
    return status;
}

/* Unlike rename, fails if the new name is taken, even by a process racing with this one. */
static bool rename_exclusively(const char *from, const char *to)
{
    if (link(from, to) == 0) {
        unlink(from);
        return true;
    }
    if (errno == EEXIST)
        return false;
    /* On a file system with no hard links, claim the name with an empty file. */
    const int claim = open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, CREATION_MODE);
    if (claim < 0)
        return false;
    close(claim);
    return rename(from, to) == 0;
}

/* Makes the new name survive a power cut, on the file systems that allow this. */
static void sync_directory_of(const char *path)
{
    char directory[PATH_MAX];
    snprintf(directory, sizeof directory, "%.*s.", directory_length(path), path);
    const int descriptor = open(directory, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

cz_status cz_atomic_file_commit(cz_atomic_file *file, cz_error *error)
{
    if (fsync(file->descriptor) != 0) {
        const int cause = errno;
        cz_atomic_file_discard(file);
        return cz_fail_to_write(file->name, cause, CZ_FAILED, error);
    }
    close(file->descriptor);
    const bool renamed = file->replace ? rename(file->temporary, file->target) == 0
                                       : rename_exclusively(file->temporary, file->target);
    if (!renamed)
        return CZ_FAIL(error, CZ_FAILED,
                       "cannot write '%s': %s; the result is in '%s', so rename that", file->name,
                       strerror(errno), file->temporary);
    sync_directory_of(file->target);
    return CZ_OK;
}

cz_status cz_atomic_file_fill(cz_atomic_file *file, cz_writer *writer, void *context,
                              cz_error *error)
{
    FILE *stream = fopen(file->temporary, "w");
    cz_status status = stream ? writer(stream, context, error) : CZ_OK;
    const bool intact = stream && !ferror(stream);
    if (!(stream && fclose(stream) == 0 && intact) && status == CZ_OK)
        status = cz_fail_to_write(file->name, errno, CZ_FAILED, error);
    if (status == CZ_OK)
        return cz_atomic_file_commit(file, error);
    cz_atomic_file_discard(file);
    return status;
}
