/* What the texts of a system mean. */
#ifndef CZ_FORMULA_SYSTEM_H
#define CZ_FORMULA_SYSTEM_H

#include "formula/parse.h"
#include "map/survey/discover.h"
#include "record/record.h"

typedef struct {
    cz_system system; /* with its cell and parameters worked out, and the unused ones left out */
    cz_program *formula;
    cz_program *observable; /* NULL if there is none */
    cz_facts facts;
} cz_compiled;

/* Free the result even after a failure. */
cz_status cz_system_compile(const cz_system *system, cz_compiled *compiled, cz_error *error);
void cz_compiled_free(cz_compiled *compiled);

#endif
