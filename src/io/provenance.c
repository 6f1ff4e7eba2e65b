#include "io/provenance.h"

#include <cyclezeta/version.h>
#include <gsl/gsl_version.h>
#include <hdf5.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "parallel/collective.h"

#define SET_TEXT(buffer, text) snprintf((buffer), sizeof(buffer), "%s", (text))

void cz_provenance_fill(cz_provenance *provenance)
{
    SET_TEXT(provenance->version, CZ_VERSION);
    SET_TEXT(provenance->commit, cz_build_commit);
    SET_TEXT(provenance->compiler, cz_build_compiler);
    SET_TEXT(provenance->flags, cz_build_flags);
    SET_TEXT(provenance->gsl_version, gsl_version);
    /* Not H5get_libversion, which would start HDF5 before its clean-up at exit is cancelled.
     * HDF5 itself checks that its headers match the library. */
    snprintf(provenance->hdf5_version, sizeof provenance->hdf5_version, "%d.%d.%d", H5_VERS_MAJOR,
             H5_VERS_MINOR, H5_VERS_RELEASE);

    const char *job_id = getenv("SLURM_JOB_ID");
    SET_TEXT(provenance->job_id, job_id ? job_id : "");

    const time_t now = time(NULL);
    struct tm utc;
    strftime(provenance->date, sizeof provenance->date, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
}

void cz_provenance_describe(cz_provenance *provenance, const char *command_line)
{
    cz_provenance_fill(provenance);
    cz_parallel_version(provenance->mpi_version, sizeof provenance->mpi_version);
    snprintf(provenance->command_line, sizeof provenance->command_line, "%s",
             command_line ? command_line : "");
}

const char *cz_version(void)
{
    return CZ_VERSION;
}
