#include "formula/token.h"

#include "base/fail.h"
#include "base/prefix.h"
#include "base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LONGEST_NUMBER = 200, LONGEST_EXPONENT = 6, SHOWN_EITHER_SIDE = 60 };

static const char *const spaces[] = {" ",      "\t",     "\n",     "\r",     "\u00A0",
                                     "\u2009", "\u200B", "\u202F", "\u2062", "\uFEFF"};

static const struct {
    const char *spelling;
    int kind;
} signs[] = {
    {"**", '^'},
    {"<=", CZ_TOKEN_AT_MOST},
    {"≤", CZ_TOKEN_AT_MOST},
    {">=", CZ_TOKEN_AT_LEAST},
    {"≥", CZ_TOKEN_AT_LEAST},
    {"==", CZ_TOKEN_EQUAL},
    {"!=", CZ_TOKEN_UNEQUAL},
    {"≠", CZ_TOKEN_UNEQUAL},
    {"&&", CZ_TOKEN_AND},
    {"−", '-'},
    {"–", '-'},
    {"×", '*'},
    {"·", '*'},
    {"⋅", '*'},
    {"∗", '*'},
    {"÷", '/'},
};

static const char *const superscripts[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

static const char *const letters[][2] = {
    {"α", "alpha"},   {"β", "beta"},    {"γ", "gamma"},  {"δ", "delta"}, {"ε", "epsilon"},
    {"ϵ", "epsilon"}, {"ζ", "zeta"},    {"η", "eta"},    {"θ", "theta"}, {"ϑ", "theta"},
    {"ι", "iota"},    {"κ", "kappa"},   {"λ", "lambda"}, {"μ", "mu"},    {"µ", "mu"},
    {"ν", "nu"},      {"ξ", "xi"},      {"π", "pi"},     {"ρ", "rho"},   {"σ", "sigma"},
    {"τ", "tau"},     {"υ", "upsilon"}, {"φ", "phi"},    {"ϕ", "phi"},   {"χ", "chi"},
    {"ψ", "psi"},     {"ω", "omega"},   {"Γ", "Gamma"},  {"Δ", "Delta"}, {"Θ", "Theta"},
    {"Λ", "Lambda"},  {"Σ", "Sigma"},   {"Φ", "Phi"},    {"Ψ", "Psi"},   {"Ω", "Omega"},
};

/* The index of the spelling that was skipped, or -1. */
static int skip_any(const char **text, const char *const *spellings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (cz_take_prefix(text, spellings[i]))
            return (int)i;
    return -1;
}

/* strtold is given no decimal point, which would depend on the locale. */
static int read_number(cz_token *token)
{
    const char *text = token->start;
    const size_t whole = strspn(text, DIGITS);
    const char *fraction = text + whole + (text[whole] == '.');
    const size_t places = strspn(fraction, DIGITS);
    token->end = fraction + places;
    long exponent = 0;
    if (*token->end && strchr("eEdD", *token->end)) {
        const char *digits = token->end + 1;
        const bool negative = cz_take_prefix(&digits, "-") || cz_take_prefix(&digits, "−");
        digits += !negative && *digits == '+';
        const size_t length = strspn(digits, DIGITS);
        if (length > LONGEST_EXPONENT)
            return CZ_TOKEN_TOO_LONG;
        if (length > 0) {
            exponent = (negative ? -1 : 1) * strtol(digits, NULL, 10);
            token->end = digits + length;
        }
    }
    if (whole + places > LONGEST_NUMBER)
        return CZ_TOKEN_TOO_LONG;
    char plain[2 * LONGEST_NUMBER];
    snprintf(plain, sizeof plain, "%.*s%.*se%ld", (int)whole, text, (int)places, fraction,
             exponent - (long)places);
    token->number = strtold(plain, NULL);
    return CZ_TOKEN_NUMBER;
}

static int read_name(cz_token *token, const char *stem, size_t length)
{
    if (strlen(stem) + length >= sizeof token->name)
        return CZ_TOKEN_TOO_LONG;
    snprintf(token->name, sizeof token->name, "%s%.*s", stem, (int)length, token->end);
    token->end += length;
    return CZ_TOKEN_NAME;
}

static int read_superscript(cz_token *token)
{
    const int sign = cz_take_prefix(&token->end, "⁻") ? -1 : 1;
    int kind = CZ_TOKEN_UNKNOWN;
    for (int digit; (digit = skip_any(&token->end, superscripts, COUNT(superscripts))) >= 0;) {
        token->number = 10 * token->number + sign * digit;
        kind = CZ_TOKEN_SUPERSCRIPT;
    }
    return kind;
}

static int read_kind(cz_token *token)
{
    const char *text = token->start;
    if (!*text)
        return CZ_TOKEN_END;
    if (strspn(text + (*text == '.'), DIGITS) > 0)
        return read_number(token);
    if (strchr(LETTERS, *text))
        return read_name(token, "", strspn(text, LETTERS DIGITS));
    /* A Greek letter is a name by itself, as in 2πx, but may have a subscript. */
    for (size_t i = 0; i < COUNT(letters); i++)
        if (cz_take_prefix(&token->end, letters[i][0]))
            return read_name(token, letters[i][1],
                             strspn(token->end, *token->end == '_' ? LETTERS DIGITS : DIGITS));
    for (size_t i = 0; i < COUNT(signs); i++)
        if (cz_take_prefix(&token->end, signs[i].spelling))
            return signs[i].kind;
    if (strchr("+-*/^%()[]{}|<>=,;:", *text))
        return *token->end++;
    return read_superscript(token);
}

cz_token cz_token_read(const char *text)
{
    cz_token token = {.start = text};
    while (skip_any(&token.start, spaces, COUNT(spaces)) >= 0)
        token.spaced = true;
    token.end = token.start;
    token.kind = read_kind(&token);
    return token;
}

static const char *next_character(const char *text)
{
    const size_t length = cz_utf8_length((const unsigned char *)text);
    return text + (length > 0 ? length : 1);
}

cz_status cz_token_fail(const char *where, const char *text, const char *position,
                        const char *problem, cz_error *error)
{
    int column = 0;
    for (const char *at = text; at < position; at = next_character(at))
        column++;
    const char *ellipsis = column > SHOWN_EITHER_SIDE ? "..." : "";
    for (; column > SHOWN_EITHER_SIDE; column--)
        text = next_character(text);

    char shown[2 * SHOWN_EITHER_SIDE * 4 + 1] = "";
    for (int i = 0; *text && i < 2 * SHOWN_EITHER_SIDE; i++, text = next_character(text)) {
        const size_t length = cz_utf8_length((const unsigned char *)text);
        if (length == 0 || (unsigned char)*text < ' ')
            strncat(shown, length == 0 ? "?" : " ", 2);
        else
            strncat(shown, text, length);
    }
    return CZ_FAIL(error, CZ_BAD_INPUT, "%s: %s\n  %s%s%s\n  %*s^", where, problem, ellipsis, shown,
                   *text ? "..." : "", column + (int)strlen(ellipsis), "");
}
