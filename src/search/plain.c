/* Words grow backward in time, since a symbol put in front pulls the interval of possible points
 * back through one inverse branch. The least |f'| on each interval so far bounds from below the
 * stability of every cycle that ends with the word. */
#include "search/plain.h"

#include "base/array.h"
#include "base/fail.h"
#include "map/branches.h"

#include <cyclezeta/cycles.h>
#include <cyclezeta/run.h>
#include <math.h>
#include <stdlib.h>

enum { ANY_SYMBOL = -1, MAX_NEWTON_STEPS = 100 };

static const double unit_work = 2e4;
static const double newton_tolerance = 1e-14;
static const double bound_margin = 1 - 1e-9;

/* A symbol of the word, and the orbit's point that it names. */
typedef struct {
    int symbol; /* an index into `branches` */
    int period; /* of the word up to here */
    double low, high;
    double bound;
    double x, slope, correction;
} level;

typedef struct {
    cz_batch batch;
    const cz_sink *sink;
    const cz_map *map;
    cz_truncation limit;
    /* Marginal branches come last, so that a word starts with a laminar run only if it must. */
    const cz_branch *branches[CZ_MAX_BRANCHES];
    int closing; /* the symbol with which a cycle's word must end */
    level *levels;
    size_t capacity;
    int depth;
    cz_cycle_visitor *visitor; /* takes the cycles instead of the sink */
    void *context;
    char *spelling;
    size_t spelling_capacity;
    bool stopped;
    cz_error error;
} plain_tree;

static void stop(plain_tree *tree, cz_status status)
{
    tree->error.status = status;
    tree->stopped = true;
}

static bool append(plain_tree *tree, int symbol)
{
    const cz_branch *branch = tree->branches[symbol];
    if (!CZ_RESERVE(tree->levels, tree->capacity, tree->depth + 2)) {
        stop(tree, CZ_FAIL_MEMORY(&tree->error));
        return false;
    }
    const level *last = &tree->levels[tree->depth];
    const int repeated = tree->depth ? tree->levels[tree->depth + 1 - last->period].symbol : -1;
    const double low = fmax(last->low, branch->image[0]);
    const double high = fmin(last->high, branch->image[1]);
    if (symbol < repeated || tree->depth == tree->limit.length || low > high ||
        last->bound * branch->least_slope >= tree->limit.cutoff)
        return false;

    const cz_jet first = cz_branch_preimage(tree->map, branch, low, NAN);
    const cz_jet second =
        cz_branch_preimage(tree->map, branch, high, first.value + (high - low) / first.slope);
    level next = {.symbol = symbol,
                  .period = symbol == repeated ? last->period : tree->depth + 1,
                  .low = fmin(first.value, second.value),
                  .high = fmax(first.value, second.value)};
    double least = fmin(fabs(first.slope), fabs(second.slope));
    for (int i = 0; i < branch->dip_count; i++) {
        if (branch->dip_positions[i] >= next.low && branch->dip_positions[i] <= next.high)
            least = fmin(least, branch->dip_slopes[i]);
    }
    next.bound = last->bound * least;
    if (next.bound >= tree->limit.cutoff)
        return false;
    tree->levels[++tree->depth] = next;
    return true;
}

/* A child of the root is a first symbol and a closing one. The closing symbol is fixed only if the
 * first is marginal, to keep the intervals off the fixed point, where the bound would never grow.
 */
static bool start_word(plain_tree *tree, int child)
{
    const int symbol = child / CZ_MAX_BRANCHES;
    const int closing = child % CZ_MAX_BRANCHES;
    const bool marginal = tree->branches[symbol]->marginal;
    if (marginal ? closing <= symbol || closing >= tree->map->branch_count : closing > 0)
        return false;
    const double *start = marginal ? tree->branches[closing]->domain : tree->map->system.cell;
    tree->closing = marginal ? closing : ANY_SYMBOL;
    tree->levels[0] = (level){.low = start[0], .high = start[1], .bound = bound_margin};
    return append(tree, symbol);
}

