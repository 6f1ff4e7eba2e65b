#include "formula/program.h"

#include "formula/evaluate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GREATEST_ODD_ROOT = 99 };

cz_program *cz_program_alloc(int capacity)
{
    return calloc(1, sizeof(cz_program) + (size_t)capacity * sizeof(cz_step));
}

static int push(cz_program *program, cz_step step)
{
    step.rounded = (double)step.constant;
    program->steps[program->count] = step;
    return program->count++;
}

int cz_program_constant(cz_program *program, long double value)
{
    return push(program, (cz_step){.operation = CZ_CONSTANT, .constant = value});
}

/* A negative number has a real power p / q if q is odd. */
static int parity_of(long double exponent)
{
    for (int root = 1; root <= GREATEST_ODD_ROOT; root += 2) {
        const long double whole = roundl(exponent * root);
        if (fabsl(exponent * root - whole) <= 2 * LDBL_EPSILON * fabsl(whole))
            return fmodl(whole, 2) == 0 ? 1 : -1;
    }
    return 0;
}

/* Moves a constant operand into the step itself, which saves loading it. */
static cz_step absorb_constant(const cz_program *program, cz_step step)
{
    const cz_operation operation = step.operation;
    if (cz_operand_count(operation) != 2)
        return step;
    const bool commutes = operation == CZ_ADD || operation == CZ_MULTIPLY;
    const int side = commutes && program->steps[step.operands[0]].operation == CZ_CONSTANT ? 0 : 1;
    if (program->steps[step.operands[side]].operation != CZ_CONSTANT)
        return step;
    const long double constant = program->steps[step.operands[side]].constant;
    const int other = step.operands[1 - side];
    int exponent = 0;
    if (operation == CZ_ADD || operation == CZ_SUBTRACT)
        return (cz_step){CZ_SHIFT, {other}, .constant = commutes ? constant : -constant};
    if (operation == CZ_MULTIPLY)
        return (cz_step){CZ_SCALE, {other}, .constant = constant};
    if (operation == CZ_POWER && constant == 2)
        return (cz_step){CZ_SQUARE, {other}, .constant = 0};
    if (operation == CZ_POWER)
        return (cz_step){CZ_RAISE, {other}, .constant = constant, .parity = parity_of(constant)};
    if (fabsl(frexpl(constant, &exponent)) == 0.5L)
        return (cz_step){CZ_SCALE, {other}, .constant = 1 / constant};
    return step;
}

int cz_program_append(cz_program *program, cz_step step)
{
    step = absorb_constant(program, step);
    const cz_operation operation = step.operation;
    long double values[CZ_MAX_OPERANDS] = {0};
    int constants = 0;
    for (; constants < cz_operand_count(operation); constants++) {
        const cz_step *operand = &program->steps[step.operands[constants]];
        if (operand->operation != CZ_CONSTANT)
            break;
        values[constants] = operand->constant;
    }
    if (operation == CZ_SELECT && constants > 0)
        return step.operands[isnan(values[0]) ? 0 : 1 + (values[0] == 0)];
    if (constants > 0 && constants == cz_operand_count(operation))
        return cz_program_constant(program, cz_step_fold(step, values));
    const bool multiplies = operation == CZ_SCALE || operation == CZ_RAISE;
    if (multiplies && step.constant == 0)
        return cz_program_constant(program, operation == CZ_RAISE);
    if ((multiplies && step.constant == 1) || (operation == CZ_SHIFT && step.constant == 0))
        return step.operands[0];
    return push(program, step);
}

static cz_step renumbered(cz_step step, const int *numbers)
{
    for (int i = 0; i < cz_operand_count(step.operation); i++)
        step.operands[i] = numbers[step.operands[i]];
    return step;
}

cz_program *cz_program_extract(const cz_program *program, int result)
{
    bool needed[CZ_MAX_STEPS] = {false};
    int count = 0;
    needed[result] = true;
    for (int i = result; i >= 0; i--) {
        const cz_step *step = &program->steps[i];
        count += needed[i];
        for (int k = 0; needed[i] && k < cz_operand_count(step->operation); k++)
            needed[step->operands[k]] = true;
    }
    cz_program *extract = cz_program_alloc(count);
    int numbers[CZ_MAX_STEPS] = {0};
    for (int i = 0; extract && i <= result; i++)
        if (needed[i])
            numbers[i] = push(extract, renumbered(program->steps[i], numbers));
    return extract;
}

/* A condition comes before what it selects, which may be undefined where it is not selected. */
int cz_program_next_decision(const cz_program *program)
{
    int first[CZ_MAX_STEPS] = {0};
    int found = -1;
    for (int i = 0; i < program->count; i++) {
        const cz_step *step = &program->steps[i];
        found = -1;
        for (int k = 0; found < 0 && k < cz_operand_count(step->operation); k++)
            found = first[step->operands[k]];
        if (found < 0 && (step->operation == CZ_FLOOR || step->operation == CZ_NEGATIVE))
            found = i;
        first[i] = found;
    }
    return found;
}

cz_program *cz_program_decide(const cz_program *program, int decision, long double outcome)
{
    cz_program *folded = cz_program_alloc(program->count);
    if (!folded)
        return NULL;
    int numbers[CZ_MAX_STEPS] = {0};
    int result = 0;
    for (int i = 0; i < program->count; i++)
        result = numbers[i] =
            i == decision ? cz_program_constant(folded, outcome)
                          : cz_program_append(folded, renumbered(program->steps[i], numbers));
    cz_program *decided = cz_program_extract(folded, result);
    free(folded);
    return decided;
}

bool cz_program_equal(const cz_program *one, const cz_program *other)
{
    if (one->count != other->count)
        return false;
    for (int i = 0; i < one->count; i++) {
        const cz_step *a = &one->steps[i];
        const cz_step *b = &other->steps[i];
        if (a->operation != b->operation || a->constant != b->constant ||
            memcmp(a->operands, b->operands, sizeof a->operands) != 0)
            return false;
    }
    return true;
}
