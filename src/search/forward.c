/* One step beside a critical point can undo any stability, so no word has a bound of its own.
 * But a cycle can be spelt from its closest approach to such a point. The rest of it then never
 * comes as close again, and such stretches seldom contract by more than the map's setback.
 *
 * So words grow forward in time, from rings round the critical points, and orbits that enter the
 * hole of their ring are cut away. A word stands for the interval of the starts that follow it.
 * It is dropped once the slope at each end has been past the cutoff times the setback, since with a
 * negative Schwarzian derivative a slope is least at an end. This proves nothing, but a truncation
 * by length drops no word for its slope, and is complete. */

#include "search/forward.h"

#include "base/array.h"
#include "base/fail.h"

#include <stdlib.h>

/* Each ring reaches half as far as the one before, and the first takes in the whole cell. */
enum { RINGS = 24, MAX_NEWTON_STEPS = 100, LONGEST_WORD = 100000 };

/* As a share of the cell: a point this near a fold has the same image as the fold. */
static const double fold_blur = 1e-7;

/* A branch, or the part of one between two critical points. */
typedef struct {
    const cz_branch *branch;
    double ends[2];
    double criticals[2]; /* the nearest below and above; infinite if there is none */
} lap;

/* The orbit of one end of a word's interval. */
typedef struct {
    double start;
    double x;
    double slope; /* the size of that of the steps from the start to x */
    double peak;  /* the greatest that this has been on the way */
} edge;

typedef struct {
    int lap;
    const cz_branch *branch;
    edge edges[2];  /* on the lap, by rising x */
    edge images[2]; /* one step later, again by rising x */
} node;

typedef struct {
    cz_finder finder;
    int lap_count;
    lap laps[CZ_MAX_BRANCHES + CZ_MAX_CRITICALS];
    double hole; /* the inner radius of the ring in hand */
    node *nodes; /* by the number of steps from the start */
    size_t capacity;
    int depth; /* the length of the word */
} forward_tree;

static void find_laps(forward_tree *tree)
{
    const cz_map *map = tree->finder.map;
    const double margin = fold_blur * cz_map_width(map) / 8;
    for (const cz_branch *branch = map->branches; branch < map->branches + map->branch_count;
         branch++)
        for (double low = branch->domain[0]; low < branch->domain[1] - margin;) {
            lap *part = &tree->laps[tree->lap_count++];
            *part = (lap){branch, {low, branch->domain[1]}, {-INFINITY, INFINITY}};
            for (const double *x = map->criticals; x < map->criticals + map->critical_count; x++)
                if (*x <= low + margin)
                    part->criticals[0] = fmax(part->criticals[0], *x);
                else
                    part->criticals[1] = fmin(part->criticals[1], *x);
            low = part->ends[1] = fmin(part->ends[1], part->criticals[1]);
        }
}

/* Newton's method is slow at a fold, where the answer is known. */
static cz_jet preimage(const cz_map *map, const cz_branch *branch, double y, double guess)
{
    if (y > branch->image[0] && y < branch->image[1])
        return cz_branch_preimage(map, branch, y, guess);
    const double x = branch->domain[(y > branch->image[0]) == branch->rising];
    return (cz_jet){x, cz_branch_step(map, branch, x).slope};
}

/* The orbit that follows the word in hand, and then is at x. */
static edge trace_back(const forward_tree *tree, double x)
{
    edge orbit = {.start = x, .x = x, .slope = 1, .peak = 1};
    for (int step = tree->depth; step > 0; step--) {
        const node *earlier = &tree->nodes[step - 1];
        const double share =
            (orbit.start - earlier->images[0].x) / (earlier->images[1].x - earlier->images[0].x);
        const double guess = earlier->edges[0].x + (earlier->branch->rising ? share : 1 - share) *
                                                       (earlier->edges[1].x - earlier->edges[0].x);
        const cz_jet source = preimage(tree->finder.map, earlier->branch, orbit.start, guess);
        orbit.start = source.value;
        orbit.slope *= fabs(source.slope);
        orbit.peak = fmax(orbit.peak * fabs(source.slope), 1);
    }
    return orbit;
}

