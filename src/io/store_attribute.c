/* HDF5 attributes, singly and by the table. */
#include "io/store.h"

#include <stdint.h>
#include <string.h>

_Static_assert(sizeof(bool) == sizeof(uint8_t), "a bool is stored as one byte");

/* Text has a fixed length because HDF5 keeps no checksum of variable-length strings. */
static hid_t create_text_type(size_t size)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, size);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

hid_t cz_type_create(cz_type type, size_t size)
{
    switch (type) {
    case CZ_TYPE_BOOL:
        return H5Tcopy(H5T_NATIVE_UINT8);
    case CZ_TYPE_INT:
        return H5Tcopy(H5T_NATIVE_INT);
    case CZ_TYPE_UINT64:
        return H5Tcopy(H5T_NATIVE_UINT64);
    case CZ_TYPE_DOUBLE:
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    case CZ_TYPE_TEXT:
        return create_text_type(size);
    }
    return H5I_INVALID_HID;
}

static bool save(hid_t file, const char *path, const char *name, hid_t type, hsize_t count,
                 const void *value)
{
    const hid_t space = count == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &count, NULL);
    const hid_t attribute =
        H5Acreate_by_name(file, path, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, value) >= 0;
    H5Sclose(space);
    return H5Aclose(attribute) >= 0 && written;
}

static bool load(hid_t file, const char *path, const char *name, hid_t type, hsize_t count,
                 void *value)
{
    const hid_t attribute = H5Aopen_by_name(file, path, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const bool loaded = H5Sget_simple_extent_npoints(space) == (hssize_t)count &&
                        H5Aread(attribute, type, value) >= 0;
    H5Sclose(space);
    H5Aclose(attribute);
    return loaded;
}

cz_status cz_store_attribute(const cz_store *store, const char *path, const char *name,
                             cz_type type, void *value, size_t size)
{
    if (type == CZ_TYPE_TEXT && store->saving)
        size = strnlen(value, size - 1) + 1;
    const hid_t memory_type = cz_type_create(type, size);
    const size_t element_size = H5Tget_size(memory_type);
    const hsize_t count = element_size > 0 ? size / element_size : 0;
    const bool done = store->saving ? save(store->file, path, name, memory_type, count, value)
                                    : load(store->file, path, name, memory_type, count, value);
    H5Tclose(memory_type);
    if (!done || (type == CZ_TYPE_BOOL && *(const uint8_t *)value > 1))
        return cz_store_fail(store, path, name);
    if (type == CZ_TYPE_TEXT && !store->saving)
        ((char *)value)[size - 1] = '\0';
    return CZ_OK;
}

cz_status cz_store_fields(const cz_store *store, const char *path, const cz_field *fields,
                          void *structure)
{
    for (const cz_field *field = fields; field->name; field++)
        CZ_TRY(cz_store_attribute(store, path, field->name, field->type,
                                  (char *)structure + field->offset, field->size));
    return CZ_OK;
}

cz_status cz_store_count(const cz_store *store, const char *path, const char *name, int limit,
                         int *count)
{
    CZ_TRY(cz_store_attribute(store, path, name, CZ_TYPE_INT, count, sizeof *count));
    return *count >= 0 && *count <= limit ? CZ_OK : cz_store_fail(store, path, name);
}

bool cz_store_has_attribute(const cz_store *store, const char *path, const char *name)
{
    /* An error counts as present, so that the transfer which follows reports the damage. */
    return H5Aexists_by_name(store->file, path, name, H5P_DEFAULT) != 0;
}
