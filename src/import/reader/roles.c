#include "import/reader/roles.h"

#include "base/fail.h"
#include "import/reader/dress.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_SIZE = 160 };

/* Keys, as key_of makes them. */
static const struct {
    const char *name;
    const char *keys;
} roles[CZ_ROLE_COUNT] = {
    [CZ_ROLE_IGNORED] = {"-", ""},
    [CZ_ROLE_WORD] = {"word",
                      "word itinerary code symbols sequence symbolsequence "
                      "symbolicsequence symboliccode symbolicname symbolicdynamics symbolstring"},
    [CZ_ROLE_LENGTH] = {"length", "length n np len cl topologicalperiod topologicallength "
                                  "cyclelength wordlength symbollength discreteperiod"},
    [CZ_ROLE_PERIOD] = {"period", "period t tp time tau periodt cycletime orbitperiod "
                                  "cycleperiod flighttime returntime duration"},
    [CZ_ROLE_MULTIPLICITY] = {"multiplicity", "multiplicity m mp degeneracy"},
    [CZ_ROLE_STABILITY] = {"stability", "stability multiplier expaeig eigenvalue instability "
                                        "expandingeigenvalue floquetmultiplier leadingeigenvalue "
                                        "expandingmultiplier leadingmultiplier unstableeigenvalue "
                                        "stabilityeigenvalue stabilitymultiplier eig eigval "
                                        "floqueteigenvalue floquetspectrum spectrum"},
    [CZ_ROLE_LOGARITHM] = {"log-stability", ""},
    [CZ_ROLE_EXPONENT] = {"exponent", "exponent floquetexponent floquet lyap lyapunov mu "
                                      "lyapunovexponent leadingexponent leadingfloquetexponent "
                                      "characteristicexponent stabilityexponent lyapunovspectrum"},
    [CZ_ROLE_INVERSE] = {"inverse-stability", ""},
    [CZ_ROLE_DRIFT] = {"drift", "drift sigma shift displacement phaseshift jump hatn"},
    [CZ_ROLE_OBSERVABLE] = {"observable", "observable sum int oint integral integrated"},
    [CZ_ROLE_IMAGINARY] = {"imaginary", "imaginary im imag"},
    [CZ_ROLE_TIME_OR_WEIGHT] = {"period", ""},
    [CZ_ROLE_LABEL] = {"word", "p orbit cycle prime primecycle label name po upo"},
    [CZ_ROLE_LAMBDA] = {"stability", "lambda"},
};

const char *cz_role_name(cz_role role)
{
    return roles[role].name;
}

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Keeps letters, in lower case, digits, and what marks an inverse. Units after a space go. */
static void key_of(const char *header, char key[KEY_SIZE])
{
    char plain[KEY_SIZE];
    char *end = key;
    const bool fits = cz_undress(header, plain, sizeof plain);
    for (const char *at = plain; fits && *at; at++) {
        *end = '\0';
        if (*at == ' ' && (at[1] == '(' || at[1] == '[') && end > key &&
            !cz_is_listed(key, strlen(key), "log ln abs sum 1/"))
            break;
        if (cz_is_letter(*at) || cz_is_digit(*at) || *at == '/' || *at == '^' ||
            (*at == '-' && end > key && end[-1] == '^'))
            *end++ = lower(*at);
    }
    *end = '\0';
    static const char *const spellings[] = {"liapunov", "liapounov", "lyapounov", "ljapunov",
                                            "ljapunow", "liapunoff", "lyapunoff", "liapounoff"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++) {
        char *found = strstr(key, spellings[i]);
        if (!found)
            continue;
        const char *rest = found + strlen(spellings[i]);
        memmove(found + strlen("lyapunov"), rest, strlen(rest) + 1);
        for (const char *usual = "lyapunov"; *usual;)
            *found++ = *usual++;
    }
}

static cz_role listed_role(const char *key, size_t length)
{
    for (int role = 0; role < CZ_ROLE_COUNT; role++)
        if (cz_is_listed(key, length, roles[role].keys))
            return (cz_role)role;
    return CZ_ROLE_IGNORED;
}

/* Allows for the subscripts that each role may carry. */
static bool is_of_a_spectrum(cz_role role)
{
    return cz_role_is_stability(role) || role == CZ_ROLE_LAMBDA;
}

/* Words that may stand before the name of a multiplier or an exponent, in the order of their
 * indices. */
static const char *const ranks[] = {
    "first largest max maximal dominant leading unstable expanding re real",
    "second",
    "third",
    "fourth",
    "stable contracting",
    "marginal trivial neutral"};
