/* Makes a map of a system's formulas. */
#include "formula/map.h"
#include "base/fail.h"
#include "formula/endless.h"
#include "formula/evaluate.h"
#include "formula/pieces.h"
#include "formula/system.h"
#include "map/paper.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    cz_compiled compiled;
    cz_pieces pieces;
    cz_pieces observable_pieces;
} formulas;

static cz_jet evaluate(const void *context, int piece, double x)
{
    const formulas *own = context;
    return cz_pieces_evaluate(&own->pieces, piece, x);
}

static cz_long_jet evaluate_long(const void *context, int piece, long double x)
{
    const formulas *own = context;
    return cz_pieces_evaluate_long(&own->pieces, piece, x);
}

/* A point on a break goes as the formula says, unless it has no value there. */
static double observe(const void *context, double x)
{
    const formulas *own = context;
    const double value = cz_program_evaluate(own->compiled.observable, x).value;
    if (!isnan(value))
        return value;
    const cz_pieces *pieces = &own->observable_pieces;
    int piece = 0;
    while (piece + 1 < pieces->count && x >= pieces->ends[piece + 1])
        piece++;
    return cz_pieces_evaluate(pieces, piece, x).value;
}

static void free_formulas(void *context)
{
    formulas *own = context;
    cz_compiled_free(&own->compiled);
    cz_pieces_free(&own->pieces);
    cz_pieces_free(&own->observable_pieces);
    free(own);
}

static int copy_breaks(const cz_pieces *pieces, double *breaks)
{
    for (int i = 1; i < pieces->count; i++)
        breaks[i - 1] = pieces->ends[i];
    return pieces->count - 1;
}

static cz_status describe(formulas *own, cz_description *description, cz_error *error)
{
    const cz_compiled *compiled = &own->compiled;
    const double *cell = compiled->system.cell;
    *description = (cz_description){.system = compiled->system,
                                    .evaluate = evaluate,
                                    .evaluate_long = evaluate_long,
                                    .facts = compiled->facts,
                                    .context = own,
                                    .free_context = free_formulas};
    const cz_status status =
        cz_pieces_find(compiled->formula, cell, "the map", &own->pieces, error);
    if (status != CZ_OK) {
        cz_pieces_free(&own->pieces);
        if (status != CZ_BAD_INPUT || compiled->system.open ||
            !cz_pieces_find_endless(compiled->formula, cell, &own->pieces, description->poles))
            return status;
    }
    description->break_count = copy_breaks(&own->pieces, description->breaks);
    if (!compiled->observable)
        return CZ_OK;
    CZ_TRY(cz_pieces_find(compiled->observable, cell, "the observable", &own->observable_pieces,
                          error));
    description->observe = observe;
    cz_breaks *breaks = &description->observable_breaks;
    breaks->count = copy_breaks(&own->observable_pieces, breaks->positions);
    return CZ_OK;
}

static cz_status check_all_used(const cz_system *given, const cz_system *used, cz_error *error)
{
    for (int i = 0; i < given->parameter_count; i++)
        if (cz_system_find(used, given->parameters[i].name) < 0)
            return CZ_FAIL(error, CZ_BAD_INPUT, "the map does not use '%s'; leave it out",
                           given->parameters[i].name);
    return CZ_OK;
}

/* Whether the hand-coded map will do. Any other loses the name, which stands for that map. */
static bool keep_paper(cz_system *system)
{
    if (strcmp(system->name, "paper") != 0)
        return false;
    if (strcmp(system->formula, CZ_PAPER_FORMULA) == 0 && system->cell[0] == -0.5 &&
        system->cell[1] == 0.5 && !system->open && !system->observable[0] &&
        system->parameter_count == 1)
        return true;
    snprintf(system->name, sizeof system->name, "formula");
    return false;
}

cz_status cz_map_alloc(const cz_system *system, cz_map **map, cz_error *error)
{
    if (!system->formula[0])
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "the map '%s' has no formula, so only the program that made it can rebuild it",
            system->name);
    formulas *own = calloc(1, sizeof *own);
    CZ_NEED(own, error);
    cz_system *resolved = &own->compiled.system;
    cz_status status = cz_system_compile(system, &own->compiled, error);
    if (status == CZ_OK)
        status = check_all_used(system, resolved, error);
    if (status == CZ_OK && keep_paper(resolved)) {
        status = cz_map_alloc_paper(resolved->parameters[0].value, map, error);
    } else if (status == CZ_OK) {
        cz_description description;
        status = describe(own, &description, error);
        if (status == CZ_OK)
            return cz_map_discover(&description, map, error);
    }
    free_formulas(own);
    return status;
}

static cz_jet evaluate_whole(const void *context, int piece, double x)
{
    (void)piece;
    return cz_program_evaluate(((const formulas *)context)->compiled.formula, x);
}

static double observe_whole(const void *context, double x)
{
    return cz_program_evaluate(((const formulas *)context)->compiled.observable, x).value;
}

static cz_status glance(const cz_system *system, cz_map **map)
{
    formulas *own = calloc(1, sizeof *own);
    if (!own)
        return CZ_FAILED;
    const cz_compiled *compiled = &own->compiled;
    if (cz_system_compile(system, &own->compiled, NULL) == CZ_OK &&
        check_all_used(system, &compiled->system, NULL) == CZ_OK &&
        !keep_paper(&own->compiled.system))
        return cz_map_glance(
            &(cz_description){.system = compiled->system,
                              .evaluate = evaluate_whole,
                              .observe = compiled->observable ? observe_whole : NULL,
                              .context = own,
                              .free_context = free_formulas},
            map, NULL);
    free_formulas(own);
    return CZ_BAD_INPUT;
}

cz_status cz_map_alloc_any(const cz_system *system, cz_map **map, cz_error *refusal,
                           cz_error *error)
{
    refusal->status = CZ_OK;
    const cz_status status = cz_map_alloc(system, map, refusal);
    if (status == CZ_OK || (status == CZ_BAD_INPUT && glance(system, map) == CZ_OK))
        return CZ_OK;
    return CZ_FAIL(error, status, "%s", refusal->message);
}
