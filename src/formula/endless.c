/* The formula is frozen as it is at one point, with all its decisions taken. If from there to
 * the pole it differs from the frozen one only by whole cells, then that is the function with
 * the pole. */

#include "formula/endless.h"

#include "formula/evaluate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_HALVINGS = 12, PROBES = 200 };

typedef struct {
    const cz_program *program;
    const double *cell;
    long double width;
    cz_pieces *pieces;
    signed char *poles;
    cz_pieces scratch;
} cutter;

/* The branches on one side of a pole. */
typedef struct {
    cz_program *function; /* NULL if there are none */
    double whole[2];      /* the ends of the outermost whole branch, the outer one first */
} pile;

static cz_program *freeze(cutter *work, double x, double toward)
{
    const double near = x + 1e-7 * (toward - x);
    const double far = x + 2e-7 * (toward - x);
    cz_program *frozen = NULL;
    if (near != far && cz_pieces_find(work->program, (double[]){fmin(near, far), fmax(near, far)},
                                      "", &work->scratch, NULL) == CZ_OK)
        frozen =
            cz_program_extract(work->scratch.programs[0], work->scratch.programs[0]->count - 1);
    cz_pieces_free(&work->scratch);
    return frozen;
}

/* The function must grow ever more steeply, and without bound. */
static bool holds_to_pole(const cutter *work, const cz_program *function, double x, double pole)
{
    const cz_long_jet first = cz_program_evaluate_long(function, x);
    cz_long_jet before = first;
    for (int i = 1; i <= PROBES && fabsl(before.value) < 1e9 * work->width; i++) {
        const long double probe = pole + (x - pole) * powl(0.8713L, i);
        const cz_long_jet own = cz_program_evaluate_long(function, probe);
        const long double value = cz_program_evaluate_long(work->program, probe).value;
        if (!(own.slope / before.slope > 1) || value < work->cell[0] || value > work->cell[1] ||
            !(fabsl(remainderl(own.value - value, work->width)) <=
              64 * LDBL_EPSILON * (work->width + fabsl(own.value))))
            return false;
        before = own;
    }
    return fabsl(before.value - first.value) > 10 * work->width;
}

/* In cells, counted so that it rises toward the pole. */
static long double height(const cutter *work, const cz_program *function, double x, double pole)
{
    const cz_long_jet jet = cz_program_evaluate_long(function, x);
    return (jet.slope * (pole - x) > 0 ? 1 : -1) * (jet.value - work->cell[0]) / work->width;
}

static double find_height(const cutter *work, const cz_program *function, double outer, double pole,
                          long double level)
{
    double inner = pole;
    for (double x = outer / 2 + inner / 2; x != outer && x != inner; x = outer / 2 + inner / 2)
        *(height(work, function, x, pole) < level ? &outer : &inner) = x;
    return height(work, function, inner, pole) - level < level - height(work, function, outer, pole)
               ? inner
               : outer;
}

static pile find_pile(cutter *work, double pole, double limit)
{
    for (int i = 0; i < MOST_HALVINGS; i++) {
        const double x = i == 0 ? limit : pole + ldexp(limit - pole, -i);
        pile found = {.function = freeze(work, x, pole)};
        if (found.function && holds_to_pole(work, found.function, x, pole)) {
            const long double start = height(work, found.function, x, pole);
            const long double level = ceill(start - 8 * DBL_EPSILON);
            found.whole[0] = level - start < 8 * DBL_EPSILON
                                 ? x
                                 : find_height(work, found.function, x, pole, level);
            found.whole[1] = find_height(work, found.function, x, pole, level + 1);
            return found;
        }
        free(found.function);
    }
    return (pile){0};
}

static bool add_piece(cutter *work, const cz_program *program, double high, int pole)
{
    cz_pieces *pieces = work->pieces;
    if (pieces->count == CZ_MAX_PIECES)
        return false;
    const int index = pieces->count++;
    work->poles[index] = (signed char)pole;
    pieces->ends[index + 1] = high;
    for (int i = 0; i < CZ_ANCHORS; i++)
        pieces->anchors[index][i] = NAN;
    pieces->programs[index] = cz_program_extract(program, program->count - 1);
    return pieces->programs[index] != NULL;
}

static bool add_ordinary(cutter *work, double low, double high)
{
    cz_pieces *found = &work->scratch;
    bool made = cz_pieces_find(work->program, (double[]){low, high}, "", found, NULL) == CZ_OK;
    for (int i = 0; made && i < found->count; i++) {
        made = add_piece(work, found->programs[i], found->ends[i + 1], 0);
        memcpy(work->pieces->anchors[work->pieces->count - 1], found->anchors[i],
               sizeof *found->anchors);
    }
    cz_pieces_free(found);
    return made;
}

static bool add_stretch(cutter *work, double low, double high)
{
    const pile lower = find_pile(work, low, high);
    const pile upper = find_pile(work, high, lower.function ? lower.whole[0] : low);
    const double from = lower.function ? lower.whole[1] : low;
    const double to = upper.function ? upper.whole[1] : high;
    const bool made = from < to && (!lower.function || add_piece(work, lower.function, from, -1)) &&
                      add_ordinary(work, from, to) &&
                      (!upper.function || add_piece(work, upper.function, high, 1));
    free(lower.function);
    free(upper.function);
    return made;
}

bool cz_pieces_find_endless(const cz_program *program, const double cell[2], cz_pieces *pieces,
                            signed char poles[CZ_MAX_PIECES])
{
    cutter work = {program, cell, (long double)cell[1] - cell[0], pieces, poles, {0}};
    *pieces = (cz_pieces){.ends = {cell[0]}};
    const double middle = cell[0] < 0 && cell[1] > 0 ? 0 : cell[1];
    const bool made = add_stretch(&work, cell[0], middle) &&
                      (middle == cell[1] || add_stretch(&work, middle, cell[1]));
    bool any = false;
    for (int i = 0; i < pieces->count; i++)
        any |= poles[i] != 0;
    return made && any;
}
