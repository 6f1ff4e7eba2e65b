/* Cuts a formula that has infinitely many pieces, because a function with a pole is taken modulo
 * the cell. */
#ifndef CZ_FORMULA_ENDLESS_H
#define CZ_FORMULA_ENDLESS_H

#include "formula/pieces.h"

/* As cz_pieces_find, but all the branches that pile up at a pole are one piece, which is marked in
 * `poles` as in a cz_description. The poles may be at 0 and at the edges of the cell. Returns false
 * if the formula is not of this kind. Free the pieces even then. */
bool cz_pieces_find_endless(const cz_program *program, const double cell[2], cz_pieces *pieces,
                            signed char poles[CZ_MAX_PIECES]);

#endif
