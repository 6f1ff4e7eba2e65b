#include "search/tuned/solve.h"

#include "base/vector.h"

#include <math.h>
#include <stddef.h>

/* Vectors worked on together, enough to hide the latency of a multiply-add. */
enum { GROUP = 4, STEP_VECTORS = CZ_TERMS_STEP / LANES, ORDERS = CZ_TAYLOR_ORDERS };

/* In a state's coordinate. A cycle point this close gives the stability to rounding. */
static const double position_tolerance = 4e-16;
static const double slope_tolerance = 2e-16;

/* Powers may cancel to this share of their sum before rounding shows. */
static const double cancellation_limit = 8;

static const double alternating[] = {1, -1, 1, -1, 1, -1, 1, -1};

#define EACH_OF(count) UNROLLED for (int v = 0; v < (count); v++)

/* An even number of terms, enough to leave out only those under `tolerance`. */
static int terms_needed(const double *series, int terms, double tolerance)
{
    while (terms > 2 && fabs(series[terms - 1]) + fabs(series[terms - 2]) <= tolerance)
        terms -= 2;
    return terms;
}

/* Each of `count` vectors u becomes the Chebyshev series at u, by Clenshaw's recurrence. */
INLINED void sum_chebyshev(const double *series, int terms, int count, vector *u)
{
    vector twice[GROUP];
    vector even[GROUP];
    vector odd[GROUP];
    EACH_OF(count)
    {
        twice[v] = u[v] + u[v];
        odd[v] = vector_splat(series[terms - 1]);
        even[v] = (vector){0};
    }
    for (int j = terms - 2; j > 0; j -= 2) {
        EACH_OF(count) even[v] = vector_fma(twice[v], odd[v], series[j] - even[v]);
        EACH_OF(count) odd[v] = vector_fma(twice[v], even[v], series[j - 1] - odd[v]);
    }
    EACH_OF(count) u[v] = vector_fma(u[v], odd[v], series[0] - even[v]);
}

/* values = the series at each of `terms` points, which is a multiple of CZ_TERMS_STEP. */
static void sum_at_nodes(const double *series, int terms, const double *points, double *values)
{
    int i = 0;
    vector u[GROUP];
    for (; i + GROUP * LANES <= terms; i += GROUP * LANES) {
        EACH_OF(GROUP) u[v] = vector_load(&points[i + v * LANES]);
        sum_chebyshev(series, terms, GROUP, u);
        EACH_OF(GROUP) vector_store(&values[i + v * LANES], u[v]);
    }
    for (; i < terms; i += CZ_TERMS_STEP) {
        EACH_OF(STEP_VECTORS) u[v] = vector_load(&points[i + v * LANES]);
        sum_chebyshev(series, terms, STEP_VECTORS, u);
        EACH_OF(STEP_VECTORS) vector_store(&values[i + v * LANES], u[v]);
    }
}

/* Transforming the departure from one node's value keeps the rounding of a narrow curve from
 * spreading over its coefficients. Opposite nodes add alike to even terms and oppositely to odd. */
static void transform(const cz_chebyshev *basis, const double *values, double *series)
{
    const int terms = basis->terms;
    const double base = values[terms / 2];
    _Alignas(64) double folded[CZ_MAX_TERMS / 2][LANES];
    for (int i = 0; i < terms / 2; i++) {
        const double near = values[i] - base;
        const double far = values[terms - 1 - i] - base;
        vector_store(folded[i],
                     vector_fma(vector_load(alternating), vector_splat(far), vector_splat(near)));
    }
    for (int j = 0; j < terms; j += CZ_TERMS_STEP) {
        vector even[STEP_VECTORS] = {{0}};
        vector odd[STEP_VECTORS] = {{0}};
        for (int i = 0; i < terms / 2; i += 2) {
            EACH_OF(STEP_VECTORS)
            even[v] = vector_fma(vector_load(&basis->transform[i][j + v * LANES]),
                                 vector_load(folded[i]), even[v]);
            EACH_OF(STEP_VECTORS)
            odd[v] = vector_fma(vector_load(&basis->transform[i + 1][j + v * LANES]),
                                vector_load(folded[i + 1]), odd[v]);
        }
        EACH_OF(STEP_VECTORS) vector_store(&series[j + v * LANES], even[v] + odd[v]);
    }
    series[0] += base;
}

