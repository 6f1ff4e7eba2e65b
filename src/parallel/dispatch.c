/* A request says whether its sender wants the handing out to end. The answer is a unit, or NO_UNIT.
 */
#include "parallel/dispatch.h"

#include "base/clock.h"
#include "parallel/collective.h"

#include <stdbool.h>

enum { NO_UNIT = -1, REQUEST_TAG = 7301, ANSWER_TAG };

static const double serving_interval = 30e-6;

struct cz_dispatcher {
    int64_t next;
    int64_t end;
    int64_t open; /* the workers' requests that have yet to be refused */
    double last_served;
    double serving; /* seconds */
};

static void answer_request(cz_dispatcher *dispatcher)
{
    int halt = 0;
    MPI_Status request;
    MPI_Recv(&halt, 1, MPI_INT, MPI_ANY_SOURCE, REQUEST_TAG, cz_ranks, &request);
    if (halt)
        dispatcher->end = dispatcher->next;
    const int64_t unit = dispatcher->next < dispatcher->end ? dispatcher->next++ : NO_UNIT;
    dispatcher->open -= unit == NO_UNIT;
    MPI_Send(&unit, 1, MPI_INT64_T, request.MPI_SOURCE, ANSWER_TAG, cz_ranks);
}

void cz_dispatcher_serve(cz_dispatcher *dispatcher)
{
    if (dispatcher->open == 0)
        return;
    const double start = cz_clock();
    if (start - dispatcher->last_served < serving_interval)
        return;
    for (;;) {
        int waiting = 0;
        MPI_Iprobe(MPI_ANY_SOURCE, REQUEST_TAG, cz_ranks, &waiting, MPI_STATUS_IGNORE);
        if (!waiting)
            break;
        answer_request(dispatcher);
    }
    dispatcher->last_served = cz_clock();
    dispatcher->serving += dispatcher->last_served - start;
}

static cz_status timed_work(cz_workload *workload, int64_t unit, cz_dispatcher *dispatcher,
                            cz_error *error)
{
    const double start = cz_clock() - dispatcher->serving;
    const cz_status status = workload->work(unit, dispatcher, workload->context, error);
    workload->seconds.busy += cz_clock() - dispatcher->serving - start;
    return status;
}

static void await_request(cz_dispatcher *dispatcher)
{
    MPI_Probe(MPI_ANY_SOURCE, REQUEST_TAG, cz_ranks, MPI_STATUS_IGNORE);
    const double start = cz_clock();
    answer_request(dispatcher);
    dispatcher->serving += cz_clock() - start;
}

static cz_status lead(cz_workload *workload, cz_error *error)
{
    cz_dispatcher dispatcher = {.next = workload->next,
                                .end = workload->end,
                                .open = (int64_t)CZ_OPEN_REQUESTS * (cz_parallel_size() - 1)};
    cz_status status = CZ_OK;
    while (dispatcher.next < dispatcher.end) {
        if (cz_parallel_size() >= CZ_SERVE_ONLY_RANKS) {
            await_request(&dispatcher);
        } else {
            status = timed_work(workload, dispatcher.next++, &dispatcher, error);
            cz_dispatcher_serve(&dispatcher);
        }
        if (status != CZ_OK || workload->should_pause(dispatcher.next, workload->context))
            dispatcher.end = dispatcher.next;
    }
    while (dispatcher.open > 0)
        await_request(&dispatcher);
    workload->next = dispatcher.next;
    workload->seconds.communication += dispatcher.serving;
    return status;
}

/* Receives are posted before their requests go, so rank 0 never waits for a busy worker. */
static void request_unit(cz_workload *workload, int64_t *unit, MPI_Request *answer, int halt)
{
    const double start = cz_clock();
    MPI_Irecv(unit, 1, MPI_INT64_T, 0, ANSWER_TAG, cz_ranks, answer);
    MPI_Send(&halt, 1, MPI_INT, 0, REQUEST_TAG, cz_ranks);
    workload->seconds.communication += cz_clock() - start;
}

static cz_status follow(cz_workload *workload, cz_error *error)
{
    cz_dispatcher idle = {0};
    cz_status status = CZ_OK;
    int64_t units[CZ_OPEN_REQUESTS];
    MPI_Request answers[CZ_OPEN_REQUESTS];
    for (int slot = 0; slot < CZ_OPEN_REQUESTS; slot++)
        request_unit(workload, &units[slot], &answers[slot], false);
    for (int open = CZ_OPEN_REQUESTS; open > 0;) {
        int slot = 0;
        MPI_Waitany(CZ_OPEN_REQUESTS, answers, &slot, MPI_STATUS_IGNORE);
        if (units[slot] == NO_UNIT) {
            open--;
            continue;
        }
        if (status == CZ_OK)
            status = timed_work(workload, units[slot], &idle, error);
        request_unit(workload, &units[slot], &answers[slot],
                     status != CZ_OK || workload->should_pause(units[slot], workload->context));
    }
    return status;
}

cz_status cz_dispatch(cz_workload *workload, cz_error *error)
{
    cz_rank_seconds *seconds = &workload->seconds;
    const double start = cz_clock() - seconds->busy - seconds->communication;
    const bool leader = cz_parallel_leads();
    const cz_status status =
        cz_parallel_agree(leader ? lead(workload, error) : follow(workload, error), error);
    seconds->idle += cz_clock() - seconds->busy - seconds->communication - start;
    return status;
}
