/* The program's reading and writing of numbers and text. */
#include "cli/json.h"
#include "cli/number.h"
#include "cli/rounding.h"
#include "cli/shell.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static void numbers_are_read_exactly(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double number;
    } cases[] = {{"0.7", 0.7},     {"-.5", -0.5},   {"1D-3", 1e-3},   {"10^16", 1e16},
                 {"10**-2", 0.01}, {"-10^2", -100}, {"1/3", 1.0 / 3}, {"0", 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double number = NAN;
        assert_true(cli_number_parse(cases[i].text, &number));
        assert_true(number == cases[i].number);
    }
}

static void other_text_is_no_number(void **state)
{
    (void)state;
    static const char *const texts[] = {"",    "nan", "inf",   "0x10",   " 1",     "1 ",
                                        "1e",  "1,5", "1e999", "1e-999", "10^999", "10^-999",
                                        "10^", "1/0", "0/0",   "2^2^2",  "1-2",    "2*3"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        double number = 0;
        if (cli_number_parse(texts[i], &number))
            fail_msg("'%s' was read as %g", texts[i], number);
    }
}

static void values_are_rounded_to_an_error_that_never_shrinks(void **state)
{
    (void)state;
    static const struct {
        double value, error;
        const char *text;
    } cases[] = {
        {0.126968827, 2e-8, "0.12696883(2)"},
        {0.12668, 3e-4, "0.1267(3)"},
        {0.12668, 3.1e-4, "0.1267(4)"},
        {0.12668, 1.01e-4, "0.12668(11)"},
        {0.12668, 1.95e-4, "0.1267(2)"},
        {0.12668, 9.5e-4, "0.127(1)"},
        {-0.99996, 3e-4, "-1.0000(3)"},
        {-0.001, 0.3, "0.0(3)"},
        {1234.5, 23, "1230(30)"},
        {1.2344e-9, 5e-12, "1.234(5)e-09"},
        {0, 0, "0"},
        {0.12668, INFINITY, "unresolved"},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(cli_round_to_error(cases[i].value, cases[i].error).text, cases[i].text);
}

static void durations_carry_into_the_next_unit(void **state)
{
    (void)state;
    assert_string_equal(cli_duration(0.254).text, "0.25 s");
    assert_string_equal(cli_duration(59.9).text, "1 min 00 s");
    assert_string_equal(cli_duration(94200).text, "26 h 10 min");
}

static void json_is_valid_whatever_it_is_given(void **state)
{
    (void)state;
    char *text = NULL;
    size_t size = 0;
    cli_json json = {.stream = open_memstream(&text, &size)};
    cli_json_begin_row(&json, NULL);
    cli_json_text(&json, "a\"", "\\\nα𝛬");
    cli_json_text(&json, "overlong", "\xC0\x80");
    cli_json_text(&json, "surrogate", "\xED\xA0\x80");
    cli_json_text(&json, "cut", "\xCE");
    cli_json_begin_array(&json, "numbers");
    cli_json_number(&json, NULL, NAN);
    cli_json_number(&json, NULL, 2);
    cli_json_number(&json, NULL, 0.1);
    cli_json_end_array(&json);
    cli_json_end_object(&json);
    fclose(json.stream);
    assert_string_equal(text, "{\"a\\\"\": \"\\\\\\u000aα𝛬\", \"overlong\": \"\\ufffd\\ufffd\", "
                              "\"surrogate\": \"\\ufffd\\ufffd\\ufffd\", \"cut\": \"\\ufffd\", "
                              "\"numbers\": [null, 2.0, 0.10000000000000001]}\n");
    free(text);
}

static void a_command_line_is_quoted_and_cut_to_fit(void **state)
{
    (void)state;
    char *const words[] = {"run", "--a=1", "", "it's", "$x", NULL};
    char line[64];
    cli_shell_join(words, line, sizeof line);
    assert_string_equal(line, "run --a=1 '' 'it'\\''s' '$x'");
    cli_shell_join(words, line, sizeof "run --a=1...");
    assert_string_equal(line, "run --a=1...");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_exactly),
        cmocka_unit_test(other_text_is_no_number),
        cmocka_unit_test(values_are_rounded_to_an_error_that_never_shrinks),
        cmocka_unit_test(durations_carry_into_the_next_unit),
        cmocka_unit_test(json_is_valid_whatever_it_is_given),
        cmocka_unit_test(a_command_line_is_quoted_and_cut_to_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
