#include "search/tuned/suffixes.h"

#include "base/array.h"
#include "base/fail.h"
#include "search/tuned/keys.h"
#include "search/tuned/words.h"

#include <math.h>
#include <stdlib.h>

/* Weak slopes, or many branches, make far more words below a stability. The first limit on their
 * number is set by memory, and the second, for each unit of stability, keeps a small run quick. */
static const double most_suffixes = 1e5;
static const double most_density = 30;

static const double taylor_tolerance = 2e-16;
static const double widest_radius = 0.25;

/* A suffix on its way to a shelf. */
typedef struct {
    cz_span span;
    cz_domain domain;
    cz_key key;
    double ending_key;
    int spelling;
    int shelf;
    double place; /* by which the shelf is sorted */
    size_t found; /* its place in the order of discovery, and so in the builder's series */
} suffix;

/* The suffixes that end in one state. Each has some rows in `curves`, in cz_contraction's order. */
typedef struct {
    const cz_alphabet *alphabet;
    const cz_solver *solver;
    cz_suffixes *result;
    suffix *found;
    double *curves;
    size_t count, capacity, curve_capacity;
    double most;
    bool too_many;
} builder;

enum { VALUE_ROW, SLOPE_ROW, NODE_VALUE_ROW, NODE_SLOPE_ROW, SUM_ROW, NODE_SUM_ROW, ROWS };

static size_t row_count(const builder *list)
{
    return list->alphabet->observing ? ROWS : SUM_ROW;
}

static double *row_of(const builder *list, size_t found, size_t row)
{
    return &list->curves[(found * row_count(list) + row) * (size_t)list->alphabet->basis.terms];
}

static bool add_suffix(builder *list, const cz_word *word, suffix entry)
{
    const int terms = list->alphabet->basis.terms;
    if (!CZ_RESERVE(list->found, list->capacity, list->count + 1) ||
        !CZ_RESERVE(list->curves, list->curve_capacity,
                    (list->count + 1) * row_count(list) * (size_t)terms))
        return false;
    entry.span = word->span;
    entry.domain = word->curve.domain;
    entry.shelf = cz_suffixes_index(list->result, word->span.from, word->span.to, word->span.flip);
    entry.place = list->result->longest < INT_MAX ? word->span.length : -word->span.weight;
    entry.found = list->count++;
    list->found[entry.found] = entry;
    for (int i = 0; i < terms; i++) {
        row_of(list, entry.found, VALUE_ROW)[i] = word->curve.value[i];
        row_of(list, entry.found, SLOPE_ROW)[i] = word->curve.slope[i];
        row_of(list, entry.found, NODE_VALUE_ROW)[i] = word->curve.node_value[i];
        row_of(list, entry.found, NODE_SLOPE_ROW)[i] = word->curve.node_slope[i];
    }
    for (int i = 0; list->alphabet->observing && i < terms; i++) {
        row_of(list, entry.found, SUM_ROW)[i] = word->curve.sum[i];
        row_of(list, entry.found, NODE_SUM_ROW)[i] = word->curve.node_sum[i];
    }
    return true;
}

static bool add_empty_word(builder *list, int state)
{
    const double blur = list->alphabet->resolution / list->alphabet->half_widths[state];
    cz_word word = {.span = {.from = state, .to = state, .weight = 1}};
    cz_contraction_identity(list->alphabet, &(cz_domain){{-1, 1}, {blur, blur}}, &word.curve);
    return add_suffix(list, &word, (suffix){.ending_key = -1, .spelling = CZ_EMPTY_WORD});
}

/* Adds every word that is one letter followed by this one. `ceilings` holds the largest weight of
 * the letters from each rank on. */
