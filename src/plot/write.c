/* Puts the scripts and data on disk. */
#include "base/fail.h"
#include "io/atomic_file.h"
#include "plot/figure.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

static cz_status make_directory(const char *directory, cz_error *error)
{
    struct stat existing;
    if (mkdir(directory, S_IRWXU | S_IRWXG | S_IRWXO) == 0)
        return CZ_OK;
    if (errno != EEXIST)
        return cz_fail_to_write(directory, errno, CZ_BAD_INPUT, error);
    if (stat(directory, &existing) != 0 || !S_ISDIR(existing.st_mode))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is not a directory; name one for the figures",
                       directory);
    return CZ_OK;
}

static cz_status write_text(const char *path, const char *text, size_t size, bool replace,
                            cz_error *error)
{
    cz_atomic_file file;
    CZ_TRY(cz_atomic_file_begin(&file, path, replace, error));
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(file.descriptor, text + done, size - done);
        if (written < 0) {
            const int cause = errno;
            cz_atomic_file_discard(&file);
            return cz_fail_to_write(path, cause, CZ_FAILED, error);
        }
        done += (size_t)written;
    }
    return cz_atomic_file_commit(&file, error);
}

cz_status cz_plot_write(const cz_plot *plot, bool replace, cz_error *error)
{
    const cz_figure_files *const end = plot->figures + plot->count;
    CZ_TRY(make_directory(plot->directory, error));
    for (const cz_figure_files *files = plot->figures; files < end; files++)
        for (cz_plot_part part = 0; part < CZ_PLOT_PART_COUNT; part++)
            CZ_TRY(cz_atomic_file_check(files->paths[part], replace, error));
    for (const cz_figure_files *files = plot->figures; files < end; files++)
        for (cz_plot_part part = 0; part < CZ_PLOT_PICTURE; part++)
            CZ_TRY(write_text(files->paths[part], files->texts[part], files->sizes[part], replace,
                              error));
    return CZ_OK;
}
