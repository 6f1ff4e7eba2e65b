/* The tree of words of the tuned kernel. src/README.md takes one word through it.
 *
 * A cycle can be spelt from any of its letters. It is found as the greatest of those rotations,
 * so a word starts with its longest run. The algorithm of Fredricksen, Kessler and Maiorana
 * walks, depth first, just the prefixes that can begin such a word; each is held as one
 * polynomial. Once the stability that a prefix has left is so small that all its continuations
 * are among the stored suffixes, it is a leaf, and is closed by all of them at once. */
#include "search/tuned/prefixes.h"

#include "base/array.h"
#include "base/fail.h"
#include "search/tuned/keys.h"
#include "search/tuned/words.h"

#include <math.h>
#include <stdlib.h>

/* Work is measured in the stability that a subtree may still spend. These are the cost of making
 * a long run's letter, of solving a word with no suffixes, and of a suffix's part in the views, in
 * those units. They and the next two constants were set by timing; they move the last bits of a
 * sum, and no more. */
static const double long_run_work = 5000;
static const double lone_word_work = 200;
static const double suffix_work = 100;

/* More crowding than this is of words that hardly ever meet, in a map with narrow bands. */
static const double most_crowding = 20;

/* The stability covered by the suffix shelves, for each state. */
static const double suffix_stability = 4000;

/* A view leaves out the suffixes that could not follow any prefix up to a key, its filter.
 * Making a view is slow, so prefixes lighter than this keep their ancestor's filter, and with it
 * its view. */
static const double filter_weight = 2e-3;

/* A composed polynomial with a larger tail than this cannot be trusted. */
static const double tail_limit = 1e-12;

typedef struct {
    cz_word word;
    cz_key key;
    double filter; /* no less than the key of any word in its subtree */
    int rank;      /* of the last letter */
    int period;    /* of the word */
} prefix;

/* A letter that can follow a state. */
typedef struct {
    int rank;
    double ceiling; /* the largest weight of this letter and the later ones */
} exit_letter;

typedef struct {
    cz_batch batch;

    const cz_alphabet *alphabet;
    const cz_solver *solver;
    bool odd;
    double least_weight;
    int longest;
    double crowding;      /* words below a stability, as a multiple of those of complete branches */
    cz_suffixes suffixes; /* no shelves if the words are odd, which are few */
    exit_letter *exits;   /* by state, then by rank */
    int first_exits[CZ_MAX_STATES + 1];
    prefix *prefixes; /* by number of letters, from 1 */
    int *ranks;       /* scratch for a whole word */
    int max_depth;
    int depth;
    cz_run_cursor cursor;
    bool inaccurate;
} tuned_tree;

static int long_runs_of(const tuned_tree *tree, int family)
{
    const int count = tree->alphabet->families[family].end - tree->alphabet->long_run;
    return count > 0 && !tree->odd ? count : 0;
}

/* The children of the root are the letters of the alphabet, then the long runs of each family. */
static bool make_first_letter(tuned_tree *tree, int child, cz_word *letter, int *alike)
{
    const cz_alphabet *alphabet = tree->alphabet;
    if (child < alphabet->letter_count) {
        *letter = alphabet->letters[child];
        return true;
    }
    int run = child - alphabet->letter_count;
    int family = 0;
    for (; run >= long_runs_of(tree, family); family++)
        run -= long_runs_of(tree, family);
    const int length = alphabet->long_run + run;
    *alike = 1 + (int)fmin(length / 16.0, long_runs_of(tree, family) - run - 1);
    return cz_alphabet_run(alphabet, &alphabet->families[family], length, &tree->cursor, letter);
}

static const exit_letter *exits_of(const tuned_tree *tree, int *count)
{
    const int state = tree->prefixes[tree->depth].word.span.to;
    *count = tree->first_exits[state + 1] - tree->first_exits[state];
    return &tree->exits[tree->first_exits[state]];
}

