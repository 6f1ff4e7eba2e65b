#include "operator/passages.h"

#include "base/array.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>

/* Rounding can put a point outside a narrow panel, but it is taken no further out than this. */
static const long double overhang = 1e-3L;

static cz_status keep(cz_transfer *transfer, const cz_passage *passage, cz_error *error)
{
    if ((double)transfer->passage_count >= transfer->most_passages)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the laminar runs of this map take more than %.0f steps in all, too many "
                       "for the transfer operator; use 'run' or 'simulate'",
                       transfer->most_passages);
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
        [CZ_STEPS] = !passage->branch->timeless,
        [CZ_STRETCHING] = logl(fabsl(earlier.slope)),
        [CZ_JUMPS] = passage->branch->jump,
        [CZ_OBSERVED] =
            map->observe ? cz_branch_observe(map, passage->branch, (double)earlier.value) : 0,
        [CZ_RETURNS] = passage->branch->exponent == 0,
    };
    passage->x = earlier.value;
    add_step(transfer, passage, earlier.slope, terms);
}

/* The same along a tail, in the distance, which keeps its digits beside a fixed point off 0. */
static void creep_back(cz_transfer *transfer, cz_passage *passage, long double *distance)
{
    const cz_tail *tail = passage->tail;
    const cz_long_jet earlier = cz_tail_step_back(tail, *distance);
    long double terms[CZ_ADDENDS];
    *distance = earlier.value;
    passage->x = tail->growth.origin + tail->growth.direction * earlier.value;
    cz_tail_terms(tail, earlier.value, earlier.slope, terms);
    add_step(transfer, passage, 1 + earlier.slope, terms);
}

/* Goes back along a run until it reaches the gate. With no tail there is none, and the run leaves
 * the image of its branch, which has no fixed point. */
static cz_status follow_to_gate(cz_transfer *transfer, cz_passage passage, cz_error *error)
{
    const cz_tail *tail = passage.tail;
    const double *image = passage.branch->image;
    long double distance = INFINITY;
    while (!tail || distance > tail->gate[1]) {
        if (passage.contraction < cz_negligible_contraction(transfer->map) ||
            passage.x < image[0] || passage.x > image[1])
            return CZ_OK;
        if (tail && distance < tail->growth.reach)
            creep_back(transfer, &passage, &distance);
        else
            step_back(transfer, &passage);
        CZ_TRY(keep(transfer, &passage, error));
        distance = tail ? fabsl(passage.x - tail->growth.origin) : INFINITY;
    }
    passage.kind = CZ_THROUGH_GATE;
    passage.x = distance;
    return keep(transfer, &passage, error);
}

/* Goes back from a node of the gate to the end of the handover, or with none until the orbit has
 * faded. */
static cz_status follow_from_gate(cz_transfer *transfer, int index, cz_error *error)
{
    const cz_tail *tail = &transfer->tails[index / transfer->tail_nodes.count];
    const long double part =
        (1 + transfer->tail_nodes.positions[index % transfer->tail_nodes.count]) / 2;
    long double distance = tail->gate[0] + part * (tail->gate[1] - tail->gate[0]);
    cz_passage passage = {
        .row = transfer->size + index, .branch = tail->branch, .tail = tail, .contraction = 1};
    while (passage.kind == CZ_ONE_PASSAGE &&
           (tail->points || passage.contraction > cz_negligible_contraction(transfer->map))) {
        creep_back(transfer, &passage, &distance);
        passage.share = cz_tail_share(tail, distance);
        if (passage.share == 0) {
            passage.kind = CZ_THROUGH_HANDOVER;
            passage.x = distance;
        }
        CZ_TRY(keep(transfer, &passage, error));
    }
    return CZ_OK;
}

long double cz_transfer_node(const cz_transfer *transfer, int row)
{
    const cz_panel *panel = &transfer->mesh->panels[row / transfer->nodes.count];
    const long double part = (1 + transfer->nodes.positions[row % transfer->nodes.count]) / 2;
    return panel->low + part * (panel->high - panel->low);
}

