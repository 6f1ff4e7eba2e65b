/* The words and signs of a formula, in whichever of their spellings. */
#ifndef CZ_FORMULA_TOKEN_H
#define CZ_FORMULA_TOKEN_H

#include <cyclezeta/map.h>

/* Any other token is the ASCII character that stands for it. */
enum {
    CZ_TOKEN_END = 0,
    CZ_TOKEN_NUMBER = 256,
    CZ_TOKEN_NAME,
    CZ_TOKEN_SUPERSCRIPT, /* a whole exponent */
    CZ_TOKEN_AT_MOST,
    CZ_TOKEN_AT_LEAST,
    CZ_TOKEN_EQUAL,
    CZ_TOKEN_UNEQUAL,
    CZ_TOKEN_AND,
    CZ_TOKEN_TOO_LONG,
    CZ_TOKEN_UNKNOWN
};

typedef struct {
    int kind;
    const char *start;
    const char *end;
    bool spaced; /* follows a space */
    long double number;
    char name[CZ_NAME_SIZE]; /* in ASCII, with a Greek letter spelled out */
} cz_token;

/* The first token of the text. */
cz_token cz_token_read(const char *text);

/* Fails with "WHERE: PROBLEM", the text, and a caret under `position`. */
cz_status cz_token_fail(const char *where, const char *text, const char *position,
                        const char *problem, cz_error *error);

#endif