/* The highest letter that may come next. The prefix repeats with its period, and a letter above
 * the one that the repetition calls for would make a later rotation greater than the word. */
static int highest_rank(const tuned_tree *tree)
{
    return tree->prefixes[tree->depth + 1 - tree->prefixes[tree->depth].period].rank;
}

static bool fits(const tuned_tree *tree, const cz_span *span)
{
    return span->weight > tree->least_weight && span->length <= tree->longest;
}

static int child_count(void *self)
{
    const tuned_tree *tree = self;
    int count = 0;
    if (tree->depth == 0) {
        for (int family = 0; family < tree->alphabet->family_count; family++)
            count += long_runs_of(tree, family);
        return count + tree->alphabet->letter_count;
    }
    /* The letters that may follow are a first part of the exits: ranks rise along the list, and
     * ceilings fall. */
    const exit_letter *exits = exits_of(tree, &count);
    const double least = tree->least_weight / tree->prefixes[tree->depth].word.span.weight;
    const int highest = highest_rank(tree);
    CZ_KEEP_WHILE(count, exits[at].rank <= highest && exits[at].ceiling > least);
    return count;
}

/* Puts one more letter on the prefix. The product of the two weights is a quick bound, which
 * turns most children away before any arithmetic. Otherwise the polynomials are composed, which
 * gives a sharper bound, and the last term of the result shows whether the series still holds
 * the word. The period stays if the letter continues the repetition, and otherwise becomes the
 * whole length. */
static bool enter(void *self, int child)
{
    tuned_tree *tree = self;
    const cz_alphabet *alphabet = tree->alphabet;
    const prefix *last = &tree->prefixes[tree->depth];
    prefix *next = &tree->prefixes[tree->depth + 1];
    int count = 0;
    if (tree->depth == 0) {
        if (!make_first_letter(tree, child, &next->word, &count))
            return false;
        next->rank = child < alphabet->letter_count ? child : alphabet->letter_count;
        next->key = cz_key_of_letter(next->rank);
        next->period = 1;
    } else {
        next->rank = exits_of(tree, &count)[child].rank;
        const cz_word *letter = &alphabet->letters[next->rank];
        next->word.span = cz_span_join(&last->word.span, &letter->span);
        if (!fits(tree, &next->word.span))
            return false;
        next->key = cz_key_join(last->key, cz_key_of_letter(next->rank));
        next->period = next->rank == highest_rank(tree) ? last->period : tree->depth + 1;
        if (!cz_words_join(alphabet, tree->solver, &last->word.curve, &letter->curve, &next->word))
            return false;
        const double *slope = next->word.curve.slope;
        const double limit = tail_limit + 10 * cz_alphabet_noise(alphabet, &next->word.span);
        tree->inaccurate |= !(fabs(slope[alphabet->basis.terms - 1]) < limit * fabs(slope[0]));
    }
    if (!fits(tree, &next->word.span))
        return false;
    if (tree->depth + 1 == tree->max_depth) {
        tree->inaccurate = true;
        return false;
    }
    const bool inherits = tree->depth > 0 && last->word.span.weight < filter_weight;
    next->filter = inherits ? last->filter : cz_key_high(next->key);
    tree->depth++;
    return true;
}

static void leave(void *self)
{
    tuned_tree *tree = self;
    tree->depth--;
}

/* Estimates the cost of a child's subtree, for cutting the tree into units. A prefix of weight w
 * has about w times the cutoff cycles below it, or fewer if only a part of its state can follow it,
 * and by length about branches^(steps left). Far
 * along a list of runs the weights change slowly, so one estimate serves the next sixteenth of
 * the list. */
