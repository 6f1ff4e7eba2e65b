/* HDF5 groups and their paths. */
#include "io/store.h"

#include <hdf5_hl.h>
#include <stdio.h>
#include <string.h>

cz_path cz_path_join(const char *parent, const char *name)
{
    cz_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", parent, name);
    return path;
}

static bool create_if_missing(hid_t file, const char *path)
{
    if (H5Lexists(file, path, H5P_DEFAULT) > 0)
        return true;
    const hid_t creation_list = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_obj_track_times(creation_list, false);
    const hid_t group = H5Gcreate2(file, path, H5P_DEFAULT, creation_list, H5P_DEFAULT);
    H5Pclose(creation_list);
    return H5Gclose(group) >= 0;
}

/* HDF5 can create the parents itself, but would stamp them with the time. */
static bool create_with_parents(hid_t file, const char *path)
{
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        cz_path parent;
        snprintf(parent.text, sizeof parent.text, "%.*s", (int)(slash - path), path);
        if (!create_if_missing(file, parent.text))
            return false;
    }
    return create_if_missing(file, path);
}

bool cz_store_has_group(const cz_store *store, const char *path, bool wanted)
{
    /* A failure counts as present, so that the transfer which follows reports it. */
    if (store->saving && wanted)
        create_with_parents(store->file, path);
    return store->saving ? wanted : H5LTpath_valid(store->file, path, false) != 0;
}

cz_status cz_store_group(const cz_store *store, const char *path)
{
    const bool there = store->saving ? create_with_parents(store->file, path)
                                     : H5LTpath_valid(store->file, path, false) > 0;
    return there ? CZ_OK : cz_store_fail(store, path, NULL);
}
