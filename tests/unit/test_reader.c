/* Reading tables of cycles: numbers, names, layouts, refusals and damage. */
#include "import/reader/itinerary.h"
#include "import/reader/numeral.h"
#include "import/reader/read.h"
#include "import/reader/roles.h"
#include "io/text_file.h"
#include "reference.h"

#include <gsl/gsl_rng.h>
#include <string.h>

static cz_error error;
static cz_results warnings;
static cz_cycle_list list;
static char reading[CZ_TEXT_SIZE];

static cz_status parse(const char *text, const char *columns)
{
    cz_cycle_list_free(&list);
    warnings.warning_count = 0;
    return cz_cycle_list_parse(text, "t", columns, &list, reading, &warnings, &error);
}

static void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}

static void numbers_are_read_in_every_dress(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } good[] = {
        {"1.2D+03", 1200},       {"1.2+103", 1.2e103},
        {"-.5-103", -.5e-103},   {"1.2`16.*^3", 1200},
        {"1.2*10^(-3)", 1.2e-3}, {"$-1.2\\times10^{-12}$", -1.2e-12},
        {"$10^3$", 1000},        {"\u22121.2\u00D710\u207B\u00B3", -1.2e-3},
        {"1,234.5", 1234.5},     {"1\\,234.5", 1234.5},
        {"1.23(4)", 1.23},       {"\\phantom{-}\\textbf{2.5}", 2.5},
        {"\uFF14\uFF0E5", 4.5},
    };
    static const char *const bad[] = {"",    "-",    "nan",  "inf", "1e999", "0x10", "1.2.3", "1,5",
                                      "1 2", "1.2e", "1+2i", "3-4", "2^3",   "5%",   "0,123"};
    const cz_marks marks = {'.', ','};
    cz_numeral numeral;
    for (int i = 0; i < COUNT_OF(good); i++)
        if (!cz_numeral_read(good[i].text, marks, &numeral) || numeral.value != good[i].value)
            fail_msg("misread %s", good[i].text);
    for (int i = 0; i < COUNT_OF(bad); i++)
        if (cz_numeral_read(bad[i], marks, &numeral))
            fail_msg("accepted %s", bad[i]);

    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int i = 0; i < 10000; i++) {
        const double value = ldexp(gsl_rng_uniform(random) / 3 - 0.1, i % 1800 - 900);
        char text[32];
        (void)snprintf(text, sizeof text, "%.17g", value);
        assert_true(cz_numeral_read(text, marks, &numeral) && numeral.value == value);
    }
    gsl_rng_free(random);
}

static void headers_have_their_usual_meaning(void **state)
{
    (void)state;
    static const char *const headers[CZ_ROLE_COUNT][6] = {
        [CZ_ROLE_IGNORED] = {"x0", "log10 Lambda", "summary", "period error"},
        [CZ_ROLE_WORD] = {"ITINERARY", "\\textbf{Code}"},
        [CZ_ROLE_LENGTH] = {"$n_{p}$", "Topological period"},
        [CZ_ROLE_PERIOD] = {"$T_p$", "time (s)"},
        [CZ_ROLE_MULTIPLICITY] = {"$m_p$"},
        [CZ_ROLE_STABILITY] = {"$\\ExpaEig_p$", "expanding eigenvalue", "abs(Lambda)",
                               "multipliers", "second eigenvalue", "Re multiplier_12"},
        [CZ_ROLE_IMAGINARY] = {"Im(Lambda_1)", "multiplier_imag"},
        [CZ_ROLE_LOGARITHM] = {"log|Lambda|", "$\\ln |\\Lambda_p|$", "log (Lambda)"},
        [CZ_ROLE_EXPONENT] = {"Floquet exponent", "$\\Lyap$", "Liapunov exponents", "mu_3"},
        [CZ_ROLE_INVERSE] = {"1/|\u039B|", "$\\Lambda_p^{-1}$", "$\\frac{1}{\\Lambda}$"},
        [CZ_ROLE_DRIFT] = {"drift_x", "$\\sigma_p$", "Phase shift", "y displacement"},
        [CZ_ROLE_OBSERVABLE] = {"observable_2", "$\\sum x$"},
    };
    for (int role = 0; role < CZ_ROLE_COUNT; role++)
        for (int i = 0; i < COUNT_OF(headers[0]) && headers[role][i]; i++)
            if ((int)cz_role_of(headers[role][i]) != role)
                fail_msg("mistook %s", headers[role][i]);
}