static bool add_extensions(builder *list, size_t index, const double *ceilings)
{
    const cz_alphabet *alphabet = list->alphabet;
    cz_suffixes *result = list->result;
    const suffix rest = list->found[index];
    cz_contraction inner;
    cz_word word;
    inner.domain = rest.domain;
    for (int i = 0; i < alphabet->basis.terms; i++) {
        inner.value[i] = row_of(list, index, VALUE_ROW)[i];
        inner.slope[i] = row_of(list, index, SLOPE_ROW)[i];
        inner.sum[i] = alphabet->observing ? row_of(list, index, SUM_ROW)[i] : 0;
        inner.node_value[i] = row_of(list, index, NODE_VALUE_ROW)[i];
        inner.node_slope[i] = row_of(list, index, NODE_SLOPE_ROW)[i];
        inner.node_sum[i] = alphabet->observing ? row_of(list, index, NODE_SUM_ROW)[i] : 0;
    }
    for (int rank = 0; ceilings[rank] * rest.span.weight > result->least_weight; rank++) {
        const cz_word *letter = &alphabet->letters[rank];
        if (letter->span.to != rest.span.from ||
            letter->span.length + rest.span.length > result->longest)
            continue;
        word.span = cz_span_join(&letter->span, &rest.span);
        if (!cz_words_join(alphabet, list->solver, &letter->curve, &inner, &word) ||
            word.span.weight <= result->least_weight)
            continue;
        const cz_key key = cz_key_join(cz_key_of_letter(rank), rest.key);
        const suffix entry = {.key = key,
                              .ending_key = fmax(rest.ending_key, cz_key_high(key)),
                              .spelling = (int)result->spelling_count};
        if (!CZ_RESERVE(result->spellings, result->spelling_capacity, result->spelling_count + 1) ||
            !add_suffix(list, &word, entry))
            return false;
        result->spellings[result->spelling_count++] = (cz_spelling){rank, rest.spelling};
    }
    return true;
}

static int by_shelf_and_place(const void *left, const void *right)
{
    const suffix *a = left;
    const suffix *b = right;
    if (a->shelf != b->shelf)
        return a->shelf < b->shelf ? -1 : 1;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return (a->found > b->found) - (a->found < b->found);
}

/* Copies a series into its place, and returns a bound on the first Taylor term left out, relative
 * to its size. Every derivative of T_j is largest at 1, where `at_edge` has them. */
static double copy_series(const builder *list, const double *from, double *to,
                          double at_edge[][CZ_TAYLOR_ORDERS])
{
    double remainder = 0;
    double size = 0;
    for (int j = 0; j < list->alphabet->basis.terms; j++, to += cz_series_stride(list->alphabet)) {
        *to = from[j];
        remainder += fabs(from[j]) * at_edge[j][CZ_TAYLOR_ORDERS - 1];
        size += fabs(from[j]);
    }
    return remainder / size;
}

static int by_lower_end(const void *left, const void *right)
{
    const double gap = ((const cz_zone *)left)->ends[0] - ((const cz_zone *)right)->ends[0];
    return (gap > 0) - (gap < 0);
}

/* Lists the blurred ends of the domains, and then turns the list into the gaps between them. */
static bool find_zones(cz_shelf *shelf, const suffix *entries, int count)
{
    cz_zone *blurs = calloc(2 * (size_t)count + 1, sizeof *blurs);
    size_t listed = 0;
    if (!blurs)
        return false;
    for (int i = 0; i < 2 * count; i++) {
        const double end = entries[i / 2].domain.ends[i % 2];
        const double blur = 2 * entries[i / 2].domain.blurs[i % 2];
        if (fabs(end) != 1)
            blurs[listed++] = (cz_zone){{end - blur, end + blur}, 0};
    }
    qsort(blurs, listed, sizeof *blurs, by_lower_end);
    blurs[listed] = (cz_zone){{INFINITY, INFINITY}, 0};
    size_t capacity = 0;
    bool made = true;
    double low = -INFINITY;
    for (size_t i = 0; made && i <= listed; low = fmax(low, blurs[i++].ends[1])) {
        made = CZ_RESERVE(shelf->zones, capacity, shelf->zone_count + 1);
        if (made && blurs[i].ends[0] > low)
            shelf->zones[shelf->zone_count++] = (cz_zone){{low, blurs[i].ends[0]}, widest_radius};
    }
    free(blurs);
    return made;
}

/* `remainder` is the suffix's first Taylor term left out, across the radius of its domain. */
static void narrow_zones(cz_shelf *shelf, const cz_domain *domain, double remainder)
{
    const double radius =
        cz_domain_radius(domain) * pow(taylor_tolerance / remainder, 1.0 / (CZ_TAYLOR_ORDERS - 1));
    for (cz_zone *zone = shelf->zones; zone < shelf->zones + shelf->zone_count; zone++)
        if (zone->ends[0] < domain->ends[1] && zone->ends[1] > domain->ends[0] &&
            radius < zone->radius)
            zone->radius = radius;
}

