#include "operator/transfer.h"

#include "base/array.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PASSAGES = 1 << 22 };

/* From x to the node of a row. With a tail, it stands for all the passages that start deeper than
 * the handover, and x is the first point past it. */
struct cz_passage {
    int row;
    const cz_branch *branch;
    const cz_tail *tail;
    long double x; /* with a tail, the distance from the marginal point */
    long double contraction;
    long double share;
    long double sums[CZ_ADDENDS];
};

static cz_status keep(cz_transfer *transfer, const cz_passage *passage, cz_error *error)
{
    if (transfer->passage_count == MAX_PASSAGES)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the laminar phases of this map take more than %d steps in all to reach "
                       "their power law, too many for the transfer operator; use 'run'",
                       MAX_PASSAGES);
    CZ_NEED(CZ_RESERVE(transfer->passages, transfer->capacity, transfer->passage_count + 1), error);
    transfer->passages[transfer->passage_count++] = *passage;
    return CZ_OK;
}

static void add_step(cz_transfer *transfer, cz_passage *passage, long double slope,
                     const long double terms[CZ_ADDENDS])
{
    passage->contraction /= fabsl(slope);
    for (int sum = 0; sum < CZ_ADDENDS; sum++) {
        passage->sums[sum] += terms[sum];
        transfer->largest[sum] = fmaxl(transfer->largest[sum], fabsl(terms[sum]));
    }
}

static void step_back(cz_transfer *transfer, cz_passage *passage)
{
    const cz_map *map = transfer->map;
    const cz_long_jet earlier = cz_branch_preimage_long(map, passage->branch, passage->x);
    if (!isfinite(earlier.slope)) { /* rounded onto a cusp */
        passage->contraction = 0;
        return;
    }
    const long double terms[CZ_ADDENDS] = {
        [CZ_STEPS] = 1,
        [CZ_STRETCHING] = logl(fabsl(earlier.slope)),
        [CZ_JUMPS] = passage->branch->jump,
        [CZ_OBSERVED] = cz_smooth_observable(map, (double)earlier.value),
        [CZ_RETURNS] = !passage->branch->marginal,
    };
    passage->x = earlier.value;
    add_step(transfer, passage, earlier.slope, terms);
}

/* Goes back by the map itself, then by its sum of powers, and then hands over to the tail. With no
 * tail the orbit fades geometrically. */
static cz_status follow_laminar(cz_transfer *transfer, const cz_tail *tail, cz_passage passage,
                                cz_error *error)
{
    const cz_growth *growth = &tail->growth;
    long double distance = 0;
    do {
        step_back(transfer, &passage);
        CZ_TRY(keep(transfer, &passage, error));
        distance = fabsl(passage.x - growth->origin);
    } while (distance > growth->reach);
    const long double least = cz_negligible_contraction(transfer->map);
    while (!passage.tail && (tail->points || passage.contraction > least)) {
        const cz_long_jet earlier = cz_growth_preimage(growth, distance);
        long double terms[CZ_ADDENDS];
        distance = earlier.value;
        cz_tail_terms(tail, distance, earlier.slope, terms);
        add_step(transfer, &passage, 1 + earlier.slope, terms);
        passage.share = cz_tail_share(tail, distance);
        passage.tail = passage.share == 0 ? tail : NULL;
        passage.x = passage.tail ? distance : growth->origin + growth->direction * distance;
        CZ_TRY(keep(transfer, &passage, error));
    }
    return CZ_OK;
}

static cz_status follow_row(cz_transfer *transfer, int row, cz_error *error)
{
    const cz_panel *panel = &transfer->mesh->panels[row / transfer->nodes.count];
    const long double part = (1 + transfer->nodes.positions[row % transfer->nodes.count]) / 2;
    const long double x = panel->low + part * ((long double)panel->high - panel->low);
    for (int i = 0; i < transfer->map->branch_count; i++) {
        const cz_branch *branch = &transfer->map->branches[i];
        cz_passage passage = {.row = row, .branch = branch, .x = x, .contraction = 1, .share = 1};
        if (!branch->marginal) {
            step_back(transfer, &passage);
            if (passage.contraction > 0)
                CZ_TRY(keep(transfer, &passage, error));
        }
        for (int side = 0; side < transfer->tail_count; side++) {
            const cz_tail *tail = &transfer->tails[side];
            if (tail->branch == branch && branch != panel->marginal &&
                (x - branch->fixed_point) * tail->growth.direction > 0)
                CZ_TRY(follow_laminar(transfer, tail, passage, error));
        }
    }
    return CZ_OK;
}

