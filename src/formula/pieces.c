/* Decisions are taken one at a time, innermost first, so that the operand of each is smooth. It is
 * sampled on an adaptive grid and at its turning points, between which every change is found by
 * bisection. */
#include "formula/pieces.h"

#include "base/fail.h"
#include "formula/evaluate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { INTERVALS = 1024, MAX_HALVINGS = 12, MAX_EFFORT = 20 * 1000 * 1000 };

typedef struct {
    cz_pieces *pieces;
    const char *what;
    cz_error *error;
    double sliver; /* a piece no wider is rounding */
    long effort;   /* steps evaluated */
} search;

/* One decision on one interval. Outcome k holds from cuts[k] to cuts[k + 1]. */
typedef struct {
    search *search;
    cz_program *operand;
    bool floor;
    double low;
    double high;
    int count;
    double cuts[CZ_MAX_PIECES + 1];
    long double outcomes[CZ_MAX_PIECES];
} decision;

typedef struct {
    double x;
    cz_long_jet jet;
} sample;

static cz_status fail_as_too_many(const search *s, double x)
{
    return CZ_FAIL(s->error, CZ_BAD_INPUT,
                   "%s has infinitely many pieces, or more than %d, near x = %.6g; choose a cell "
                   "that leaves them out, with --open",
                   s->what, CZ_MAX_PIECES, x);
}

static sample sample_at(const decision *d, double x)
{
    d->search->effort += d->operand->count;
    return (sample){x, cz_program_limit(d->operand, x, d->low / 2 + d->high / 2, NAN)};
}

static long double outcome_of(const decision *d, long double value)
{
    return d->floor ? floorl(value) : value < 0;
}

static long double nearest_threshold(const decision *d, sample at)
{
    return d->floor ? roundl(at.jet.value) : 0;
}

static long double margin_of(const decision *d, sample at)
{
    return fabsl(at.jet.value - nearest_threshold(d, at));
}

/* A sample on a threshold sides with its neighbour, so that merely touching one makes no piece. */
static long double outcome_beside(const decision *d, sample at, sample neighbour)
{
    const long double threshold = nearest_threshold(d, at);
    if (margin_of(d, at) <= 4 * LDBL_EPSILON * fabsl(threshold))
        return outcome_of(d, threshold + (neighbour.jet.value < threshold ? -0.5L : 0.5L));
    return outcome_of(d, at.jet.value);
}

/* Narrows the bracket to neighbouring doubles, across which the outcome stops being `outcome` or,
 * if that is NULL, the slope changes sign. */
static void bisect(const decision *d, sample *left, sample *right, const long double *outcome)
{
    for (;;) {
        const double x = left->x < 0 && right->x > 0 ? 0 : left->x / 2 + right->x / 2;
        if (!(x > left->x && x < right->x) || right->x - left->x < d->search->sliver * DBL_EPSILON)
            return;
        const sample middle = sample_at(d, x);
        const bool same = outcome ? outcome_of(d, middle.jet.value) == *outcome
                                  : (middle.jet.slope < 0) == (left->jet.slope < 0);
        *(same ? left : right) = middle;
    }
}

static cz_status add_cut(decision *d, double x, long double outcome)
{
    const double sliver = d->search->sliver;
    if (d->high - x <= sliver)
        return CZ_OK;
    if (x - d->cuts[d->count - 1] > sliver) {
        if (d->count == CZ_MAX_PIECES)
            return fail_as_too_many(d->search, x);
        d->cuts[d->count++] = fabs(x) < sliver * LDBL_EPSILON / DBL_EPSILON ? 0 : x;
    }
    d->outcomes[d->count - 1] = outcome;
    return CZ_OK;
}