static void compose(const cz_alphabet *alphabet, const cz_contraction *outer,
                    const cz_contraction *inner, cz_contraction *result)
{
    const cz_chebyshev *basis = &alphabet->basis;
    const double centre = cz_domain_centre(&outer->domain);
    const double scale = 1 / cz_domain_radius(&outer->domain);
    _Alignas(64) double points[CZ_MAX_TERMS];
    for (int i = 0; i < basis->terms; i += LANES) {
        const vector t = (vector_load(&inner->node_value[i]) - centre) * scale;
        vector_store(&points[i], scale > 1 ? vector_clamp(t) : t);
    }
    result->domain = inner->domain;
    sum_at_nodes(outer->value, basis->terms, points, result->node_value);
    sum_at_nodes(outer->slope, basis->terms, points, result->node_slope);
    for (int i = 0; i < basis->terms; i += LANES)
        vector_store(&result->node_slope[i],
                     vector_load(&result->node_slope[i]) * vector_load(&inner->node_slope[i]));
    transform(basis, result->node_value, result->value);
    transform(basis, result->node_slope, result->slope);
    if (!alphabet->observing)
        return;
    sum_at_nodes(outer->sum, basis->terms, points, result->node_sum);
    for (int i = 0; i < basis->terms; i++)
        result->node_sum[i] += inner->node_sum[i];
    transform(basis, result->node_sum, result->sum);
}

/* sums[k] = the coefficient of order k, at `t`, of each lane's Chebyshev series, which has its
 * terms `stride` apart. This is Clenshaw's recurrence, with polynomials in the offset for numbers.
 */
INLINED void expand(const double *series, size_t stride, int terms, vector t, int orders,
                    vector *sums)
{
    const vector twice = t + t;
    vector next[ORDERS] = {{0}};
    vector after[ORDERS] = {{0}};
    for (int j = terms - 1; j > 0; j--) {
        vector current[ORDERS];
        EACH_OF(orders)
        current[v] = vector_fma(
            twice, next[v],
            (v > 0 ? next[v - 1] + next[v - 1] : vector_load(&series[(size_t)j * stride])) -
                after[v]);
        EACH_OF(orders) after[v] = next[v];
        EACH_OF(orders) next[v] = current[v];
    }
    EACH_OF(orders)
    sums[v] = vector_fma(t, next[v], (v > 0 ? next[v - 1] : vector_load(series)) - after[v]);
}

/* The constant comes from the series of the value and the rest from that of the slope, which has
 * full relative precision however narrow the suffix. */
static void recentre(const cz_alphabet *alphabet, double centre, const double *series, int count,
                     cz_suffix_block *blocks)
{
    const int terms = alphabet->basis.terms;
    const size_t stride = cz_series_stride(alphabet);
    for (cz_suffix_block *block = blocks; block < blocks + count;
         block++, series += (size_t)terms * stride) {
        for (int i = 0; i < CZ_BLOCK; i += LANES) {
            const vector scale = 1 / vector_load(&block->radii[i]);
            const vector t = vector_clamp((centre - vector_load(&block->centres[i])) * scale);
            vector powers[ORDERS] = {vector_splat(1)};
            vector sums[ORDERS];
            EACH_OF(ORDERS - 1) powers[v + 1] = powers[v] * scale;
            expand(&series[CZ_VALUE_SERIES * CZ_BLOCK + i], stride, terms, t, 1, sums);
            vector_store(&block->taylor[0][i], sums[0]);
            expand(&series[CZ_SLOPE_SERIES * CZ_BLOCK + i], stride, terms, t, ORDERS - 1, sums);
            EACH_OF(ORDERS - 1)
            vector_store(&block->taylor[v + 1][i], sums[v] * powers[v] * (1.0 / (v + 1)));
            if (!alphabet->observing)
                continue;
            expand(&series[CZ_SUM_SERIES * CZ_BLOCK + i], stride, terms, t, ORDERS, sums);
            EACH_OF(ORDERS) vector_store(&block->sums[v][i], sums[v] * powers[v]);
        }
    }
}

/* One of a prefix's series, cut to the terms that matter. In powers of u it takes half the
 * operations, but only a series that falls fast enough can be put so. */