static void itineraries_are_text(void **state)
{
    (void)state;
    static const char *const words[][2] = {
        {"001", "001"},   {"+0\u2212", "+0-"}, {"$\\overline{001}$", "001"},
        {"L R R", "LRR"}, {"$0^31$", "0001"},  {"1(01)^{2}", "10101"},
        {"10 11", NULL},  {"1.0", NULL},       {"0^{99999999}", NULL},
    };
    static char word[CZ_LINE_SIZE];
    for (int i = 0; i < COUNT_OF(words); i++) {
        assert_int_equal(cz_itinerary_read(words[i][0], word),
                         words[i][1] ? strlen(words[i][1]) : 0);
        if (words[i][1])
            assert_string_equal(word, words[i][1]);
    }
}

/* The same three cycles. */
static const struct {
    const char *text;
    const char *columns;
    int last_line;
} layouts[] = {
    {"word,period,stability\n0,1.5,3\n01,2.5,-12.5\n001,4,1250.5", NULL, 4},
    {"Table 2,,\n\n\"Word\", T ,Multiplier,\n0,1.5,3,\n,,,\n01,2.5,-12.5 # odd\n"
     "\"Word\", T ,Multiplier,\n=\"001\",4,\"1,250.5\"\n",
     NULL, 8},
    {"sep=;\ncode;time;Lambda\n;[s];-\n0;1,5;3\n01;2,5;-12,5\n001;4;1.250,5\n", NULL, 6},
    {"# the period and the stability of each cycle\n# p  x0  T  Lambda\n"
     "  0 (1, 2) 1.5 3\n 01 (3, 4) 2.5 -1.25D+01\n001 (5, 6) 4 1.2505*^3\n",
     NULL, 5},
    {"word topological period period expanding eigenvalue\n0 1 1.5 3\n01 2 2.5 -12.5\n"
     "001 3 4 1250.5\n",
     NULL, 4},
    {"word\tperiod\tstability\n0\t\t1.5\t3\n01\t\t2.5\t-12.5\n001\t4\t\t1250.5\n", NULL, 4},
    {"orbit\tword\tT\tstability\tnote\n1\t0\t1.5\t3\t\n2\t01\t2.5\t-12.5\tsee 2, 3\n"
     "3\t001\t4\t1250.5\t\n",
     NULL, 4},
    {"Cycles\n\n| p | T | \u039B |\n|:-|-:|---|\n| `0` | 1.5 | 3 |\n| 01 | 2.5 | \u221212.5 |\n"
     "| 001 | **4** | 1250.5 |\n\nThose are all 3\n",
     NULL, 7},
    {"\\begin{tabular}{l|rr}\\hline\n~$p$~ & $T_p$ % time\n & \\multicolumn{1}{c}{$\\Lambda_p$} "
     "\\\\[1ex] \\hline\n% 1 & 2 & 3 \\\\\n$\\overline{0}$ & 1.5 & 3 \\\\ 01 & 2.5 &\n"
     "$-$0.125$\\times 10^2$ \\\\\n\\cline{1-2} 001 & 4 & 1250.5\n\\end{tabular}\n"
     "\\caption{Up to length\n3 of 9}\n",
     NULL, 7},
    {"My cycles\n7 0 1.5 3\n8 01 2.5 -12.5\n9 001 4 1250.5\n", "-,word,period,stability", 4},
    {"0;1,5;3\n01;2,5;-12,5\n001;4;1250,5\n", "word, period, stability", 3},
    {"w,period,L,mult\n0,9,1.5,3\n01,9,2.5,-12.5\n001,9,4,1250.5\n",
     "word=W,period=3,stability=mult", 4},
};

