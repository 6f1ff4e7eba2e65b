/* Words grow backward in time, since a symbol put in front pulls the interval of possible points
 * back through one inverse branch. The least |f'| on each interval so far, over the map's setback,
 * bounds from below the stability of every cycle that ends with the word. */
#include "search/plain.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/fail.h"
#include "base/progress.h"
#include "search/orbit.h"

#include <ctype.h>
#include <cyclezeta/cycles.h>
#include <cyclezeta/run.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ANY_SYMBOL = -1, LISTING_UNITS = 1000 };

/* A unit's work is set by timing. A branch is sticky if its slope is under the second number
 * anywhere. The margin keeps a bound below the truth in spite of rounding. */
static const double unit_work = 2e4;
static const double sticky_slope = 1.3;
static const double bound_margin = 1 - 1e-9;

typedef struct {
    cz_batch batch;

    const cz_map *map;
    cz_truncation limit;
    /* With a branch's image. A word that is cut down to less has only a point, and is pruned. One
     * that was as narrow before is judged by its middle. */
    double least_overlap;
    /* Sticky branches come last, so that a word starts with a laminar run only if it must. */
    const cz_branch *branches[CZ_MAX_BRANCHES];
    int closing; /* the symbol with which a cycle's word must end */
    cz_orbit_point *points;
    size_t capacity;
    int depth;
    cz_cycle_visitor *visitor; /* takes the cycles instead of the sink */
    void *context;
    const char *symbols; /* or NULL */
    char *spelling;
    size_t spelling_capacity;
    bool stopped;
    cz_error error;
} plain_tree;

static bool is_sticky(const cz_branch *branch)
{
    return branch->least_slope < sticky_slope;
}

static void stop(plain_tree *tree, cz_status status)
{
    tree->error.status = status;
    tree->stopped = true;
}

static bool append(plain_tree *tree, int symbol)
{
    const cz_branch *branch = tree->branches[symbol];
    if (!CZ_RESERVE(tree->points, tree->capacity, tree->depth + 2)) {
        stop(tree, CZ_FAIL_MEMORY(&tree->error));
        return false;
    }
    const cz_orbit_point *last = &tree->points[tree->depth];
    const int repeated = tree->depth ? tree->points[tree->depth + 1 - last->period].symbol : -1;
    const double low = last->low > branch->image[0] ? last->low : branch->image[0];
    const double high = last->high < branch->image[1] ? last->high : branch->image[1];
    if (symbol < repeated || (tree->depth == 1 && tree->closing == last->symbol) ||
        tree->depth == tree->limit.length ||
        (high - low < tree->least_overlap && 2 * (high - low) < last->high - last->low) ||
        last->bound * branch->least_slope >= tree->limit.cutoff)
        return false;

    double ends[2] = {low, high};
    const double bound = last->bound * cz_branch_pull_back(tree->map, branch, ends);
    if (bound >= tree->limit.cutoff)
        return false;
    const int period = symbol == repeated ? last->period : tree->depth + 1;
    tree->points[++tree->depth] = (cz_orbit_point){.branch = branch,
                                                   .symbol = symbol,
                                                   .period = period,
                                                   .low = ends[0],
                                                   .high = ends[1],
                                                   .bound = bound};
    return true;
}

/* A child of the root is a first symbol and a closing one. The closing symbol is fixed only if the
 * first is sticky, to keep the intervals off its fixed point, where the bound would hardly grow. A
 * word that closes with its first symbol is that fixed point. */
static bool start_word(plain_tree *tree, int child)
{
    const int symbol = child / CZ_MAX_BRANCHES;
    const int closing = child % CZ_MAX_BRANCHES;
    const cz_branch *first = tree->branches[symbol];
    const bool sticky = is_sticky(first);
    if (sticky ? closing < symbol + first->marginal || closing >= tree->map->branch_count
               : closing > 0)
        return false;
    const double *start = sticky ? tree->branches[closing]->domain : tree->map->system.cell;
    tree->closing = sticky ? closing : ANY_SYMBOL;
    tree->points[0] = (cz_orbit_point){
        .low = start[0], .high = start[1], .bound = bound_margin / tree->map->setback};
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
    const cz_orbit_point *last = &tree->points[tree->depth];
    /* Each cycle costs in proportion to its length. */
    const double cycles = cz_is_by_length(tree->limit)
                              ? pow(tree->map->branch_count, tree->limit.length - tree->depth)
                              : tree->limit.cutoff / last->bound;
    const double cost = 1 + tree->depth / 30.0;
    leave(tree);
    return fmin(cycles * cost, cycles * cycles);
}

