#include "formula/functions.h"

#include <math.h>
#include <stddef.h>
#include <strings.h>

static int unary(cz_program *program, cz_operation operation, int a)
{
    return cz_program_append(program, (cz_step){.operation = operation, .operands = {a}});
}

static int binary(cz_program *program, cz_operation operation, int a, int b)
{
    return cz_program_append(program, (cz_step){.operation = operation, .operands = {a, b}});
}

static int choose(cz_program *program, int condition, int a, int b)
{
    return cz_program_append(program,
                             (cz_step){.operation = CZ_SELECT, .operands = {condition, a, b}});
}

static int negate(cz_program *program, const int *a)
{
    return binary(program, CZ_MULTIPLY, a[0], cz_program_constant(program, -1));
}

static int opposite(cz_program *program, int truth)
{
    return binary(program, CZ_SUBTRACT, cz_program_constant(program, 1), truth);
}

static int less(cz_program *program, const int *a)
{
    return unary(program, CZ_NEGATIVE, binary(program, CZ_SUBTRACT, a[0], a[1]));
}

static int greater(cz_program *program, const int *a)
{
    return less(program, (const int[]){a[1], a[0]});
}

static int at_most(cz_program *program, const int *a)
{
    return opposite(program, greater(program, a));
}

static int at_least(cz_program *program, const int *a)
{
    return opposite(program, less(program, a));
}

static int unequal(cz_program *program, const int *a)
{
    const int below = less(program, a);
    return binary(program, CZ_ADD, below, greater(program, a));
}

static int equal(cz_program *program, const int *a)
{
    return opposite(program, unequal(program, a));
}

static int both(cz_program *program, const int *a)
{
    return choose(program, a[0], a[1], a[0]);
}

static int either(cz_program *program, const int *a)
{
    return choose(program, a[0], a[0], a[1]);
}

static int fraction(cz_program *program, const int *a)
{
    return binary(program, CZ_SUBTRACT, a[0], unary(program, CZ_FLOOR, a[0]));
}

static int absolute(cz_program *program, const int *a)
{
    const int negative = unary(program, CZ_NEGATIVE, a[0]);
    return choose(program, negative, negate(program, a), a[0]);
}

static int sign(cz_program *program, const int *a)
{
    const int positive = unary(program, CZ_NEGATIVE, negate(program, a));
    return binary(program, CZ_SUBTRACT, positive, unary(program, CZ_NEGATIVE, a[0]));
}

static int least(cz_program *program, const int *a)
{
    return choose(program, less(program, a), a[0], a[1]);
}

static int greatest(cz_program *program, const int *a)
{
    return choose(program, less(program, a), a[1], a[0]);
}

static int modulo(cz_program *program, const int *a)
{
    const int turns = unary(program, CZ_FLOOR, binary(program, CZ_DIVIDE, a[0], a[1]));
    return binary(program, CZ_SUBTRACT, a[0], binary(program, CZ_MULTIPLY, turns, a[1]));
}

static int times_pi(cz_program *program, int a)
{
    return binary(program, CZ_MULTIPLY, a, cz_program_constant(program, acosl(-1)));
}

static int sine_pi(cz_program *program, const int *a)
{
    return unary(program, CZ_SIN, times_pi(program, a[0]));
}

static int cosine_pi(cz_program *program, const int *a)
{
    return unary(program, CZ_COS, times_pi(program, a[0]));
}

static const cz_function functions[] = {
    {"+", 2, .operation = CZ_ADD},
    {"-", 2, .operation = CZ_SUBTRACT},
    {"*", 2, .operation = CZ_MULTIPLY},
    {"/", 2, .operation = CZ_DIVIDE},
    {"pow", 2, .operation = CZ_POWER},
    {"if", 3, .operation = CZ_SELECT},
    {"sqrt", 1, .operation = CZ_SQRT},
    {"cbrt", 1, .operation = CZ_CBRT},
    {"exp", 1, .operation = CZ_EXP},
    {"log", 1, .operation = CZ_LOG},
    {"ln", 1, .operation = CZ_LOG},
    {"log10", 1, .operation = CZ_LOG10},
    {"sin", 1, .operation = CZ_SIN},
    {"cos", 1, .operation = CZ_COS},
    {"tan", 1, .operation = CZ_TAN},
    {"asin", 1, .operation = CZ_ASIN},
    {"acos", 1, .operation = CZ_ACOS},
    {"atan", 1, .operation = CZ_ATAN},
    {"arcsin", 1, .operation = CZ_ASIN},
    {"arccos", 1, .operation = CZ_ACOS},
    {"arctan", 1, .operation = CZ_ATAN},
    {"sinh", 1, .operation = CZ_SINH},
    {"cosh", 1, .operation = CZ_COSH},
    {"tanh", 1, .operation = CZ_TANH},
    {"asinh", 1, .operation = CZ_ASINH},
    {"acosh", 1, .operation = CZ_ACOSH},
    {"atanh", 1, .operation = CZ_ATANH},
    {"arcsinh", 1, .operation = CZ_ASINH},
    {"arccosh", 1, .operation = CZ_ACOSH},
    {"arctanh", 1, .operation = CZ_ATANH},
    {"floor", 1, .operation = CZ_FLOOR},
    {"0-", 1, .expand = negate},
    {"<", 2, .expand = less},
    {">", 2, .expand = greater},
    {"<=", 2, .expand = at_most},
    {">=", 2, .expand = at_least},
    {"==", 2, .expand = equal},
    {"!=", 2, .expand = unequal},
    {"&&", 2, .expand = both},
    {"||", 2, .expand = either},
    {"frac", 1, .expand = fraction},
    {"sinpi", 1, .expand = sine_pi},
    {"cospi", 1, .expand = cosine_pi},
    {"abs", 1, .expand = absolute},
    {"sign", 1, .expand = sign},
    {"sgn", 1, .expand = sign},
    {"min", 2, .expand = least},
    {"max", 2, .expand = greatest},
    {"mod", 2, .expand = modulo},
};

const cz_function *cz_function_find(const char *name)
{
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        if (strcasecmp(name, functions[i].name) == 0)
            return &functions[i];
    return NULL;
}

int cz_function_call(const cz_function *function, cz_program *program, const int *arguments)
{
    if (function->expand)
        return function->expand(program, arguments);
    cz_step step = {.operation = function->operation};
    for (int i = 0; i < function->argument_count; i++)
        step.operands[i] = arguments[i];
    return cz_program_append(program, step);
}
