#include "operator/transfer.h"

#include "base/array.h"
#include "base/fail.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The matrix may take about as much memory as the passages. */
enum { ELEMENTS_A_PASSAGE = 4 };

/* The weight of a point, for an integrand that ends as the distance to the power - 1 times what
 * arrives. */
static long double tail_weight(const cz_tail *tail, int point, long double power)
{
    if (point + 1 < tail->count)
        return tail->points[point].weight;
    power += tail->cusp;
    return power > 0 ? tail->points[point].weight / power : 0;
}

static long double to_power(long double base, long double power)
{
    return power == 1 ? base : powl(base, power);
}

/* The shares of a gate's nodes in what follows a passage through it. Returns the first node's index
 * among those of all the gates. */
static int locate_in_gate(const cz_transfer *transfer, const cz_passage *passage,
                          long double *shares)
{
    const long double *gate = passage->tail->gate;
    cz_nodes_shares(&transfer->tail_nodes, 2 * (passage->x - gate[0]) / (gate[1] - gate[0]) - 1,
                    shares);
    return (int)(passage->tail - transfer->tails) * transfer->tail_nodes.count;
}

typedef struct {
    const cz_transfer *transfer;
    long double beta;
    cz_passage_choice choice;
    /* The row that is being summed, and the panels in which it has anything. */
    long double *values;
    bool *touched;
    int *panels;
    int count;
    /* What the nodes add to the integral along the tail whose gate is being summed. */
    long double *integral;
    cz_matrix gates;
} assembly;

static void add_element(assembly *work, int column, long double value)
{
    const int panel = column / work->transfer->nodes.count;
    if (!work->touched[panel])
        work->panels[work->count++] = panel;
    work->touched[panel] = true;
    work->values[column] += value;
}

/* Along the flow a step is dy / speed, and contraction is a ratio of speeds. */
static void integrate_tail(assembly *work, const cz_tail *tail)
{
    const long double power = 1 + (work->beta - 1) * (1 + tail->growth.alpha);
    memset(work->integral, 0, (size_t)work->transfer->size * sizeof *work->integral);
    for (int i = 0; i < tail->count; i++) {
        const cz_tail_point *point = &tail->points[i];
        const long double weight =
            tail_weight(tail, i, power) * to_power(point->speed, work->beta) / point->speed;
        for (int node = 0; node < work->transfer->nodes.count; node++)
            work->integral[point->first + node] += weight * point->shares[node];
    }
}

static void add_passage(assembly *work, const cz_passage *passage)
{
    const cz_transfer *transfer = work->transfer;
    long double shares[CZ_MAX_NODES];
    if (work->choice == (passage->branch->timeless ? CZ_TIMED_PASSAGES : CZ_TIMELESS_PASSAGES))
        return;
    long double weight = to_power(passage->contraction, work->beta);
    if (passage->kind == CZ_ONE_PASSAGE) {
        const int first = cz_transfer_locate(transfer, passage->branch, passage->x, shares);
        add_element(work, first, 0);
        for (int node = 0; node < transfer->nodes.count; node++)
            work->values[first + node] += passage->share * weight * shares[node];
    } else if (passage->kind == CZ_THROUGH_GATE) {
        const size_t *starts = &work->gates.starts[locate_in_gate(transfer, passage, shares)];
        for (int node = 0; node < transfer->tail_nodes.count; node++)
            for (size_t i = starts[node]; i < starts[node + 1]; i++)
                add_element(work, work->gates.elements[i].column,
                            weight * shares[node] * work->gates.elements[i].value);
    } else {
        weight /= to_power(cz_tail_at(passage->tail, passage->x).speed, work->beta);
        for (int column = 0; column < transfer->size; column++)
            if (work->integral[column] != 0)
                add_element(work, column, weight * work->integral[column]);
    }
}

/* Moves the summed row into the matrix. */
static cz_status end_row(assembly *work, cz_matrix *matrix, int row, cz_error *error)
{
    const int nodes = work->transfer->nodes.count;
    size_t count = matrix->starts[row];
    if ((double)count > ELEMENTS_A_PASSAGE * work->transfer->most_passages)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the density of this map has too many jumps for the transfer operator; use "
                       "'run' or 'simulate'");
    CZ_NEED(CZ_RESERVE(matrix->elements, matrix->capacity, count + (size_t)(work->count * nodes)),
            error);
    for (; work->count > 0; work->count--) {
        const int panel = work->panels[work->count - 1];
        work->touched[panel] = false;
        for (int column = panel * nodes; column < (panel + 1) * nodes; column++) {
            matrix->elements[count++] = (cz_element){work->values[column], column};
            work->values[column] = 0;
        }
    }
    matrix->starts[row + 1] = count;
    return CZ_OK;
}

static cz_status fill_rows(assembly *work, cz_matrix *matrix, cz_error *error)
{
    const cz_transfer *transfer = work->transfer;
    const int gate_rows = transfer->tail_count * transfer->tail_nodes.count;
    CZ_NEED(work->values && work->touched && work->panels, error);
    CZ_TRY(cz_matrix_init(&work->gates, gate_rows, 0, error));
    work->integral = work->values + transfer->size;
    size_t next = 0;
    for (int index = 0; index < gate_rows + transfer->size; index++) {
        const bool of_gate = index < gate_rows;
        const int row = of_gate ? transfer->size + index : index - gate_rows;
        if (of_gate && index % transfer->tail_nodes.count == 0)
            integrate_tail(work, &transfer->tails[index / transfer->tail_nodes.count]);
        for (; next < transfer->passage_count && transfer->passages[next].row == row; next++)
            add_passage(work, &transfer->passages[next]);
        CZ_TRY(end_row(work, of_gate ? &work->gates : matrix, of_gate ? index : row, error));
    }
    return CZ_OK;
}

