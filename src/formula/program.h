/* A compiled formula in x: a list of steps, each of which uses only earlier ones. The last gives
 * the value. Parameters and everything else that does not depend on x are folded into constants. */
#ifndef CZ_FORMULA_PROGRAM_H
#define CZ_FORMULA_PROGRAM_H

#include <stdbool.h>

enum { CZ_MAX_STEPS = 2048, CZ_MAX_OPERANDS = 3 };

/* In order of the number of operands. */
typedef enum {
    CZ_CONSTANT,
    CZ_VARIABLE,
    CZ_SHIFT, /* these three take the step's constant as their second operand */
    CZ_SCALE,
    CZ_RAISE,
    CZ_SQUARE,
    CZ_SQRT,
    CZ_CBRT,
    CZ_EXP,
    CZ_LOG,
    CZ_LOG10,
    CZ_SIN,
    CZ_COS,
    CZ_TAN,
    CZ_ASIN,
    CZ_ACOS,
    CZ_ATAN,
    CZ_SINH,
    CZ_COSH,
    CZ_TANH,
    CZ_ASINH,
    CZ_ACOSH,
    CZ_ATANH,
    CZ_FLOOR, /* with CZ_NEGATIVE, the only decisions: abs, min and the rest are made of them */
    CZ_NEGATIVE,
    CZ_ADD,
    CZ_SUBTRACT,
    CZ_MULTIPLY,
    CZ_DIVIDE,
    CZ_POWER,
    CZ_SELECT
} cz_operation;

typedef struct {
    cz_operation operation;
    int operands[CZ_MAX_OPERANDS];
    long double constant;
    double rounded; /* the constant */
    int parity;     /* of CZ_RAISE: 1 if even, -1 if odd, 0 if a negative base has no real power */
} cz_step;

/* Released with free. */
typedef struct {
    int count;
    cz_step steps[];
} cz_program;

static inline int cz_operand_count(cz_operation operation)
{
    return (operation >= CZ_SHIFT) + (operation >= CZ_ADD) + (operation >= CZ_SELECT);
}

/* An empty program with room for so many steps, or NULL. */
cz_program *cz_program_alloc(int capacity);

/* Each adds at most one step, and returns the index of the step that holds the result. */
int cz_program_constant(cz_program *program, long double value);
int cz_program_append(cz_program *program, cz_step step);

/* A new program of the steps that `result` needs, or NULL if memory runs out. */
cz_program *cz_program_extract(const cz_program *program, int result);

/* The first decision that the result depends on and whose operand depends on no other, or -1. */
int cz_program_next_decision(const cz_program *program);

/* A new program in which a decision always has this outcome, or NULL if memory runs out. */
cz_program *cz_program_decide(const cz_program *program, int decision, long double outcome);

bool cz_program_equal(const cz_program *one, const cz_program *other);

#endif
