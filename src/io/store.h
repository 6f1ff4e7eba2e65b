/* An open HDF5 file. Each transfer saves or loads, according to how the file was opened, so that
 * one description of the layout serves both. Objects are named by their absolute paths, and none
 * stays open between calls. */
#ifndef CZ_IO_STORE_H
#define CZ_IO_STORE_H

#include "base/fail.h"

#include <hdf5.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    hid_t file;
    bool saving;
    const char *name; /* the file, as the user knows it */
    double bytes;     /* its size, when loading */
    cz_error *error;
} cz_store;

typedef cz_status cz_store_task(const cz_store *store, void *data);

/* Open a file, call `transfer` and close it. Saving overwrites `path`, and calls it `name`. */
cz_status cz_store_save(const char *path, const char *name, cz_store_task *transfer, void *data,
                        cz_error *error);
cz_status cz_store_load(const char *path, cz_store_task *transfer, void *data, cz_error *error);

/* Reports that an object could not be saved or loaded. `attribute` is NULL for the object itself.
 */
cz_status cz_store_fail(const cz_store *store, const char *path, const char *attribute);

/* Groups */

typedef struct {
    char text[256];
} cz_path;

cz_path cz_path_join(const char *parent, const char *name);

/* Saving creates the group, and its parents. Loading fails if it is missing. */
cz_status cz_store_group(const cz_store *store, const char *path);

/* For a group that may be absent. Saving creates it if it is `wanted`; loading ignores that. */
bool cz_store_has_group(const cz_store *store, const char *path, bool wanted);

/* Attributes */

typedef enum { CZ_TYPE_BOOL, CZ_TYPE_INT, CZ_TYPE_UINT64, CZ_TYPE_DOUBLE, CZ_TYPE_TEXT } cz_type;

/* The HDF5 type of one value in memory, which the caller closes. Only text needs the `size`. */
hid_t cz_type_create(cz_type type, size_t size);

/* An attribute, and where it lies in a struct. A table of them ends with a zeroed one. */
typedef struct {
    const char *name;
    cz_type type;
    size_t offset;
    size_t size; /* in bytes: a number, an array of numbers or a buffer of text */
} cz_field;

#define CZ_FIELD(name, type, structure, member)                                                    \
    {                                                                                              \
        (name), (type), offsetof(structure, member), sizeof(((structure *)0)->member)              \
    }

cz_status cz_store_attribute(const cz_store *store, const char *path, const char *name,
                             cz_type type, void *value, size_t size);
cz_status cz_store_fields(const cz_store *store, const char *path, const cz_field *fields,
                          void *structure);

/* An attribute that counts something, and must lie in 0 .. limit. */
cz_status cz_store_count(const cz_store *store, const char *path, const char *name, int limit,
                         int *count);

bool cz_store_has_attribute(const cz_store *store, const char *path, const char *name);

/* Datasets */

enum { CZ_MAX_DIMENSIONS = 2 };

typedef struct {
    const char *description;
    cz_type type;
    size_t text_size; /* the bytes of each element of text, which has one dimension */
    int dimensions;
    hsize_t shape[CZ_MAX_DIMENSIONS];
    const char *scales[CZ_MAX_DIMENSIONS]; /* the paths of axes already saved, or NULL */
} cz_array;

/* Loading fails unless the dataset has the shape given. */
cz_status cz_store_array(const cz_store *store, const char *path, const cz_array *array,
                         void *data);

/* The same for a row of doubles. `scale` is the path of their axis, or NULL. */
cz_status cz_store_numbers(const cz_store *store, const char *path, const char *description,
                           const char *scale, double *numbers, int count);

/* One member of an array of structs, as a dataset. A list of them ends with a zeroed one. */
typedef struct {
    cz_field field;
    const char *description;
} cz_store_column;

/* The datasets of `group` that hold `count` structs. `scale` is the path of their axis, or NULL. */
cz_status cz_store_columns(const cz_store *store, const char *group, const char *scale,
                           const cz_store_column *columns, void *rows, size_t row_size,
                           size_t count);

/* Call before allocating for a dataset: fails if the file is far too small to hold so many. */
cz_status cz_store_check_size(const cz_store *store, const char *path, double elements);

/* When loading, checks that and allocates. `array` is the address of a null pointer. */
cz_status cz_store_alloc(const cz_store *store, const char *path, void *array, size_t count,
                         size_t size);

#endif
