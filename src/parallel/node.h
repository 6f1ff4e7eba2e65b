/* The ranks that are on one node, and memory that they share. Every call but the last is
 * collective. */
#ifndef CZ_PARALLEL_NODE_H
#define CZ_PARALLEL_NODE_H

#include <stdbool.h>
#include <stddef.h>

/* How many ranks are on this node, and which of them this is. */
typedef struct {
    int size;
    int rank;
} cz_node;

cz_node cz_node_find(void);

typedef struct {
    void *bytes; /* NULL if nothing is shared */
    size_t size;
} cz_shared;

/* The node's first rank fills a block of `size` bytes, and every rank there can then read it. The
 * other ranks' arguments are not read. If any rank of the node cannot have the block, none has. */
cz_shared cz_node_share(size_t size, void (*fill)(void *bytes, const void *context),
                        const void *context);

void cz_shared_free(cz_shared *block);

#endif
