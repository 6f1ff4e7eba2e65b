/* Recursive descent. After the first error every token is the end, so the parser unwinds itself. */
#include "formula/parse.h"

#include "base/fail.h"
#include "formula/functions.h"
#include "formula/token.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const char *text;
    const char *where;
    cz_scope *scope;
    bool has_variable;
    cz_error *error;
    cz_status status;
    cz_program *program;
    cz_token token;
    int depth;
    bool in_bars;
} parser;

typedef struct {
    int step;
    bool condition; /* a comparison, or several joined by and and or */
    /* Whether a factor that follows with no sign might be read as part of the exponent. */
    bool bare_power;
} term;

static term expression(parser *p);
static term signed_power(parser *p);

static void stop(parser *p, cz_status status)
{
    p->status = status;
    p->token = (cz_token){.kind = CZ_TOKEN_END, .start = p->text, .end = p->text};
}

__attribute__((format(printf, 3, 4))) static term fail(parser *p, const char *position,
                                                       const char *format, ...)
{
    if (p->status == CZ_OK) {
        char problem[CZ_MESSAGE_SIZE / 2];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(problem, sizeof problem, format, arguments);
        va_end(arguments);
        stop(p, cz_token_fail(p->where, p->text, position, problem, p->error));
    }
    return (term){0};
}

/* What the habits of other languages bring in. */
static const char *cure_for(char character)
{
    switch (character) {
    case '?':
        return "write if(CONDITION, A, B)";
    case '.':
        return "write sin(x) for np.sin(x), and * for .*";
    case '\\':
        return "write alpha for \\alpha, and (a)/(b) for \\frac{a}{b}";
    default:
        return "remove or retype it";
    }
}

static void advance(parser *p)
{
    if (p->status != CZ_OK)
        return;
    p->token = cz_token_read(p->token.end);
    if (p->token.kind == CZ_TOKEN_UNKNOWN)
        fail(p, p->token.start, "this character has no meaning in a formula; %s",
             cure_for(*p->token.start));
    else if (p->token.kind == CZ_TOKEN_TOO_LONG)
        fail(p, p->token.start, "this name or number is too long; shorten it");
}

