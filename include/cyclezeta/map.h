/* A piecewise monotone map of one cell, with the jumps that lift it to the real line. */
#ifndef CYCLEZETA_MAP_H
#define CYCLEZETA_MAP_H

#include <cyclezeta/error.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cz_map cz_map;

/* Dettmann and Dahlqvist's map x (1 + 2 |2x|^alpha) on [-1/2, 1/2). The caller frees *map. */
cz_status cz_map_alloc_paper(double alpha, cz_map **map, cz_error *error);
void cz_map_free(cz_map *map);

enum { CZ_NAME_SIZE = 64, CZ_FORMULA_SIZE = 4096, CZ_MAX_PARAMETERS = 32, CZ_MAX_MARGINALS = 16 };
enum { CZ_VALUE_SIZE = 256, CZ_LIST_SIZE = 1024 };

typedef struct {
    char name[CZ_NAME_SIZE];
    double value;
    char formula[CZ_VALUE_SIZE]; /* if not empty, the value follows from other parameters */
} cz_parameter;

/* A marginal fixed point. One that is on both edges of the cell is two. */
typedef struct {
    double position;
    /* Runs of more than n steps have a probability that goes as n^-gamma. Near the point, |f(x) -
     * x| goes as the distance to the 1 + (1 + cusp) / gamma. */
    double gamma;
    double jump; /* in cells, at each step */
    double observable;
    /* 0, unless only cusps lead to the point. The density that arrives then vanishes, as the
     * distance to this power. */
    double cusp;
} cz_marginal;

/* The expanding map whose cycles are summed in place of those of the given one. */
typedef enum {
    CZ_AS_GIVEN,
    CZ_UNFOLDED, /* the same map, in a coordinate in which it has no critical point */
    CZ_ITERATED, /* several steps of it at a time, which makes a marginal cycle a fixed point */
    CZ_SLOWED,   /* with endless branches, a step is taken as a run that passes them one by one */
} cz_recast;

/* What was found out about a map. The flags are all false for the paper's. */
typedef struct {
    int branch_count;
    double greatest_slope; /* of |f'|; may be infinite */
    bool asymmetric;       /* not odd about the centre of the cell, jumps included */
    bool confined;         /* no branch jumps */
    bool pruned;           /* some branch cannot follow some other */
    /* The map, or the observable, is not analytic inside a branch, marginal points aside. */
    bool rough_map;
    bool rough_observable;
    /* About the most that one step adds, by which exact sums are scaled into range; 0 for 1. */
    double drift_size;
    double observable_size;
    int marginal_count;
    cz_marginal marginals[CZ_MAX_MARGINALS];
    bool several_unstable; /* of a table: some cycle has more than one expanding direction */
    int critical_count;    /* points at which the slope is 0 */
    bool sealed; /* it was given as open, but has a critical point and no hole, and so is taken as
                    closed */
    /* If the map was recast as one that expands, the branches and marginal points are that one's.
     */
    cz_recast recast;
    int iterate; /* the steps in one of an iterated map; otherwise 0. Results are for one step. */
} cz_structure;

/* What is stated outright, in the words of a map file. A list is empty if it is not stated. */
typedef struct {
    char cell[CZ_LIST_SIZE]; /* overrides the system's numbers */
    char breaks[CZ_LIST_SIZE];
    char marginal[CZ_LIST_SIZE];
    bool symmetric;
    bool asymmetric;
} cz_stated;

/* What a file records of the dynamical system, and all that the post-pass knows about it. */
typedef struct {
    char name[CZ_NAME_SIZE];
    char formula[CZ_FORMULA_SIZE];
    double cell[2];
    int parameter_count;
    cz_parameter parameters[CZ_MAX_PARAMETERS];
    /* The zeta function has a branch point (1 - z)^gamma. For the paper's map gamma = 1 / alpha.
     * It is the least of any marginal point, and 0 for a hyperbolic map. */
    double gamma;
    bool open;                        /* what leaves the cell escapes, instead of jumping */
    char observable[CZ_FORMULA_SIZE]; /* empty if there is none */
    cz_stated stated;
    cz_structure structure;
} cz_system;

/* Reads a built-in map by its name, or else a map file. */
cz_status cz_system_read(const char *source, cz_system *system, cz_error *error);

/* Adds or changes a parameter. The value is a number, or a formula in the other parameters. */
cz_status cz_system_set(cz_system *system, const char *name, const char *value, cz_error *error);

/* Works out the cell and the parameters' values, and drops the parameters that nothing uses, which
 * cz_map_alloc would refuse. */
cz_status cz_system_resolve(cz_system *system, cz_error *error);

/* The map that a system describes, such as a file's, perhaps with other parameter values. */
cz_status cz_map_alloc(const cz_system *system, cz_map **map, cz_error *error);

/* A map given by functions, which must be safe to call from several threads. */
typedef struct {
    double cell[2];
    bool open;
    /* Where the map is not smooth, in rising order. Piece k lies between breaks k - 1 and k. */
    int break_count;
    const double *breaks;
    /* The lifted map, and in *slope its derivative. At an end of the piece, their limits. */
    double (*evaluate)(double x, int piece, double *slope, void *context);
    /* The rest is optional. Long double sharpens the tables near a marginal point. */
    long double (*evaluate_long)(long double x, int piece, long double *slope, void *context);
    double (*observe)(double x, void *context);
    int observable_break_count;
    const double *observable_breaks;
    /* Recorded in the output. A marginal exponent that matches one takes its exact value. */
    int parameter_count;
    const cz_parameter *parameters;
    void *context; /* must outlive the map; the arrays need not */
} cz_callbacks;

/* Finds the branches and marginal points, or refuses the map. The caller frees *map. Its system has
 * no formula, so cz_map_alloc cannot make it again. */
cz_status cz_map_alloc_callbacks(const cz_callbacks *callbacks, cz_map **map, cz_error *error);

/* Valid for as long as the map is. */
const cz_system *cz_map_system(const cz_map *map);

#ifdef __cplusplus
}
#endif

#endif