static bool fill_shelf(const builder *list, const suffix *entries, int count)
{
    const cz_alphabet *alphabet = list->alphabet;
    cz_shelf *shelf = &list->result->shelves[entries->shelf];
    const size_t blocks = (size_t)(count + CZ_BLOCK - 1) / CZ_BLOCK;
    const size_t block_size = (size_t)alphabet->basis.terms * cz_series_stride(alphabet);
    shelf->block_count = (int)blocks;
    shelf->blocks = cz_array_alloc_aligned(blocks, sizeof *shelf->blocks);
    shelf->view = cz_array_alloc_aligned(blocks, sizeof *shelf->view);
    shelf->series = cz_array_alloc_aligned(blocks * block_size, sizeof(double));
    shelf->ends = calloc(blocks + 1, sizeof *shelf->ends);
    if (!shelf->blocks || !shelf->view || !shelf->series || !shelf->ends ||
        !find_zones(shelf, entries, count))
        return false;

    double at_edge[CZ_MAX_TERMS][CZ_TAYLOR_ORDERS];
    cz_chebyshev_taylor(alphabet->basis.terms, 1, at_edge);
    for (int i = count; i % CZ_BLOCK > 0; i++) {
        shelf->blocks[i / CZ_BLOCK].ending_key[i % CZ_BLOCK] = INFINITY;
        shelf->blocks[i / CZ_BLOCK].radii[i % CZ_BLOCK] = 1;
    }
    list->result->count += (size_t)count;
    list->result->bytes +=
        (double)(blocks * (2 * sizeof *shelf->blocks + block_size * sizeof(double)));
    double heaviest = 0;
    for (int i = count - 1; i >= 0; i--) {
        const suffix *entry = &entries[i];
        const int lane = i % CZ_BLOCK;
        cz_suffix_block *block = &shelf->blocks[i / CZ_BLOCK];
        block->length[lane] = entry->span.length;
        block->drift[lane] = entry->span.drift;
        block->ending_key[lane] = entry->ending_key;
        block->own_key[lane] = cz_key_high(entry->key);
        block->spellings[lane] = entry->spelling;
        block->centres[lane] = cz_domain_centre(&entry->domain);
        block->radii[lane] = cz_domain_radius(&entry->domain);
        shelf->top_key = fmax(shelf->top_key, entry->ending_key);
        heaviest = fmax(heaviest, entry->span.weight);
        block->steepest =
            heaviest * alphabet->scales[entry->span.to] / alphabet->scales[entry->span.from];
        double(*series)[CZ_BLOCK] = (void *)&shelf->series[(size_t)(i / CZ_BLOCK) * block_size];
        copy_series(list, row_of(list, entry->found, VALUE_ROW), &series[CZ_VALUE_SERIES][lane],
                    at_edge);
        double worst = copy_series(list, row_of(list, entry->found, SLOPE_ROW),
                                   &series[CZ_SLOPE_SERIES][lane], at_edge);
        if (alphabet->observing)
            worst = fmax(worst, copy_series(list, row_of(list, entry->found, SUM_ROW),
                                            &series[CZ_SUM_SERIES][lane], at_edge));
        narrow_zones(shelf, &entry->domain, worst);
    }
    return true;
}

/* A letter in front can only lower the weight, so nothing is lost by dropping a word's extensions
 * with it. */
static bool fill_shelves_ending_in(builder *list, int state, const double *ceilings)
{
    list->count = 0;
    if (!add_empty_word(list, state))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        if (!add_extensions(list, i, ceilings))
            return false;
        list->too_many = (double)(list->result->count + list->count) > list->most;
        if (list->too_many)
            return false;
    }
    qsort(list->found, list->count, sizeof *list->found, by_shelf_and_place);
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        while (end < list->count && list->found[end].shelf == list->found[first].shelf)
            end++;
        if (!fill_shelf(list, &list->found[first], (int)(end - first)))
            return false;
    }
    return true;
}

static cz_status fill_shelves(cz_suffixes *suffixes, const cz_alphabet *alphabet,
                              const cz_solver *solver, cz_truncation limit, double most,
                              cz_error *error)
{
    suffixes->state_count = alphabet->state_count;
    suffixes->least_weight = 1 / limit.cutoff;
    suffixes->longest = limit.length;
    suffixes->shelves =
        calloc((size_t)cz_suffixes_shelf_count(suffixes), sizeof *suffixes->shelves);
    double *ceilings = calloc((size_t)alphabet->letter_count + 1, sizeof *ceilings);
    builder list = {.alphabet = alphabet, .solver = solver, .result = suffixes, .most = most};
    bool filled = suffixes->shelves && ceilings;
    for (int rank = alphabet->letter_count - 1; filled && rank >= 0; rank--)
        ceilings[rank] = fmax(ceilings[rank + 1], alphabet->letters[rank].span.weight);
    for (int state = 0; filled && state < alphabet->state_count; state++)
        filled = fill_shelves_ending_in(&list, state, ceilings);
    suffixes->peak_bytes =
        fmax(suffixes->peak_bytes,
             suffixes->bytes + (double)(list.capacity * sizeof *list.found +
                                        list.curve_capacity * sizeof *list.curves));
    free(ceilings);
    free(list.found);
    free(list.curves);
    if (list.too_many) {
        const double peak = suffixes->peak_bytes;
        cz_suffixes_free(suffixes);
        *suffixes = (cz_suffixes){.peak_bytes = peak};
        return fill_shelves(suffixes, alphabet, solver,
                            cz_is_by_length(limit) ? cz_by_length(limit.length - 1)
                                                   : cz_by_stability(limit.cutoff / 2),
                            most, error);
    }
    return filled ? CZ_OK : CZ_FAIL_MEMORY(error);
}

