#include "expansion/cofactors.h"

#include "base/array.h"
#include "base/fail.h"

#include <stdlib.h>
#include <string.h>

/* Far above the rounding in a weight. */
static const double clear_gap = 1e-11;

double cz_cofactors_cutoff(double cutoff)
{
    return 1.001 * sqrt(cutoff);
}

void cz_cofactors_take(const cz_batch *batch, void *context)
{
    cz_cofactors *small = context;
    if (!CZ_RESERVE(small->factors, small->factor_capacity,
                    small->factor_count + (size_t)2 * CZ_BATCH_ROOM)) {
        small->out_of_memory = true;
        return;
    }
    for (int i = 0; i < batch->count; i++) {
        const cz_term term = cz_batch_term(batch, i);
        /* Until the factors are sorted, `earlier` holds the order of arrival, to break ties. */
        const int arrival = (int)small->factor_count;
        small->factors[small->factor_count++] =
            (cz_factor){term, -log(term.weight), term.weight, arrival, true};
        if (batch->kind != CZ_MIRROR_PAIRS)
            continue;
        const cz_term both = {term.weight * term.weight, 1, 0, 0, 2 * term.length};
        small->factors[small->factor_count++] =
            (cz_factor){both, -log(both.weight), term.weight, arrival + 1, false};
    }
}

typedef struct {
    size_t size;          /* of an element */
    size_t weight_offset; /* of the weight in it, by which `compare` goes first */
    int (*compare)(const void *, const void *);
} ordering;

static size_t bucket_of(const char *element, const ordering *order, double scale, size_t buckets)
{
    double weight = 0;
    memcpy(&weight, element + order->weight_offset, sizeof weight);
    const double place = scale / weight;
    return place < (double)buckets ? (size_t)place : buckets - 1;
}

/* Every rank repeats this, so it limits a large job. Stabilities are spread about evenly up to the
 * largest, so dealing them into buckets leaves qsort only pieces that fit in the cache. */
static void sort(void *elements, size_t count, const ordering *order, double cutoff)
{
    const size_t size = order->size;
    const size_t buckets = 1 + count / 16;
    const double scale = (double)buckets / cz_cofactors_cutoff(cutoff);
    size_t *places = calloc(buckets + 1, sizeof *places);
    size_t *sources = calloc(count + 1, sizeof *sources);
    char *sorted = malloc(count * size + 1);
    if (places && sources && sorted) {
        const char *bytes = elements;
        for (size_t i = 0; i < count; i++)
            places[bucket_of(bytes + i * size, order, scale, buckets) + 1]++;
        for (size_t i = 1; i < buckets; i++)
            places[i] += places[i - 1];
        for (size_t i = 0; i < count; i++)
            sources[places[bucket_of(bytes + i * size, order, scale, buckets)]++] = i;
        for (size_t i = 0, first = 0; i < buckets; first = places[i++]) {
            for (size_t j = first; j < places[i]; j++)
                memcpy(sorted + j * size, bytes + sources[j] * size, size);
            qsort(sorted + first * size, places[i] - first, size, order->compare);
        }
        memcpy(elements, sorted, count * size);
    } else {
        qsort(elements, count, size, order->compare);
    }
    free(sorted);
    free(sources);
    free(places);
}

static int by_prime(const void *left, const void *right)
{
    const cz_factor *a = left;
    const cz_factor *b = right;
    if (a->prime_weight != b->prime_weight)
        return a->prime_weight > b->prime_weight ? -1 : 1;
    return a->earlier - b->earlier;
}

/* The main search finds the small primes again, with other rounding. Dividing small from large in
 * a gap between weights makes sure that it puts each on the same side. */
static void keep_small_primes(cz_cofactors *small)
{
    const ordering order = {sizeof(cz_factor), offsetof(cz_factor, prime_weight), by_prime};
    sort(small->factors, small->factor_count, &order, small->cutoff);
    small->small_weight = (1 - clear_gap) / sqrt(small->cutoff);
    size_t kept = 0;
    for (; kept < small->factor_count; kept++) {
        cz_factor *factor = &small->factors[kept];
        if (factor->prime_weight < small->small_weight * (1 - clear_gap))
            break;
        small->small_weight = fmin(small->small_weight, factor->prime_weight * (1 - clear_gap));
        factor->earlier = (int)kept - !factor->single;
    }
    small->factor_count = kept;
}

/* Lists `term` and its products with the first `allowed` factors. */
static bool list_cofactors(cz_cofactors *small, const cz_term *term, int allowed, double least)
{
    if (!CZ_RESERVE(small->cofactors, small->cofactor_capacity, small->cofactor_count + 1))
        return false;
    small->cofactors[small->cofactor_count++] =
        (cz_cofactor){cz_sums_of(term, -log(term->weight)), term->weight, term->length};
    for (int i = 0; i < allowed && term->weight * small->factors[i].prime_weight > least; i++) {
        const cz_term product = cz_term_product(term, &small->factors[i].term);
        if (product.weight > least &&
            !list_cofactors(small, &product, small->factors[i].earlier, least))
            return false;
    }
    return true;
}