static void visit(plain_tree *tree, cz_cycle cycle)
{
    const int length = tree->depth;
    if (!CZ_RESERVE(tree->spelling, tree->spelling_capacity, length + 1)) {
        stop(tree, CZ_FAIL_MEMORY(&tree->error));
        return;
    }
    for (int i = 0; i < length; i++) {
        const cz_branch *branch = tree->points[i ? length + 1 - i : 1].branch;
        tree->spelling[i] =
            *(tree->symbols ? &tree->symbols[branch - tree->map->branches] : &branch->symbol);
    }
    tree->spelling[length] = '\0';
    cycle.word = tree->spelling;
    if (!tree->visitor(&cycle, tree->context))
        stop(tree, CZ_OK);
}

static bool solve(plain_tree *tree, cz_cycle *cycle)
{
    const cz_map *map = tree->map;
    const cz_orbit_outcome outcome =
        cz_orbit_solve(map, tree->points, tree->depth, &cycle->stability);
    if (outcome == CZ_ORBIT_UNSOLVED)
        stop(tree, CZ_FAIL(&tree->error, CZ_FAILED,
                           "a cycle of length %d did not converge; check that the map is smooth "
                           "and expands on each branch",
                           tree->depth));
    if (outcome != CZ_ORBIT_FOUND ||
        1 / fabs(cycle->stability) <= cz_least_weight(tree->limit.cutoff))
        return false;
    if (!(fabs(cycle->stability) > 1)) {
        stop(tree, CZ_FAIL(&tree->error, CZ_BAD_INPUT,
                           "the cycle of length %d through %g is not unstable; only a fixed point "
                           "may be marginal",
                           tree->depth, tree->points[1].x));
        return false;
    }
    if (tree->visitor && cz_is_by_length(tree->limit))
        cycle->stability = cz_orbit_polish(map, tree->points, tree->depth);
    cycle->x0 = tree->points[1].x;
    for (int k = 1; k <= tree->depth; k++) {
        const cz_orbit_point *point = &tree->points[k];
        cycle->drift += point->branch->jump;
        if (map->observe)
            cycle->observable += cz_branch_observe(map, point->branch, point->x);
    }
    if (isfinite(cycle->observable))
        return true;
    stop(tree,
         CZ_FAIL(
             &tree->error, CZ_BAD_INPUT,
             "the observable is not finite on the cycle of length %d through %g; give one that is",
             tree->depth, cycle->x0));
    return false;
}

static void emit_node(void *self)
{
    plain_tree *tree = self;
    const cz_orbit_point *last = &tree->points[tree->depth];
    cz_cycle cycle = {.length = tree->depth};
    if (tree->stopped || last->period != tree->depth ||
        (tree->closing != ANY_SYMBOL && tree->closing != last->symbol) || !solve(tree, &cycle))
        return;
    if (tree->visitor) {
        visit(tree, cycle);
        return;
    }
    tree->batch.observable[tree->batch.count] = cycle.observable;
    cz_batch_add(&tree->batch, 1 / fabs(cycle.stability), cycle.length, cycle.drift);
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
                next = tree->points[tree->depth--].symbol + 1;
            } else if (enter(tree, next)) {
                emit_node(tree);
                next = 0;
            } else {
                next++;
            }
        }
    }
}

static cz_status end(void *self, cz_error *error)
{
    plain_tree *tree = self;

    if (tree->error.status != CZ_OK && error)
        *error = tree->error;
    return tree->error.status;
}

static void free_tree(void *self)
{
    plain_tree *tree = self;
    free(tree->points);
    free(tree->spelling);
    free(tree);
}

