#include "search/solve.h"

#include "base/vector.h"

#include <math.h>
#include <stddef.h>

/* Vectors worked on together, enough to hide the latency of a multiply-add. */
enum { GROUP = 4, ORDERS = CZ_TAYLOR_ORDERS };

/* In a state's coordinate. A cycle point this close gives the stability to rounding. */
static const double position_tolerance = 4e-16;
static const double slope_tolerance = 2e-16;

#define EACH_OF_GROUP UNROLLED for (int v = 0; v < GROUP; v++)

static void compose(const cz_chebyshev *basis, const cz_curve *outer, const cz_curve *inner,
                    cz_curve *result)
{
    const int terms = basis->terms;
    for (int i = 0; i < terms; i += LANES) {
        const vector u = vector_load(&inner->node_value[i]);
        const vector twice = u + u;
        vector value[2] = {{0}};
        vector slope[2] = {{0}};
        /* Clenshaw's recurrence, two terms at a time. */
        for (int j = terms - 1; j > 1; j -= 2) {
            value[1] = vector_fma(twice, value[0], outer->value[j] - value[1]);
            slope[1] = vector_fma(twice, slope[0], outer->slope[j] - slope[1]);
            value[0] = vector_fma(twice, value[1], outer->value[j - 1] - value[0]);
            slope[0] = vector_fma(twice, slope[1], outer->slope[j - 1] - slope[0]);
        }
        value[1] = vector_fma(twice, value[0], outer->value[1] - value[1]);
        slope[1] = vector_fma(twice, slope[0], outer->slope[1] - slope[1]);
        vector_store(&result->node_value[i], vector_fma(u, value[1], outer->value[0] - value[0]));
        vector_store(&result->node_slope[i], vector_fma(u, slope[1], outer->slope[0] - slope[0]) *
                                                 vector_load(&inner->node_slope[i]));
    }
    /* Transforming the departure from one node's value keeps the rounding of a narrow curve from
     * spreading over its coefficients. */
    const double base = result->node_value[terms / 2];
    for (int j = 0; j < terms; j += LANES) {
        vector value[2] = {{0}};
        vector slope[2] = {{0}};
        for (int i = 0; i < terms; i += 2) {
            UNROLLED for (int k = 0; k < 2; k++)
            {
                const vector row = vector_load(&basis->transform[i + k][j]);
                value[k] =
                    vector_fma(row, vector_splat(result->node_value[i + k] - base), value[k]);
                slope[k] = vector_fma(row, vector_splat(result->node_slope[i + k]), slope[k]);
            }
        }
        vector_store(&result->value[j], value[0] + value[1]);
        vector_store(&result->slope[j], slope[0] + slope[1]);
    }
    result->value[0] += base;
}

/* Adds a Chebyshev series at each of `count` vectors of points. Each lane has its own series, whose
 * terms lie `stride` apart, or for a stride of 0 all share one. */
static inline __attribute__((always_inline)) void add_series(const double *series, ptrdiff_t stride,
                                                             int terms, int count, const vector *u,
                                                             vector *sums)
{
    vector next[GROUP] = {{0}};
    vector after[GROUP] = {{0}};
    for (int j = terms - 1; j >= 0; j--) {
        UNROLLED for (int v = 0; v < count; v++)
        {
            const vector term = stride ? vector_load(&series[j * stride + (ptrdiff_t)v * LANES])
                                       : vector_splat(series[j]);
            const vector current = vector_fma(j > 0 ? u[v] + u[v] : u[v], next[v], term - after[v]);
            after[v] = next[v];
            next[v] = current;
        }
    }
    UNROLLED for (int v = 0; v < count; v++) sums[v] += next[v];
}