cz_status cz_transfer_init(cz_transfer *transfer, const cz_map *map, const cz_mesh *mesh,
                           const cz_resolution *resolution, cz_error *error)
{
    *transfer = (cz_transfer){.map = map, .mesh = mesh, .size = mesh->count * resolution->nodes};
    cz_nodes_init(&transfer->nodes, resolution->nodes);
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        const bool has_side[2] = {i > 0, i + 1 < map->branch_count};
        for (int side = 0; side < 2 && branch->marginal; side++)
            if (has_side[side])
                CZ_TRY(cz_tail_init(&transfer->tails[transfer->tail_count++], map, branch,
                                    2 * side - 1, &transfer->nodes, resolution->tail_excess,
                                    resolution->tail_depth, error));
    }
    for (int row = 0; row < transfer->size; row++)
        CZ_TRY(follow_row(transfer, row, error));
    return CZ_OK;
}

void cz_transfer_free(cz_transfer *transfer)
{
    for (int side = 0; side < transfer->tail_count; side++)
        free(transfer->tails[side].points);
    free(transfer->passages);
}

/* Sets the shares of the nodes in the value at x, a point of the branch, and returns the index of
 * the first of them. */
static int locate(const cz_transfer *transfer, const cz_branch *branch, long double x,
                  long double *shares)
{
    const cz_mesh *mesh = transfer->mesh;
    const cz_branch *marginal = branch->marginal ? branch : NULL;
    int found = -1;
    for (int i = 0; i < mesh->count; i++)
        if (mesh->panels[i].marginal == marginal && (found < 0 || mesh->panels[i].low <= x))
            found = i;
    const cz_panel *panel = &mesh->panels[found];
    const long double part = (x - panel->low) / ((long double)panel->high - panel->low);
    cz_nodes_shares(&transfer->nodes, 2 * part - 1, shares);
    return found * transfer->nodes.count;
}

static void spread(const cz_transfer *transfer, const cz_branch *branch, long double x,
                   long double weight, long double *row)
{
    long double shares[CZ_MAX_NODES];
    row += locate(transfer, branch, x, shares);
    for (int node = 0; node < transfer->nodes.count; node++)
        row[node] += weight * shares[node];
}

static long double value_at(const cz_transfer *transfer, const cz_branch *branch, long double x,
                            const long double *function)
{
    long double shares[CZ_MAX_NODES];
    const int first = locate(transfer, branch, x, shares);
    return cz_dot(shares, function + first, transfer->nodes.count);
}

static long double position(const cz_tail *tail, int point)
{
    return tail->growth.origin + tail->growth.direction * tail->points[point].distance;
}

/* The weight of a point, for an integrand that ends as the distance to the power - 1. */
static long double tail_weight(const cz_tail *tail, int point, long double power)
{
    if (point + 1 < tail->count)
        return tail->points[point].weight;
    return power > 0 ? tail->points[point].weight / power : 0;
}

static long double to_power(long double base, long double power)
{
    return power == 1 ? base : powl(base, power);
}

/* Along the flow a step is dy / speed, and contraction is a ratio of speeds. */
static void add_tail_rows(const cz_transfer *transfer, const cz_tail *tail, long double beta,
                          long double *matrix)
{
    const long double power = 1 + (beta - 1) * (1 + tail->growth.exponents[0]);
    long double integral[CZ_MAX_UNKNOWNS] = {0};
    for (int point = 0; point < tail->count; point++) {
        const long double speed = tail->points[point].speed;
        spread(transfer, tail->branch, position(tail, point),
               tail_weight(tail, point, power) * to_power(speed, beta) / speed, integral);
    }
    for (size_t i = 0; i < transfer->passage_count; i++) {
        const cz_passage *passage = &transfer->passages[i];
        if (passage->tail != tail)
            continue;
        const long double weight =
            to_power(passage->contraction / cz_tail_at(tail, passage->x).speed, beta);
        for (int column = 0; column < transfer->size; column++)
            matrix[passage->row * transfer->size + column] += weight * integral[column];
    }
}