long double cz_transfer_weight(const cz_transfer *transfer, int row)
{
    const cz_nodes *nodes = &transfer->nodes;
    const cz_panel *panel = &transfer->mesh->panels[row / nodes->count];
    return (panel->high - panel->low) / 2 * nodes->integrals[nodes->count][row % nodes->count];
}

static cz_status follow_row(cz_transfer *transfer, int row, cz_error *error)
{
    const cz_panel *panel = &transfer->mesh->panels[row / transfer->nodes.count];
    const long double middle = (panel->low + panel->high) / 2;
    const long double x = cz_transfer_node(transfer, row);
    for (int i = 0; i < transfer->map->branch_count; i++) {
        const cz_branch *branch = &transfer->map->branches[i];
        cz_passage passage = {.row = row, .branch = branch, .x = x, .contraction = 1, .share = 1};
        if (middle < branch->image[0] || middle > branch->image[1])
            continue;

        for (const cz_tail *tail = transfer->tails; tail < transfer->tails + transfer->tail_count;
             tail++)
            if (tail->branch == branch && (x - branch->fixed_point) * tail->growth.direction > 0)
                passage.tail = tail;
        if (!branch->marginal) {
            step_back(transfer, &passage);
            if (passage.contraction > 0)
                CZ_TRY(keep(transfer, &passage, error));
        } else if (i != panel->branch) {
            CZ_TRY(follow_to_gate(transfer, passage, error));
        }
    }
    return CZ_OK;
}

cz_status cz_transfer_init(cz_transfer *transfer, const cz_mesh *mesh,
                           const cz_resolution *resolution, cz_error *error)
{
    const cz_map *map = &mesh->map;
    *transfer = (cz_transfer){.map = map,
                              .mesh = mesh,
                              .size = mesh->count * resolution->nodes,
                              .most_passages = resolution->passages};
    cz_nodes_init(&transfer->nodes, resolution->nodes);
    cz_nodes_init(&transfer->tail_nodes, resolution->tail_nodes);
    for (int i = 0; i < map->branch_count; i++) {
        const cz_branch *branch = &map->branches[i];
        const bool has_side[2] = {i > 0 && branch->fixed_point > branch->domain[0],
                                  i + 1 < map->branch_count &&
                                      branch->fixed_point < branch->domain[1]};
        for (int side = 0; side < 2 && branch->marginal; side++)
            if (has_side[side])
                CZ_TRY(cz_tail_init(&transfer->tails[transfer->tail_count++], mesh, branch,
                                    2 * side - 1, &transfer->tail_nodes, resolution, error));
    }
    for (cz_tail *tail = transfer->tails; tail < transfer->tails + transfer->tail_count; tail++)
        for (cz_tail_point *point = tail->points; point && point < tail->points + tail->count;
             point++) {
            long double terms[CZ_ADDENDS];
            point->first = cz_transfer_locate(
                transfer, tail->branch,
                tail->growth.origin + tail->growth.direction * point->distance, point->shares);
            cz_tail_terms(tail, point->distance, 0, terms);
            add_step(transfer, &(cz_passage){0}, 1, terms);
        }
    for (int index = 0; index < transfer->tail_count * transfer->tail_nodes.count; index++)
        CZ_TRY(follow_from_gate(transfer, index, error));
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

int cz_transfer_locate(const cz_transfer *transfer, const cz_branch *branch, long double x,
                       long double *shares)
{
    const int found = cz_mesh_locate(transfer->mesh, branch, x);
    const cz_panel *panel = &transfer->mesh->panels[found];
    const long double part =
        fminl(fmaxl((x - panel->low) / (panel->high - panel->low), -overhang), 1 + overhang);
    cz_nodes_shares(&transfer->nodes, 2 * part - 1, shares);
    /* Where what arrives at a marginal point vanishes, it must do so exactly. So that power is
     * taken out of what is interpolated. */
    const long double point = branch->fixed_point;
    const double cusp = cz_branch_side(transfer->map, branch, x < point ? -1 : 1).cusp;
    if (cusp > 0 && panel->low <= point && panel->high >= point)
        for (int node = 0; node < transfer->nodes.count; node++)
            shares[node] *= powl(
                fabsl((x - point) /
                      (cz_transfer_node(transfer, found * transfer->nodes.count + node) - point)),
                cusp);
    return found * transfer->nodes.count;
}
