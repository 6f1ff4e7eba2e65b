/* What lies beyond a truncation, worked out from the map alone: no cycles, and no operator. */
#ifndef CZ_ANALYSIS_FLOOR_HORIZON_H
#define CZ_ANALYSIS_FLOOR_HORIZON_H

#include "base/truncation.h"
#include "map/branches.h"
#include "record/quantities.h"

/* A feature is a place that cycles must pass on both sides of, and closely, before they know where
 * it is: an end of a branch of a pruned map, or a step of the observable. */
typedef struct {
    double extremes[CZ_VARIABLE_COUNT][2]; /* of what one step adds */
    double narrowest; /* the least share of the cell that lies between two features */
} cz_outline;

/* With no map, as for a table, the extremes are guessed from the system, and nothing is narrow. */
cz_outline cz_outline_of(const cz_map *map, const cz_system *system);

/* The laminar runs on one side of a sticky point, or through a narrow channel, that the truncation
 * misses and no expansion can make up for. */
typedef struct {
    double time;                       /* their share of all the time */
    double square;                     /* the sum of their squared lengths, over all the time */
    double resting[CZ_VARIABLE_COUNT]; /* what their steps add */
    bool marginal;
} cz_lost_runs;

/* The time that orbits which start evenly in the cell take to finish their step or their run. */
double cz_total_time(const cz_map *map);

/* `side` is -1 or +1. All zero unless runs leave the branch on that side. A method is `fitted`
 * if it draws on the highest cutoffs alone, so that the exponent need not have settled before
 * those. */
cz_lost_runs cz_runs_lost(const cz_map *map, double time, const cz_branch *branch, int side,
                          cz_truncation limit, bool fitted);

/* What the features that bear on a variable can still hide, from their orbits. */
typedef struct {
    bool open_ended; /* some feature is still being placed at the truncation */
    double weight;   /* by length: that of the heaviest word that follows a feature to the end */
    double time;     /* the share of all the time that lies past them in laminar regions */
    double rate;     /* at which orbits go past them there */
    double flux;     /* the share of the very long runs that may come by way of them */
    double square;   /* of what those runs add beyond the mean, summed, over the time */
} cz_hidden;

/* The mean and the range are those of what one step adds to the variable. */
cz_hidden cz_features_hide(const cz_map *map, cz_variable variable, double mean, double range,
                           cz_truncation limit);

#endif
