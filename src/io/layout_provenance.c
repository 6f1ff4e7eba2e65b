/* /provenance: what made the file. */
#include "io/layout.h"

static const cz_field provenance_fields[] = {
    CZ_FIELD("version", CZ_TYPE_TEXT, cz_provenance, version),
    CZ_FIELD("commit", CZ_TYPE_TEXT, cz_provenance, commit),
    CZ_FIELD("compiler", CZ_TYPE_TEXT, cz_provenance, compiler),
    CZ_FIELD("flags", CZ_TYPE_TEXT, cz_provenance, flags),
    CZ_FIELD("mpi_version", CZ_TYPE_TEXT, cz_provenance, mpi_version),
    CZ_FIELD("hdf5_version", CZ_TYPE_TEXT, cz_provenance, hdf5_version),
    CZ_FIELD("gsl_version", CZ_TYPE_TEXT, cz_provenance, gsl_version),
    CZ_FIELD("kernel", CZ_TYPE_TEXT, cz_provenance, kernel),
    CZ_FIELD("command_line", CZ_TYPE_TEXT, cz_provenance, command_line),
    CZ_FIELD("job_id", CZ_TYPE_TEXT, cz_provenance, job_id),
    CZ_FIELD("date", CZ_TYPE_TEXT, cz_provenance, date),
    CZ_FIELD("ranks", CZ_TYPE_INT, cz_provenance, ranks),
    CZ_FIELD("seconds_setup", CZ_TYPE_DOUBLE, cz_provenance, seconds.setup),
    CZ_FIELD("seconds_search", CZ_TYPE_DOUBLE, cz_provenance, seconds.search),
    CZ_FIELD("seconds_reduce", CZ_TYPE_DOUBLE, cz_provenance, seconds.reduce),
    CZ_FIELD("seconds_post", CZ_TYPE_DOUBLE, cz_provenance, seconds.post),
    {0},
};

static cz_status transfer_ranks(const cz_store *store, cz_provenance *provenance)
{
    const char *path = "/provenance/timing/rank_seconds";
    if (!cz_store_has_group(store, "/provenance/timing", provenance->rank_seconds != NULL))
        return CZ_OK;
    if (provenance->ranks < 1)
        return cz_store_fail(store, "/provenance", "ranks");
    CZ_TRY(cz_store_alloc(store, path, &provenance->rank_seconds, (size_t)provenance->ranks,
                          sizeof(cz_rank_seconds)));
    const cz_array array = {
        .description = "A row for each rank: its seconds busy, idle and communicating",
        .type = CZ_TYPE_DOUBLE,
        .dimensions = 2,
        .shape = {(hsize_t)provenance->ranks, sizeof(cz_rank_seconds) / sizeof(double)}};
    return cz_store_array(store, path, &array, provenance->rank_seconds);
}

cz_status cz_layout_provenance(const cz_store *store, cz_provenance *provenance)
{
    CZ_TRY(cz_store_group(store, "/provenance"));
    CZ_TRY(cz_store_fields(store, "/provenance", provenance_fields, provenance));
    return transfer_ranks(store, provenance);
}