/* Adds a lap to the word, whose orbits are now between these edges. */
static bool append(forward_tree *tree, int index, const edge edges[2])
{
    cz_finder *finder = &tree->finder;
    const cz_map *map = finder->map;
    const lap *part = &tree->laps[index];
    const double ends[2] = {fmax(part->ends[0], part->criticals[0] + tree->hole),
                            fmin(part->ends[1], part->criticals[1] - tree->hole)};
    node next = {.lap = index, .branch = part->branch, .edges = {edges[0], edges[1]}};
    if (tree->depth == finder->limit.length ||
        !(fmin(edges[1].x, ends[1]) > fmax(edges[0].x, ends[0])))
        return false;
    for (int end = 0; end < 2; end++) {
        if ((2 * end - 1) * (edges[end].x - ends[end]) > 0)
            next.edges[end] = trace_back(tree, ends[end]);
        edge *image = &next.images[end == part->branch->rising];
        *image = next.edges[end];
        image->slope *= fabs(cz_branch_step(map, part->branch, image->x).slope);
        image->peak = fmax(image->peak, image->slope);
        image->x = cz_branch_image_of(map, part->branch, image->x);
    }
    if (!(next.images[1].x > next.images[0].x) ||
        fmin(next.images[0].peak, next.images[1].peak) > finder->limit.cutoff * map->setback)
        return false;
    if (tree->depth == LONGEST_WORD)
        cz_finder_stop(finder, CZ_FAIL(&finder->error, CZ_BAD_INPUT,
                                       "orbits near x = %.8g hardly expand in %d steps, and may be "
                                       "stable; use 'cyclezeta simulate'",
                                       edges[0].start, LONGEST_WORD));
    else if (!CZ_RESERVE(tree->nodes, tree->capacity, tree->depth + 1))
        cz_finder_stop(finder, CZ_FAIL_MEMORY(&finder->error));
    else
        tree->nodes[tree->depth++] = next;
    return !finder->stopped;
}

/* The cycles outside the attractor play no part in any average, and only a listing has them. */
static bool is_wanted(const forward_tree *tree, double low, double high)
{
    const cz_map *map = tree->finder.map;
    const double margin = 1e-12 * cz_map_width(map);
    bool wanted = tree->finder.listener || map->band_count == 0;
    for (int i = 0; i < map->band_count; i++)
        wanted |= high >= map->bands[i][0] - margin && low <= map->bands[i][1] + margin;
    return wanted;
}

/* A child of the root is a lap, a ring and one end of the lap. A map with a stable cycle needs no
 * others. */
static int child_count(void *self)
{
    const forward_tree *tree = self;
    if (tree->finder.map->stable.period > 0)
        return 0;
    return tree->lap_count * (tree->depth == 0 ? 2 * RINGS : 1);
}

/* Where the rings round a lap's two critical points meet, the lower end takes both. */
static bool enter_ring(forward_tree *tree, int child)
{
    const int index = child / (2 * RINGS);
    const double *criticals = tree->laps[index].criticals;
    /* No simple number, so that no cycle lies on the border of two rings. */
    const double reach =
        ldexp(M_SQRT2 + 0.01, -(child / 2 % RINGS)) * cz_map_width(tree->finder.map);
    const bool meet = criticals[1] - criticals[0] < 2 * reach;
    const double low = child % 2 ? criticals[1] - reach : criticals[0];
    const double high = child % 2 || meet ? criticals[1] : criticals[0] + reach;
    tree->hole = reach / 2;
    return !(meet && child % 2) && is_wanted(tree, low, high) &&
           append(tree, index, (const edge[]){trace_back(tree, low), trace_back(tree, high)});
}

static bool enter(void *self, int child)
{
    forward_tree *tree = self;
    if (tree->finder.stopped)
        return false;
    if (tree->depth == 0)
        return enter_ring(tree, child);
    const edge *last = tree->nodes[tree->depth - 1].images;
    return append(tree, child, (const edge[]){last[0], last[1]});
}

static void leave(void *self)
{
    forward_tree *tree = self;
    tree->depth--;
}

/* The words below a stability are in proportion to the starts that they share out. */
static double work(void *self, int child, int *alike)
{
    forward_tree *tree = self;
    const cz_map *map = tree->finder.map;
    const cz_truncation limit = tree->finder.limit;
    *alike = 1;
    if (!enter(tree, child))
        return 0;
    const edge *edges = tree->nodes[tree->depth - 1].edges;
    const double words = cz_is_by_length(limit)
                             ? pow(map->branch_count, limit.length - tree->depth)
                             : limit.cutoff * map->setback * fabs(edges[1].start - edges[0].start) /
                                   cz_map_width(map);
    leave(tree);
    return 1 + words;
}

/* Sets the points of the orbit that follows the word and then is at y. Returns its slope. Point 1
 * is the start, and the rest go back in time from there. */
static double pull_round(forward_tree *tree, double y)
{
    double slope = 1;
    for (int k = 2; k <= tree->depth + 1; k++) {
        cz_orbit_point *point = &tree->finder.points[k <= tree->depth ? k : 1];
        point->branch = tree->nodes[tree->depth + 1 - k].branch;
        const cz_jet source = preimage(tree->finder.map, point->branch, y, point->x);
        y = point->x = source.value;
        point->slope = source.slope;
        slope *= source.slope;
    }
    return slope;
}