cz_status cz_transfer_matrix(const cz_transfer *transfer, long double beta,
                             cz_passage_choice choice, cz_matrix *matrix, cz_error *error)
{
    const size_t panels = (size_t)transfer->mesh->count;
    assembly work = {transfer,
                     beta,
                     choice,
                     calloc(2 * (size_t)transfer->size, sizeof *work.values),
                     calloc(panels, sizeof *work.touched),
                     .panels = calloc(panels, sizeof *work.panels)};
    const cz_status status = fill_rows(&work, matrix, error);
    cz_matrix_free(&work.gates);
    free(work.values);
    free(work.touched);
    free(work.panels);
    return status;
}

long double cz_transfer_gap(const cz_tail *tail, int sum, cz_centre centre)
{
    const long double gap = tail->resting[sum] - centre.value * tail->resting[CZ_STEPS];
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

/* A function summed over some passages, times the powers 0, 1 and 2 of each centred sum. */
enum { ORDERS = 3 };
typedef struct {
    long double of[CZ_ADDENDS][ORDERS];
} moments;

static moments along_tail(const cz_transfer *transfer, const cz_tail *tail,
                          const long double *function, const cz_centre *centres)
{
    moments found = {{{0}}};
    for (int i = 0; i < tail->count; i++) {
        const cz_tail_point *point = &tail->points[i];
        const long double value =
            cz_dot(point->shares, function + point->first, transfer->nodes.count);
        for (int sum = 0; sum < CZ_ADDENDS; sum++) {
            const long double amount = tail_sum(tail, point, sum, centres[sum]);
            long double term = value;
            for (int order = 0; order < ORDERS; order++, term *= amount)
                found.of[sum][order] += term * tail_weight(tail, i, 1 - order * tail->growth.alpha);
        }
    }
    return found;
}

/* Adds a passage to the moments of its row. `known` has those of each tail, then of each gate's
 * nodes. A set of passages has the moments of what follows it, shifted by its own sums. */
static void add_moments(const cz_transfer *transfer, const cz_passage *passage,
                        const long double *function, const cz_centre *centres, const moments *known,
                        moments *row)
{
    long double shares[CZ_MAX_NODES];
    long double weight = passage->contraction;
    long double shifts[CZ_ADDENDS] = {0};
    moments rest = {{{0}}};
    if (passage->kind == CZ_ONE_PASSAGE) {
        const int first = cz_transfer_locate(transfer, passage->branch, passage->x, shares);
        weight *= passage->share * cz_dot(shares, function + first, transfer->nodes.count);
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            rest.of[sum][0] = 1;
    } else if (passage->kind == CZ_THROUGH_GATE) {
        known += transfer->tail_count + locate_in_gate(transfer, passage, shares);
        for (int node = 0; node < transfer->tail_nodes.count; node++)
            for (int i = 0; i < CZ_ADDENDS * ORDERS; i++)
                rest.of[i / ORDERS][i % ORDERS] +=
                    shares[node] * known[node].of[i / ORDERS][i % ORDERS];
    } else {
        const cz_tail_point entry = cz_tail_at(passage->tail, passage->x);
        rest = known[passage->tail - transfer->tails];
        weight /= entry.speed;
        for (int sum = 0; sum < CZ_ADDENDS; sum++)
            shifts[sum] = -tail_sum(passage->tail, &entry, sum, centres[sum]);
    }
    for (int sum = 0; sum < CZ_ADDENDS; sum++) {
        const long double *moment = rest.of[sum];
        const long double shift = shifts[sum] + passage_sum(passage, sum, centres[sum]);
        row->of[sum][0] += weight * moment[0];
        row->of[sum][1] += weight * (moment[1] + shift * moment[0]);
        row->of[sum][2] += weight * (moment[2] + shift * (2 * moment[1] + shift * moment[0]));
    }
}

cz_status cz_transfer_apply(const cz_transfer *transfer, const long double *function,
                            const cz_centre *centres, const cz_images *images, cz_error *error)
{
    const int tails = transfer->tail_count;
    moments *known = calloc((size_t)tails * (1 + CZ_MAX_NODES) + 1, sizeof *known);
    CZ_NEED(known, error);
    for (int i = 0; i < tails; i++)
        known[i] = along_tail(transfer, &transfer->tails[i], function, centres);
    const cz_passage *passage = transfer->passages;
    const cz_passage *end = passage + transfer->passage_count;
    for (; passage < end && passage->row >= transfer->size; passage++)
        add_moments(transfer, passage, function, centres, known,
                    &known[tails + passage->row - transfer->size]);
    for (int row = 0; row < transfer->size; row++) {
        moments found = {{{0}}};
        for (; passage < end && passage->row == row; passage++)
            add_moments(transfer, passage, function, centres, known, &found);
        for (int sum = 0; sum < CZ_ADDENDS; sum++) {
            images[sum].first[row] = found.of[sum][1];
            images[sum].second[row] = found.of[sum][2];
        }
    }
    free(known);
    return CZ_OK;
}