/* A total order on what the sums depend on, so that no sorting routine can change a bit of them. */
static int by_weight(const void *left, const void *right)
{
    const cz_cofactor *a = left;
    const cz_cofactor *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    for (int i = 0; i < CZ_MOMENTS; i++) {
        if (a->sums.moments[CZ_OVER_STABILITY][i] != b->sums.moments[CZ_OVER_STABILITY][i])
            return a->sums.moments[CZ_OVER_STABILITY][i] > b->sums.moments[CZ_OVER_STABILITY][i]
                       ? -1
                       : 1;
    }
    return a->length - b->length;
}

/* A subtotal is taken whenever it saves more terms than it has rows, which keeps the rows fewer
 * than the cofactors. */
static bool make_subtotals(cz_cofactors *small)
{
    cz_sums *running = NULL;
    size_t capacity = 0;
    size_t last = 0;
    int lengths = 0;
    bool made = true;
    for (size_t i = 0; made && i < small->cofactor_count; i++) {
        const cz_cofactor *cofactor = &small->cofactors[i];
        if (cofactor->length >= lengths)
            lengths = cofactor->length + 1;
        made = CZ_RESERVE(running, capacity, lengths) &&
               CZ_RESERVE(small->rows, small->row_capacity, small->row_count + (size_t)lengths) &&
               CZ_RESERVE(small->subtotals, small->subtotal_capacity, small->subtotal_count + 1);
        if (!made)
            break;
        cz_sums_add(&running[cofactor->length], &cofactor->sums);
        if (i > 0 && i + 1 - last < (size_t)lengths)
            continue;
        last = i + 1;
        small->subtotals[small->subtotal_count++] = (cz_subtotal){last, small->row_count, lengths};
        for (int n = 0; n < lengths; n++)
            small->rows[small->row_count++] = running[n];
    }
    free(running);
    return made;
}

cz_status cz_cofactors_finish(cz_cofactors *small, double cutoff, cz_error *error)
{
    small->cutoff = cutoff;
    if (small->out_of_memory || !CZ_RESERVE(small->factors, small->factor_capacity, 1))
        return CZ_FAIL_MEMORY(error);
    keep_small_primes(small);
    const cz_term empty = {.weight = 1, .signed_count = 1};
    if (!list_cofactors(small, &empty, (int)small->factor_count, (1 - clear_gap) / sqrt(cutoff)))
        return CZ_FAIL_MEMORY(error);
    small->cofactors[0].sums.primes = 1;
    const ordering order = {sizeof(cz_cofactor), offsetof(cz_cofactor, weight), by_weight};
    sort(small->cofactors, small->cofactor_count, &order, cutoff);
    return make_subtotals(small) ? CZ_OK : CZ_FAIL_MEMORY(error);
}

void cz_cofactors_free(cz_cofactors *small)
{
    if (small->borrowed)
        return;
    free(small->factors);
    free(small->cofactors);
    free(small->subtotals);
    free(small->rows);
}

/* A block holds the struct, and then its arrays in the order of their declaration. */
size_t cz_cofactors_packed_size(const cz_cofactors *small)
{
    return sizeof *small + small->factor_count * sizeof *small->factors +
           small->cofactor_count * sizeof *small->cofactors +
           small->subtotal_count * sizeof *small->subtotals +
           small->row_count * sizeof *small->rows;
}

static cz_cofactors unpack(void *block)
{
    cz_cofactors *head = block;
    cz_cofactors small = *head;
    small.factors = (void *)(head + 1);
    small.cofactors = (void *)(small.factors + small.factor_count);
    small.subtotals = (void *)(small.cofactors + small.cofactor_count);
    small.rows = (void *)(small.subtotals + small.subtotal_count);
    small.borrowed = true;
    return small;
}

void cz_cofactors_pack(void *block, const void *context)
{
    const cz_cofactors *small = context;
    memcpy(block, small, sizeof *small);
    const cz_cofactors copy = unpack(block);
    memcpy(copy.factors, small->factors, small->factor_count * sizeof *small->factors);
    memcpy(copy.cofactors, small->cofactors, small->cofactor_count * sizeof *small->cofactors);
    memcpy(copy.subtotals, small->subtotals, small->subtotal_count * sizeof *small->subtotals);
    memcpy(copy.rows, small->rows, small->row_count * sizeof *small->rows);
}

void cz_cofactors_borrow(cz_cofactors *small, void *block)
{
    cz_cofactors_free(small);
    *small = unpack(block);
}

size_t cz_cofactors_above(const cz_cofactors *small, double weight)
{
    size_t count = small->cofactor_count;
    CZ_KEEP_WHILE(count, small->cofactors[at].weight > weight);
    return count;
}

const cz_subtotal *cz_cofactors_subtotal(const cz_cofactors *small, size_t count)
{
    size_t within = small->subtotal_count;
    CZ_KEEP_WHILE(within, small->subtotals[at].count <= count);
    return &small->subtotals[within - 1];
}