/* How far rounding in its image leaves the start uncertain. */
static double start_blur(const forward_tree *tree)
{
    const cz_map *map = tree->finder.map;
    return fmin(cz_orbit_resolution(map) * (1 + 1 / fabs(tree->finder.points[1].slope)),
                fold_blur * cz_map_width(map) / 4);
}

/* Newton's method for the start, within a bracket. Pulling back moves a point toward an unstable
 * cycle. */
static double solve(forward_tree *tree, double low, double high)
{
    double y = (low + high) / 2;
    double stability = 0;
    for (int k = 1; k <= tree->depth; k++)
        tree->finder.points[k].x = NAN;
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        stability = pull_round(tree, y);
        const double gap = tree->finder.points[1].x - y;
        if (fabs(gap) <= start_blur(tree) / 4)
            break;
        *(gap > 0 ? &low : &high) = y;
        const double next = y + gap / (1 - 1 / stability);
        const double before = y;
        y = next > low && next < high ? next
            : i < 2                   ? fmin(fmax(y + gap, low), high)
                                      : (low + high) / 2;
        if (y == before)
            break;
    }
    return stability;
}

/* Whether the start is the closest approach. Of approaches that tie, as mirror images do, it must
 * have the first word in the dictionary; a repeat of a shorter cycle has none. */
static bool is_canonical(const forward_tree *tree)
{
    const cz_map *map = tree->finder.map;
    const int length = tree->depth;
    const double own = cz_critical_distance(map, tree->finder.points[1].x, NULL);
    const double blur = fmax(2 * start_blur(tree), 1e-12 * cz_map_width(map));
    for (int step = 1; step < length; step++) {
        const double other =
            cz_critical_distance(map, tree->finder.points[length + 1 - step].x, NULL);
        if (other > own + blur)
            continue;
        int k = 0;
        while (k < length && tree->nodes[k].branch == tree->nodes[(k + step) % length].branch)
            k++;
        if (other < own - blur || k == length ||
            tree->nodes[k].branch > tree->nodes[(k + step) % length].branch)
            return false;
    }
    return true;
}

/* With no stable cycle, a word has a cycle just if its two ends move opposite ways. */
static void emit_node(void *self)
{
    forward_tree *tree = self;
    cz_finder *finder = &tree->finder;
    const edge *ends = tree->nodes[tree->depth - 1].images;
    if (finder->stopped || fmin(ends[0].slope, ends[1].slope) > 2 * finder->limit.cutoff ||
        (ends[0].x - ends[0].start) * (ends[1].x - ends[1].start) > 0)
        return;
    if (!CZ_RESERVE(finder->points, finder->capacity, tree->depth + 1)) {
        cz_finder_stop(finder, CZ_FAIL_MEMORY(&finder->error));
        return;
    }
    const double stability = solve(tree, fmax(ends[0].x, fmin(ends[0].start, ends[1].start)),
                                   fmin(ends[1].x, fmax(ends[0].start, ends[1].start)));
    if (is_wanted(tree, finder->points[1].x, finder->points[1].x) && is_canonical(tree))
        cz_finder_deliver(finder, tree->depth, stability);
}

static int drop_letter(void *self)
{
    forward_tree *tree = self;
    return tree->nodes[--tree->depth].lap;
}

static void emit_subtrees(void *self, int first_child, int end_child)
{
    const forward_tree *tree = self;
    const cz_word_walk walk = {tree->lap_count, enter, drop_letter, emit_node};
    cz_walk_words(self, walk, first_child, end_child);
}

static void free_tree(void *self)
{
    forward_tree *tree = self;
    cz_finder_free(&tree->finder);
    free(tree->nodes);
    free(tree);
}

cz_status cz_forward_units_alloc(const cz_map *map, cz_truncation limit, cz_listener *listener,
                                 double unit_work, cz_units **units, cz_error *error)
{
    static const cz_tree_type type = {child_count, work,          enter,         leave,    NULL,
                                      emit_node,   emit_subtrees, cz_finder_end, free_tree};
    forward_tree *tree = cz_array_alloc_aligned(1, sizeof *tree);
    CZ_NEED(tree, error);
    /* With a stable cycle there is no search, so any cutoff will do. */
    limit.cutoff = map->stable.period > 0 && !cz_is_by_length(limit) ? 2 : limit.cutoff;
    const cz_status status = cz_finder_init(&tree->finder, map, limit, listener, error);
    find_laps(tree);
    if (status == CZ_OK)
        return cz_units_alloc(&type, tree, unit_work, units, error);
    free_tree(tree);
    return status;
}
