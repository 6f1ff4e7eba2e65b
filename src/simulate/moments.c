#include "simulate/moments.h"

#include <math.h>
#include <stddef.h>

/* The pairwise update of Chan, Golub and LeVeque, which a large mean does not spoil. */
static void join(cz_moments *sum, const cz_moments *part)
{
    const double share = part->count / (sum->count + part->count);
    for (cz_variable variable = 0; variable < CZ_VARIABLE_COUNT; variable++) {
        cz_spread *spread = &sum->spreads[variable];
        const double gap = part->spreads[variable].mean - spread->mean;
        spread->squares += part->spreads[variable].squares + gap * gap * sum->count * share;
        spread->mean += gap * share;
    }
    sum->count += part->count;
}

void cz_moments_add(cz_moments *moments, const cz_trajectory *trajectory)
{
    join(moments, &(cz_moments){.count = 1,
                                .spreads[CZ_JUMPS].mean = (double)trajectory->displacement,
                                .spreads[CZ_STRETCHING].mean = trajectory->log_stability,
                                .spreads[CZ_OBSERVED].mean = trajectory->observed});
}

cz_snapshot cz_snapshot_of(const cz_moments *blocks, int block_count, double steps)
{
    cz_snapshot snapshot = {.blocks = blocks, .block_count = block_count, .steps = steps};
    for (int i = 0; i < block_count; i++)
        join(&snapshot.total, &blocks[i]);
    return snapshot;
}

/* What some of the trajectories add to the estimate. */
static double contribution(const cz_snapshot *snapshot, const cz_moments *part,
                           cz_quantity quantity)
{
    const cz_moments *total = &snapshot->total;
    const cz_quantity_row *row = &cz_quantities[quantity];
    const cz_spread spread = part->spreads[row->variable];
    const double gap = spread.mean - total->spreads[row->variable].mean;
    switch (row->formula) {
    case CZ_MEAN:
        return cz_ratio(quantity, part->count * spread.mean, total->count * snapshot->steps);
    case CZ_VARIANCE:
        return cz_ratio(quantity, spread.squares + part->count * gap * gap,
                        (total->count - 1) * snapshot->steps);
    case CZ_ZERO_IN_RATE:
    case CZ_ZERO_IN_POWER: /* these are of open maps, which are not simulated */
    case CZ_FROM_LAW:      /* see growth.c */
        break;
    }
    return NAN;
}

/* What a block adds beyond its share. */
static double excess(const cz_snapshot *snapshot, int block, cz_quantity quantity)
{
    const cz_moments *part = &snapshot->blocks[block];
    return contribution(snapshot, part, quantity) -
           contribution(snapshot, &snapshot->total, quantity) * part->count / snapshot->total.count;
}

/* With no earlier snapshot, this is the error of the later one. */
double cz_snapshot_change_error(const cz_snapshot *earlier, const cz_snapshot *later,
                                cz_quantity quantity)
{
    double sum = 0;
    for (int i = 0; i < later->block_count; i++) {
        const double term =
            excess(later, i, quantity) - (earlier ? excess(earlier, i, quantity) : 0);
        sum += term * term;
    }
    return sqrt(sum * later->block_count / (later->block_count - 1));
}

cz_estimate cz_snapshot_estimate(const cz_snapshot *snapshot, cz_quantity quantity)
{
    /* Rounding, which is all the error of a Lyapunov exponent where the slope is constant. */
    const double least_relative_error = 1e-12;
    const double value = contribution(snapshot, &snapshot->total, quantity);
    return (cz_estimate){.present = true,
                         .method = CZ_METHOD_SIMULATION,
                         .value = value,
                         .error = fmax(cz_snapshot_change_error(NULL, snapshot, quantity),
                                       least_relative_error * fabs(value))};
}
