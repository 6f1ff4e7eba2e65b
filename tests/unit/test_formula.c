/* Formulas: their syntax, derivatives and pieces, and the files that hold them. */
#include "formula/evaluate.h"
#include "formula/pieces.h"
#include "formula/system.h"
#include "io/builtin_maps.h"
#include "io/map_file.h"
#include "io/text_file.h"
#include "reference.h"

#include <float.h>
#include <gsl/gsl_deriv.h>
#include <gsl/gsl_rng.h>
#include <string.h>

static cz_error error;
static const cz_system parameters = {.parameter_count = 2,
                                     .parameters = {{"alpha", 0.7, ""}, {"b", 0, "2 alpha"}}};

static cz_status parse(const char *text, cz_program **program)
{
    cz_scope scope = {.system = &parameters};
    return cz_parse_formula(text, "formula", &scope, program, NULL, &error);
}

static cz_program *program_of(const char *text)
{
    cz_program *program = NULL;
    assert_ok(parse(text, &program));
    return program;
}

static cz_status pieces_of(const char *text, double low, double high, cz_pieces *pieces)
{
    cz_program *program = program_of(text);
    const cz_status status =
        cz_pieces_find(program, (const double[]){low, high}, "it", pieces, &error);
    free(program);
    return status;
}

static void spellings_have_their_usual_meaning(void **state)
{
    (void)state;
    const double x = 0.3;
    const struct {
        const char *text;
        double value;
    } cases[] = {
        {"-x^2", -x * x},
        {"2^-x", pow(2, -x)},
        {"2**3^x", pow(2, pow(3, x))},
        {"1-x-2/x/4", 1 - x - 2 / x / 4},
        {"Sin[2 Pi x] + COS(2πx)", sin(2 * M_PI * x) + cos(2 * M_PI * x)},
        {"1d-3 + .5E+1 − 2.×x · 3", 5.001 - 6 * x},
        {"x² + x³ + x⁻¹", x * x + x * x * x + 1 / x},
        {"x(1-x)/2", x * (1 - x) / 2},
        {"x^2(1-x) + 2^α x", x * x * (1 - x) + pow(2, 0.7) * x},
        {"2e + 2exp(x) + 2e-1", 2 * M_E + 2 * exp(x) + 0.2},
        {"2|x-1| + ||x|-2|", 2 * (1 - x) + 2 - x},
        {"b(1+x)", 1.4 * (1 + x)},
        {"(-x)^3 + (-x)^(1/3) + (-x)^(2/3)", -x * x * x - cbrt(x) + cbrt(x * x)},
        {"if(0 < x < 0.2 or x >= 0.25 && x != 1, 5, 7)", 5},
        {"if(x > 0.5 and sqrt(x - 0.5) < 1, 1, 2) + (x < 1)", 3},
        {"mod(-x, 1) + 7x % 2 + floor(-x) + sign(-x)", 0.7 + 0.1 - 2},
        {"1 + 5x mod 2", 0.5},
        {"5x (mod 1)", 0.5},
        {"min(x, 0.1) + max(x, 0.1) + pow(x, x) + log10(100) + ln(e)", 3.4 + pow(x, x)},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cz_program *program = program_of(cases[i].text);
        assert_close((double)cz_program_evaluate_long(program, x).value, cases[i].value, 1e-14);
        free(program);
    }
}

static void constants_have_long_precision(void **state)
{
    (void)state;
    cz_program *program = program_of("0.1 x + pi");
    const long double value = cz_program_evaluate_long(program, 1).value;
    assert_true(fabsl(value - 3.24159265358979323846264L) <= 4 * LDBL_EPSILON);
    free(program);
}

static void assert_refused(const char *text, const char *cause, int column)
{
    cz_program *program = NULL;
    assert_int_equal(parse(text, &program), CZ_BAD_INPUT);
    if (!strstr(error.message, cause))
        fail_msg("%s", error.message);
    if (column >= 0)
        assert_int_equal(strlen(strrchr(error.message, '\n')), strlen("\n  ^") + (size_t)column);
}

static void errors_are_named_and_pointed_at(void **state)
{
    (void)state;
    assert_refused("α·x² + * 2", "expected a number", 7);
    assert_refused("1/2x", "ambiguous", 3);
    assert_refused("e^-2x", "ambiguous", 4);
    assert_refused("x mod 1 + 2", "ambiguous", 8);
    assert_refused("(x", "expected ')'", 2);
    assert_refused("x)", "closes nothing", 1);
    assert_refused("2 3", "operator is missing", 2);
    assert_refused("0,5*x", "decimals with a point", 1);
    assert_refused("r*x", "--set r=", 0);
    assert_refused("3*bx", "between b and x", 2);
    assert_refused("sinn(x)", "the functions are", 0);
    assert_refused("f(x) = 3x", "right-hand side", 5);
    assert_refused("x < 1 ? 2 : 3", "if(", 6);
    assert_refused("sin x", "in brackets", 4);
    assert_refused("if(x, 1, 2)", "comparison", 3);
    assert_refused("min(x)", "takes 2 arguments", 5);
    assert_refused("x + \xFF", "no meaning", 4);

    char text[CZ_FORMULA_SIZE] = "";
    memset(text, '(', sizeof text - 1);
    assert_refused(text, "nests at most", -1);
    for (size_t i = 0; i + 1 < sizeof text; i++)
        text[i] = "x+"[i % 2];
    assert_refused(text, "operations", -1);
}

