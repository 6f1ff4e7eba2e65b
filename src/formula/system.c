#include "formula/system.h"

#include "base/fail.h"
#include "formula/functions.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

cz_status cz_system_set(cz_system *system, const char *name, const char *value, cz_error *error)
{
    cz_parameter parameter = {0};
    CZ_TRY(cz_parse_name(name, parameter.name, error));
    if (!value[0] || strlen(value) >= sizeof parameter.formula)
        return CZ_FAIL(error, CZ_BAD_INPUT, "%s needs a value, of at most %zu bytes",
                       parameter.name, sizeof parameter.formula - 1);
    snprintf(parameter.formula, sizeof parameter.formula, "%s", value);
    int index = cz_system_find(system, parameter.name);
    if (index < 0 && system->parameter_count == CZ_MAX_PARAMETERS)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "a map has at most %d parameters; write some into the formula",
                       CZ_MAX_PARAMETERS);
    if (index < 0)
        index = system->parameter_count++;
    system->parameters[index] = parameter;
    return CZ_OK;
}

/* A text is kept only while it follows other parameters, so that a number can simply be changed. */
static void settle_parameters(cz_system *system)
{
    for (int i = 0; i < system->parameter_count; i++) {
        cz_parameter *parameter = &system->parameters[i];
        cz_scope scope = {.system = system};
        cz_error ignored; /* it recurs, if the parameter is used */
        long double value = 0;
        if (parameter->formula[0] &&
            cz_parse_value(parameter->formula, "", &scope, &value, &ignored) == CZ_OK &&
            !memchr(scope.used, true, sizeof scope.used)) {
            parameter->value = (double)value;
            memset(parameter->formula, 0, sizeof parameter->formula);
        }
    }
}

static cz_status compile_cell(cz_system *system, cz_scope *scope, double modulus, cz_error *error)
{
    double *cell = system->cell;
    if (system->stated.cell[0]) {
        cz_item ends[2];
        int count = 0;
        CZ_TRY(cz_parse_list(system->stated.cell, "cell", scope, false, ends, 2, &count, error));
        if (count != 2)
            return CZ_FAIL(error, CZ_BAD_INPUT, "the cell needs both its ends, as in --cell 0,1");
        cell[0] = ends[0].value;
        cell[1] = ends[1].value;
    } else if (cell[0] == 0 && cell[1] == 0) {
        if (modulus == 0)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "the map needs a cell, as in --cell 0,1 or --cell=-0.5,0.5");
        cell[1] = modulus;
    }
    const double width = cell[1] - cell[0];
    if (!(width > 0 && isfinite(width)))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the cell runs from %g to %g; give its lower end first, and a higher second",
                       cell[0], cell[1]);
    if (modulus > 0 && fabs(modulus - width) > 4 * DBL_EPSILON * (fabs(cell[0]) + fabs(cell[1])))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "the formula ends in mod %g, but the cell is %g wide; make them agree, or "
                       "write mod(A, %g)",
                       modulus, width, modulus);
    if (modulus > 0 && system->open)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "nothing escapes from a formula that ends in mod; leave out mod or --open");
    return CZ_OK;
}

/* f - width floor((f - low) / width) lies in the cell, wherever that starts. */
static cz_status reduce_into_cell(cz_program **formula, double low, long double width,
                                  cz_error *error)
{
    const int count = (*formula)->count;
    cz_program *longer = cz_program_alloc(count + CZ_STEPS_PER_CALL);
    CZ_NEED(longer, error);
    memcpy(longer->steps, (*formula)->steps, (size_t)count * sizeof(cz_step));
    longer->count = count;
    const int period = cz_program_constant(longer, width);
    const cz_step chain[] = {{.operation = CZ_SHIFT, .constant = -low},
                             {.operation = CZ_DIVIDE, .operands = {0, period}},
                             {.operation = CZ_FLOOR},
                             {.operation = CZ_SCALE, .constant = -width},
                             {.operation = CZ_ADD, .operands = {0, count - 1}}};
    int result = count - 1;
    for (size_t i = 0; i < sizeof chain / sizeof *chain; i++) {
        cz_step step = chain[i];
        step.operands[0] = result;
        result = cz_program_append(longer, step);
    }
    free(*formula);
    *formula = cz_program_extract(longer, result);
    free(longer);
    return *formula ? CZ_OK : CZ_FAIL_MEMORY(error);
}

static cz_status compile_facts(const cz_stated *stated, cz_scope *scope, cz_facts *facts,
                               cz_error *error)
{
    cz_item items[CZ_MAX_BREAKS] = {0};
    if (stated->breaks[0])
        CZ_TRY(cz_parse_list(stated->breaks, "breaks", scope, false, items, CZ_MAX_BREAKS,
                             &facts->breaks.count, error));
    for (int i = 0; i < facts->breaks.count; i++)
        facts->breaks.positions[i] = items[i].value;
    if (stated->marginal[0])
        CZ_TRY(cz_parse_list(stated->marginal, "marginal", scope, true, items, CZ_MAX_MARGINALS,
                             &facts->marginal_count, error));
    for (int i = 0; i < facts->marginal_count; i++) {
        facts->marginals[i].position = items[i].value;
        facts->marginals[i].exponent = items[i].detail;
    }
    if (stated->symmetric || stated->asymmetric)
        facts->symmetry = stated->symmetric ? CZ_SYMMETRIC : CZ_ASYMMETRIC;
    return CZ_OK;
}

static void keep_used_parameters(cz_system *system, const cz_scope *scope)
{
    int kept = 0;
    for (int i = 0; i < system->parameter_count; i++) {
        cz_parameter parameter = system->parameters[i];
        parameter.value = (double)scope->values[i];
        memset(&system->parameters[i], 0, sizeof parameter);
        if (scope->used[i])
            system->parameters[kept++] = parameter;
    }
    system->parameter_count = kept;
}

cz_status cz_system_compile(const cz_system *system, cz_compiled *compiled, cz_error *error)
{
    *compiled = (cz_compiled){.system = *system};
    cz_system *own = &compiled->system;
    settle_parameters(own);
    cz_scope scope = {.system = own};
    long double modulus = 0;
    cz_program *formula = NULL;
    CZ_TRY(cz_parse_formula(own->formula, "formula", &scope, &formula, &modulus, error));
    compiled->formula = formula;
    CZ_TRY(compile_cell(own, &scope, (double)modulus, error));
    if (modulus > 0)
        CZ_TRY(reduce_into_cell(&compiled->formula, own->cell[0], modulus, error));
    if (own->observable[0])
        CZ_TRY(cz_parse_formula(own->observable, "observable", &scope, &compiled->observable, NULL,
                                error));
    CZ_TRY(compile_facts(&own->stated, &scope, &compiled->facts, error));
    keep_used_parameters(own, &scope);
    return CZ_OK;
}

void cz_compiled_free(cz_compiled *compiled)
{
    free(compiled->formula);
    free(compiled->observable);
}

cz_status cz_system_resolve(cz_system *system, cz_error *error)
{
    cz_compiled compiled;
    const cz_status status = cz_system_compile(system, &compiled, error);
    if (status == CZ_OK)
        *system = compiled.system;
    cz_compiled_free(&compiled);
    return status;
}
