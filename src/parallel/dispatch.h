/* Rank 0 hands out numbered work units on demand, and works on them too. */
#ifndef CZ_PARALLEL_DISPATCH_H
#define CZ_PARALLEL_DISPATCH_H

#include <cyclezeta/error.h>
#include <stdint.h>

typedef struct cz_dispatcher cz_dispatcher;

typedef struct {
    int64_t count;
    /* Does one unit. It should call cz_dispatcher_serve often, lest the other ranks wait. */
    cz_status (*work)(int64_t unit, cz_dispatcher *dispatcher, void *context, cz_error *error);
    /* On rank 0, after each of its own units: how many have been handed out. */
    void (*report)(int64_t started, void *context);
    void *context;
} cz_workload;

/* Collective. Does each unit once. After a failure no more are handed out, and every rank returns
 * the same error. */
cz_status cz_dispatch(const cz_workload *workload, cz_error *error);

/* Answers the requests that are waiting. Cheap, and a no-op on every rank but 0. */
void cz_dispatcher_serve(cz_dispatcher *dispatcher);

#endif