static const cz_tree_type type = {child_count, work,          enter, leave,    NULL,
                                  emit_node,   emit_subtrees, end,   free_tree};

static cz_status alloc_tree(const cz_map *map, cz_truncation limit, plain_tree **result,
                            cz_error *error)
{
    if (!cz_is_by_length(limit) && !(limit.cutoff > 1 && limit.cutoff <= CZ_MAX_PLAIN_CUTOFF))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "to find cycles one by one with the plain kernel, the cutoff must be above "
                       "1 and at most %g, not %g",
                       CZ_MAX_PLAIN_CUTOFF, limit.cutoff);
    plain_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    if (!tree || !CZ_RESERVE(tree->points, tree->capacity, 1)) {
        free(tree);
        return CZ_FAIL_MEMORY(error);
    }
    tree->batch.kind = CZ_PRIMES;
    tree->map = map;
    tree->limit = limit;
    tree->least_overlap = map->system.structure.pruned ? cz_orbit_resolution(map) : -INFINITY;
    int count = 0;
    for (int kind = 0; kind < 3; kind++) {
        for (int i = 0; i < map->branch_count; i++) {
            if (is_sticky(&map->branches[i]) + map->branches[i].marginal == kind)
                tree->branches[count++] = &map->branches[i];
        }
    }
    *result = tree;
    return CZ_OK;
}

cz_status cz_plain_units_alloc(const cz_map *map, cz_truncation limit, cz_units **units,
                               cz_error *error)
{

    plain_tree *tree = NULL;
    CZ_TRY(alloc_tree(map, limit, &tree, error));
    return cz_units_alloc(&type, tree, unit_work, units, error);
}

static cz_status check_listing(const cz_map *map, const cz_cycles_options *options, cz_error *error)
{
    const char *symbols = options->symbols;

    if (options->length_max < 0 || options->length_max > CZ_MAX_LENGTH)
        return CZ_FAIL(error, CZ_BAD_INPUT, "the length must be from 1 to %d, not %d",
                       CZ_MAX_LENGTH, options->length_max);
    if (!symbols)
        return CZ_OK;
    bool valid = strlen(symbols) == (size_t)map->branch_count;
    for (const char *next = symbols; valid && *next; next++)
        valid = (isalnum((unsigned char)*next) || strchr("+-", *next)) && !strchr(next + 1, *next);
    if (valid)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "the map has %d branches; give as many different letters or digits as symbols, "
                   "with nothing between them",
                   map->branch_count);
}

/* Cycles limited by length are solved to the last bit, since their expansion can converge that far.
 * The units serve only to measure progress. */
cz_status cz_cycles_list(const cz_map *map, const cz_cycles_options *options,
                         cz_cycle_visitor *visitor, void *context, cz_error *error)
{
    const cz_truncation limit = cz_truncation_of(options->cutoff, options->length_max);
    const double size = fmin(limit.cutoff, pow(map->branch_count, limit.length));
    const double start = cz_clock();
    plain_tree *tree = NULL;
    cz_units *units = NULL;
    CZ_TRY(check_listing(map, options, error));
    CZ_TRY(alloc_tree(map, limit, &tree, error));
    tree->symbols = options->symbols;
    tree->visitor = visitor;
    tree->context = context;
    cz_status status =
        cz_units_alloc(&type, tree, fmax(unit_work, size / LISTING_UNITS), &units, error);
    for (int64_t unit = 0; status == CZ_OK && !tree->stopped && unit < cz_units_count(units);
         unit++) {
        status = cz_units_run(units, unit, NULL, error);
        if (tree->stopped)
            status = end(tree, error);
        const cz_progress progress =
            cz_progress_of((double)unit + 1, 0, (double)cz_units_count(units), cz_clock() - start);
        if (options->progress)
            options->progress(&progress, options->context);
    }
    cz_units_free(units);
    return status;
}

cz_status cz_cycles_visit(const cz_map *map, double cutoff, cz_cycle_visitor *visitor,
                          void *context, cz_error *error)
{
    return cz_cycles_list(map, &(cz_cycles_options){.cutoff = cutoff}, visitor, context, error);
}