void cz_transfer_matrix(const cz_transfer *transfer, long double beta, long double *matrix)
{
    const size_t size = (size_t)transfer->size;
    memset(matrix, 0, size * size * sizeof *matrix);
    for (size_t i = 0; i < transfer->passage_count; i++) {
        const cz_passage *passage = &transfer->passages[i];
        if (!passage->tail)
            spread(transfer, passage->branch, passage->x,
                   passage->share * to_power(passage->contraction, beta),
                   &matrix[(size_t)passage->row * size]);
    }
    for (int side = 0; side < transfer->tail_count; side++)
        add_tail_rows(transfer, &transfer->tails[side], beta, matrix);
}

long double cz_transfer_gap(const cz_tail *tail, int sum, cz_centre centre)
{
    const long double gap = tail->resting[sum] - centre.value;
    return fabsl(gap) > centre.tolerance ? gap : 0;
}

static long double passage_sum(const cz_passage *passage, int sum, cz_centre centre)
{
    return passage->sums[sum] - centre.value * passage->sums[CZ_STEPS];
}

static long double tail_sum(const cz_tail *tail, const cz_tail_point *point, int sum,
                            cz_centre centre)
{
    return point->sums[sum] + cz_transfer_gap(tail, sum, centre) * point->steps;
}

static void add_tail_images(const cz_transfer *transfer, const cz_tail *tail,
                            const long double *function, const cz_centre *centres,
                            cz_images *images)
{
    enum { ORDERS = 3 };
    long double moments[CZ_ADDENDS][ORDERS] = {{0}};
    for (int point = 0; point < tail->count; point++) {
        const long double value = value_at(transfer, tail->branch, position(tail, point), function);
        for (int sum = 0; sum < CZ_ADDENDS; sum++) {
            const long double amount = tail_sum(tail, &tail->points[point], sum, centres[sum]);
            long double term = value;
            for (int order = 0; order < ORDERS; order++) {
                moments[sum][order] +=
                    term * tail_weight(tail, point, 1 - order * tail->growth.exponents[0]);
                term *= amount;
            }
        }
    }
    for (size_t i = 0; i < transfer->passage_count; i++) {
        const cz_passage *passage = &transfer->passages[i];
        if (passage->tail != tail)
            continue;
        const cz_tail_point entry = cz_tail_at(tail, passage->x);
        const long double weight = passage->contraction / entry.speed;
        for (int sum = 0; sum < CZ_ADDENDS; sum++) {
            const long double *moment = moments[sum];
            const long double offset =
                passage_sum(passage, sum, centres[sum]) - tail_sum(tail, &entry, sum, centres[sum]);
            images[sum].first[passage->row] += weight * (moment[1] + offset * moment[0]);
            images[sum].second[passage->row] +=
                weight * (moment[2] + offset * (2 * moment[1] + offset * moment[0]));
        }
    }
}

void cz_transfer_apply(const cz_transfer *transfer, const long double *function,
                       const cz_centre *centres, cz_images *images)
{
    memset(images, 0, CZ_ADDENDS * sizeof *images);
    for (size_t i = 0; i < transfer->passage_count; i++) {
        const cz_passage *passage = &transfer->passages[i];
        if (passage->tail)
            continue;
        const long double weight = passage->share * passage->contraction *
                                   value_at(transfer, passage->branch, passage->x, function);
        for (int sum = 0; sum < CZ_ADDENDS; sum++) {
            const long double amount = passage_sum(passage, sum, centres[sum]);
            images[sum].first[passage->row] += weight * amount;
            images[sum].second[passage->row] += weight * amount * amount;
        }
    }
    for (int side = 0; side < transfer->tail_count; side++)
        add_tail_images(transfer, &transfer->tails[side], function, centres, images);
}