static void layouts_give_the_same_list(void **state)
{
    (void)state;
    static const char *const words[] = {"0", "01", "001"};
    static const double periods[] = {1.5, 2.5, 4};
    static const double stabilities[] = {3, -12.5, 1250.5};
    for (int i = 0; i < COUNT_OF(layouts); i++) {
        if (parse(layouts[i].text, layouts[i].columns) != CZ_OK)
            fail_msg("layout %d: %s", i, error.message);
        assert_int_equal(list.count, 3);
        for (int row = 0; row < 3; row++) {
            assert_string_equal(list.words ? list.words[row] : "", words[row]);
            assert_int_equal(list.lengths[row], row + 1);
            assert_close(list.periods ? list.periods[row] : NAN, periods[row], 0);
            assert_close(list.stabilities[row], stabilities[row], 0);
        }
        assert_int_equal(list.lines[2], layouts[i].last_line);
        assert_true(list.signs_known);
        assert_int_equal(warnings.warning_count, 0);
    }
}

static void the_stability_comes_from_any_of_its_forms(void **state)
{
    (void)state;
    assert_ok(parse("orbit,n,T,lambda\n1,2,1.5,0.9\n2,3,2.5,1.1\n3,3,2.5,0.8\n", NULL));
    assert_string_equal(reading, "orbit ignored, n as length, T as period, lambda as exponent");
    assert_close(list.stabilities[1], exp(2.75), 1e-13);
    assert_true(!list.signs_known && !list.words);
    assert_ok(parse("cycle T stability\n1 1 4\n2 2 5\n4 3 9\n10 4 20\n", NULL));
    assert_holds(reading, "cycle ignored");
    assert_ok(parse("n,lambda\n1,4\n2,-16\n", NULL));
    assert_close(list.stabilities[1], -16, 0);
    assert_ok(parse("n,lambda,Lambda\n1,1.386,4.00\n2,1.386,16.0\n", NULL));
    assert_string_equal(reading, "n as length, lambda as exponent (a check), Lambda as stability");
    assert_int_equal(warnings.warning_count, 0);
    assert_ok(parse("n,exponent\n2,0.5\n", NULL));
    assert_close(list.stabilities[0], exp(1), 0);
    assert_ok(parse("n,log|Lambda|\n2,3\n", NULL));
    assert_close(list.stabilities[0], exp(3), 0);
    assert_ok(parse("n,1/|Lambda|\n2,0.25\n", NULL));
    assert_true(list.stabilities[0] == 4 && !list.signs_known);
    assert_ok(parse("n,stability,exponent\n1,4.001,1.387\n2,16.01,1.391\n", NULL));
    assert_int_equal(warnings.warning_count, 1);
    assert_holds(warnings.warnings[0], "1 of 2 rows, first on line 3");
}