static void compose_sums(const cz_chebyshev *basis, const cz_curve *outer, const cz_curve *inner,
                         cz_curve *result)
{
    const int terms = basis->terms;
    for (int i = 0; i < terms; i += LANES) {
        const vector u = vector_load(&inner->node_value[i]);
        vector sum = vector_load(&inner->node_sum[i]);
        add_series(outer->sum, 0, terms, 1, &u, &sum);
        vector_store(&result->node_sum[i], sum);
    }
    const double base = result->node_sum[terms / 2];
    for (int j = 0; j < terms; j += LANES) {
        vector sum = {0};
        for (int i = 0; i < terms; i++)
            sum = vector_fma(vector_load(&basis->transform[i][j]),
                             vector_splat(result->node_sum[i] - base), sum);
        vector_store(&result->sum[j], sum);
    }
    result->sum[0] += base;
}

/* The constant comes from the series of the value and the rest from that of the slope, which has
 * full relative precision however narrow the suffix. */
static void recentre(int terms, double centre, const double *series, int count,
                     cz_suffix_block *blocks)
{
    double taylor[CZ_MAX_TERMS][ORDERS];
    cz_chebyshev_taylor(terms, centre, taylor);
    for (int block = 0; block < count; block++, series += (size_t)terms * 2 * CZ_BLOCK) {
        for (int i = 0; i < CZ_BLOCK; i += LANES) {
            vector sums[ORDERS] = {{0}};
            for (int j = terms - 1; j >= 0; j--) {
                const double *term = &series[j * 2 * CZ_BLOCK + i];
                const vector slope = vector_load(term + CZ_BLOCK);
                sums[0] = vector_fma(vector_load(term), vector_splat(taylor[j][0]), sums[0]);
                UNROLLED for (int order = 1; order < ORDERS; order++) sums[order] =
                    vector_fma(slope, vector_splat(taylor[j][order - 1]), sums[order]);
            }
            UNROLLED for (int order = 0; order < ORDERS; order++)
                vector_store(&blocks[block].taylor[order][i],
                             order > 1 ? sums[order] * (1.0 / order) : sums[order]);
        }
    }
}

/* u = the Chebyshev series at u, with `constant` for its first coefficient. */
static inline __attribute__((always_inline)) void sum_series(const double *series, int terms,
                                                             double constant, vector u[GROUP])
{
    vector twice[GROUP];
    vector even[GROUP];
    vector odd[GROUP];
    EACH_OF_GROUP
    {
        twice[v] = u[v] + u[v];
        odd[v] = vector_splat(series[terms - 1]);
        even[v] = (vector){0};
    }
    for (int j = terms - 2; j > 0; j -= 2) {
        EACH_OF_GROUP even[v] = vector_fma(twice[v], odd[v], series[j] - even[v]);
        EACH_OF_GROUP odd[v] = vector_fma(twice[v], even[v], series[j - 1] - odd[v]);
    }
    EACH_OF_GROUP u[v] = vector_fma(u[v], odd[v], constant - even[v]);
}

/* The suffixes from `first` on, at these offsets from the window's centre. */
static inline __attribute__((always_inline)) void
apply_suffixes(const cz_suffix_block *block, int first, const vector offset[GROUP],
               vector value[GROUP], vector slope[GROUP])
{
    EACH_OF_GROUP
    {
        const int i = first + v * LANES;
        slope[v] = vector_load(&block->taylor[ORDERS - 1][i]);
        value[v] = vector_fma(slope[v], offset[v], vector_load(&block->taylor[ORDERS - 2][i]));
        UNROLLED for (int order = ORDERS - 3; order >= 0; order--)
        {
            slope[v] = vector_fma(slope[v], offset[v], value[v]);
            value[v] = vector_fma(value[v], offset[v], vector_load(&block->taylor[order][i]));
        }
    }
}

/* An even number of terms, enough to leave out only those under `tolerance`. */
static int terms_needed(const double *series, int terms, double tolerance)
{
    while (terms > 2 && fabs(series[terms - 1]) + fabs(series[terms - 2]) <= tolerance)
        terms -= 2;
    return terms;
}

