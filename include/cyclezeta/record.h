/* Everything that a run produces, and the HDF5 file that holds it. No call here is collective. */
#ifndef CYCLEZETA_RECORD_H
#define CYCLEZETA_RECORD_H

#include <cyclezeta/analysis.h>

/* Wall-clock seconds on rank 0. */
typedef struct {
    double setup;
    double search;
    double reduce;
    double post;
} cz_seconds;

enum { CZ_TEXT_SIZE = 1024, CZ_COMMAND_SIZE = 8192 };

typedef struct {
    char version[CZ_NAME_SIZE];
    char commit[CZ_NAME_SIZE];
    char compiler[CZ_TEXT_SIZE];
    char flags[CZ_TEXT_SIZE];
    char mpi_version[CZ_TEXT_SIZE];
    char hdf5_version[CZ_NAME_SIZE];
    char gsl_version[CZ_NAME_SIZE];
    char kernel[CZ_NAME_SIZE];
    char command_line[CZ_COMMAND_SIZE];
    char job_id[CZ_NAME_SIZE];
    char date[CZ_NAME_SIZE];
    int ranks;
    cz_seconds seconds;
} cz_provenance;

typedef struct {
    cz_system system;
    double cutoff;
    bool complete;
    cz_expansion expansion;
    cz_results results;
    cz_provenance provenance;
} cz_record;

/* Sets what is known of this build and this process: every field but the MPI version, the kernel,
 * the command line, the ranks and the seconds. */
void cz_provenance_fill(cz_provenance *provenance);

/* Fails if `path` cannot be written, or exists and `replace` is false. Changes nothing there. */
cz_status cz_record_check_output(const char *path, bool replace, cz_error *error);

/* Atomic: `path` holds either what it held before or the whole record. */
cz_status cz_record_write(const cz_record *record, const char *path, bool replace, cz_error *error);

/* Overwrites *record, which the caller frees with cz_record_free. */
cz_status cz_record_read(const char *path, cz_record *record, cz_error *error);

/* Releases the arrays and zeroes the struct. Safe on a zeroed struct. */
void cz_record_free(cz_record *record);

#endif