static double value_at(double x, void *program)
{
    return cz_program_evaluate(program, x).value;
}

static void derivatives_match_differences(void **state)
{
    (void)state;
    const char *const functions[] = {"sqrt", "cbrt",  "exp",         "log",   "log10", "sin",
                                     "cos",  "tan",   "asin",        "acos",  "atan",  "sinh",
                                     "cosh", "tanh",  "asinh",       "atanh", "x^",    "2^",
                                     "1/",   "x^2.5", "acosh(1 + x)"};
    for (int i = 0; i < COUNT_OF(functions); i++) {
        char text[64];
        snprintf(text, sizeof text, "%s(x^2 + 0.2)", functions[i]);
        cz_program *program = program_of(text);
        double slope = 0;
        double bound = 0;
        gsl_deriv_central(&(gsl_function){value_at, program}, 0.6, 1e-4, &slope, &bound);
        assert_close(cz_program_evaluate(program, 0.6).slope, slope, 1e-8);
        assert_close((double)cz_program_evaluate_long(program, 0.6).slope,
                     cz_program_evaluate(program, 0.6).slope, 1e-14);
        free(program);
    }
}

static void ends_give_one_sided_limits(void **state)
{
    (void)state;
    const struct {
        const char *text;
        double x, value, left_slope, right_slope;
    } cases[] = {
        {"x*(1 + 2 abs(2x)^alpha)", 0, 0, 1, 1},
        {"x + (x - 1/2) |x - 1/2|^0.01", 0.5, 0.5, 1, 1},
        {"x + |x - 1/3|^2.5", 1.0 / 3, 1.0 / 3, 1, 1},
        {"sqrt(|x|) sqrt(|x|)", 0, 0, -1, 1},
        {"cos(sqrt(|x|))", 0, 1, 0.5, -0.5},
        {"x + x^2 log(|x|)", 0, 0, 1, 1},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        cz_pieces pieces;
        assert_ok(pieces_of(cases[i].text, -1, 1, &pieces));
        assert_int_equal(pieces.count, 2);
        assert_close(pieces.ends[1], cases[i].x, 0);
        for (int side = 0; side < 2; side++) {
            const cz_jet jet = cz_pieces_evaluate(&pieces, side, cases[i].x);
            assert_close(jet.value, cases[i].value, 1e-15);
            assert_close(jet.slope, side ? cases[i].right_slope : cases[i].left_slope, 1e-15);
        }
        cz_pieces_free(&pieces);
    }
}

static void breaks_are_exact_and_none_is_missed(void **state)
{
    (void)state;
    const struct {
        const char *text;
        int count;
        double first_break;
    } cases[] = {
        {"if(x <= 0.5, x, 2x)", 2, 0.5},
        {"if(x^2 < 1/2, x, 2x)", 2, M_SQRT1_2},
        {"if(|x - 0.3| < 1e-12, 1, x)", 3, (double)(0.3L - 1e-12L)},
        {"if((x - 0.3)^2 < 1e-20, 1, x)", 3, (double)(0.3L - 1e-10L)},
        {"if(x > 0.3 and x > 0.6, 1, x)", 2, 0.6},
        {"mod(200x, 1)", 200, 0.005},
        {"mod(4x(1 - x), 1)", 1, 1},
        {"floor(3 x^0.1)", 3, 1.0 / 59049},
    };
    cz_pieces pieces;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(pieces_of(cases[i].text, 0, 1, &pieces));
        assert_int_equal(pieces.count, cases[i].count);
        assert_close(pieces.ends[1], cases[i].first_break, 0);
        cz_pieces_free(&pieces);
    }
    const char *const endless[] = {"1/x mod 1", "1/(x - 0.3) mod 1", "|sin(1/x)|", "1e9 x mod 1"};
    for (int i = 0; i < COUNT_OF(endless); i++) {
        assert_int_equal(pieces_of(endless[i], 0, 1, &pieces), CZ_BAD_INPUT);
        assert_non_null(strstr(error.message, "infinitely many"));
        cz_pieces_free(&pieces);
    }
}

