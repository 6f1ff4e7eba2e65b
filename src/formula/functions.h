/* The functions that a formula may call, and the steps that they are made of. */
#ifndef CZ_FORMULA_FUNCTIONS_H
#define CZ_FORMULA_FUNCTIONS_H

#include "formula/program.h"

/* No call adds more steps than this. */
enum { CZ_STEPS_PER_CALL = 8 };

typedef struct {
    const char *name;
    int argument_count;
    cz_operation operation;                                   /* if there is no `expand` */
    int (*expand)(cz_program *program, const int *arguments); /* returns the step of the result */
} cz_function;

/* In any letter case. The operators are here too, under their signs. NULL if there is none. */
const cz_function *cz_function_find(const char *name);

int cz_function_call(const cz_function *function, cz_program *program, const int *arguments);

#endif
