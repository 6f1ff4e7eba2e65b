/* Opening and closing an HDF5 file, and saying what went wrong with it. */
#include "io/store.h"

#include "io/atomic_file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define COPY_AGAIN "copy it again, or repeat the run that made it"

typedef struct {
    H5E_auto2_t function;
    void *data;
} error_printer;

/* Returns the printer that the calling program had, to be put back afterwards. */
static error_printer silence_hdf5(void)
{
    /* After a failed write, HDF5's own clean-up would crash the process as it exits. */
    static bool clean_up_cancelled;
    if (!clean_up_cancelled)
        H5dont_atexit();
    clean_up_cancelled = true;

    error_printer printer = {0};
    H5Eget_auto2(H5E_DEFAULT, &printer.function, &printer.data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return printer;
}

static hid_t create_access_list(void)
{
    const hid_t list = H5Pcreate(H5P_FILE_ACCESS);
    /* The first format with a checksum on all metadata, the index of chunks included. */
    H5Pset_libver_bounds(list, H5F_LIBVER_V110, H5F_LIBVER_V110);
    /* Closing with an object still open must fail, not leave the file unfinished. */
    H5Pset_fclose_degree(list, H5F_CLOSE_SEMI);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
    /* Some network file systems have no locks, and a file that never changes needs none. */
    H5Pset_file_locking(list, false, true);
#endif
    return list;
}

/* HDF5 does not keep errno, so its value counts only if it is one that a write can give. */
static bool is_of_a_write(int cause)
{
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG || cause == EIO || cause == EROFS ||
           cause == EACCES || cause == ESTALE;
}

cz_status cz_store_fail(const cz_store *store, const char *path, const char *attribute)
{
    if (store->saving && is_of_a_write(errno))
        return cz_fail_to_write(store->name, errno, CZ_FAILED, store->error);
    const char *separator = attribute && strcmp(path, "/") != 0 ? "/" : "";
    if (store->saving)
        return CZ_FAIL(store->error, CZ_FAILED,
                       "cannot write '%s': HDF5 refused %s%s%s; check the disk and the memory",
                       store->name, path, separator, attribute ? attribute : "");
    return CZ_FAIL(store->error, CZ_BAD_INPUT,
                   "'%s' is damaged: %s%s%s is missing or invalid; " COPY_AGAIN, store->name, path,
                   separator, attribute ? attribute : "");
}

static cz_status transfer_and_close(const cz_store *store, cz_store_task *transfer, void *data)
{
    const cz_status status = transfer(store, data);
    /* Writes are buffered, so a full disk may show only here. */
    if (H5Fclose(store->file) < 0 && status == CZ_OK)
        return cz_store_fail(store, "/", NULL);
    return status;
}

cz_status cz_store_save(const char *path, const char *name, cz_store_task *transfer, void *data,
                        cz_error *error)
{
    const error_printer printer = silence_hdf5();
    const hid_t access_list = create_access_list();
    const hid_t creation_list = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_obj_track_times(creation_list, false);
    cz_store store = {.saving = true, .name = name, .error = error};
    store.file = H5Fcreate(path, H5F_ACC_TRUNC, creation_list, access_list);
    cz_status status = CZ_OK;
    if (store.file < 0) {
        status = cz_store_fail(&store, "/", NULL);
    } else {
        errno = 0;
        status = transfer_and_close(&store, transfer, data);
    }
    H5Pclose(creation_list);
    H5Pclose(access_list);
    H5Eset_auto2(H5E_DEFAULT, printer.function, printer.data);
    return status;
}

static cz_status measure_input(const char *path, double *bytes, cz_error *error)
{
    struct stat file;
    if (stat(path, &file) != 0 || access(path, R_OK) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "cannot read '%s': %s; check the %s", path,
                       strerror(errno), errno == EACCES ? "permissions" : "name");
    if (!S_ISREG(file.st_mode))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is %s; name an HDF5 file that cyclezeta wrote",
                       path, S_ISDIR(file.st_mode) ? "a directory" : "not a regular file");
    if (file.st_size == 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is empty; " COPY_AGAIN, path);
    *bytes = (double)file.st_size;
    return CZ_OK;
}

static herr_t note_truncation(unsigned depth, const H5E_error2_t *entry, void *truncated)
{
    (void)depth;
    if (entry->min_num == H5E_TRUNCATED)
        *(bool *)truncated = true;
    return 0;
}

/* Must directly follow the failed H5Fopen, as any other call clears HDF5's stack of errors. */
static cz_status explain_failure_to_open(const char *path, cz_error *error)
{
    bool truncated = false;
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_truncation, &truncated);
    if (truncated)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is truncated; " COPY_AGAIN, path);
#if H5_VERSION_GE(1, 12, 0)
    const bool is_hdf5 = H5Fis_accessible(path, H5P_DEFAULT) > 0;
#else
    const bool is_hdf5 = H5Fis_hdf5(path) > 0;
#endif
    if (is_hdf5)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is damaged or truncated; " COPY_AGAIN, path);
    return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' is not an HDF5 file; name one that cyclezeta wrote",
                   path);
}

cz_status cz_store_load(const char *path, cz_store_task *transfer, void *data, cz_error *error)
{
    cz_store store = {.name = path, .error = error};
    CZ_TRY(measure_input(path, &store.bytes, error));
    const error_printer printer = silence_hdf5();
    const hid_t access_list = create_access_list();
    store.file = H5Fopen(path, H5F_ACC_RDONLY, access_list);
    const cz_status status = store.file < 0 ? explain_failure_to_open(path, error)
                                            : transfer_and_close(&store, transfer, data);
    H5Pclose(access_list);
    H5Eset_auto2(H5E_DEFAULT, printer.function, printer.data);
    return status;
}