static double work(void *self, int child, int *alike)
{
    tuned_tree *tree = self;
    const double cost = tree->suffixes.shelves ? tree->crowding : lone_word_work;
    if (tree->longest < INT_MAX) {
        if (!enter(tree, child))
            return 0;
        const int left = tree->longest - tree->prefixes[tree->depth].word.span.length;
        leave(tree);
        return lone_word_work + cost * pow(tree->alphabet->branch_count, left);
    }
    const double scale = cost / tree->least_weight;
    if (tree->depth == 0) {
        cz_word *letter = &tree->prefixes[1].word;
        const double making = child < tree->alphabet->letter_count ? 0 : long_run_work;
        return making +
               (make_first_letter(tree, child, letter, alike) ? scale * letter->span.weight : 0);
    }
    int count = 0;
    const exit_letter *letter = &exits_of(tree, &count)[child];
    const cz_word *word = &tree->prefixes[tree->depth].word;
    const double weight = word->span.weight * cz_domain_radius(&word->curve.domain);
    *alike = 1 + child / 16;
    return lone_word_work +
           scale * weight *
               (*alike > 1 ? letter->ceiling : tree->alphabet->letters[letter->rank].span.weight);
}

/* The word as it stands, by Newton's method on its polynomial. */
static void emit_node(void *self)
{
    tuned_tree *tree = self;
    const prefix *last = &tree->prefixes[tree->depth];
    const cz_span *span = &last->word.span;
    if (last->period != tree->depth || span->from != span->to || span->flip != tree->odd)
        return;
    const cz_contraction *curve = &last->word.curve;
    const int terms = tree->alphabet->basis.terms;
    double u = 0;
    double slope = 0;
    if (!cz_word_closes(tree->alphabet, curve))
        return;
    tree->inaccurate |= !cz_word_solve(tree->alphabet, curve, &u, &slope);
    if (fabs(slope) <= tree->least_weight)
        return;
    if (tree->alphabet->observing)
        tree->batch.observable[tree->batch.count] = cz_chebyshev_value(curve->sum, terms, u);
    if (tree->odd)
        cz_batch_add(&tree->batch, slope * slope, 2 * span->length, 0);
    else
        cz_batch_add(&tree->batch, fabs(slope), span->length, span->drift);
}

/* Whether the prefix followed by this suffix is the greatest of its rotations, and no repeat of
 * a shorter word: the walk's own rule, carried on letter by letter. Needed only where keys tie. */
static bool is_canonical(void *self, int spelling)
{
    tuned_tree *tree = self;
    int *ranks = tree->ranks;
    int count = 0;
    int period = tree->prefixes[tree->depth].period;
    for (; count < tree->depth; count++)
        ranks[count] = tree->prefixes[count + 1].rank;
    for (int i = spelling; i != CZ_EMPTY_WORD; count++) {
        ranks[count] = tree->suffixes.spellings[i].letter;
        i = tree->suffixes.spellings[i].rest;
        if (ranks[count] > ranks[count - period])
            return false;
        if (ranks[count] < ranks[count - period])
            period = count + 1;
    }
    return period == count;
}

/* Whether the prefix followed by this suffix has a cycle, by the rule for a whole word. */
static bool closes(void *self, int spelling)
{
    const tuned_tree *tree = self;
    cz_word words[2];
    const cz_word *word = &tree->prefixes[tree->depth].word;
    for (int i = spelling; i != CZ_EMPTY_WORD; i = tree->suffixes.spellings[i].rest) {
        const cz_word *letter = &tree->alphabet->letters[tree->suffixes.spellings[i].letter];
        cz_word *longer = &words[word == words];
        longer->span = cz_span_join(&word->span, &letter->span);
        if (!cz_words_join(tree->alphabet, tree->solver, &word->curve, &letter->curve, longer))
            return false;
        word = longer;
    }
    return cz_word_closes(tree->alphabet, &word->curve);
}

/* A prefix such as ABA ends as it begins, so the rotation that starts at its last A ties with it
 * thus far. The suffix then decides, and must come below what followed the first A, here BA. */
