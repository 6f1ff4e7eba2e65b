/* A pseudocycle is built from its most unstable prime down. Once what is left of the cutoff is less
 * than the last prime, every cofactor that fits is made of earlier primes, so the product can be
 * treated just as a large prime is, and the walk need go no deeper. */
#include "expansion/composites.h"

#include "base/array.h"
#include "base/fail.h"

#include <stdlib.h>

/* Two expanding branches cannot put more distinct primes than this under any cutoff allowed. */
enum { MAX_DEPTH = 128 };

/* A product costs about this much less than a word of the search, for each unit of stability. */
static const double relative_cost = 0.1;

typedef struct {
    cz_term term;
    double logarithm;
    int allowed; /* the number of factors that may still be added */
    bool prime;
} product;

typedef struct {
    cz_batch batch;

    const cz_cofactors *small;
    cz_tally *tally;
    double least_weight;
    product products[MAX_DEPTH];
    int depth;
} composite_tree;

static int child_count(void *self)
{
    const composite_tree *tree = self;
    return tree->products[tree->depth].allowed;
}

static double work(void *self, int child, int *alike)
{
    const composite_tree *tree = self;
    const cz_factor *factor = &tree->small->factors[child];
    const double budget =
        tree->products[tree->depth].term.weight * factor->prime_weight / tree->least_weight;
    *alike = 1 + child / 16;
    if (budget <= 1)
        return 0;
    /* With few primes to choose from there are few products, whatever the budget. */
    return 10 + relative_cost * fmin(budget, 100 * pow(2, child + *alike));
}

static bool enter(void *self, int child)
{
    composite_tree *tree = self;
    const cz_factor *factor = &tree->small->factors[child];
    const cz_term term = cz_term_product(&tree->products[tree->depth].term, &factor->term);
    if (term.weight <= tree->least_weight)
        return false;
    tree->products[tree->depth + 1] =
        (product){term, tree->products[tree->depth].logarithm + factor->logarithm, factor->earlier,
                  tree->depth == 0 && factor->single};
    tree->depth++;
    return true;
}

static void leave(void *self)
{
    composite_tree *tree = self;
    tree->depth--;
}

static void emit_node(void *self)
{
    const composite_tree *tree = self;
    const product *last = &tree->products[tree->depth];
    cz_tally_add_alone(tree->tally, &last->term, last->logarithm, last->prime);
}

/* Sends on the leaves from `child` until one that branches or is above the cutoff, and returns
 * that. */
static int emit_leaves(composite_tree *tree, int child, int end_child)
{
    const cz_term term = tree->products[tree->depth].term;
    const cz_factor *factors = tree->small->factors;
    const double least = tree->least_weight;
    cz_batch *batch = &tree->batch;
    int count = batch->count;
    for (; child < end_child && term.weight * factors[child].prime_weight > least; child++) {
        const cz_term leaf = cz_term_product(&term, &factors[child].term);
        if (leaf.weight * factors[child].prime_weight > least)
            break;
        batch->weight[count] = leaf.weight;
        batch->length[count] = leaf.length;
        batch->drift[count] = leaf.drift;
        batch->drift_square[count] = leaf.drift_square;
        batch->signed_count[count] = leaf.signed_count;
        count += leaf.weight > least;
        if (count == CZ_BATCH_FULL) {
            batch->count = count;
            cz_batch_flush(batch);
            count = 0;
        }
    }
    batch->count = count;
    return child;
}

static void emit_subtrees(void *self, int first_child, int end_child)
{
    composite_tree *tree = self;
    const double weight = tree->products[tree->depth].term.weight;
    for (int child = first_child; child < end_child; child++) {
        /* A prime by itself is never a leaf, so that it is counted as a prime. */
        if (tree->depth > 0)
            child = emit_leaves(tree, child, end_child);
        if (child == end_child ||
            weight * tree->small->factors[child].prime_weight <= tree->least_weight)
            return;
        if (enter(tree, child)) {
            emit_node(tree);
            emit_subtrees(tree, 0, child_count(tree));
            leave(tree);
        }
    }
}

cz_status cz_composite_units_alloc(const cz_cofactors *small, cz_tally *tally, cz_units **units,
                                   cz_error *error)
{
    static const cz_tree_type type = {child_count, work,          enter, leave, NULL,
                                      emit_node,   emit_subtrees, NULL,  free};
    composite_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    CZ_NEED(tree, error);
    tree->batch.kind = CZ_COMPOSITES;
    tree->small = small;
    tree->tally = tally;
    tree->least_weight = cz_least_weight(small->cutoff);
    tree->products[0] =
        (product){{.weight = 1, .signed_count = 1}, 0, (int)small->factor_count, false};
    return cz_units_alloc(&type, tree, cz_unit_budget(small->cutoff), units, error);
}