static int child_count(void *self)
{
    const plain_tree *tree = self;
    return tree->map->branch_count * (tree->depth == 0 ? CZ_MAX_BRANCHES : 1);
}

static bool enter(void *self, int child)
{
    plain_tree *tree = self;
    return !tree->stopped && (tree->depth == 0 ? start_word(tree, child) : append(tree, child));
}

static void leave(void *self)
{
    plain_tree *tree = self;
    tree->depth--;
}

static double work(void *self, int child, int *alike)
{
    plain_tree *tree = self;
    *alike = 1;
    if (!enter(tree, child))
        return 0;
    const level *last = &tree->levels[tree->depth];
    /* Each cycle costs in proportion to its length. */
    const double cycles = cz_is_by_length(tree->limit)
                              ? pow(tree->map->branch_count, tree->limit.length - tree->depth)
                              : tree->limit.cutoff / last->bound;
    const double cost = 1 + tree->depth / 30.0;
    leave(tree);
    return fmin(cycles * cost, cycles * cycles);
}

/* One step of multiple shooting: f(x_k) = x_(k-1) all round the cycle, linearised and solved
 * backward in time, the direction that is stable. Returns the largest move. */
static double newton_step(plain_tree *tree, double *stability)
{
    level *levels = tree->levels;
    const int length = tree->depth;
    double offset = 0;
    *stability = 1;
    levels[0].x = levels[length].x;
    for (int k = 1; k <= length; k++) {
        const cz_jet image =
            cz_branch_step(tree->map, tree->branches[levels[k].symbol], levels[k].x);
        levels[k].slope = image.slope;
        levels[k].correction = levels[k - 1].x - image.value;
        offset = (offset + levels[k].correction) / image.slope;
        *stability *= image.slope;
    }
    double move = offset / (1 - 1 / *stability);
    double largest = 0;
    for (int k = 1; k <= length; k++) {
        move = (move + levels[k].correction) / levels[k].slope;
        const double x = levels[k].x + move;
        levels[k].x = x < levels[k].low ? levels[k].low : x > levels[k].high ? levels[k].high : x;
        if (!(fabs(move) <= largest))
            largest = fabs(move);
    }
    return largest;
}

/* Starts from the middle of each interval, except for the first few, which are wide: those points
 * are pulled back from the last. */
static void guess_orbit(plain_tree *tree)
{
    level *levels = tree->levels;
    for (int k = tree->depth; k > 0; k--)
        levels[k].x = 0.5 * (levels[k].low + levels[k].high);
    levels[0].x = levels[tree->depth].x;
    for (int k = 1; k < tree->depth && k <= 4; k++)
        levels[k].x = cz_branch_preimage(tree->map, tree->branches[levels[k].symbol],
                                         levels[k - 1].x, levels[k].x)
                          .value;
}

static bool solve(plain_tree *tree, double *stability)
{
    const double *cell = tree->map->system.cell;
    const double tolerance = newton_tolerance * fmax(cell[1] - cell[0], fmax(-cell[0], cell[1]));
    guess_orbit(tree);
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        if (newton_step(tree, stability) <= tolerance)
            return true;
    }
    stop(tree, CZ_FAIL(&tree->error, CZ_FAILED,
                       "Newton's method did not converge on a cycle of length %d; check that the "
                       "map is smooth on each branch",
                       tree->depth));
    return false;
}

static void visit(plain_tree *tree, double stability, double drift)
{
    const int length = tree->depth;
    if (!CZ_RESERVE(tree->spelling, tree->spelling_capacity, length + 1)) {
        stop(tree, CZ_FAIL_MEMORY(&tree->error));
        return;
    }
    for (int i = 0; i < length; i++)
        tree->spelling[i] = tree->branches[tree->levels[i ? length + 1 - i : 1].symbol]->symbol;
    tree->spelling[length] = '\0';
    const cz_cycle cycle = {tree->spelling, length, stability, drift, tree->levels[1].x};
    if (!tree->visitor(&cycle, tree->context))
        stop(tree, CZ_OK);
}