static cz_key_test border_test(const tuned_tree *tree)
{
    const int period = tree->prefixes[tree->depth].period;
    if (period == tree->depth)
        return (cz_key_test){INFINITY, INFINITY};
    cz_key key = {0};
    for (int i = tree->depth - period + 1; i <= tree->depth && key.used < CZ_KEY_BITS; i++)
        key = cz_key_join(key, cz_key_of_letter(tree->prefixes[i].rank));
    return (cz_key_test){cz_key_low(key), cz_key_high(key)};
}

/* Emits the whole subtree of the current prefix, if the suffix shelves cover it. */
static bool close_leaf(tuned_tree *tree)
{
    const prefix *last = &tree->prefixes[tree->depth];
    const cz_span *span = &last->word.span;
    const cz_suffixes *suffixes = &tree->suffixes;
    if (!suffixes->shelves || span->weight * suffixes->least_weight > tree->least_weight ||
        tree->longest - span->length > suffixes->longest)
        return false;
    const cz_alphabet *alphabet = tree->alphabet;
    cz_shelf *shelf =
        &suffixes->shelves[cz_suffixes_index(suffixes, span->to, span->from, span->flip)];
    const double steepest =
        span->weight * alphabet->scales[span->to] / alphabet->scales[span->from];
    /* The suffixes that the prefix can afford are the first of their shelf, in either truncation.
     */
    const double least = tree->least_weight / steepest;
    const int longest = tree->longest - span->length;
    int count = shelf->block_count;
    CZ_KEEP_WHILE(count, shelf->blocks[at].steepest > least &&
                             (longest > CZ_MAX_LENGTH || shelf->blocks[at].length[0] <= longest));
    if (count == 0)
        return true;
    /* The prefix's values lie within twice its steepest slope of their mean, and must fit a view.
     * Prefix and suffix together must contract well, for plain iteration to find the cycle. */
    if (steepest * shelf->blocks[0].steepest > 0.1)
        return false;
    count = cz_suffixes_view(shelf, alphabet, tree->solver, last->word.curve.value[0], 2 * steepest,
                             last->filter, count);
    if (count <= 0)
        return count == 0;
    const cz_leaf leaf = {.prefix = &last->word,
                          .steepest = steepest,
                          .blocks = shelf->view,
                          .count = count,
                          .view_centre = shelf->centre,
                          .least_weight = tree->least_weight,
                          .ending_test = {cz_key_low(last->key), cz_key_high(last->key)},
                          .own_test = border_test(tree),
                          .is_canonical = is_canonical,
                          .closes = closes,
                          .context = tree,
                          .batch = &tree->batch};
    tree->solver->close(alphabet, &leaf);
    return true;
}

static void emit_subtrees(void *self, int first_child, int end_child)
{
    for (int child = first_child; child < end_child; child++) {
        if (!enter(self, child))
            continue;
        if (!close_leaf(self)) {
            emit_node(self);
            emit_subtrees(self, 0, child_count(self));
        }
        leave(self);
    }
}

/* Forgets all that could make a unit's rounding depend on the units before it. */
static void begin(void *self)
{
    tuned_tree *tree = self;

    tree->cursor.family = NULL;
    for (int i = 0; i < cz_suffixes_shelf_count(&tree->suffixes); i++)
        tree->suffixes.shelves[i].ready = 0;
}

static cz_status end(void *self, cz_error *error)
{
    tuned_tree *tree = self;

    if (tree->inaccurate)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "only the plain kernel can hold the words of this map to rounding");
    return CZ_OK;
}

static void free_tree(void *self)
{
    tuned_tree *tree = self;
    cz_suffixes_free(&tree->suffixes);
    free(tree->exits);
    free(tree->prefixes);
    free(tree->ranks);
    free(tree);
}

