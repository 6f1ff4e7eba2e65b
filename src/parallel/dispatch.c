/* A request says whether its sender has failed. The answer is a unit, or NO_UNIT. */
#include "parallel/dispatch.h"

#include "base/clock.h"

#include <cyclezeta/parallel.h>
#include <mpi.h>
#include <stdbool.h>

/* A worker keeps this many requests open, so that its next unit is there when it wants it. */
enum { OPEN_REQUESTS = 2, NO_UNIT = -1, REQUEST_TAG = 7301, ANSWER_TAG };

static const double serving_interval = 30e-6;

struct cz_dispatcher {
    int64_t next;
    int64_t end;
    int64_t open; /* the workers' requests that have yet to be refused */
    double last_served;
};

static void answer_request(cz_dispatcher *dispatcher)
{
    int failed = 0;
    MPI_Status request;
    MPI_Recv(&failed, 1, MPI_INT, MPI_ANY_SOURCE, REQUEST_TAG, MPI_COMM_WORLD, &request);
    if (failed)
        dispatcher->end = dispatcher->next;
    const int64_t unit = dispatcher->next < dispatcher->end ? dispatcher->next++ : NO_UNIT;
    dispatcher->open -= unit == NO_UNIT;
    MPI_Send(&unit, 1, MPI_INT64_T, request.MPI_SOURCE, ANSWER_TAG, MPI_COMM_WORLD);
}

void cz_dispatcher_serve(cz_dispatcher *dispatcher)
{
    if (dispatcher->open == 0 || cz_clock() - dispatcher->last_served < serving_interval)
        return;
    for (;;) {
        int waiting = 0;
        MPI_Iprobe(MPI_ANY_SOURCE, REQUEST_TAG, MPI_COMM_WORLD, &waiting, MPI_STATUS_IGNORE);
        if (!waiting)
            break;
        answer_request(dispatcher);
    }
    dispatcher->last_served = cz_clock();
}

static cz_status lead(const cz_workload *workload, cz_error *error)
{
    cz_dispatcher dispatcher = {.end = workload->count,
                                .open = (int64_t)OPEN_REQUESTS * (cz_parallel_size() - 1)};
    cz_status status = CZ_OK;
    while (status == CZ_OK && dispatcher.next < dispatcher.end) {
        status = workload->work(dispatcher.next++, &dispatcher, workload->context, error);
        cz_dispatcher_serve(&dispatcher);
        workload->report(dispatcher.next, workload->context);
    }
    dispatcher.end = dispatcher.next;
    while (dispatcher.open > 0)
        answer_request(&dispatcher);
    return status;
}

/* Receives are posted before their requests go, so rank 0 never waits for a busy worker. */
static void request_unit(int64_t *unit, MPI_Request *answer, cz_status status)
{
    const int failed = status != CZ_OK;
    MPI_Irecv(unit, 1, MPI_INT64_T, 0, ANSWER_TAG, MPI_COMM_WORLD, answer);
    MPI_Send(&failed, 1, MPI_INT, 0, REQUEST_TAG, MPI_COMM_WORLD);
}

static cz_status follow(const cz_workload *workload, cz_error *error)
{
    cz_dispatcher idle = {0};
    cz_status status = CZ_OK;
    int64_t units[OPEN_REQUESTS];
    MPI_Request answers[OPEN_REQUESTS];
    for (int slot = 0; slot < OPEN_REQUESTS; slot++)
        request_unit(&units[slot], &answers[slot], status);
    for (int open = OPEN_REQUESTS; open > 0;) {
        int slot = 0;
        MPI_Waitany(OPEN_REQUESTS, answers, &slot, MPI_STATUS_IGNORE);
        if (units[slot] == NO_UNIT) {
            open--;
            continue;
        }
        if (status == CZ_OK)
            status = workload->work(units[slot], &idle, workload->context, error);
        request_unit(&units[slot], &answers[slot], status);
    }
    return status;
}

cz_status cz_dispatch(const cz_workload *workload, cz_error *error)
{
    const bool leader = cz_parallel_size() == 1 || cz_parallel_rank() == 0;
    return cz_parallel_agree(leader ? lead(workload, error) : follow(workload, error), error);
}
