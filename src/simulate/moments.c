#include "simulate/moments.h"

#include <math.h>
#include <stddef.h>

/* The pairwise update of Chan, Golub and LeVeque, which a large mean drift does not spoil. */
static void join_spread(cz_spread *sum, double count, cz_spread part, double share)
{
    const double gap = part.mean - sum->mean;
    sum->squares += part.squares + gap * gap * count * share;
    sum->mean += gap * share;
}

static void join(cz_moments *sum, const cz_moments *part)
{
    const double share = part->count / (sum->count + part->count);
    join_spread(&sum->displacement, sum->count, part->displacement, share);
    join_spread(&sum->log_stability, sum->count, part->log_stability, share);
    join_spread(&sum->observed, sum->count, part->observed, share);
    sum->count += part->count;
}

void cz_moments_add(cz_moments *moments, const cz_trajectory *trajectory)
{
    join(moments, &(cz_moments){.count = 1,
                                .displacement.mean = (double)trajectory->displacement,
                                .log_stability.mean = trajectory->log_stability,
                                .observed.mean = trajectory->observed});
}

cz_sample cz_sample_of(const cz_moments *blocks, int block_count, double steps)
{
    cz_sample sample = {.blocks = blocks, .block_count = block_count, .steps = steps};
    for (int i = 0; i < block_count; i++)
        join(&sample.total, &blocks[i]);
    return sample;
}

static cz_spread spread_of(const cz_moments *moments, cz_quantity quantity)
{
    if (quantity == CZ_DIFFUSION || quantity == CZ_DRIFT)
        return moments->displacement;
    return quantity == CZ_LYAPUNOV ? moments->log_stability : moments->observed;
}

/* What some of the trajectories add to the estimate. */
static double contribution(const cz_sample *sample, const cz_moments *part, cz_quantity quantity)
{
    const cz_moments *total = &sample->total;
    const cz_spread spread = spread_of(part, quantity);
    if (quantity != CZ_DIFFUSION && quantity != CZ_OBSERVABLE_VARIANCE)
        return part->count * spread.mean / (total->count * sample->steps);
    const double gap = spread.mean - spread_of(total, quantity).mean;
    return (spread.squares + part->count * gap * gap) /
           ((total->count - 1) * (quantity == CZ_DIFFUSION ? 2 : 1) * sample->steps);
}

/* What a block adds beyond its share. */
static double excess(const cz_sample *sample, int block, cz_quantity quantity)
{
    const cz_moments *part = &sample->blocks[block];
    return contribution(sample, part, quantity) -
           contribution(sample, &sample->total, quantity) * part->count / sample->total.count;
}

/* With no earlier sample, this is the error of the later one. */
double cz_sample_change_error(const cz_sample *earlier, const cz_sample *later,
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

cz_estimate cz_sample_estimate(const cz_sample *sample, cz_quantity quantity)
{
    /* Rounding, which is all the error of a Lyapunov exponent where the slope is constant. */
    const double least_relative_error = 1e-12;
    const double value = contribution(sample, &sample->total, quantity);
    return (cz_estimate){.present = true,
                         .method = CZ_METHOD_SIMULATION,
                         .value = value,
                         .error = fmax(cz_sample_change_error(NULL, sample, quantity),
                                       least_relative_error * fabs(value))};
}
