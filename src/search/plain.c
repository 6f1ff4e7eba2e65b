/* Words grow backward in time, since a symbol put in front pulls the interval of possible points
 * back through one inverse branch. The least |f'| on each interval so far, over the map's setback,
 * bounds from below the stability of every cycle that ends with the word. */
#include "search/plain.h"

#include "base/array.h"
#include "base/fail.h"
#include "search/forward.h"

#include <math.h>
#include <stdlib.h>

enum { ANY_SYMBOL = -1, LISTING_UNITS = 1000 };

/* A unit's work is set by timing. A branch is sticky if its slope is under the second number
 * anywhere. The margin keeps a bound below the truth in spite of rounding. */
static const double unit_work = 2e4;
static const double sticky_slope = 1.3;
static const double bound_margin = 1 - 1e-9;

typedef struct {
    cz_finder finder;
    /* With a branch's image. A word that is cut down to less has only a point, and is pruned. One
     * that was as narrow before is judged by its middle. */
    double least_overlap;
    /* Sticky branches come last, so that a word starts with a laminar run only if it must. */
    const cz_branch *branches[CZ_MAX_BRANCHES];
    int closing; /* the symbol with which a cycle's word must end */
    int depth;
} plain_tree;

static bool is_sticky(const cz_branch *branch)
{
    return branch->least_slope < sticky_slope;
}

/* Words that follow a marginal cycle never grow unstable. */
static bool holds_marginal_cycle(const plain_tree *tree, double low, double high)
{
    const cz_structure *iterate = tree->finder.listener ? tree->finder.listener->iterate : NULL;
    bool holds = false;
    for (int i = 0; iterate && i < iterate->marginal_count; i++)
        holds |= fabs(iterate->marginals[i].position - (low + high) / 2) <=
                 (high - low) / 2 + cz_orbit_resolution(tree->finder.map);
    return holds;
}

