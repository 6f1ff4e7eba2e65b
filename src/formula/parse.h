/* From text to programs and numbers. docs/maps.md gives the syntax. */
#ifndef CZ_FORMULA_PARSE_H
#define CZ_FORMULA_PARSE_H

#include "formula/program.h"

#include <cyclezeta/map.h>

enum { CZ_MAX_NESTING = 64 };

/* The parameters that a text may use. Set the first two members, and zero the rest. */
typedef struct {
    const cz_system *system;
    bool lenient; /* only the syntax matters, so a parameter may still be missing */
    bool used[CZ_MAX_PARAMETERS];
    bool known[CZ_MAX_PARAMETERS]; /* one that is used but not known is being worked out */
    long double values[CZ_MAX_PARAMETERS];
} cz_scope;

/* Throughout, `where` names the text in messages. */

/* The caller frees *program. If `modulus` is not NULL, a final "mod M" is left out of the program,
 * and *modulus is M, or 0 if there is none. */
cz_status cz_parse_formula(const char *text, const char *where, cz_scope *scope,
                           cz_program **program, long double *modulus, cz_error *error);

cz_status cz_parse_value(const char *text, const char *where, cz_scope *scope, long double *value,
                         cz_error *error);

typedef struct {
    double value;
    double detail; /* what follows a colon, or 0 */
} cz_item;

/* Values between commas, perhaps in brackets. With `details` each may be VALUE: DETAIL. */
cz_status cz_parse_list(const char *text, const char *where, cz_scope *scope, bool details,
                        cz_item *items, int capacity, int *count, cz_error *error);

/* The ASCII spelling of a name that a parameter may have. */
cz_status cz_parse_name(const char *text, char name[CZ_NAME_SIZE], cz_error *error);

#endif