typedef struct {
    _Alignas(64) double coefficients[CZ_MAX_TERMS];
    int terms;
    bool in_powers;
} polynomial;

static void prepare(const cz_chebyshev *basis, const double *series, int terms, double constant,
                    double size, polynomial *result)
{
    result->coefficients[0] = 0;
    for (int k = 0; k < terms; k += LANES) {
        vector sum = {0};
        for (int j = terms - 1; j >= k && j > 0; j--)
            sum = vector_fma(vector_load(&basis->powers[j][k]), vector_splat(series[j]), sum);
        vector_store(&result->coefficients[k], sum);
    }
    double total = 0;
    for (int k = 0; k < terms; k++)
        total += fabs(result->coefficients[k]);
    result->terms = terms;
    result->in_powers = total <= cancellation_limit * size;
    result->coefficients[0] += constant;
    if (result->in_powers)
        return;
    memcpy(result->coefficients, series, (size_t)terms * sizeof *series);
    result->coefficients[0] = constant;
}

/* values = the polynomial at u. */
INLINED void evaluate(const polynomial *series, const vector u[GROUP], vector values[GROUP])
{
    const double *coefficients = series->coefficients;
    if (__builtin_expect(!series->in_powers, 0)) {
        EACH_OF(GROUP) values[v] = u[v];
        sum_chebyshev(coefficients, series->terms, GROUP, values);
        return;
    }
    /* The odd and the even powers apart, for twice as many chains to overlap. */
    vector square[GROUP];
    vector odd[GROUP];
    EACH_OF(GROUP)
    {
        square[v] = u[v] * u[v];
        odd[v] = vector_splat(coefficients[series->terms - 1]);
        values[v] = vector_splat(coefficients[series->terms - 2]);
    }
    for (int k = series->terms - 4; k >= 0; k -= 2) {
        EACH_OF(GROUP) odd[v] = vector_fma(odd[v], square[v], vector_splat(coefficients[k + 1]));
        EACH_OF(GROUP) values[v] = vector_fma(values[v], square[v], vector_splat(coefficients[k]));
    }
    EACH_OF(GROUP) values[v] = vector_fma(odd[v], u[v], values[v]);
}

/* Taylor polynomials from lane `first` on, at these offsets from the view's centre. */
INLINED void apply_suffixes(const double taylor[ORDERS][CZ_BLOCK], int first,
                            const vector offset[GROUP], vector value[GROUP], vector slope[GROUP])
{
    EACH_OF(GROUP)
    {
        slope[v] = vector_load(&taylor[ORDERS - 1][first + v * LANES]);
        value[v] =
            vector_fma(slope[v], offset[v], vector_load(&taylor[ORDERS - 2][first + v * LANES]));
    }
    UNROLLED for (int order = ORDERS - 3; order >= 0; order--)
    {
        EACH_OF(GROUP) slope[v] = vector_fma(slope[v], offset[v], value[v]);
        EACH_OF(GROUP)
        value[v] = vector_fma(value[v], offset[v], vector_load(&taylor[order][first + v * LANES]));
    }
}

/* Of the lanes in `mask`, those whose word is the greatest of its rotations. */
static inline unsigned keep_canonical(const cz_leaf *leaf, const cz_suffix_block *block, int first,
                                      unsigned mask)
{
    const vector tail = vector_load(&block->ending_key[first]);
    unsigned passed = vector_less(tail, vector_splat(leaf->ending_test.low));
    mask &= ~vector_less(vector_splat(leaf->ending_test.high), tail);
    if (leaf->own_test.low < INFINITY) {
        const vector own = vector_load(&block->own_key[first]);
        passed &= vector_less(own, vector_splat(leaf->own_test.low));
        mask &= ~vector_less(vector_splat(leaf->own_test.high), own);
    }
    for (unsigned open = mask & ~passed; __builtin_expect(open != 0, 0); open &= open - 1) {
        const int lane = __builtin_ctz(open);
        if (!leaf->is_canonical(leaf->context, block->spellings[first + lane]))
            mask &= ~(1U << lane);
    }
    return mask;
}

typedef struct {
    polynomial value; /* as an offset from the view's centre */
    polynomial slope;
    polynomial sum;
    double centre;
    /* The argument of these is the point times `scale`, plus `shift`. */
    double scale;
    double shift;
} prefix_series;