/* Each has a cycle with the multipliers -3, 2 + i, 2 - i, 1 and 0.01, and a time of 2. */
static void spectra_are_read_in_every_dress(void **state)
{
    (void)state;
    static const char *const tables[] = {
        "T,multipliers\n2,\"[-3, (2+1j), (2-1j), (1+0j), 0.01]\"\n",
        "T,Floquet multipliers\n2,[-3.e+00+0.j  2.   +1.j  2.   -1.j  1.   +0.j  1.e-02+0.j]\n",
        "T\teigenvalues\n2\tComplexF64[-3.0 + 0.0im, 2.0 + 1.0im, 2.0 - 1.0im, 1.0 + 0.0im, 0.01 + "
        "0.0im]\n",
        "T;multipliers\n2;{1.0000004, 2. + 1. I, 2. - 1.*I, -3., 1.*^-2}\n",
        "T,multipliers\n2,-3;2+1i;2-1i;1;0.01\n",
        "T,multipliers\n2,-3 2+1i 2-1i 1.004 0.01\n",
        "T multiplier_0 multiplier_1 multiplier_2 multiplier_3 multiplier_4\n2 1 -3 2+1i 2-1i "
        "1e-2\n",
        "T,Re eig1,Im eig1,Re eig2,Im eig2,Re eig3,Im eig3\n2,-3,0,2,1,0.01,0\n",
        "T,exponents\n2,[0.549306144334055+1.5708j 0.402359478108525+0.2318j "
        "0.402359478108525-0.2318j 1e-9+0j -2.3+0j]\n",
        "& \\multicolumn{3}{c}{multipliers} \\\\\n$T$ & $\\Lambda_1$ & $\\Lambda_2$ & $\\Lambda_3$ "
        "\\\\\n2 & $-3$ & $2+1i$ & $2-1i$ \\\\\n",
        "$T$ & \\multicolumn{2}{c}{multipliers} \\\\\n & $\\Lambda_u$ & $\\Lambda_2$ \\\\\n2 & "
        "$-3$ & $2+1i$ \\\\\n",
    };
    for (int i = 0; i < COUNT_OF(tables); i++) {
        if (parse(tables[i], NULL) != CZ_OK)
            fail_msg("table %d: %s", i, error.message);
        if (list.count != 1 || !(fabs(list.stabilities[0] + 15) < 1e-12) || !list.signs_known)
            fail_msg("table %d gives %g, read as %s", i, list.stabilities[0], reading);
    }
    assert_ok(parse(
        "T,lambda_1,lambda_2,lambda_3,lambda_4\n1,0.9,0.1,0,-14\n2,0.8,0.2,1e-8,-14.5\n", NULL));
    assert_close(list.stabilities[1], exp(2), 1e-12);
    assert_ok(parse("T,Lambda,mu_1,mu_2\n1,2.718,1,0.5\n", NULL));
    assert_close(list.stabilities[0], exp(1.5), 1e-12);
}

static void symbols_may_have_several_digits(void **state)
{
    (void)state;
    static const char *const words[] = {"3 12 12", "\"(3, 12, 12)\"", "3-12-12", "3_12_12",
                                        "L1 R2 R2"};
    for (int i = 0; i < COUNT_OF(words); i++) {
        char text[128];
        snprintf(text, sizeof text, "word,stability\n%s,9\n%s,9\n%s,9\n", words[i], words[i],
                 words[i]);
        assert_ok(parse(text, NULL));
        assert_int_equal(list.lengths[0], 3);
        assert_true(list.words[0][0] != list.words[0][1] && list.words[0][1] == list.words[0][2]);
    }
    assert_int_equal(parse("word,stability\n0001 0110,9\n", NULL), CZ_BAD_INPUT);
}

static void sums_and_doubtful_cycles_are_kept(void **state)
{
    (void)state;
    assert_ok(parse("word,m,stability,drift,x0,\\sum x\n-,2,1,(-1, 0.5),0.1,7\n"
                    "+0,1,0.5,(1, 0),0.2,8\n+0,1,0.5,(1, 0),0.2,8\n",
                    NULL));
    assert_true(list.count == 3 && list.drift_count == 2 && list.observable_count == 1);
    assert_string_equal(list.words[0], "-");
    assert_string_equal(list.drifts[1].name, "drift_2");
    assert_string_equal(list.observables[0].name, "sum_x");
    assert_true(list.multiplicities[0] == 2 && list.drifts[0].values[0] == -1 &&
                list.drifts[1].values[0] == 0.5 && list.observables[0].values[1] == 8);
    assert_holds(reading, "x0 ignored");
}

