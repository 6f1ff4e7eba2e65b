/* Adding up the ranks' sums. */
#include "base/fail.h"
#include "parallel/collective.h"

#include <stdlib.h>
#include <string.h>

/* Sums are passed in slices, so that the buffer stays small. */
enum { SLICE = 1 << 18, SUM_TAG = 7303 };

/* Sends `given` to the partner, and adds what the partner sends to `kept`. Either may be empty. */
static void trade(int partner, const cz_fixed *given, int given_count, cz_fixed *kept,
                  int kept_count, cz_fixed *buffer)
{
    MPI_Sendrecv(given, 2 * given_count, MPI_UINT64_T, partner, SUM_TAG, buffer, 2 * kept_count,
                 MPI_UINT64_T, partner, SUM_TAG, cz_ranks, MPI_STATUS_IGNORE);
    for (int i = 0; i < kept_count; i++)
        cz_fixed_add(&kept[i], buffer[i]);
}

/* Rabenseifner's reduction among a power of two of ranks. Those that differ in `bit` each take one
 * half to sum with the rest, so the traffic does not grow with the ranks, as a tree's would. The
 * sums end on the ranks below `bit`. */
static void sum_by_halves(cz_fixed *values, int count, int bit, int ranks, cz_fixed *buffer)
{
    if (bit == ranks)
        return;
    const bool upper = cz_parallel_rank() & bit;
    const int partner = cz_parallel_rank() ^ bit;
    const int sizes[2] = {count / 2, count - count / 2};
    cz_fixed *halves[2] = {values, values + sizes[0]};
    trade(partner, halves[!upper], sizes[!upper], halves[upper], sizes[upper], buffer);
    sum_by_halves(halves[upper], sizes[upper], 2 * bit, ranks, buffer);
    if (cz_parallel_rank() < bit)
        MPI_Recv(halves[1], 2 * sizes[1], MPI_UINT64_T, partner, SUM_TAG, cz_ranks,
                 MPI_STATUS_IGNORE);
    else if (cz_parallel_rank() < 2 * bit)
        MPI_Send(halves[1], 2 * sizes[1], MPI_UINT64_T, partner, SUM_TAG, cz_ranks);
}

/* The ranks beyond the last power of two first hand their sums to ranks below it. */
static void sum_slice(cz_fixed *values, int count, cz_fixed *buffer)
{
    int ranks = 1;
    while (ranks <= cz_parallel_size() / 2)
        ranks *= 2;
    if (cz_parallel_rank() >= ranks) {
        trade(cz_parallel_rank() - ranks, values, count, values, 0, buffer);
        return;
    }
    if (cz_parallel_rank() + ranks < cz_parallel_size())
        trade(cz_parallel_rank() + ranks, values, 0, values, count, buffer);
    sum_by_halves(values, count, 1, ranks, buffer);
}

cz_status cz_parallel_sum(cz_fixed_array *array, cz_error *error)
{
    if (cz_parallel_size() == 1)
        return CZ_OK;
    const size_t count = (size_t)-cz_parallel_least(-(int64_t)array->count);
    cz_fixed *buffer = malloc(SLICE * sizeof *buffer);
    const bool ready = buffer && cz_fixed_array_extend(array, count);
    const cz_status status = cz_parallel_agree(ready ? CZ_OK : CZ_FAIL_MEMORY(error), error);
    for (size_t first = 0; ready && status == CZ_OK && first < count; first += SLICE) {
        const size_t size = count - first < SLICE ? count - first : SLICE;
        sum_slice(&array->values[first], (int)size, buffer);
        if (cz_parallel_rank() != 0)
            memset(&array->values[first], 0, size * sizeof *array->values);
    }
    free(buffer);
    return status;
}