/* Fills each # of a pattern with another pattern. Returns the end of the text. */
static char *append_random_formula(gsl_rng *random, int depth, char *text)
{
    static const char *const patterns[] = {
        "x",       "0.37",        "(x-0.61)",     "(#+#)",           "(#*#)",      "abs(#-#)",
        "sin(3#)", "floor(2.1#)", "min(#,#+0.1)", "if(#<#+0.2,#,#)", "mod(#,0.7)", "sign(#-0.45)"};
    const char *pattern = patterns[gsl_rng_uniform_int(random, depth > 0 ? COUNT_OF(patterns) : 3)];
    for (; *pattern; pattern++) {
        if (*pattern == '#')
            text = stpcpy(append_random_formula(random, depth - 1, stpcpy(text, "(")), ")");
        else
            *text++ = *pattern;
    }
    return text;
}

static void pieces_agree_with_the_whole(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int trial = 0; trial < 200; trial++) {
        char text[CZ_FORMULA_SIZE] = "";
        append_random_formula(random, 3, text);
        cz_program *whole = program_of(text);
        cz_pieces pieces;
        assert_ok(pieces_of(text, -1, 1, &pieces));
        for (int piece = 0; piece < pieces.count; piece++) {
            const double width = pieces.ends[piece + 1] - pieces.ends[piece];
            for (int i = 0; i < 20; i++) {
                const double x = pieces.ends[piece] + width * gsl_rng_uniform_pos(random);
                const long double value = cz_program_evaluate_long(whole, x).value;
                if (!(fabsl(cz_pieces_evaluate_long(&pieces, piece, x).value - value) < 1e-12))
                    fail_msg("%s at %.17g", text, x);
            }
        }
        cz_pieces_free(&pieces);
        free(whole);
    }
    gsl_rng_free(random);
}

static void damaged_files_are_read_or_refused(void **state)
{
    (void)state;
    static const char alphabet[] = "x0.e()[]|,:=#^/-< \n\r\xCE\xB1\xFF";
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int outcomes[2] = {0};
    for (const cz_builtin_map *map = cz_builtin_maps; map->name; map++) {
        for (int trial = 0; trial < 1000; trial++) {
            const size_t size = strlen(map->text);
            char *bytes = strdup(map->text);
            for (int i = 0; i <= trial % 4; i++)
                bytes[gsl_rng_uniform_int(random, size)] =
                    alphabet[gsl_rng_uniform_int(random, sizeof alphabet)];
            char *text = cz_text_decode((unsigned char *)bytes, size);
            cz_system system;
            error.message[0] = '\0';
            const bool read = cz_map_file_parse(text, "a.map", &system, &error) == CZ_OK &&
                              cz_system_resolve(&system, &error) == CZ_OK;
            assert_true(read ? system.cell[0] < system.cell[1]
                             : error.status == CZ_BAD_INPUT && error.message[0]);
            outcomes[read]++;
            free(text);
            free(bytes);
        }
    }
    assert_true(outcomes[0] > 0 && outcomes[1] > 0);
    gsl_rng_free(random);
}

#define assert_decoded(bytes, expected)                                                            \
    do {                                                                                           \
        char *text = cz_text_decode((const unsigned char *)(bytes), sizeof(bytes) - 1);            \
        assert_string_equal(text, expected);                                                       \
        free(text);                                                                                \
    } while (0)

static void text_is_decoded(void **state)
{
    (void)state;
    assert_decoded("\xEF\xBB\xBFx\r\nα\r\x1A", "x\nα\n");
    assert_decoded("\xFF\xFEx\0\xB1\x03\x35\xD8\x65\xDC", "xα\U0001D465");
    assert_decoded("\0x\0=\x03\xB1", "x=α");
    assert_decoded("\xFF\xFE\0\0x\0\0\0", "x");
    assert_decoded("x = \0 + 2", "x = \uFFFD + 2");
}

static void a_changed_parameter_rebuilds_the_map(void **state)
{
    (void)state;
    char text[] = "formula = a x\ncell = [-h, h)\nh = w/2\nw = 1\na = 3\n";
    cz_system system;
    cz_map *map = NULL;
    assert_ok(cz_map_file_parse(text, "a.map", &system, &error));
    assert_ok(cz_map_alloc(&system, &map, &error));
    system = *cz_map_system(map);
    cz_map_free(map);
    system.parameters[cz_system_find(&system, "w")].value = 4;
    system.parameters[cz_system_find(&system, "a")].value = 5;
    assert_ok(cz_map_alloc(&system, &map, &error));
    assert_close(cz_map_system(map)->cell[1], 2, 0);
    assert_int_equal(cz_map_system(map)->structure.branch_count, 5);
    cz_map_free(map);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_have_their_usual_meaning),
        cmocka_unit_test(constants_have_long_precision),
        cmocka_unit_test(errors_are_named_and_pointed_at),
        cmocka_unit_test(derivatives_match_differences),
        cmocka_unit_test(ends_give_one_sided_limits),
        cmocka_unit_test(breaks_are_exact_and_none_is_missed),
        cmocka_unit_test(pieces_agree_with_the_whole),
        cmocka_unit_test(damaged_files_are_read_or_refused),
        cmocka_unit_test(text_is_decoded),
        cmocka_unit_test(a_changed_parameter_rebuilds_the_map),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
