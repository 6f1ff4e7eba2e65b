/* HDF5 datasets, with their checksums, descriptions and axes. */
#include "base/array.h"
#include "io/store.h"

#include <hdf5_hl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_ELEMENTS = 1 << 16, DESCRIPTION_SIZE = 512 };

static hid_t create_creation_list(const cz_array *array)
{
    const hid_t list = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(list, false);
    /* Only chunks can carry a checksum, and an empty dataset can have no chunks. */
    hsize_t chunk[CZ_MAX_DIMENSIONS];
    hsize_t room = CHUNK_ELEMENTS;
    for (int axis = array->dimensions - 1; axis >= 0; axis--) {
        const hsize_t length = array->shape[axis];
        if (length == 0)
            return list;
        /* Equal chunks, since the last one is stored whole however little of it is used. */
        const hsize_t pieces = (length + room - 1) / room;
        chunk[axis] = (length + pieces - 1) / pieces;
        room /= chunk[axis];
    }
    H5Pset_chunk(list, array->dimensions, chunk);
    H5Pset_fletcher32(list);
    return list;
}

static bool attach_scale(hid_t file, hid_t dataset, unsigned axis, const char *path)
{
    const char *name = strrchr(path, '/') + 1;
    const hid_t scale = H5Dopen2(file, path, H5P_DEFAULT);
    const bool attached = (H5DSis_scale(scale) > 0 || H5DSset_scale(scale, name) >= 0) &&
                          H5DSattach_scale(dataset, scale, axis) >= 0 &&
                          H5DSset_label(dataset, axis, name) >= 0;
    return H5Dclose(scale) >= 0 && attached;
}

static bool save(hid_t file, const char *path, const cz_array *array, hid_t type, const void *data)
{
    const hid_t space = H5Screate_simple(array->dimensions, array->shape, NULL);
    const hid_t creation_list = create_creation_list(array);
    const hid_t dataset =
        H5Dcreate2(file, path, type, space, H5P_DEFAULT, creation_list, H5P_DEFAULT);
    bool written = H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0;
    for (int axis = 0; written && axis < array->dimensions; axis++)
        if (array->scales[axis])
            written = attach_scale(file, dataset, (unsigned)axis, array->scales[axis]);
    H5Pclose(creation_list);
    H5Sclose(space);
    return H5Dclose(dataset) >= 0 && written;
}

static bool has_shape(hid_t dataset, const cz_array *array)
{
    hsize_t shape[H5S_MAX_RANK];
    const hid_t space = H5Dget_space(dataset);
    const int dimensions = H5Sget_simple_extent_dims(space, shape, NULL);
    H5Sclose(space);
    return dimensions == array->dimensions &&
           memcmp(shape, array->shape, (size_t)dimensions * sizeof *shape) == 0;
}

static bool load(hid_t file, const char *path, const cz_array *array, hid_t type, void *data)
{
    const hid_t dataset = H5Dopen2(file, path, H5P_DEFAULT);
    const bool loaded = has_shape(dataset, array) &&
                        H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0;
    H5Dclose(dataset);
    if (loaded && array->type == CZ_TYPE_TEXT)
        for (hsize_t row = 1; row <= array->shape[0]; row++)
            ((char *)data)[row * array->text_size - 1] = '\0';
    return loaded;
}

cz_status cz_store_array(const cz_store *store, const char *path, const cz_array *array, void *data)
{
    const hid_t type = cz_type_create(array->type, array->text_size);
    const bool done = store->saving ? save(store->file, path, array, type, data)
                                    : load(store->file, path, array, type, data);
    H5Tclose(type);
    if (!done)
        return cz_store_fail(store, path, NULL);
    if (!store->saving)
        return CZ_OK;
    char description[DESCRIPTION_SIZE];
    snprintf(description, sizeof description, "%s", array->description);
    return cz_store_attribute(store, path, "description", CZ_TYPE_TEXT, description,
                              sizeof description);
}

cz_status cz_store_check_size(const cz_store *store, const char *path, double elements)
{
    /* One byte an element, not eight, leaves room for a file that h5repack has compressed. */
    if (store->saving || elements <= store->bytes)
        return CZ_OK;
    return CZ_FAIL(store->error, CZ_BAD_INPUT,
                   "'%s' is damaged: its %.0f bytes cannot hold the %.0f numbers that %s claims; "
                   "repeat the run that made it",
                   store->name, store->bytes, elements, path);
}

cz_status cz_store_columns(const cz_store *store, const char *group, const char *scale,
                           const cz_store_column *columns, void *rows, size_t row_size,
                           size_t count)
{
    cz_status status = CZ_OK;
    for (; status == CZ_OK && columns->description; columns++) {
        const cz_field *field = &columns->field;
        const cz_array array = {.description = columns->description,
                                .type = field->type,
                                .text_size = field->size,
                                .dimensions = 1,
                                .shape = {count},
                                .scales = {scale}};
        char *packed = calloc(count + 1, field->size);
        char *members = (char *)rows + field->offset;
        CZ_NEED(packed, store->error);
        for (size_t i = 0; store->saving && i < count; i++)
            memcpy(packed + i * field->size, members + i * row_size, field->size);
        status = cz_store_array(store, cz_path_join(group, field->name).text, &array, packed);
        for (size_t i = 0; !store->saving && i < count; i++)
            memcpy(members + i * row_size, packed + i * field->size, field->size);
        free(packed);
    }
    return status;
}

cz_status cz_store_numbers(const cz_store *store, const char *path, const char *description,
                           const char *scale, double *numbers, int count)
{
    const cz_array array = {description, CZ_TYPE_DOUBLE, 0, 1, {(hsize_t)count}, {scale}};
    return cz_store_array(store, path, &array, numbers);
}

cz_status cz_store_alloc(const cz_store *store, const char *path, void *array, size_t count,
                         size_t size)
{
    size_t capacity = 0;
    CZ_TRY(cz_store_check_size(store, path, (double)count));
    return store->saving || cz_array_grow(array, &capacity, count, size)
               ? CZ_OK
               : CZ_FAIL_MEMORY(store->error);
}
