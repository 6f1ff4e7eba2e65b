/* Puts the scripts and data on disk. */
#include "base/fail.h"
#include "io/atomic_file.h"
#include "plot/figure.h"

#include <errno.h>
#include <sys/stat.h>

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

static cz_status write_text(FILE *stream, void *text, cz_error *error)
{
    (void)error;
    fputs(text, stream);
    return CZ_OK;
}

cz_status cz_plot_write(const cz_plot *plot, bool replace, cz_error *error)
{
    const cz_figure_files *const end = plot->figures + plot->count;
    CZ_TRY(make_directory(plot->directory, error));
    for (const cz_figure_files *files = plot->figures; files < end; files++)
        for (cz_plot_part part = 0; part < CZ_PLOT_PART_COUNT; part++)
            CZ_TRY(cz_atomic_file_check(files->paths[part], replace, error));
    for (const cz_figure_files *files = plot->figures; files < end; files++)
        for (cz_plot_part part = 0; part < CZ_PLOT_PICTURE; part++) {
            cz_atomic_file file;
            CZ_TRY(cz_atomic_file_begin(&file, files->paths[part], replace, error));
            CZ_TRY(cz_atomic_file_fill(&file, write_text, files->texts[part], error));
        }
    return CZ_OK;
}