cz_status cz_suffixes_init(cz_suffixes *suffixes, const cz_alphabet *alphabet,
                           const cz_solver *solver, cz_truncation limit, cz_error *error)
{
    const double most = fmin(most_suffixes, 1000 + most_density * limit.cutoff);
    return fill_shelves(suffixes, alphabet, solver, limit, most, error);
}

void cz_suffixes_free(cz_suffixes *suffixes)
{
    for (int i = 0; suffixes->shelves && i < cz_suffixes_shelf_count(suffixes); i++) {
        free(suffixes->shelves[i].blocks);
        free(suffixes->shelves[i].series);
        free(suffixes->shelves[i].view);
        free(suffixes->shelves[i].ends);
        free(suffixes->shelves[i].zones);
    }
    free(suffixes->shelves);
    free(suffixes->spellings);
}

static void copy_suffix(const cz_suffix_block *from, int lane, cz_suffix_block *to, int place,
                        bool observing)
{
    for (int order = 0; order < CZ_TAYLOR_ORDERS; order++)
        to->taylor[order][place] = from->taylor[order][lane];
    for (int order = 0; observing && order < CZ_TAYLOR_ORDERS; order++)
        to->sums[order][place] = from->sums[order][lane];
    to->length[place] = from->length[lane];
    to->drift[place] = from->drift[lane];
    to->ending_key[place] = from->ending_key[lane];
    to->own_key[place] = from->own_key[lane];
    to->spellings[place] = from->spellings[lane];
    if (place == 0)
        to->steepest = from->steepest;
}

int cz_suffixes_view(cz_shelf *shelf, const cz_alphabet *alphabet, const cz_solver *solver,
                     double centre, double reach, double filter, int blocks)
{
    const cz_zone *zone = shelf->zone;
    if (!zone || centre < zone->ends[0] || centre > zone->ends[1]) {
        int later = shelf->zone_count - 1;
        CZ_KEEP_WHILE(later, shelf->zones[at + 1].ends[0] <= centre);
        zone = &shelf->zones[later];
    }
    if (centre - reach <= zone->ends[0] || centre + reach >= zone->ends[1] ||
        2 * reach > zone->radius)
        return -1;
    filter = filter < shelf->top_key ? filter : shelf->top_key;
    if (shelf->ready == 0 || zone != shelf->zone || filter != shelf->filter ||
        fabs(centre - shelf->centre) + reach > zone->radius) {
        shelf->zone = zone;
        shelf->centre = centre;
        shelf->filter = filter;
        shelf->ready = 0;
    }
    if (shelf->ready >= blocks)
        return shelf->ends[blocks];
    const size_t block_size = (size_t)alphabet->basis.terms * cz_series_stride(alphabet);
    solver->recentre(alphabet, shelf->centre, &shelf->series[(size_t)shelf->ready * block_size],
                     blocks - shelf->ready, &shelf->blocks[shelf->ready]);
    const double inside = (fmax(zone->ends[0], -1) + fmin(zone->ends[1], 1)) / 2;
    int end = shelf->ends[shelf->ready];
    while (shelf->ready < blocks) {
        const cz_suffix_block *block = &shelf->blocks[shelf->ready];
        for (int lane = 0; lane < CZ_BLOCK; lane++) {
            if (block->ending_key[lane] > filter ||
                (alphabet->pruned && fabs(inside - block->centres[lane]) > block->radii[lane]))
                continue;
            copy_suffix(block, lane, &shelf->view[end / CZ_BLOCK], end % CZ_BLOCK,
                        alphabet->observing);
            end++;
        }
        shelf->ends[++shelf->ready] = end;
    }
    for (int lane = end % CZ_BLOCK; lane % CZ_BLOCK > 0; lane++)
        shelf->view[end / CZ_BLOCK].ending_key[lane] = INFINITY;
    return end;
}
