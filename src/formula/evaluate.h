/* The values of a compiled formula. */
#ifndef CZ_FORMULA_EVALUATE_H
#define CZ_FORMULA_EVALUATE_H

#include "formula/program.h"
#include "map/branches.h"

/* The value and the exact derivative. */
cz_jet cz_program_evaluate(const cz_program *program, double x);
cz_long_jet cz_program_evaluate_long(const cz_program *program, long double x);

/* The same, but what is undefined at x itself is the limit from the side of `inside`. */
cz_long_jet cz_program_limit(const cz_program *program, long double x, double inside);

/* The result of one step whose operands have these values. */
long double cz_step_fold(cz_step step, const long double operands[CZ_MAX_OPERANDS]);

#endif