/* The cycles of a block. */
typedef struct {
    _Alignas(64) double u[CZ_BLOCK]; /* where the prefix ends and the suffix starts */
    double offset[CZ_BLOCK];         /* where the prefix starts */
    double weight[CZ_BLOCK];
    double sum[CZ_BLOCK];
} solution;

#define EACH_GROUP for (int first = 0; first < lanes; first += GROUP * LANES)

/* The arguments of the prefix's series at the points of a group. A point outside a partial domain
 * is moved into it, so that its lane stays finite until it is dropped. */
INLINED void load_arguments(const prefix_series *prefix, bool partial, const double *points,
                            vector t[GROUP])
{
    EACH_OF(GROUP)
    {
        t[v] = vector_load(&points[(ptrdiff_t)v * LANES]);
        if (partial)
            t[v] = vector_clamp(
                vector_fma(t[v], vector_splat(prefix->scale), vector_splat(prefix->shift)));
    }
}

/* The cycle point is the fixed point of prefix(suffix(u)). Both contract so strongly that plain
 * iteration from the prefix's centre matches Newton's method, and one round is the rule. Each stage
 * is a pass over the block, so that it has the registers to itself. */
INLINED void solve_block(const prefix_series *prefix, bool partial, double steepest,
                         const cz_suffix_block *block, int lanes, solution *cycles)
{
    vector offset[GROUP];
    vector u[GROUP];
    vector factor[GROUP];
    EACH_GROUP
    {
        EACH_OF(GROUP) offset[v] = vector_splat(prefix->centre);
        apply_suffixes(block->taylor, first, offset, u, factor);
        EACH_OF(GROUP) vector_store(&cycles->u[first + v * LANES], u[v]);
    }
    double error = steepest;
    do {
        EACH_GROUP
        {
            load_arguments(prefix, partial, &cycles->u[first], u);
            evaluate(&prefix->value, u, offset);
            EACH_OF(GROUP) vector_store(&cycles->offset[first + v * LANES], offset[v]);
        }
        EACH_GROUP
        {
            EACH_OF(GROUP) offset[v] = vector_load(&cycles->offset[first + v * LANES]);
            apply_suffixes(block->taylor, first, offset, u, factor);
            EACH_OF(GROUP) vector_store(&cycles->u[first + v * LANES], u[v]);
            EACH_OF(GROUP) vector_store(&cycles->weight[first + v * LANES], factor[v]);
        }
        error *= steepest * block->steepest;
    } while (error > position_tolerance);
    EACH_GROUP
    {
        load_arguments(prefix, partial, &cycles->u[first], u);
        evaluate(&prefix->slope, u, factor);
        EACH_OF(GROUP)
        vector_store(&cycles->weight[first + v * LANES],
                     vector_abs(factor[v] * vector_load(&cycles->weight[first + v * LANES])));
    }
}

static void sum_observable(const prefix_series *prefix, const cz_suffix_block *block, int lanes,
                           solution *cycles)
{
    vector point[GROUP];
    vector outer[GROUP];
    vector inner[GROUP];
    vector unused[GROUP];
    EACH_GROUP
    {
        load_arguments(prefix, prefix->scale > 1, &cycles->u[first], point);
        evaluate(&prefix->sum, point, outer);
        EACH_OF(GROUP) point[v] = vector_load(&cycles->offset[first + v * LANES]);
        apply_suffixes(block->sums, first, point, inner, unused);
        EACH_OF(GROUP) vector_store(&cycles->sum[first + v * LANES], outer[v] + inner[v]);
    }
}

/* Of the lanes in `mask`, those whose point, where the prefix ends, is one that can follow it. */
static inline unsigned keep_inside(const cz_leaf *leaf, const cz_suffix_block *block, int first,
                                   vector u, unsigned mask)
{
    const cz_domain *domain = &leaf->prefix->curve.domain;
    const double *ends = domain->ends;
    const double margins[2] = {2 * domain->blurs[0], 2 * domain->blurs[1]};
    const unsigned inside = vector_less(vector_splat(ends[0] + margins[0]), u) &
                            vector_less(u, vector_splat(ends[1] - margins[1]));
    mask &= vector_less(vector_splat(ends[0] - margins[0]), u) &
            vector_less(u, vector_splat(ends[1] + margins[1]));
    for (unsigned open = mask & ~inside; __builtin_expect(open != 0, 0); open &= open - 1) {
        const int lane = __builtin_ctz(open);
        if (block->ending_key[first + lane] == INFINITY ||
            !leaf->closes(leaf->context, block->spellings[first + lane]))
            mask &= ~(1U << lane);
    }
    return mask;
}