/* Of the lanes in `mask`, those whose word is the greatest of its rotations. */
static inline unsigned keep_canonical(const cz_leaf *leaf, int block, int first, unsigned mask)
{
    const vector tail = vector_load(&leaf->blocks[block].tail_key[first]);
    unsigned passed = vector_less(tail, vector_splat(leaf->tail_test.low));
    mask &= ~vector_less(vector_splat(leaf->tail_test.high), tail);
    if (leaf->own_test.low < INFINITY) {
        const vector own = vector_load(&leaf->blocks[block].own_key[first]);
        passed &= vector_less(own, vector_splat(leaf->own_test.low));
        mask &= ~vector_less(vector_splat(leaf->own_test.high), own);
    }
    for (unsigned open = mask & ~passed; __builtin_expect(open != 0, 0); open &= open - 1) {
        const int lane = __builtin_ctz(open);
        if (!leaf->is_canonical(leaf->context, block * CZ_BLOCK + first + lane))
            mask &= ~(1U << lane);
    }
    return mask;
}

/* The cycle point is the fixed point of prefix(suffix(u)). Both contract so strongly that plain
 * iteration from the prefix's centre matches Newton's method, and one round is the rule. */
static inline __attribute__((always_inline)) void close_words(int terms, const cz_leaf *leaf,
                                                              bool observing)
{
    const cz_curve *curve = &leaf->prefix->curve;
    const cz_span *span = &leaf->prefix->span;
    /* The value's terms are the slope's, integrated, and those are less blurred by rounding. */
    const int slope_terms = terms_needed(curve->slope, terms, slope_tolerance * leaf->reach);
    const int integrated = terms_needed(curve->slope, slope_terms, position_tolerance) + 2;
    const int value_terms = integrated < terms ? integrated : terms;
    const double centre = curve->value[0] - leaf->window_centre;
    const vector least_weight = vector_splat(leaf->least_weight);
    const vector sign = vector_splat(span->flip ? -1 : 1);
    cz_batch *batch = leaf->batch;

    for (int index = 0; index < leaf->block_count; index++) {
        const cz_suffix_block *block = &leaf->blocks[index];
        const double contraction = leaf->reach * leaf->block_reaches[index];
        int count = batch->count;
        for (int first = 0; first < CZ_BLOCK; first += GROUP * LANES) {
            vector offset[GROUP];
            vector u[GROUP];
            vector slope[GROUP];
            EACH_OF_GROUP offset[v] = vector_splat(centre);
            apply_suffixes(block, first, offset, u, slope);
            double error = leaf->reach;
            do {
                sum_series(curve->value, value_terms, centre, u);
                EACH_OF_GROUP offset[v] = u[v];
                apply_suffixes(block, first, offset, u, slope);
                error *= contraction;
            } while (error > position_tolerance);
            vector sum[GROUP] = {{0}};
            if (observing) {
                EACH_OF_GROUP offset[v] += leaf->window_centre;
                add_series(curve->sum, 0, terms, GROUP, u, sum);
                add_series(&leaf->sums[index * terms * CZ_BLOCK + first], CZ_BLOCK, terms, GROUP,
                           offset, sum);
            }
            sum_series(curve->slope, slope_terms, curve->slope[0], u);

            EACH_OF_GROUP
            {
                const int i = first + v * LANES;
                const vector weight = vector_abs(u[v] * slope[v]);
                const unsigned mask =
                    keep_canonical(leaf, index, i, vector_less(least_weight, weight));
                vector_pack(&batch->weight[count], mask, weight);
                vector_pack(&batch->length[count], mask,
                            vector_load(&block->length[i]) + (double)span->length);
                vector_pack(
                    &batch->drift[count], mask,
                    vector_fma(sign, vector_load(&block->drift[i]), vector_splat(span->drift)));
                if (observing)
                    vector_pack(&batch->observable[count], mask, sum[v]);
                count += vector_mask_count(mask);
            }
        }
        batch->count = count;
        if (count >= CZ_BATCH_FULL)
            cz_batch_flush(batch, leaf->sink);
    }
}

static void close_leaf(int terms, const cz_leaf *leaf)
{
    if (leaf->sums)
        close_words(terms, leaf, true);
    else
        close_words(terms, leaf, false);
}

const cz_solver CZ_FOR_ISA(cz_solver) = {compose, compose_sums, recentre, close_leaf};
