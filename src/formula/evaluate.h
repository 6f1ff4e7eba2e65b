/* The values of a compiled formula. */
#ifndef CZ_FORMULA_EVALUATE_H
#define CZ_FORMULA_EVALUATE_H

#include "formula/program.h"
#include "map/branches.h"

/* The value and the exact derivative. */
cz_jet cz_program_evaluate(const cz_program *program, double x);
cz_long_jet cz_program_evaluate_long(const cz_program *program, long double x);

/* The same, with each step held as its value at `anchor` and what it has gained since. That is
 * slower, but keeps the digits of a formula that cancels there, as sqrt(1 + x) - 1 does at 0. */
cz_long_jet cz_program_evaluate_near(const cz_program *program, long double anchor, long double x);

/* The same, or the plain value if the anchor is NaN, but what is undefined at x itself is the limit
 * from the side of `inside`. */
cz_long_jet cz_program_limit(const cz_program *program, long double x, double inside,
                             double anchor);

/* The result of one step whose operands have these values. */
long double cz_step_fold(cz_step step, const long double operands[CZ_MAX_OPERANDS]);

#endif
