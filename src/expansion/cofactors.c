#include "expansion/cofactors.h"

#include "base/array.h"
#include "base/fail.h"

#include <stdlib.h>
#include <string.h>

/* Far above the rounding in a weight. */
static const double clear_gap = 1e-11;

double cz_cofactors_reach(double cutoff)
{
    return 1.001 * sqrt(cutoff);
}

void cz_cofactors_take(const cz_batch *batch, void *context)
{
    cz_cofactors *table = context;
    if (!CZ_RESERVE(table->factors, table->factor_capacity,
                    table->factor_count + (size_t)2 * CZ_BATCH_ROOM)) {
        table->out_of_memory = true;
        return;
    }
    for (int i = 0; i < batch->count; i++) {
        const cz_term term = cz_batch_term(batch, i);
        /* Until the factors are sorted, `earlier` holds the order of arrival, to break ties. */
        const int arrival = (int)table->factor_count;
        table->factors[table->factor_count++] =
            (cz_factor){term, -log(term.weight), term.weight, arrival, true};
        if (batch->kind != CZ_MIRROR_PAIRS)
            continue;
        const cz_term both = {term.weight * term.weight, 1, 0, 0, 2 * term.length};
        table->factors[table->factor_count++] =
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
 * reach, so dealing them into buckets leaves qsort only pieces that fit in the cache. */
static void sort(void *elements, size_t count, const ordering *order, double cutoff)
{
    const size_t size = order->size;
    const size_t buckets = 1 + count / 16;
    const double scale = (double)buckets / cz_cofactors_reach(cutoff);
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
static void keep_small_primes(cz_cofactors *table)
{
    const ordering order = {sizeof(cz_factor), offsetof(cz_factor, prime_weight), by_prime};
    sort(table->factors, table->factor_count, &order, table->cutoff);
    table->small_weight = (1 - clear_gap) / sqrt(table->cutoff);
    size_t kept = 0;
    for (; kept < table->factor_count; kept++) {
        cz_factor *factor = &table->factors[kept];
        if (factor->prime_weight < table->small_weight * (1 - clear_gap))
            break;
        table->small_weight = fmin(table->small_weight, factor->prime_weight * (1 - clear_gap));
        factor->earlier = (int)kept - !factor->single;
    }
    table->factor_count = kept;
}

/* Lists `term` and its products with the first `allowed` factors. */
static bool list_cofactors(cz_cofactors *table, const cz_term *term, int allowed, double least)
{
    if (!CZ_RESERVE(table->cofactors, table->cofactor_capacity, table->cofactor_count + 1))
        return false;
    table->cofactors[table->cofactor_count++] =
        (cz_cofactor){cz_sums_of(term), term->weight, term->length};
    for (int i = 0; i < allowed && term->weight * table->factors[i].prime_weight > least; i++) {
        const cz_term product = cz_term_product(term, &table->factors[i].term);
        if (product.weight > least &&
            !list_cofactors(table, &product, table->factors[i].earlier, least))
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
        if (a->sums.moments[0][i] != b->sums.moments[0][i])
            return a->sums.moments[0][i] > b->sums.moments[0][i] ? -1 : 1;
    }
    return a->length - b->length;
}

/* A subtotal is taken whenever it saves more terms than it has rows, which keeps the rows fewer
 * than the cofactors. */
static bool make_subtotals(cz_cofactors *table)
{
    cz_sums *running = NULL;
    size_t capacity = 0;
    size_t last = 0;
    int lengths = 0;
    bool made = true;
    for (size_t i = 0; made && i < table->cofactor_count; i++) {
        const cz_cofactor *cofactor = &table->cofactors[i];
        if (cofactor->length >= lengths)
            lengths = cofactor->length + 1;
        made = CZ_RESERVE(running, capacity, lengths) &&
               CZ_RESERVE(table->rows, table->row_capacity, table->row_count + (size_t)lengths) &&
               CZ_RESERVE(table->subtotals, table->subtotal_capacity, table->subtotal_count + 1);
        if (!made)
            break;
        cz_sums_add(&running[cofactor->length], &cofactor->sums);
        if (i > 0 && i + 1 - last < (size_t)lengths)
            continue;
        last = i + 1;
        table->subtotals[table->subtotal_count++] = (cz_subtotal){last, table->row_count, lengths};
        for (int n = 0; n < lengths; n++)
            table->rows[table->row_count++] = running[n];
    }
    free(running);
    return made;
}

cz_status cz_cofactors_finish(cz_cofactors *table, double cutoff, cz_error *error)
{
    table->cutoff = cutoff;
    if (table->out_of_memory || !CZ_RESERVE(table->factors, table->factor_capacity, 1))
        return CZ_FAIL_MEMORY(error);
    keep_small_primes(table);
    const cz_term empty = {.weight = 1, .signed_count = 1};
    if (!list_cofactors(table, &empty, (int)table->factor_count, (1 - clear_gap) / sqrt(cutoff)))
        return CZ_FAIL_MEMORY(error);
    table->cofactors[0].sums.primes = 1;
    const ordering order = {sizeof(cz_cofactor), offsetof(cz_cofactor, weight), by_weight};
    sort(table->cofactors, table->cofactor_count, &order, cutoff);
    return make_subtotals(table) ? CZ_OK : CZ_FAIL_MEMORY(error);
}

void cz_cofactors_free(cz_cofactors *table)
{
    free(table->factors);
    free(table->cofactors);
    free(table->subtotals);
    free(table->rows);
}

size_t cz_cofactors_above(const cz_cofactors *table, double weight)
{
    size_t low = 0;
    size_t high = table->cofactor_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (table->cofactors[middle].weight > weight)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const cz_subtotal *cz_cofactors_subtotal(const cz_cofactors *table, size_t count)
{
    size_t low = 0;
    size_t high = table->subtotal_count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (table->subtotals[middle].count <= count)
            low = middle;
        else
            high = middle;
    }
    return &table->subtotals[low];
}
