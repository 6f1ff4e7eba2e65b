/* Cycles on their way from the search to the expansion. */
#ifndef CZ_BASE_BATCH_H
#define CZ_BASE_BATCH_H

/* A batch is handed on once it has CZ_BATCH_FULL members; the rest is room to finish a block. */
enum { CZ_BATCH_FULL = 224, CZ_BATCH_ROOM = CZ_BATCH_FULL + 40 };

typedef enum {
    CZ_PRIMES,       /* each member is one prime cycle */
    CZ_MIRROR_PAIRS, /* each is a prime cycle and its mirror image, of opposite drift */
    CZ_COMPOSITES,   /* each is a set of pseudocycles with one stability and one length */
} cz_batch_kind;

/* Where batches go. */
typedef struct cz_batch cz_batch;
typedef struct {
    void (*take)(const cz_batch *batch, void *context);
    void *context;
} cz_sink;

struct cz_batch {
    _Alignas(64) double weight[CZ_BATCH_ROOM]; /* 1 / |Lambda| */
    double length[CZ_BATCH_ROOM];
    double drift[CZ_BATCH_ROOM];      /* for composites, the mean over the set */
    double observable[CZ_BATCH_ROOM]; /* its sum round a prime, if the map has one */
    /* For composites only: the mean of the squared drift, and the set's size times (-1)^k. */
    double drift_square[CZ_BATCH_ROOM];
    double signed_count[CZ_BATCH_ROOM];
    int count;
    cz_batch_kind kind;
    const cz_sink *sink;
};

static inline void cz_batch_flush(cz_batch *batch)
{
    if (batch->count > 0)
        batch->sink->take(batch, batch->sink->context);
    batch->count = 0;
}

/* Adds a member. Any other column is set first. */
static inline void cz_batch_add(cz_batch *batch, double weight, double length, double drift)
{
    batch->weight[batch->count] = weight;
    batch->length[batch->count] = length;
    batch->drift[batch->count] = drift;
    if (++batch->count >= CZ_BATCH_FULL)
        cz_batch_flush(batch);
}

/* A cycle is below the cutoff if its weight exceeds this. The margin is above the rounding error
 * and keeps out all the cycles that tie with the cutoff, as those of a constant slope can. */
static inline double cz_least_weight(double cutoff)
{
    return (1 + 1e-13) / cutoff;
}

#endif
