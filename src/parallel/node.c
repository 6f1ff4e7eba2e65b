/* The block is POSIX shared memory. An MPI window would do as well, but where the node has too
 * little of that memory a window ends the job, while here the ranks can go on with copies of their
 * own. */
#include "parallel/node.h"

#include "base/clock.h"
#include "parallel/collective.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static MPI_Comm split_by_node(cz_node *place)
{
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(cz_ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &place->size);
    MPI_Comm_rank(node, &place->rank);
    return node;
}

cz_node cz_node_find(void)
{
    cz_node place = {.size = 1};
    if (cz_parallel_size() > 1) {
        MPI_Comm node = split_by_node(&place);
        MPI_Comm_free(&node);
    }
    return place;
}

static bool all_of(MPI_Comm node, bool holds)
{
    int all = holds;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, node);
    return all;
}

/* The name is removed before the block has any size, so that a killed job leaves nothing behind. */
static int open_together(MPI_Comm node, bool first)
{
    char name[64];
    snprintf(name, sizeof name, "/cyclezeta-%ld-%.9f", (long)getpid(), cz_clock());
    const int made = first ? shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600) : -1;
    MPI_Bcast(name, sizeof name, MPI_CHAR, 0, node);
    const int descriptor = first ? made : shm_open(name, O_RDONLY, 0);
    MPI_Barrier(node);
    if (made >= 0)
        shm_unlink(name);
    return descriptor;
}

cz_shared cz_node_share(size_t size, void (*fill)(void *bytes, const void *context),
                        const void *context)
{
    cz_node place;
    MPI_Comm node = split_by_node(&place);
    const bool first = place.rank == 0;
    MPI_Bcast(&size, sizeof size, MPI_BYTE, 0, node);
    const int descriptor = open_together(node, first);
    /* Without the reservation, a full device would show only as a crash. */
    const bool ready =
        descriptor >= 0 && (!first || posix_fallocate(descriptor, 0, (off_t)size) == 0);
    void *bytes = all_of(node, ready) ? mmap(NULL, size, PROT_READ | (first ? PROT_WRITE : 0),
                                             MAP_SHARED, descriptor, 0)
                                      : MAP_FAILED;
    cz_shared block = {bytes == MAP_FAILED ? NULL : bytes, size};
    if (first && block.bytes)
        fill(block.bytes, context);
    if (!all_of(node, block.bytes != NULL))
        cz_shared_free(&block);
    if (descriptor >= 0)
        close(descriptor);
    MPI_Comm_free(&node);
    return block;
}

void cz_shared_free(cz_shared *block)
{
    if (block->bytes)
        munmap(block->bytes, block->size);
    block->bytes = NULL;
}
