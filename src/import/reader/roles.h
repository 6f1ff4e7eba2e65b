/* What a column may hold, the usual names for it, and the text of --columns. */
#ifndef CZ_IMPORT_READER_ROLES_H
#define CZ_IMPORT_READER_ROLES_H

#include "import/reader/rows.h"

#include <cyclezeta/record.h>

typedef enum {
    CZ_ROLE_IGNORED,
    CZ_ROLE_WORD,
    CZ_ROLE_LENGTH,
    CZ_ROLE_PERIOD,
    CZ_ROLE_MULTIPLICITY,
    /* Four ways to give the stability, in order of preference. */
    CZ_ROLE_STABILITY,
    CZ_ROLE_LOGARITHM,
    CZ_ROLE_EXPONENT,
    CZ_ROLE_INVERSE,
    /* These, like those four, may have several columns. */
    CZ_ROLE_DRIFT,
    CZ_ROLE_OBSERVABLE,
    CZ_ROLE_IMAGINARY, /* the imaginary part of the stability or the exponent before it */
    /* Names that the values must settle. */
    CZ_ROLE_TIME_OR_WEIGHT, /* t_p */
    CZ_ROLE_LABEL,          /* an itinerary or an index */
    CZ_ROLE_LAMBDA,         /* a multiplier or an exponent */
    CZ_ROLE_COUNT,
} cz_role;

cz_role cz_role_of(const char *header);

static inline bool cz_role_is_stability(cz_role role)
{
    return role >= CZ_ROLE_STABILITY && role <= CZ_ROLE_INVERSE;
}

/* Which of a cycle's multipliers or exponents a header names. It is 1 for the leading one and if
 * the header does not say, its subscript if that is a number, and above any number for a
 * contracting or marginal one. */
int cz_header_index(const char *header);

/* Whether a header that has no role still speaks of a period, a multiplier or an exponent. */
bool cz_header_may_matter(const char *header);

/* Its name in --columns. */
const char *cz_role_name(cz_role role);

/* Whether it is a Lambda, and not a lambda. */
bool cz_header_is_capital(const char *header);

/* Whether the header is that of a size, such as |Lambda|. */
bool cz_header_is_absolute(const char *header);

/* Whether two headers differ only in case, punctuation and dress. */
bool cz_headers_match(const char *first, const char *second);

/* The header as letters, digits and underscores. May be empty. */
void cz_header_identifier(const char *header, char name[CZ_NAME_SIZE]);

/* What --columns asks for. */
typedef struct {
    int count;
    bool in_order; /* or else each role has a header, or a column's number */
    cz_role roles[CZ_ROW_ENTRIES];
    const char *headers[CZ_ROW_ENTRIES];
    char text[CZ_COMMAND_SIZE];
} cz_role_request;

/* `text` may be NULL. */
cz_status cz_role_request_parse(const char *text, cz_role_request *request, cz_error *error);

#endif