enum { RANK_COUNT = sizeof ranks / sizeof *ranks, NUMBERED_RANKS = 4, UNNUMBERED = 1000 };

/* Allows for the subscripts that each role may carry. The last is the s of a plural. */
static cz_role subscripted_role(const char *key, size_t length)
{
    cz_role role = listed_role(key, length);
    for (size_t stem = length; role == CZ_ROLE_IGNORED && stem-- > 2;) {
        const cz_role found = listed_role(key, stem);
        const char *subscripts = found == CZ_ROLE_DRIFT
                                     ? "p x y z px py pz xp yp zp 0 1 2 3 4 5 6 7 8"
                                 : is_of_a_spectrum(found) ? "p e u c max pe ep pu pc ps re real s"
                                 : found == CZ_ROLE_OBSERVABLE ? "p e u 1 max"
                                                               : "p";
        const size_t digits = strspn(key + stem + (key[stem] == 'p'), "0123456789");
        const bool numbered =
            digits > 0 && digits < 4 &&
            length - stem - digits == (size_t)(key[stem] == 'p' || key[length - 1] == 'p');
        if (cz_is_listed(key + stem, length - stem, subscripts) ||
            (numbered && is_of_a_spectrum(found)))
            role = found;
    }
    return role;
}

/* The length of the rank with which the key begins, or 0. */
static size_t rank_length(const char *key, int *rank)
{
    for (size_t length = strlen(key); length > 0; length--)
        for (*rank = 0; *rank < RANK_COUNT; ++*rank)
            if (cz_is_listed(key, length, ranks[*rank]))
                return length;
    return 0;
}

static bool names_multiplier(const char *key, size_t length)
{
    const size_t skipped = length > 3 && strncmp(key, "abs", 3) == 0 ? 3 : 0;
    const cz_role role = subscripted_role(key + skipped, length - skipped);
    return role == CZ_ROLE_STABILITY || role == CZ_ROLE_LAMBDA;
}

static cz_role compound_role(const char *key, size_t length)
{
    int rank = 0;
    const size_t ranked = rank_length(key, &rank);
    if (ranked > 0 && is_of_a_spectrum(subscripted_role(key + ranked, length - ranked)))
        return subscripted_role(key + ranked, length - ranked);
    for (size_t cut = 1; cut < length; cut++) {
        const char *rest = key + cut;
        if ((cz_is_listed(key, cut, "im imag") &&
             is_of_a_spectrum(subscripted_role(rest, length - cut))) ||
            (cz_is_listed(rest, length - cut, "im imag") &&
             is_of_a_spectrum(subscripted_role(key, cut))))
            return CZ_ROLE_IMAGINARY;
        if (cz_is_listed(rest, length - cut, "re real") &&
            is_of_a_spectrum(subscripted_role(key, cut)))
            return subscripted_role(key, cut);
        if (cz_is_listed(key, cut, "log ln") && names_multiplier(rest, length - cut))
            return CZ_ROLE_LOGARITHM;
        if ((cz_is_listed(key, cut, "1/ inv inverse frac1") &&
             names_multiplier(rest, length - cut)) ||
            (strcmp(rest, "^-1") == 0 && names_multiplier(key, cut)))
            return CZ_ROLE_INVERSE;
        if (cz_is_listed(key, cut, "x y z") && listed_role(rest, length - cut) == CZ_ROLE_DRIFT)
            return CZ_ROLE_DRIFT;
    }
    return names_multiplier(key, length) ? CZ_ROLE_STABILITY : CZ_ROLE_IGNORED;
}

cz_role cz_role_of(const char *header)
{
    char name[CZ_NAME_SIZE];
    cz_header_identifier(header, name);
    if (strcmp(name, "t_p") == 0)
        return CZ_ROLE_TIME_OR_WEIGHT;
    char key[KEY_SIZE];
    size_t first_word = 0;
    for (; cz_is_letter(name[first_word]); first_word++)
        key[first_word] = lower(name[first_word]);
    if (listed_role(key, first_word) == CZ_ROLE_OBSERVABLE)
        return CZ_ROLE_OBSERVABLE;
    key_of(header, key);
    const cz_role role = subscripted_role(key, strlen(key));
    return role != CZ_ROLE_IGNORED ? role : compound_role(key, strlen(key));
}