static bool take(parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

static bool is_word(const cz_token *token, const char *word)
{
    return token->kind == CZ_TOKEN_NAME && strcasecmp(token->name, word) == 0;
}

static bool is_infix_word(const cz_token *token)
{
    return is_word(token, "and") || is_word(token, "or") || is_word(token, "mod");
}

/* The bracket that closes this one, or 0 if it opens nothing. */
static int closer_of(int kind)
{
    return kind == '(' ? ')' : kind == '[' ? ']' : kind == '{' ? '}' : 0;
}

/* Leaves room for one more call, which reduces a formula into its cell. */
static bool has_room(parser *p)
{
    if (p->program->count + 2 * CZ_STEPS_PER_CALL > CZ_MAX_STEPS)
        fail(p, p->token.start, "a formula has at most about %d operations; simplify it",
             CZ_MAX_STEPS);
    return p->status == CZ_OK;
}

static term constant(parser *p, long double value)
{
    return (term){.step = has_room(p) ? cz_program_constant(p->program, value) : 0};
}

static term apply(parser *p, const char *name, term a, term b)
{
    const int arguments[] = {a.step, b.step};
    return (term){
        .step = has_room(p) ? cz_function_call(cz_function_find(name), p->program, arguments) : 0};
}

static void fail_at_token(parser *p, const char *expected)
{
    const char *at = p->token.start;
    if (p->token.kind == '=')
        fail(p, at, "'=' has no place here; give only the right-hand side, or compare with ==");
    else if (p->token.kind == ',' && at[1] >= '0' && at[1] <= '9')
        fail(p, at, "expected %s; write decimals with a point", expected);
    else
        fail(p, at, "expected %s", expected);
}

static void expect(parser *p, int kind)
{
    if (!take(p, kind))
        fail_at_token(p, (const char[]){'\'', (char)kind, '\'', '\0'});
}

static term enclosed(parser *p, bool in_bars)
{
    const bool outer = p->in_bars;
    p->in_bars = in_bars;
    const term inner = expression(p);
    p->in_bars = outer;
    return (term){.step = inner.step, .condition = inner.condition};
}

static term call(parser *p, const cz_token *name, const cz_function *function)
{
    const int closer = closer_of(p->token.kind);
    if (!closer)
        return fail(p, p->token.start, "%s needs its argument in brackets, as in %s(x)^2",
                    name->name, name->name);
    int arguments[CZ_MAX_OPERANDS] = {0};
    int count = 0;
    do {
        advance(p);
        const char *start = p->token.start;
        const term argument = enclosed(p, false);
        if (count == 0 && is_word(name, "if") && !argument.condition)
            fail(p, start, "if starts with a comparison, as in if(x < 0.5, A, B)");
        arguments[count++] = argument.step;
    } while (count < function->argument_count && p->token.kind == ',');
    if (p->token.kind == ',' || (count < function->argument_count && p->token.kind == closer))
        fail(p, p->token.start, "%s takes %d argument%s", name->name, function->argument_count,
             function->argument_count > 1 ? "s" : "");
    expect(p, count < function->argument_count ? ',' : closer);
    return (term){.step = has_room(p) ? cz_function_call(function, p->program, arguments) : 0};
}

static term parameter(parser *p, const cz_token *name, int index)
{
    cz_scope *scope = p->scope;
    const cz_parameter *definition = &scope->system->parameters[index];
    if (scope->used[index] && !scope->known[index])
        return fail(p, name->start, "%s is defined by itself; give it a number", name->name);
    if (!scope->used[index] && p->status == CZ_OK) {
        scope->used[index] = true;
        scope->values[index] = definition->value;
        if (definition->formula[0]) {
            const cz_status status = cz_parse_value(definition->formula, definition->name, scope,
                                                    &scope->values[index], p->error);
            if (status != CZ_OK)
                stop(p, status);
        }
        scope->known[index] = true;
    }
    return constant(p, scope->values[index]);
}

static term unknown(parser *p, const cz_token *name)
{
    if (p->scope->lenient)
        return constant(p, NAN);
    const char *sign = strchr(name->end, '=');
    if (name->start == cz_token_read(p->text).start && sign && !strchr("<>!", sign[-1]) &&
        sign[1] != '=')
        return fail(p, sign, "'=' has no place here; give only the right-hand side");
    const char *word = name->name;
    const int last = (int)strlen(word) - 1;
    if (last > 0 && closer_of(p->token.kind) && word[last] != 'x')
        return fail(
            p, name->start,
            "'%s' is unknown; the functions are if, abs, sign, min, max, floor, frac, mod, pow, "
            "sqrt, cbrt, exp, log, log10, sinpi, cospi, sin, cos, tan, their inverses and "
            "hyperbolics, "
            "and a parameter needs --set %s=VALUE",
            word, word);
    if (last > 0 && word[last] == 'x')
        return fail(p, name->start,
                    "'%s' is unknown; put * or brackets between %.*s and x, or give it a value "
                    "with --set %s=VALUE",
                    word, last, word, word);
    return fail(p, name->start, "'%s' is unknown; give it a value with --set %s=VALUE%s", word,
                word, p->has_variable ? ", or write x for the variable" : "");
}

static term named(parser *p)
{
    const cz_token name = p->token;
    advance(p);
    const cz_system *system = p->scope->system;
    for (int i = 0; i < system->parameter_count; i++)
        if (strcmp(name.name, system->parameters[i].name) == 0)
            return parameter(p, &name, i);
    if (is_word(&name, "x") && !p->has_variable)
        return fail(p, name.start, "this value cannot depend on x; use numbers and parameters");
    if (is_word(&name, "x"))
        return (term){.step = 0};
    if (is_word(&name, "pi"))
        return constant(p, acosl(-1));
    if (is_word(&name, "e"))
        return constant(p, expl(1));
    const cz_function *function = cz_function_find(name.name);
    return function ? call(p, &name, function) : unknown(p, &name);
}

static term primary(parser *p)
{
    const cz_token first = p->token;
    if (first.kind == CZ_TOKEN_NAME && !is_word(&first, "and") && !is_word(&first, "or"))
        return named(p);
    if (first.kind == CZ_TOKEN_NUMBER && isinf((double)first.number))
        return fail(p, first.start, "this number is too large; keep below 1e308");
    if (take(p, CZ_TOKEN_NUMBER))
        return constant(p, first.number);
    const bool bars = first.kind == '|';
    if (!bars && !closer_of(first.kind))
        return fail(p, first.start, "expected a number, a name or '('");
    advance(p);
    const term inner = enclosed(p, bars);
    expect(p, bars ? '|' : closer_of(first.kind));
    return bars ? apply(p, "abs", inner, inner) : inner;
}

static term power(parser *p)
{
    term base = primary(p);
    const long double superscript = p->token.number;
    if (take(p, CZ_TOKEN_SUPERSCRIPT))
        return apply(p, "pow", base, constant(p, superscript));
    if (take(p, '^')) {
        const bool bracketed = closer_of(p->token.kind) != 0;
        base = apply(p, "pow", base, signed_power(p));
        base.bare_power = !bracketed;
    }
    return base;
}

/* Every recursion passes through here. */
static term signed_power(parser *p)
{
    if (p->depth == CZ_MAX_NESTING)
        return fail(p, p->token.start, "a formula nests at most %d deep; simplify it",
                    CZ_MAX_NESTING);
    p->depth++;
    const bool negative = take(p, '-');
    term result = negative || take(p, '+') ? signed_power(p) : power(p);
    if (negative)
        result.step = apply(p, "0-", result, result).step;
    result.condition &= !negative;
    p->depth--;
    return result;
}

static bool at_double_bar(const parser *p)
{
    return p->token.kind == '|' && *p->token.end == '|' && !p->in_bars;
}

/* At "(mod", unless that starts a call of the function. */
static bool at_bracketed_modulus(const parser *p)
{
    if (p->token.kind != '(')
        return false;
    const cz_token word = cz_token_read(p->token.end);
    return is_word(&word, "mod") && !closer_of(cz_token_read(word.end).kind);
}

static bool at_factor(const parser *p)
{
    const int kind = p->token.kind;
    return kind == CZ_TOKEN_NUMBER || (kind == CZ_TOKEN_NAME && !is_infix_word(&p->token)) ||
           (closer_of(kind) && !at_bracketed_modulus(p)) ||
           (kind == '|' && !p->in_bars && !at_double_bar(p));
}

static void check_implicit_product(parser *p, term previous, bool divisor)
{
    const cz_token *token = &p->token;
    if (token->kind == CZ_TOKEN_NUMBER)
        fail(p, token->start, "an operator is missing before this number%s",
             p->has_variable ? "" : ", or a comma");
    else if (divisor)
        fail(p, token->start,
             "a/bc is ambiguous, since it may mean (a/b)*c or a/(b*c); add brackets or *");
    else if (previous.bare_power && !token->spaced && token->kind == CZ_TOKEN_NAME)
        fail(p, token->start,
             "a^bc is ambiguous, since it may mean (a^b)*c or a^(b*c); add brackets or *");
}

static term product(parser *p)
{
    term result = signed_power(p);
    term factor = result;
    for (bool divisor = false;;) {
        const int kind = p->token.kind;
        if (kind == '*' || kind == '/' || kind == '%')
            advance(p);
        else if (at_factor(p))
            check_implicit_product(p, factor, divisor);
        else
            return result;
        divisor = kind == '/' || kind == '%';
        factor = signed_power(p);
        result = apply(p, kind == '/' ? "/" : kind == '%' ? "mod" : "*", result, factor);
    }
}

static term sum(parser *p)
{
    term result = product(p);
    for (int kind; (kind = p->token.kind) == '+' || kind == '-';) {
        advance(p);
        result = apply(p, kind == '+' ? "+" : "-", result, product(p));
    }
    return result;
}

static const char *relation_of(int kind)
{
    switch (kind) {
    case '<':
        return "<";
    case '>':
        return ">";
    case CZ_TOKEN_AT_MOST:
        return "<=";
    case CZ_TOKEN_AT_LEAST:
        return ">=";
    case CZ_TOKEN_EQUAL:
        return "==";
    case CZ_TOKEN_UNEQUAL:
        return "!=";
    default:
        return NULL;
    }
}

/* As in print, a < x < b means both. */
static term comparison(parser *p)
{
    term left = sum(p);
    term result = left;
    const char *relation = NULL;
    for (bool first = true; (relation = relation_of(p->token.kind)); first = false) {
        advance(p);
        const term right = sum(p);
        const term link = apply(p, relation, left, right);
        result = first ? link : apply(p, "&&", result, link);
        result.condition = true;
        left = right;
    }
    return result;
}

static term join(parser *p, const char *name, term left, term (*operand)(parser *))
{
    const char *position = p->token.start;
    if (at_double_bar(p))
        advance(p);
    advance(p);
    const term right = operand(p);
    if (!left.condition || !right.condition)
        fail(p, position, "this joins comparisons, and needs one on each side");
    return (term){.step = apply(p, name, left, right).step, .condition = true};
}

static term conjunction(parser *p)
{
    term result = comparison(p);
    while (p->token.kind == CZ_TOKEN_AND || is_word(&p->token, "and"))
        result = join(p, "&&", result, comparison);
    return result;
}

static term disjunction(parser *p)
{
    term result = conjunction(p);
    while (at_double_bar(p) || is_word(&p->token, "or"))
        result = join(p, "||", result, conjunction);
    return result;
}

/* Reads "mod M" or "(mod M)", if that comes next. */
static bool take_modulus(parser *p, term *modulus)
{
    const bool bracketed = at_bracketed_modulus(p);
    if (!bracketed && !is_word(&p->token, "mod"))
        return false;
    if (bracketed)
        advance(p);
    advance(p);
    *modulus = product(p);
    if (p->token.kind == '+' || p->token.kind == '-')
        fail(p, p->token.start, "a mod b + c is ambiguous; write mod(a, b) + c");
    if (bracketed)
        expect(p, ')');
    return true;
}

static term expression(parser *p)
{
    const term result = disjunction(p);
    term modulus;
    return take_modulus(p, &modulus) ? apply(p, "mod", result, modulus) : result;
}

static long double value_of(parser *p, term value, const char *start)
{
    const cz_step *step = &p->program->steps[value.step];
    if (step->operation != CZ_CONSTANT || !(isfinite(step->rounded) || p->scope->lenient))
        fail(p, start, "this is not a finite number; correct it, or the parameters in it");
    return step->constant;
}

static long double number(parser *p)
{
    const char *start = p->token.start;
    const long double value = value_of(p, expression(p), start);
    p->program->count = 1;
    return value;
}

/* Step 0 is x. */
static cz_status begin(parser *p, const char *text, const char *where, cz_scope *scope,
                       cz_error *error)
{
    *p = (parser){.text = text, .where = where, .scope = scope, .error = error, .token.end = text};
    p->program = cz_program_alloc(CZ_MAX_STEPS);
    CZ_NEED(p->program, error);
    cz_program_append(p->program, (cz_step){.operation = CZ_VARIABLE});
    advance(p);
    return CZ_OK;
}

static void expect_end(parser *p)
{
    const int kind = p->token.kind;
    if (kind == ')' || kind == ']' || kind == '}')
        fail(p, p->token.start, "this bracket closes nothing; remove it, or open one");
    else if (kind != CZ_TOKEN_END)
        fail_at_token(p, "an operator or the end");
}

static cz_status finish(parser *p)
{
    expect_end(p);
    free(p->program);
    return p->status;
}

cz_status cz_parse_formula(const char *text, const char *where, cz_scope *scope,
                           cz_program **program, long double *modulus, cz_error *error)
{
    parser p;
    CZ_TRY(begin(&p, text, where, scope, error));
    p.has_variable = true;
    const term result = modulus ? disjunction(&p) : expression(&p);
    if (modulus) {
        const char *start = p.token.start;
        term period;
        const bool reduced = take_modulus(&p, &period);
        *modulus = reduced ? value_of(&p, period, start) : 0;
        if (reduced && *modulus <= 0)
            fail(&p, start, "the modulus must be positive, as in mod 1");
    }
    expect_end(&p);
    if (p.status == CZ_OK && !(*program = cz_program_extract(p.program, result.step)))
        stop(&p, CZ_FAIL_MEMORY(error));
    return finish(&p);
}

cz_status cz_parse_value(const char *text, const char *where, cz_scope *scope, long double *value,
                         cz_error *error)
{
    parser p;
    CZ_TRY(begin(&p, text, where, scope, error));
    *value = number(&p);
    return finish(&p);
}

/* Whether the bracket that starts the text closes only at its end, as in [0, 1) but not (a)/2, 1.
 */
static bool is_enclosed(const char *text)
{
    int depth = 0;
    for (cz_token token = cz_token_read(text); token.end > token.start;) {
        const int kind = token.kind;
        depth += (closer_of(kind) != 0) - (kind == ')' || kind == ']' || kind == '}');
        token = cz_token_read(token.end);
        if (depth <= 0)
            return depth == 0 && token.kind == CZ_TOKEN_END && closer_of(cz_token_read(text).kind);
    }
    return false;
}

cz_status cz_parse_list(const char *text, const char *where, cz_scope *scope, bool details,
                        cz_item *items, int capacity, int *count, cz_error *error)
{
    parser p;
    CZ_TRY(begin(&p, text, where, scope, error));
    const bool bracketed = is_enclosed(text);
    if (bracketed)
        advance(&p);
    *count = 0;
    do {
        if (*count == capacity) {
            fail(&p, p.token.start,
                 "at most %d values fit here; remove some, and write decimals with a point",
                 capacity);
            break;
        }
        cz_item *item = &items[(*count)++];
        item->value = (double)number(&p);
        item->detail = details && take(&p, ':') ? (double)number(&p) : 0;
    } while (take(&p, ',') || take(&p, ';'));
    if (p.token.kind == ':')
        fail(&p, p.token.start, "put a comma between the values");
    if (bracketed && !take(&p, ']') && !take(&p, '}'))
        expect(&p, ')');
    return finish(&p);
}

cz_status cz_parse_name(const char *text, char name[CZ_NAME_SIZE], cz_error *error)
{
    const cz_token token = cz_token_read(text);
    if (token.kind != CZ_TOKEN_NAME || cz_token_read(token.end).kind != CZ_TOKEN_END)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%.80s' cannot name a parameter; use up to %d letters, digits and _", text,
                       CZ_NAME_SIZE - 1);
    if (strcmp(token.name, "x") == 0 || is_word(&token, "pi") || is_infix_word(&token) ||
        cz_function_find(token.name))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' already has a meaning in formulas; give the parameter another name",
                       token.name);
    memcpy(name, token.name, CZ_NAME_SIZE);
    return CZ_OK;
}
