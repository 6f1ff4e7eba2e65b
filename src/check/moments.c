#include "check/moments.h"

#include <math.h>
#include <stddef.h>

/* The pairwise update of Chan, Golub and LeVeque, which a large mean drift does not spoil. */
static void join(cz_moments *sum, const cz_moments *part)
{
    const double share = part->count / (sum->count + part->count);
    const double gap = part->displacement - sum->displacement;
    sum->squares += part->squares + gap * gap * sum->count * share;
    sum->displacement += gap * share;
    sum->log_stability += (part->log_stability - sum->log_stability) * share;
    sum->count += part->count;
}

void cz_moments_add(cz_moments *moments, const cz_trajectory *trajectory)
{
    join(moments, &(cz_moments){.count = 1,
                                .displacement = (double)trajectory->displacement,
                                .log_stability = trajectory->log_stability});
}

cz_sample cz_sample_of(const cz_moments *blocks, int block_count, double steps)
{
    cz_sample sample = {.blocks = blocks, .block_count = block_count, .steps = steps};
    for (int i = 0; i < block_count; i++)
        join(&sample.total, &blocks[i]);
    return sample;
}

/* What some of the trajectories add to the estimate. */
static double contribution(const cz_sample *sample, const cz_moments *part, cz_quantity quantity)
{
    const cz_moments *total = &sample->total;
    if (quantity == CZ_LYAPUNOV)
        return part->count * part->log_stability / (total->count * sample->steps);
    const double gap = part->displacement - total->displacement;
    return (part->squares + part->count * gap * gap) / ((total->count - 1) * 2 * sample->steps);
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
    if (quantity != CZ_DIFFUSION && quantity != CZ_LYAPUNOV)
        return (cz_estimate){0};
    const double value = contribution(sample, &sample->total, quantity);
    return (cz_estimate){.present = true,
                         .method = CZ_METHOD_SIMULATION,
                         .value = value,
                         .error = fmax(cz_sample_change_error(NULL, sample, quantity),
                                       least_relative_error * fabs(value))};
}