static void bad_tables_are_refused_by_line(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"\n \n", NULL, "is empty"},
        {"n,stability\n", NULL, "no cycles"},
        {"1 3.5\n2 9.5\n", NULL, "--columns"},
        {"n,x\n1,3\n", NULL, "no column for the stability"},
        {"word,stability\nL,n/a\nLR,9\n", NULL, "line 2, column 2"},
        {"n,stability\n1,nan\n2,9\n", NULL, "line 2, column 2"},
        {"n,stability\n1,3\n#N/A,9\n", NULL, "line 3, column 1"},
        {"n,stability\n1,3\n2.5,9\n", NULL, "line 3, column 1"},
        {"T,stability\n1,3\n-2,9\n", NULL, "not positive"},
        {"n,stability,x0\n1,3,0\n2,0.1\n", NULL, "line 3 has 2 cells"},
        {"n,stability\n1,3\n2,9,5\n", NULL, "line 3 has 3 cells"},
        {"n,stability\n1,3\n2,\"9,123\"\n", NULL, "decimal mark"},
        {"n & stability \\\\\n1 & 3 \\\\\n2 9 \\\\\n", NULL, "line 3"},
        {"word & stability \\\\\nL & 3 \\\\\nLR $9$ \\\\\n", NULL, "line 3"},
        {"word,n,stability\n01,2,3\n1,3,9\n", NULL, "line 3: the itinerary disagrees"},
        {"word,T,stability\n0,1,3\n01,,\n", NULL, "line 3 has a blank entry"},
        {"n,stability,drift\n2,3,1\n2,4,\n", NULL, "line 3, column 3"},
        {"n,eigenvalue,multiplier\n1,3,3\n", NULL, "--columns stability=2,stability=3"},
        {"n,multipliers\n1,[3 x]\n", NULL, "line 2, column 2"},
        {"word,stability\n0,3\nTotal,3\n", NULL, "line 3 holds totals"},
        {"n,stability\n1,3\n1,3\n2,9\n3,27\n3,27\n10,69\n", NULL, "line 7 holds totals"},
        {"n,lambda\n1,2.5\n2,6.5\n", NULL, "stability=2 or --columns exponent=2"},
        {"T,exponent\n100,100\n", NULL, "above 1e308"},
        {"n,stability,n,stability\n1,3,2,9\n", NULL, "columns 1 and 3"},
        {"1 3 5\n", "length,stability", "line 1 has 3 columns"},
        {"1 3\n", "length,stabilty", "'stabilty' is not a role"},
        {"n,stability\n1,3\n", "period=tau", "headed 'tau'"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        if (parse(cases[i][0], cases[i][1]) != CZ_BAD_INPUT)
            fail_msg("accepted %s", cases[i][0]);
        assert_holds(error.message, cases[i][2]);
    }
    static char long_line[CZ_LINE_SIZE + 1];
    memset(long_line, '0', CZ_LINE_SIZE);
    assert_int_equal(parse(long_line, NULL), CZ_BAD_INPUT);
    assert_holds(error.message, "1 MiB");
}

static void damaged_tables_are_read_or_refused(void **state)
{
    (void)state;
    static const char marks[] = "\n\t ,;|&\\{}()\"#%^$-.01e\xE2\xFF";
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int read = 0;
    for (int trial = 0; trial < 2000; trial++) {
        unsigned char bytes[512];
        const int layout = trial % COUNT_OF(layouts);
        const size_t size = strlen(layouts[layout].text);
        memcpy(bytes, layouts[layout].text, size + 1);
        for (int i = 0; i <= trial % 5; i++)
            bytes[gsl_rng_uniform_int(random, size)] =
                (unsigned char)marks[gsl_rng_uniform_int(random, sizeof marks)];
        char *text = cz_text_decode(bytes, size);
        const cz_status status = parse(text, layouts[layout].columns);
        free(text);
        assert_true(status == CZ_OK ? list.count > 0 : status == CZ_BAD_INPUT);
        read += status == CZ_OK;
        for (size_t i = 0; i < list.count; i++) {
            assert_true(isfinite(list.stabilities[i]) && list.lines[i] > 0);
            assert_true(!list.periods || list.periods[i] > 0);
            assert_true(!list.words || (int)strlen(list.words[i]) == list.lengths[i]);
        }
    }
    assert_in_range(read, 100, 1900);
    gsl_rng_free(random);
    cz_cycle_list_free(&list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_in_every_dress),
        cmocka_unit_test(headers_have_their_usual_meaning),
        cmocka_unit_test(itineraries_are_text),
        cmocka_unit_test(layouts_give_the_same_list),
        cmocka_unit_test(the_stability_comes_from_any_of_its_forms),
        cmocka_unit_test(spectra_are_read_in_every_dress),
        cmocka_unit_test(symbols_may_have_several_digits),
        cmocka_unit_test(sums_and_doubtful_cycles_are_kept),
        cmocka_unit_test(bad_tables_are_refused_by_line),
        cmocka_unit_test(damaged_tables_are_read_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
