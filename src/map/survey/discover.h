/* From a function to a map: finds its branches, its symmetry and its marginal points, and refuses
 * one for which cycle expansions would give a wrong answer. */
#ifndef CZ_MAP_SURVEY_DISCOVER_H
#define CZ_MAP_SURVEY_DISCOVER_H

#include "map/branches.h"

enum { CZ_MAX_BREAKS = 255 };

/* Positions in any order. Repeats, and any that are not strictly inside the cell, are ignored. */
typedef struct {
    int count;
    double positions[CZ_MAX_BREAKS];
} cz_breaks;

typedef enum { CZ_SYMMETRY_UNSTATED, CZ_SYMMETRIC, CZ_ASYMMETRIC } cz_symmetry;

/* What the user states outright. Each is checked, and a false one is refused. */
typedef struct {
    cz_breaks breaks; /* a branch ends at each, even where the map is smooth */
    cz_symmetry symmetry;
    int marginal_count;
    struct {
        double position;
        double exponent; /* |f(x) - x| goes as the distance to the 1 + exponent; 0 to measure it */
    } marginals[CZ_MAX_MARGINALS];
} cz_facts;

typedef struct cz_description {
    cz_system system; /* all but gamma and the structure, which are found */
    /* Piece k runs from breaks[k - 1] to breaks[k], and the outer ones to the edges of the cell.
     * The breaks rise strictly, and lie strictly inside the cell. */
    int break_count;
    double breaks[CZ_MAX_BREAKS];
    /* The lifted map and its exact slope on one piece, with the one-sided limits at its ends. An x
     * may lie beyond an end by rounding. Both must be safe to call from several threads. If the
     * first is NULL, the second is rounded. */
    cz_jet (*evaluate)(const void *context, int piece, double x);
    cz_long_jet (*evaluate_long)(const void *context, int piece, long double x);
    /* For a piece with endless branches, -1 or +1: the end at which it has a pole. The map there is
     * the piece's value, less as many cells as bring it back. The piece's other end, and the next
     * break beyond that, bound one whole branch of the same function. */
    signed char poles[CZ_MAX_BREAKS + 1];
    double epsilon; /* the relative rounding of evaluate_long; 0 stands for LDBL_EPSILON */
    double (*observe)(const void *context, double x); /* NULL if there is no observable */
    /* Of an unfolded map: its coordinate at a point of the given one, with the derivative. */
    cz_long_jet (*place)(const void *context, long double x);
    cz_breaks observable_breaks;
    cz_facts facts;
    void *context;
    void (*free_context)(void *context); /* may be NULL */
} cz_description;

/* Copies the description and takes over its context, which cz_map_free frees, or this call if it
 * fails. */
cz_status cz_map_discover(const cz_description *description, cz_map **map, cz_error *error);

/* The same, but the map is never recast, even if its `iterate` says that it must be. */
cz_status cz_map_survey(const cz_description *description, cz_map **map, cz_error *error);

/* The same, for a description in one piece, with no survey: the map has no branches, and can only
 * be simulated. */
cz_status cz_map_glance(const cz_description *description, cz_map **map, cz_error *error);

#endif
