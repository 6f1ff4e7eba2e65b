/* Rank 0 hands out numbered work units on demand. In a small job it works on them too. */
#ifndef CZ_PARALLEL_DISPATCH_H
#define CZ_PARALLEL_DISPATCH_H

#include <cyclezeta/record.h>
#include <cyclezeta/run.h>

/* From this many ranks on, rank 0 only serves: prompt answers are worth more than its work. */
enum { CZ_SERVE_ONLY_RANKS = 64 };

/* A worker keeps this many requests open, so that its next unit is there when it wants it. */
enum { CZ_OPEN_REQUESTS = 2 };

typedef struct cz_dispatcher cz_dispatcher;

typedef struct {
    int64_t next; /* the first unit to do; on rank 0, left at the first that was not done */
    int64_t end;
    /* Does one unit. It should call cz_dispatcher_serve often, lest the other ranks wait. */
    cz_status (*work)(int64_t unit, cz_dispatcher *dispatcher, void *context, cz_error *error);
    /* Asked between units on every rank. On rank 0, `started` units have been handed out. */
    bool (*should_pause)(int64_t started, void *context);
    void *context;
    cz_rank_seconds seconds; /* added to */
} cz_workload;

/* Collective. Does the units in order, each once, until they run out or a rank fails or asks for a
 * pause. Units already handed out are finished, so those done are always all that precede `next`.
 * Every rank returns the same error. */
cz_status cz_dispatch(cz_workload *workload, cz_error *error);

/* Answers the requests that are waiting. Cheap, and a no-op on every rank but 0. */
void cz_dispatcher_serve(cz_dispatcher *dispatcher);

#endif