/* Follows the outcome across an interval in which the operand is monotone. */
static cz_status cross(decision *d, sample from, sample to, long double *outcome)
{
    if (isnan(from.jet.value) || isnan(to.jet.value))
        return CZ_FAIL(d->search->error, CZ_BAD_INPUT,
                       "%s has no real value at x = %.6g; correct it, or the cell", d->search->what,
                       isnan(from.jet.value) ? from.x : to.x);
    /* A stretch that rounding has left flat says nothing new. */
    const long double last =
        to.jet.value == from.jet.value ? *outcome : outcome_beside(d, to, from);
    for (int changes = 0; *outcome != last; changes++) {
        if (changes > CZ_MAX_PIECES || !(fabsl(last - *outcome) <= CZ_MAX_PIECES))
            return fail_as_too_many(d->search, from.x);
        sample right = to;
        bisect(d, &from, &right, outcome);
        *outcome = right.x == to.x ? last : outcome_of(d, right.jet.value);
        CZ_TRY(add_cut(d, margin_of(d, from) < margin_of(d, right) ? from.x : right.x, *outcome));
        from = right;
    }
    return CZ_OK;
}

/* Whether the slopes at the ends account for the change in between, as closely as a threshold is.
 */
static bool is_resolved(const decision *d, sample from, sample to)
{
    const long double expected = (from.jet.slope + to.jet.slope) / 2 * (to.x - from.x);
    const long double mismatch = fabsl(to.jet.value - from.jet.value - expected);
    const long double noise = 16 * DBL_EPSILON * (1 + fabsl(from.jet.value));
    return !(mismatch > noise + fmaxl(margin_of(d, from), margin_of(d, to)) / 8);
}

static cz_status follow(decision *d, sample from, sample to, int halvings, long double *outcome)
{
    if (d->search->effort > MAX_EFFORT)
        return CZ_FAIL(d->search->error, CZ_BAD_INPUT,
                       "%s has too many decisions to follow, and may have infinitely many pieces; "
                       "use fewer of if, abs, min, max, floor and mod",
                       d->search->what);
    if (halvings < MAX_HALVINGS && !is_resolved(d, from, to)) {
        const sample middle = sample_at(d, from.x / 2 + to.x / 2);
        CZ_TRY(follow(d, from, middle, halvings + 1, outcome));
        return follow(d, middle, to, halvings + 1, outcome);
    }
    sample turn = to;
    if (from.jet.slope * to.jet.slope < 0) {
        sample before = from;
        bisect(d, &before, &turn, NULL);
    }
    if (d->count == 0) {
        *outcome = d->outcomes[0] = outcome_beside(d, from, turn);
        d->cuts[d->count++] = d->low;
    }
    CZ_TRY(cross(d, from, turn, outcome));
    return turn.x < to.x ? cross(d, turn, to, outcome) : CZ_OK;
}

static cz_status find_cuts(decision *d)
{
    const double spacing = (d->high - d->low) / INTERVALS;
    sample from = sample_at(d, d->low);
    long double outcome = 0;
    for (int i = 1; i <= INTERVALS; i++) {
        const sample to = sample_at(d, i == INTERVALS ? d->high : d->low + i * spacing);
        if (to.x > from.x)
            CZ_TRY(follow(d, from, to, 0, &outcome));
        from = to;
    }
    d->cuts[d->count] = d->high;
    return CZ_OK;
}

static cz_status add_piece(const search *s, const cz_program *program, double high)
{
    cz_pieces *pieces = s->pieces;
    if (pieces->count == 0 || !cz_program_equal(program, pieces->programs[pieces->count - 1])) {
        if (pieces->count == CZ_MAX_PIECES)
            return fail_as_too_many(s, high);
        pieces->programs[pieces->count] = cz_program_extract(program, program->count - 1);
        if (!pieces->programs[pieces->count++])
            return CZ_FAIL_MEMORY(s->error);
    }
    pieces->ends[pieces->count] = high;
    return CZ_OK;
}

