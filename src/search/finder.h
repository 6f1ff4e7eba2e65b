/* What the two searches on the map itself share: they find one cycle at a time, and hand it to a
 * batch or to a visitor. */
#ifndef CZ_SEARCH_FINDER_H
#define CZ_SEARCH_FINDER_H

#include "base/units.h"
#include "search/orbit.h"

#include <cyclezeta/cycles.h>

/* A visitor, which takes the cycles instead of the sink. */
typedef struct {
    cz_cycle_visitor *visit;
    void *context;
    const char *symbols; /* or NULL */
    /* For a map with marginal cycles, the iterate that lists their points, or else NULL. No cycle
     * below the cutoff follows one for more than so many steps. */
    const cz_structure *iterate;
    double longest_repeat;
    bool stopped; /* set once it has asked for no more */
} cz_listener;

/* The first member of either tree. */
typedef struct {
    cz_batch batch;
    const cz_map *map;
    cz_truncation limit;
    cz_listener *listener;  /* or NULL */
    cz_orbit_point *points; /* of the word in hand, as in orbit.h */
    size_t capacity;
    char *spelling;
    size_t spelling_capacity;
    bool stopped;
    cz_error error;
} cz_finder;

/* Fills a zeroed finder. */
cz_status cz_finder_init(cz_finder *finder, const cz_map *map, cz_truncation limit,
                         cz_listener *listener, cz_error *error);
void cz_finder_free(cz_finder *finder);

/* The message of a failure is already in finder->error. */
void cz_finder_stop(cz_finder *finder, cz_status status);

/* Hands on the cycle whose points are 1 to `length`, if it is below the cutoff. Its word starts at
 * point 1. */
void cz_finder_deliver(cz_finder *finder, int length, double stability);

/* The `end` of a tree type. */
cz_status cz_finder_end(void *tree, cz_error *error);

/* The moves in a tree of words, where each child adds a letter to its parent's word. */
typedef struct {
    int letter_count;
    bool (*enter)(void *tree, int child);
    int (*drop_letter)(void *tree); /* goes back to the parent, and returns the letter dropped */
    void (*emit_node)(void *tree);
} cz_word_walk;

/* Emits these children and all below them. It does not recurse, since a word can be a million
 * letters long. */
static inline void cz_walk_words(void *tree, cz_word_walk walk, int first_child, int end_child)
{
    for (int child = first_child; child < end_child; child++) {
        if (!walk.enter(tree, child))
            continue;
        walk.emit_node(tree);
        for (int next = 0, depth = 1; depth > 0;) {
            if (next == walk.letter_count) {
                next = walk.drop_letter(tree) + 1;
                depth--;
            } else if (walk.enter(tree, next)) {
                walk.emit_node(tree);
                next = 0;
                depth++;
            } else {
                next++;
            }
        }
    }
}

#endif