/* Adds to the batch the words of the block's first lanes that are cycles below the cutoff. */
INLINED void collect(const cz_leaf *leaf, const cz_suffix_block *block, int lanes,
                     const solution *cycles, bool pruned, bool observing)
{
    const cz_span *span = &leaf->prefix->span;
    const vector least_weight = vector_splat(leaf->least_weight);
    const vector sign = vector_splat(span->flip ? -1 : 1);
    const vector length = vector_splat(span->length);
    const vector drift = vector_splat(span->drift);
    cz_batch *batch = leaf->batch;
    int count = batch->count;
    for (int i = 0; i < lanes; i += LANES) {
        const vector weight = vector_load(&cycles->weight[i]);
        unsigned mask = vector_less(least_weight, weight);
        if (pruned)
            mask = keep_inside(leaf, block, i, vector_load(&cycles->u[i]), mask);
        mask = keep_canonical(leaf, block, i, mask);
        vector_pack(&batch->weight[count], mask, weight);
        vector_pack(&batch->length[count], mask, vector_load(&block->length[i]) + length);
        vector_pack(&batch->drift[count], mask,
                    vector_fma(sign, vector_load(&block->drift[i]), drift));
        if (observing)
            vector_pack(&batch->observable[count], mask, vector_load(&cycles->sum[i]));
        count += vector_mask_count(mask);
    }
    batch->count = count;
    if (count >= CZ_BATCH_FULL)
        cz_batch_flush(batch);
}

INLINED void close_blocks(const cz_leaf *leaf, const prefix_series *prefix, bool pruned,
                          bool observing)
{
    solution cycles;
    const cz_suffix_block *block = leaf->blocks;
    for (int left = leaf->count; left > 0; left -= CZ_BLOCK, block++) {
        const int lanes = left < CZ_BLOCK ? left : CZ_BLOCK;
        solve_block(prefix, pruned, leaf->steepest, block, lanes, &cycles);
        if (observing)
            sum_observable(prefix, block, lanes, &cycles);
        collect(leaf, block, lanes, &cycles, pruned, observing);
    }
}

static void close_leaf(const cz_alphabet *alphabet, const cz_leaf *leaf)
{
    const cz_chebyshev *basis = &alphabet->basis;
    const cz_contraction *curve = &leaf->prefix->curve;
    /* The value's terms are the slope's, integrated, and those are less blurred by rounding. */
    const int slope_terms =
        terms_needed(curve->slope, basis->terms, slope_tolerance * leaf->steepest);
    const int integrated = terms_needed(curve->slope, slope_terms, position_tolerance) + 2;
    prefix_series prefix;
    prefix.scale = 1 / cz_domain_radius(&curve->domain);
    prefix.shift = -cz_domain_centre(&curve->domain) * prefix.scale;
    prefix.centre = curve->value[0] - leaf->view_centre;
    prepare(basis, curve->value, integrated < basis->terms ? integrated : basis->terms,
            prefix.centre, 1, &prefix.value);
    prepare(basis, curve->slope, slope_terms, curve->slope[0], leaf->steepest, &prefix.slope);
    if (alphabet->observing) {
        const double size = fabs(curve->sum[0]) + fabs(curve->sum[1]) + fabs(curve->sum[2]);
        prepare(basis, curve->sum, terms_needed(curve->sum, basis->terms, slope_tolerance * size),
                curve->sum[0], size, &prefix.sum);
    }
    if (alphabet->observing)
        close_blocks(leaf, &prefix, alphabet->pruned, true);
    else if (alphabet->pruned)
        close_blocks(leaf, &prefix, true, false);
    else
        close_blocks(leaf, &prefix, false, false);
}

const cz_solver CZ_FOR_ISA(cz_solver) = {compose, recentre, close_leaf};