static bool append(plain_tree *tree, int symbol)
{
    const cz_branch *branch = tree->branches[symbol];
    if (!CZ_RESERVE(tree->finder.points, tree->finder.capacity, tree->depth + 2)) {
        cz_finder_stop(&tree->finder, CZ_FAIL_MEMORY(&tree->finder.error));
        return false;
    }
    const cz_orbit_point *last = &tree->finder.points[tree->depth];
    const int repeated =
        tree->depth ? tree->finder.points[tree->depth + 1 - last->period].symbol : -1;
    const double low = last->low > branch->image[0] ? last->low : branch->image[0];
    const double high = last->high < branch->image[1] ? last->high : branch->image[1];
    if (symbol < repeated || (tree->depth == 1 && tree->closing == last->symbol) ||
        tree->depth == tree->finder.limit.length ||
        (high - low < tree->least_overlap && 2 * (high - low) < last->high - last->low) ||
        last->bound * branch->least_slope >= tree->finder.limit.cutoff)
        return false;

    double ends[2] = {low, high};
    const double bound = last->bound * cz_branch_pull_back(tree->finder.map, branch, ends);
    if (bound >= tree->finder.limit.cutoff || (holds_marginal_cycle(tree, ends[0], ends[1]) &&
                                               tree->depth > tree->finder.listener->longest_repeat))
        return false;
    const int period = symbol == repeated ? last->period : tree->depth + 1;
    tree->finder.points[++tree->depth] = (cz_orbit_point){.branch = branch,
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
    if (sticky ? closing < symbol + first->marginal || closing >= tree->finder.map->branch_count
               : closing > 0)
        return false;
    const double *start = sticky ? tree->branches[closing]->domain : tree->finder.map->system.cell;
    tree->closing = sticky ? closing : ANY_SYMBOL;
    tree->finder.points[0] = (cz_orbit_point){
        .low = start[0], .high = start[1], .bound = bound_margin / tree->finder.map->setback};
    return append(tree, symbol);
}

static int child_count(void *self)
{
    const plain_tree *tree = self;
    return tree->finder.map->branch_count * (tree->depth == 0 ? CZ_MAX_BRANCHES : 1);
}

static bool enter(void *self, int child)
{
    plain_tree *tree = self;
    return !tree->finder.stopped &&
           (tree->depth == 0 ? start_word(tree, child) : append(tree, child));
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
    const cz_orbit_point *last = &tree->finder.points[tree->depth];
    /* Each cycle costs in proportion to its length. */
    const double cycles =
        cz_is_by_length(tree->finder.limit)
            ? pow(tree->finder.map->branch_count, tree->finder.limit.length - tree->depth)
            : tree->finder.limit.cutoff / last->bound;
    const double cost = 1 + tree->depth / 30.0;
    leave(tree);
    return fmin(cycles * cost, cycles * cycles);
}

/* Listed cycles that are limited by length are solved to the last bit, since their expansion can
 * converge that far. */
static void emit_node(void *self)
{
    plain_tree *tree = self;
    cz_finder *finder = &tree->finder;
    const cz_orbit_point *last = &finder->points[tree->depth];
    if (finder->stopped || last->period != tree->depth ||
        (tree->closing != ANY_SYMBOL && tree->closing != last->symbol))
        return;
    double stability = 0;
    const cz_orbit_outcome outcome =
        cz_orbit_solve(finder->map, finder->points, tree->depth, &stability);
    const double near = outcome == CZ_ORBIT_FOUND ? 1e-4 * (last->high - last->low) : INFINITY;
    if (tree->depth <= finder->map->iterate &&
        holds_marginal_cycle(tree, fmax(last->low, last->x - near),
                             fmin(last->high, last->x + near)))
        return;
    if (outcome == CZ_ORBIT_UNSOLVED)
        cz_finder_stop(
            finder, CZ_FAIL(&finder->error, CZ_FAILED,
                            "a cycle of length %d did not converge; check that the map is smooth "
                            "and expands on each branch",
                            tree->depth));
    if (outcome != CZ_ORBIT_FOUND)
        return;
    if (finder->listener && cz_is_by_length(finder->limit))
        stability = cz_orbit_polish(finder->map, finder->points, tree->depth);
    cz_finder_deliver(finder, tree->depth, stability);
}

static int drop_letter(void *self)
{
    plain_tree *tree = self;
    return tree->finder.points[tree->depth--].symbol;
}

static void emit_subtrees(void *self, int first_child, int end_child)
{
    const plain_tree *tree = self;
    const cz_word_walk walk = {tree->finder.map->branch_count, enter, drop_letter, emit_node};
    cz_walk_words(self, walk, first_child, end_child);
}

static void free_tree(void *self)
{
    plain_tree *tree = self;
    cz_finder_free(&tree->finder);
    free(tree);
}

cz_status cz_plain_units_alloc(const cz_map *map, cz_truncation limit, cz_listener *listener,
                               cz_units **units, cz_error *error)
{
    static const cz_tree_type type = {child_count, work,          enter,         leave,    NULL,
                                      emit_node,   emit_subtrees, cz_finder_end, free_tree};
    const double size = fmin(limit.cutoff, pow(map->branch_count, limit.length));
    const double each = fmax(unit_work, listener ? size / LISTING_UNITS : 0);
    if (map->critical_count > 0)
        return cz_forward_units_alloc(map, limit, listener, each, units, error);
    plain_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    CZ_NEED(tree, error);
    const cz_status status = cz_finder_init(&tree->finder, map, limit, listener, error);
    if (status != CZ_OK) {
        free_tree(tree);
        return status;
    }
    tree->least_overlap = map->system.structure.pruned ? cz_orbit_resolution(map) : -INFINITY;
    int count = 0;
    for (int kind = 0; kind < 3; kind++) {
        for (int i = 0; i < map->branch_count; i++) {
            if (is_sticky(&map->branches[i]) + map->branches[i].marginal == kind)
                tree->branches[count++] = &map->branches[i];
        }
    }
    return cz_units_alloc(&type, tree, each, units, error);
}