static void emit_node(void *self)
{
    plain_tree *tree = self;
    const level *last = &tree->levels[tree->depth];
    double stability = 0;
    if (last->period != tree->depth ||
        (tree->closing != ANY_SYMBOL && tree->closing != last->symbol) ||
        !solve(tree, &stability) || 1 / fabs(stability) <= cz_least_weight(tree->limit.cutoff))
        return;
    double drift = 0;
    for (int k = 1; k <= tree->depth; k++)
        drift += tree->branches[tree->levels[k].symbol]->jump;
    if (tree->visitor)
        visit(tree, stability, drift);
    else
        cz_batch_add(&tree->batch, tree->sink, 1 / fabs(stability), tree->depth, drift);
}

/* Without recursion, since a word can be a million symbols long. */
static void emit_subtrees(void *self, int first_child, int end_child)
{
    plain_tree *tree = self;
    const int top = tree->depth;
    for (int child = first_child; child < end_child; child++) {
        if (!enter(tree, child))
            continue;
        emit_node(tree);
        for (int next = 0; tree->depth > top;) {
            if (next == tree->map->branch_count) {
                next = tree->levels[tree->depth--].symbol + 1;
            } else if (enter(tree, next)) {
                emit_node(tree);
                next = 0;
            } else {
                next++;
            }
        }
    }
}

static void begin(void *self, const cz_sink *sink)
{
    plain_tree *tree = self;
    tree->sink = sink;
}

static cz_status end(void *self, cz_error *error)
{
    plain_tree *tree = self;
    cz_batch_flush(&tree->batch, tree->sink);
    if (tree->error.status != CZ_OK)
        *error = tree->error;
    return tree->error.status;
}

static void free_tree(void *self)
{
    plain_tree *tree = self;
    free(tree->levels);
    free(tree->spelling);
    free(tree);
}

static cz_status alloc_tree(const cz_map *map, cz_truncation limit, plain_tree **result,
                            cz_error *error)
{
    if (!cz_is_by_length(limit) && !(limit.cutoff > 1 && limit.cutoff <= CZ_MAX_PLAIN_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "to find cycles one by one with the plain kernel, the cutoff must be above "
                       "1 and at most %g, not %g",
                       CZ_MAX_PLAIN_CUTOFF, limit.cutoff);
    plain_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    if (!tree || !CZ_RESERVE(tree->levels, tree->capacity, 1)) {
        free(tree);
        return CZ_FAIL_MEMORY(error);
    }
    tree->batch.kind = CZ_PRIMES;
    tree->map = map;
    tree->limit = limit;
    int count = 0;
    for (int marginal = 0; marginal < 2; marginal++) {
        for (int i = 0; i < map->branch_count; i++) {
            if (map->branches[i].marginal == marginal)
                tree->branches[count++] = &map->branches[i];
        }
    }
    *result = tree;
    return CZ_OK;
}

cz_status cz_plain_units_alloc(const cz_map *map, cz_truncation limit, cz_units **units,
                               cz_error *error)
{
    static const cz_tree_type type = {child_count, work,          enter, leave,    begin,
                                      emit_node,   emit_subtrees, end,   free_tree};
    plain_tree *tree = NULL;
    CZ_TRY(alloc_tree(map, limit, &tree, error));
    return cz_units_alloc(&type, tree, unit_work, units, error);
}

cz_status cz_cycles_visit(const cz_map *map, double cutoff, cz_cycle_visitor *visitor,
                          void *context, cz_error *error)
{
    plain_tree *tree = NULL;
    CZ_TRY(alloc_tree(map, cz_by_stability(cutoff), &tree, error));
    tree->visitor = visitor;
    tree->context = context;
    emit_subtrees(tree, 0, child_count(tree));
    const cz_status status = end(tree, error);
    free_tree(tree);
    return status;
}
