/* What a launcher has told this process through its environment. */
#ifndef CZ_PARALLEL_LAUNCHER_H
#define CZ_PARALLEL_LAUNCHER_H

#include <cyclezeta/error.h>
#include <stdbool.h>

typedef struct {
    bool offers_mpi; /* of some kind, which need not be the one that was linked */
    int rank;
    int size; /* 1 if there is no launcher, or it does not say */
} cz_launch;

cz_launch cz_launch_read(void);

/* The failure of a task that is one of several but cannot reach the others. */
cz_status cz_launch_refuse(cz_launch launch, cz_error *error);

#endif
