/* Writing a file under a temporary name, so that its own name never holds part of it. */
#ifndef CZ_IO_ATOMIC_FILE_H
#define CZ_IO_ATOMIC_FILE_H

#include <cyclezeta/error.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *name; /* as the user gave it */
    bool replace;
    char target[PATH_MAX];    /* the name, with symbolic links followed */
    char temporary[PATH_MAX]; /* in the same directory as the target */
    int descriptor;
} cz_atomic_file;

/* Fails if the file could not be written, or exists and `replace` is false. Leaves no trace. */
cz_status cz_atomic_file_check(const char *name, bool replace, cz_error *error);

/* Creates file->temporary, empty. The caller fills it, and then commits or discards it. A
 * name that is taken fails only at the commit, so that the work is not lost. */
cz_status cz_atomic_file_begin(cz_atomic_file *file, const char *name, bool replace,
                               cz_error *error);

/* If the file is safely on disk but cannot take its name, it stays, and the error says where. */
cz_status cz_atomic_file_commit(cz_atomic_file *file, cz_error *error);
void cz_atomic_file_discard(cz_atomic_file *file);

/* Explains the errno `cause`, and returns `status`. */
cz_status cz_fail_to_write(const char *name, int cause, cz_status status, cz_error *error);

/* Need not report a failed write, which shows in the stream's error flag. */
typedef cz_status cz_writer(FILE *stream, void *context, cz_error *error);

/* Fills a file that has been begun, and commits it, or discards it after a failure. */
cz_status cz_atomic_file_fill(cz_atomic_file *file, cz_writer *writer, void *context,
                              cz_error *error);

#endif
