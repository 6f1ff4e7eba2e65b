/* The ranks of a job. Without a launcher there is one rank, and MPI is never started. */
#ifndef CYCLEZETA_PARALLEL_H
#define CYCLEZETA_PARALLEL_H

#include <cyclezeta/error.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Collective. Joins MPI_COMM_WORLD if the caller has started MPI or a launcher started the
 * process. The two calls come in a pair; if the first starts MPI, the second ends it for good. To
 * use only some of the ranks, see <cyclezeta/communicator.h>. Fails if the launcher started several
 * tasks that MPI cannot join. */
cz_status cz_parallel_start(cz_error *error);
void cz_parallel_stop(void);

/* Makes this process a job of one rank, whatever launched it. Call it before anything else here. */
void cz_parallel_stay_alone(void);

/* Before cz_parallel_start, and after it fails, the rank is the one that the launcher's
 * environment gives, so a command that needs no MPI can still tell whether it is rank 0. */
int cz_parallel_rank(void);
int cz_parallel_size(void);

/* Collective. Returns CZ_OK if every rank passes CZ_OK. Otherwise every rank gets the status and
 * the error of the lowest rank that failed. */
cz_status cz_parallel_agree(cz_status status, cz_error *error);

#ifdef __cplusplus
}
#endif

#endif
