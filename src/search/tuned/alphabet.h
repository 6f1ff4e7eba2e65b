/* A map with analytic branches, rewritten as polynomial contractions between intervals. The
 * tuned kernel sees only this.
 *
 * The intervals, or states, are those of partition.h. A letter is the inverse of one step from a
 * regular state, or of a whole laminar run from a sticky one, on the state that comes next. Each
 * state has its own coordinate, from -1 to 1. With parity symmetry only the right half of the
 * states is kept, and a letter may flip. In a pruned map a letter may be defined on only a part of
 * its state; see words.h. */
#ifndef CZ_SEARCH_TUNED_ALPHABET_H
#define CZ_SEARCH_TUNED_ALPHABET_H

#include "base/truncation.h"
#include "search/tuned/chebyshev.h"
#include "search/tuned/laminar.h"
#include "search/tuned/partition.h"
#include "search/tuned/routes.h"

#include <cyclezeta/expansion.h>

/* A Chebyshev series runs from -1 to 1 across its domain. */
static inline double cz_domain_centre(const cz_domain *domain)
{
    return (domain->ends[0] + domain->ends[1]) / 2;
}

static inline double cz_domain_radius(const cz_domain *domain)
{
    return (domain->ends[1] - domain->ends[0]) / 2;
}

/* A contraction and its derivative in the states' coordinates, as Chebyshev series and at the
 * nodes. */
typedef struct {
    _Alignas(64) double value[CZ_MAX_TERMS];
    double slope[CZ_MAX_TERMS];
    double node_value[CZ_MAX_TERMS];
    double node_slope[CZ_MAX_TERMS];
    /* If there is an observable, its sum over the points that the inverse passes through. */
    double sum[CZ_MAX_TERMS];
    double node_sum[CZ_MAX_TERMS];
    cz_domain domain;
} cz_contraction;

/* What is known of a letter, or of a word, besides its curve. */
typedef struct {
    int from; /* the state where the orbit starts, into which the curve maps */
    int to;   /* the state that follows, on which the curve is defined */
    bool flip;
    int length;
    double drift;
    double weight; /* no less than the largest 1 / |Lambda| along it, in the metric of metric.h */
    double slack; /* the relative error allowed to letters from states so narrow that few cycles use
                     them */
} cz_span;

typedef struct {
    cz_contraction curve;
    cz_span span;
} cz_word;

/* The laminar runs of every length from one state to another. */
typedef struct {
    const cz_laminar *laminar;
    cz_span span; /* of the run of length 1 */
    cz_domain domain;
    int end; /* no run of this length or more is below the cutoff */
    cz_laminar_point start[CZ_MAX_TERMS];
    double orientation; /* of the letters' curves, +1 or -1 */
    double side;        /* +1 if the state lies to the right of the fixed point */
} cz_family;

typedef struct {
    cz_chebyshev basis;
    bool pruned;
    bool folded;
    bool observing;
    double step_noise; /* what rounding in the map adds to a run, relatively, at each step */
    double
        position_noise; /* the same for each unit of stability, from a fixed point off the origin */
    int branch_count;
    int state_count;
    cz_routes routes;
    double centres[CZ_MAX_STATES];
    double half_widths[CZ_MAX_STATES];
    double scales[CZ_MAX_STATES]; /* the half-widths in the metric */
    double resolution;            /* points of the map that are this close are the same */
    /* Single steps, then runs by length. Runs of `long_run` steps or more are left out: each is too
     * unstable to share a cycle with another, so the search makes them as it needs them. */
    int letter_count;
    cz_word *letters;
    double heaviest; /* under 1, and no less than the weight of two letters, for each of them */
    int long_run;
    int family_count;
    cz_family *families;
    cz_laminar *laminars[CZ_MAX_STATES];
    /* The sticky fixed points that are cycles, since no word of letters spells them. */
    int fixed_point_count;
    cz_prime fixed_points[CZ_MAX_BRANCHES];
} cz_alphabet;

/* Fails with CZ_BAD_INPUT and the reason, if polynomials cannot hold the map to rounding. The
 * caller frees *alphabet even then.  */
cz_status cz_alphabet_alloc(const cz_map *map, cz_truncation limit, cz_alphabet **alphabet,
                            cz_error *error);
void cz_alphabet_free(cz_alphabet *alphabet);

static inline double cz_alphabet_bytes(const cz_alphabet *alphabet)
{
    return (double)alphabet->letter_count * sizeof(cz_word) +
           (double)alphabet->family_count * sizeof(cz_family);
}

/* The most recent run made, from which the next is a short way. Zero it to start afresh. */
typedef struct {
    const cz_family *family;
    int length;
    cz_laminar_point points[CZ_MAX_TERMS];
} cz_run_cursor;

/* Makes the letter for a run. Returns false if that is far above the cutoff. */
bool cz_alphabet_run(const cz_alphabet *alphabet, const cz_family *family, int length,
                     cz_run_cursor *cursor, cz_word *letter);

/* Whether the map's alphabet will be folded. */
bool cz_alphabet_folds(const cz_map *map);

/* The relative error that rounding in the map itself leaves in a letter. It is large only where the
 * letter's weight makes it harmless. */
static inline double cz_alphabet_noise(const cz_alphabet *alphabet, const cz_span *letter)
{
    return alphabet->step_noise * letter->length + alphabet->position_noise / letter->weight +
           letter->slack;
}

/* The curve of the empty word. */
void cz_contraction_identity(const cz_alphabet *alphabet, const cz_domain *domain,
                             cz_contraction *identity);

/* Sets a word's weight from its curve and its states. */
void cz_alphabet_weigh(const cz_alphabet *alphabet, cz_word *word);

/* The span of `first` followed by `second`, with the product of their weights. */
static inline cz_span cz_span_join(const cz_span *first, const cz_span *second)
{
    return (cz_span){.from = first->from,
                     .to = second->to,
                     .flip = first->flip != second->flip,
                     .length = first->length + second->length,
                     .drift = first->drift + (first->flip ? -second->drift : second->drift),
                     .weight = first->weight * second->weight,
                     .slack = first->slack + second->slack};
}

#endif