static void list_exits(tuned_tree *tree)
{
    const cz_alphabet *alphabet = tree->alphabet;
    int count = 0;
    for (int state = 0; state < alphabet->state_count; state++) {
        for (int rank = 0; rank < alphabet->letter_count; rank++) {
            if (alphabet->letters[rank].span.from == state)
                tree->exits[count++] = (exit_letter){rank, alphabet->letters[rank].span.weight};
        }
        tree->first_exits[state + 1] = count;
        for (int i = count - 2; i >= tree->first_exits[state]; i--)
            tree->exits[i].ceiling = fmax(tree->exits[i].ceiling, tree->exits[i + 1].ceiling);
    }
}

/* How far the suffixes are stored. It is under the square root of the cutoff, or half the
 * length, so that no suffix needs a long run. A pruned map makes more views, and gains by fewer
 * suffixes. */
static cz_truncation suffix_limit(const cz_alphabet *alphabet, cz_truncation limit)
{
    const double stability = suffix_stability * alphabet->state_count * (alphabet->folded ? 2 : 1);
    if (cz_is_by_length(limit))
        return cz_by_length(
            (int)fmin(0.5 * limit.length, log(suffix_stability) / log(alphabet->branch_count)));
    return cz_by_stability(fmin(stability, (alphabet->pruned ? 0.2 : 0.5) * sqrt(limit.cutoff)));
}

static cz_status init_tree(tuned_tree *tree, cz_truncation limit, cz_error *error)
{
    const cz_alphabet *alphabet = tree->alphabet;
    const double least = cz_least_weight(limit.cutoff);
    tree->batch.kind = alphabet->folded && !tree->odd ? CZ_MIRROR_PAIRS : CZ_PRIMES;
    tree->least_weight = tree->odd ? sqrt(least) : least;
    tree->longest = tree->odd && cz_is_by_length(limit) ? limit.length / 2 : limit.length;
    tree->max_depth = 4 + (int)fmin(limit.length, -log(limit.cutoff) / log(alphabet->heaviest));
    tree->exits = calloc((size_t)alphabet->letter_count + 1, sizeof *tree->exits);
    tree->prefixes = cz_array_alloc_aligned((size_t)tree->max_depth + 1, sizeof *tree->prefixes);
    tree->ranks = calloc(2 * (size_t)tree->max_depth, sizeof *tree->ranks);
    if (!tree->exits || !tree->prefixes || !tree->ranks)
        return CZ_FAIL_MEMORY(error);
    list_exits(tree);
    if (tree->odd)
        return CZ_OK;
    CZ_TRY(cz_suffixes_init(&tree->suffixes, alphabet, tree->solver, suffix_limit(alphabet, limit),
                            error));
    const double density =
        (double)tree->suffixes.count * tree->suffixes.least_weight / alphabet->state_count;
    tree->crowding = alphabet->pruned ? fmin(fmax(density, 1), most_crowding) : 1;
    return CZ_OK;
}

cz_status cz_tuned_units_alloc(const cz_alphabet *alphabet, const cz_solver *solver,
                               cz_truncation limit, bool odd, cz_units **units, cz_error *error)
{
    static const cz_tree_type type = {child_count, work,          enter, leave,    begin,
                                      emit_node,   emit_subtrees, end,   free_tree};
    tuned_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    CZ_NEED(tree, error);
    tree->alphabet = alphabet;
    tree->solver = solver;
    tree->odd = odd;
    const cz_status status = init_tree(tree, limit, error);
    if (status != CZ_OK) {
        free_tree(tree);
        return status;
    }
    const double size = fmin(limit.cutoff, pow(alphabet->branch_count, limit.length));
    /* Each unit makes its own views, and must be large enough to pay for them. */
    const double views = alphabet->pruned ? suffix_work * (double)tree->suffixes.count : 0;

    return cz_units_alloc(&type, tree, fmax(cz_unit_budget(size), views), units, error);
}

const cz_suffixes *cz_tuned_suffixes(const cz_units *units)
{
    return &((const tuned_tree *)cz_units_tree(units))->suffixes;
}