static cz_status split(search *s, const cz_program *program, double low, double high)
{
    const int index = cz_program_next_decision(program);
    if (index < 0)
        return add_piece(s, program, high);
    decision *d = malloc(sizeof *d);
    CZ_NEED(d, s->error);
    const cz_step *step = &program->steps[index];
    *d = (decision){.search = s,
                    .operand = cz_program_extract(program, step->operands[0]),
                    .floor = step->operation == CZ_FLOOR,
                    .low = low,
                    .high = high};
    cz_status status = d->operand ? find_cuts(d) : CZ_FAIL_MEMORY(s->error);
    for (int i = 0; status == CZ_OK && i < d->count; i++) {
        cz_program *decided = cz_program_decide(program, index, d->outcomes[i]);
        status = decided ? split(s, decided, d->cuts[i], d->cuts[i + 1]) : CZ_FAIL_MEMORY(s->error);
        free(decided);
    }
    free(d->operand);
    free(d);
    return status;
}

/* Whether the plain slope is far noisier than rounding beside a point, on the side of `reach`. */
static bool loses_digits(const cz_program *program, double point, double reach)
{
    for (int i = 0; i < 5; i++) {
        const long double x = point + 1e-14L * powl(137, i) * reach;
        const long double plain = cz_program_evaluate_long(program, x).slope;
        const long double careful = cz_program_evaluate_near(program, point, x).slope;
        if (fabsl(careful) < 2 && fabsl(plain - careful) > 1e3 * LDBL_EPSILON)
            return true;
    }
    return false;
}

static void find_anchors(cz_pieces *pieces, int piece)
{
    const double *ends = &pieces->ends[piece];
    const double points[CZ_ANCHORS] = {ends[0], ends[1], ends[0] < 0 && ends[1] > 0 ? 0 : NAN};
    for (int i = 0; i < CZ_ANCHORS; i++)
        pieces->anchors[piece][i] =
            !isnan(points[i]) &&
                    loses_digits(pieces->programs[piece], points[i], ends[i != 1] - points[i])
                ? points[i]
                : NAN;
}

/* The anchor that is close enough to x to matter, or NaN. */
static double anchor_for(const cz_pieces *pieces, int piece, double x)
{
    const double reach = (pieces->ends[piece + 1] - pieces->ends[piece]) / 64;
    for (int i = 0; i < CZ_ANCHORS; i++)
        if (fabs(x - pieces->anchors[piece][i]) < reach)
            return pieces->anchors[piece][i];
    return NAN;
}

cz_status cz_pieces_find(const cz_program *program, const double cell[2], const char *what,
                         cz_pieces *pieces, cz_error *error)
{
    *pieces = (cz_pieces){.ends = {cell[0]}};
    search s = {.pieces = pieces,
                .what = what,
                .error = error,
                .sliver = 2 * DBL_EPSILON * fmax(fabs(cell[0]), fabs(cell[1]))};
    CZ_TRY(split(&s, program, cell[0], cell[1]));
    for (int piece = 0; piece < pieces->count; piece++)
        find_anchors(pieces, piece);
    return CZ_OK;
}

void cz_pieces_free(cz_pieces *pieces)
{
    for (int i = 0; i < pieces->count; i++)
        free(pieces->programs[i]);
    pieces->count = 0;
}

cz_long_jet cz_pieces_evaluate_long(const cz_pieces *pieces, int piece, long double x)
{
    return cz_program_limit(pieces->programs[piece], x,
                            pieces->ends[piece] / 2 + pieces->ends[piece + 1] / 2,
                            anchor_for(pieces, piece, (double)x));
}

cz_jet cz_pieces_evaluate(const cz_pieces *pieces, int piece, double x)
{
    const cz_jet jet = cz_program_evaluate(pieces->programs[piece], x);
    if (!isnan(jet.value + jet.slope) && isnan(anchor_for(pieces, piece, x)))
        return jet;
    const cz_long_jet limit = cz_pieces_evaluate_long(pieces, piece, x);
    return (cz_jet){(double)limit.value, (double)limit.slope};
}
