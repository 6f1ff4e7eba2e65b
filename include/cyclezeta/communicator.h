/* Running on the caller's own communicator. This header alone needs <mpi.h>, so
 * <cyclezeta/cyclezeta.h> leaves it out. */
#ifndef CYCLEZETA_COMMUNICATOR_H
#define CYCLEZETA_COMMUNICATOR_H

#include <cyclezeta/parallel.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Collective over the communicator, in place of cz_parallel_start. Until cz_parallel_stop, "the
 * ranks" of every call are those of the communicator. The library works on a duplicate, so its
 * messages never meet the caller's. The caller starts and ends MPI, and may then start the library
 * again on another communicator. */
cz_status cz_parallel_start_on(MPI_Comm communicator, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
