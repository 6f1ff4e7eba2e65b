/* Cuts a formula where one of its decisions changes. */
#ifndef CZ_FORMULA_PIECES_H
#define CZ_FORMULA_PIECES_H

#include "formula/program.h"
#include "map/survey/discover.h"

enum { CZ_MAX_PIECES = CZ_MAX_BREAKS + 1, CZ_ANCHORS = 3 };

/* Piece k runs from ends[k] to ends[k + 1]. Its program has no decisions left. */
typedef struct {
    int count;
    double ends[CZ_MAX_PIECES + 1];
    cz_program *programs[CZ_MAX_PIECES];
    /* Of each piece's two ends and 0, those at which its formula loses digits, or else NaN. */
    double anchors[CZ_MAX_PIECES][CZ_ANCHORS];
} cz_pieces;

/* `what` names the formula in messages. Free the pieces even after a failure. */
cz_status cz_pieces_find(const cz_program *program, const double cell[2], const char *what,
                         cz_pieces *pieces, cz_error *error);
void cz_pieces_free(cz_pieces *pieces);

/* With the one-sided limits at the ends of the piece. */
cz_jet cz_pieces_evaluate(const cz_pieces *pieces, int piece, double x);
cz_long_jet cz_pieces_evaluate_long(const cz_pieces *pieces, int piece, long double x);

#endif