int cz_header_index(const char *header)
{
    char key[KEY_SIZE];
    char name[CZ_NAME_SIZE];
    key_of(header, key);
    cz_header_identifier(header, name);
    int rank = 0;
    if (rank_length(key, &rank) > 0 && rank > 0)
        return rank < NUMBERED_RANKS ? rank + 1 : UNNUMBERED + rank;
    const char *subscript = strrchr(name, '_');
    if (subscript && cz_is_listed(subscript + 1, strlen(subscript + 1), "s c"))
        return UNNUMBERED + subscript[1];
    /* The 1 of an inverse is no subscript. */
    char *inverse = strstr(key, "^-1");
    if (inverse)
        *inverse = '\0';
    const char *digits =
        strpbrk(key + (*key == '1') + (strncmp(key, "frac1", 5) == 0 ? 5 : 0), "0123456789");
    return digits ? (int)(strtol(digits, NULL, 10) % UNNUMBERED) : 1;
}

bool cz_header_may_matter(const char *header)
{
    static const char *const stems[] = {"err",  "tol",  "delta",  "std",    "resid",      "cpu",
                                        "wall", NULL,   "period", "time",   "multiplier", "eigen",
                                        "floq", "lyap", "expon",  "lambda", "stab",       NULL};
    char key[KEY_SIZE];
    key_of(header, key);
    const char *const *stem = stems;
    for (; *stem; stem++)
        if (strstr(key, *stem))
            return false;
    while (*++stem && !strstr(key, *stem))
        continue;
    return *stem != NULL;
}

bool cz_header_is_capital(const char *header)
{
    return strstr(header, "Lambda") || strstr(header, "\u039B");
}

bool cz_header_is_absolute(const char *header)
{
    char key[KEY_SIZE];
    key_of(header, key);
    return strchr(header, '|') || strstr(header, "vert") || strstr(key, "abs");
}

bool cz_headers_match(const char *first, const char *second)
{
    char first_key[KEY_SIZE];
    char second_key[KEY_SIZE];
    key_of(first, first_key);
    key_of(second, second_key);
    return *first_key ? strcmp(first_key, second_key) == 0 : strcmp(first, second) == 0;
}

void cz_header_identifier(const char *header, char name[CZ_NAME_SIZE])
{
    char plain[KEY_SIZE];
    const bool fits = cz_undress(header, plain, sizeof plain);
    int length = 0;
    bool parted = false;
    for (const char *at = plain; fits && *at && length < CZ_NAME_SIZE - 2; at++) {
        const bool kept = cz_is_letter(*at) || cz_is_digit(*at);
        if (kept && parted && length > 0)
            name[length++] = '_';
        if (kept)
            name[length++] = *at;
        parted = !kept;
    }
    name[length] = '\0';
}

static char *trimmed(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

static cz_status parse_role(const char *name, cz_role *role, cz_error *error)
{
    *role = cz_role_of(name);
    if (*role == CZ_ROLE_LABEL)
        *role = CZ_ROLE_WORD;
    if (*role == CZ_ROLE_TIME_OR_WEIGHT)
        *role = CZ_ROLE_PERIOD;
    if (*role == CZ_ROLE_LAMBDA ||
        (*role == CZ_ROLE_IGNORED && !cz_is_listed(name, strlen(name), "- _ ignore skip")))
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "--columns: '%.60s' is not a role; use word, length, period, multiplicity, "
            "stability, log-stability, exponent, inverse-stability, imaginary, drift, observable, "
            "or - to ignore a column",
            name);
    return CZ_OK;
}

cz_status cz_role_request_parse(const char *text, cz_role_request *request, cz_error *error)
{
    request->count = 0;
    request->in_order = text && !strchr(text, '=');
    if (!text)
        return CZ_OK;
    if (strlen(text) >= sizeof request->text)
        return CZ_FAIL(error, CZ_BAD_INPUT, "--columns is longer than %zu bytes; shorten it",
                       sizeof request->text - 1);
    memcpy(request->text, text, strlen(text) + 1);
    for (char *item = request->text, *next; item; item = next) {
        if ((next = strchr(item, ',')))
            *next++ = '\0';
        if (request->count == CZ_ROW_ENTRIES)
            return CZ_FAIL(error, CZ_BAD_INPUT, "--columns may name at most %d", CZ_ROW_ENTRIES);
        char *equals = strchr(item, '=');
        if (!equals && !request->in_order)
            return CZ_FAIL(error, CZ_BAD_INPUT,
                           "--columns: '%.60s' has no header; give every role in order, or each "
                           "as ROLE=HEADER",
                           item);
        if (equals)
            *equals = '\0';
        request->headers[request->count] = equals ? trimmed(equals + 1) : trimmed(item);
        CZ_TRY(parse_role(trimmed(item), &request->roles[request->count++], error));
    }
    return CZ_OK;
}
