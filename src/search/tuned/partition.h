/* The intervals into which the tuned kernel cuts the cell.
 *
 * At first they are the branches, with a sticky one cut in two at its fixed point. Where one
 * polynomial cannot hold an inverse branch, as beside a cusp, they are split further. The map
 * then looks pruned, since the image of an interval ends inside another. */
#ifndef CZ_SEARCH_TUNED_PARTITION_H
#define CZ_SEARCH_TUNED_PARTITION_H

#include "map/branches.h"

enum { CZ_MAX_STATES = 2 * CZ_MAX_BRANCHES };

/* The part of a state on which a contraction is defined, and how far each end is uncertain. */
typedef struct {
    double ends[2];
    double blurs[2];
} cz_domain;

typedef struct {
    int branch;
    double ends[2];
    double image[2]; /* in rising order; at a sticky fixed point it takes in the other side's too */
    double side;     /* of a sticky fixed point: +1 for the right, and 0 if the interval has none */
} cz_interval;

typedef struct {
    const cz_map *map;
    int count;
    int first_kept; /* the intervals from this one on are the states; the rest mirror them */
    bool split;
    cz_interval intervals[CZ_MAX_STATES];
    cz_branch branches[CZ_MAX_BRANCHES]; /* the map's, with every sticky one marked as marginal */
} cz_partition;

void cz_partition_init(cz_partition *parts, const cz_map *map);

/* Cuts the state that holds x there, and its mirror image. Returns false if there is no room, or a
 * part would be too narrow. */
bool cz_partition_split(cz_partition *parts, double x);

/* Gives each sharp place of the map a state of its own, whose polynomials cannot miss it. Returns
 * false if that cannot be done. */
bool cz_partition_isolate_sharps(cz_partition *parts);

/* The part of one interval that the image of another covers, from -1 to 1 across the first. */
cz_domain cz_partition_covered(const cz_partition *parts, int from, int to);

/* Whether a step, or a laminar run, leads from one interval to another. */
bool cz_partition_leads(const cz_partition *parts, int from, int to);

static inline const cz_branch *cz_partition_branch(const cz_partition *parts, int index)
{
    return &parts->branches[parts->intervals[index].branch];
}

static inline long double cz_interval_centre(const cz_interval *interval)
{
    return ((long double)interval->ends[0] + interval->ends[1]) / 2;
}

static inline double cz_interval_width(const cz_interval *interval)
{
    return interval->ends[1] - interval->ends[0];
}

#endif
