/* Joining words, and closing one into a cycle.
 *
 * A word is the inverse of some steps of the map, so it is defined on the points that can follow
 * those steps: its domain. With complete branches that is a whole state. In a pruned map an end
 * of the domain may be a point on the orbit of an end of a branch. Such a point is known to the
 * map's rounding times the stability since that end, which is its blur. What falls within the
 * blur is taken to fall on the end exactly, as it does at a parameter where the map is Markov. */
#ifndef CZ_SEARCH_TUNED_WORDS_H
#define CZ_SEARCH_TUNED_WORDS_H

#include "search/tuned/solve.h"

/* Sets the curve and the weight of `first` followed by `second`, whose span *joined already has.
 * Returns false if no interval of points follows both, or none that could come back. */
bool cz_words_join(const cz_alphabet *alphabet, const cz_solver *solver,
                   const cz_contraction *first, const cz_contraction *second, cz_word *joined);

/* Whether a word from a state to itself has a cycle. One through an end of the domain counts if the
 * word's own side of that end comes back to itself, as in the plain kernel. */
bool cz_word_closes(const cz_alphabet *alphabet, const cz_contraction *word);

/* Finds that cycle by Newton's method: the argument of the word's series there, and its slope.
 * Returns false if that did not converge. */
bool cz_word_solve(const cz_alphabet *alphabet, const cz_contraction *word, double *argument,
                   double *slope);

#endif
