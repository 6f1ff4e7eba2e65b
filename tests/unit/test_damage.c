/* Tables with known answers, with rows dropped, repeated and corrupted at random. Each result must
 * be within three bars, or unresolved, or the table refused by its line. */
#include "import/reader/read.h"
#include "reference.h"

#include <cyclezeta/cyclezeta.h>
#include <gsl/gsl_rng.h>
#include <string.h>

enum { ROOM = 30000, LINE_SIZE = 400 };

typedef enum {
    DROP,
    DROP_MANY,
    CUT_SHORT,
    REPEAT,
    SCALE,
    NUDGE,
    NEGATE,
    GARBLE,
    DAMAGE_COUNT
} damage;

static const struct {
    cz_system system;
    cz_cycles_options limit;
    cz_determinant determinant;
} sources[] = {
    {{.formula = "7x (1 - x)", .cell = {0, 1}, .open = true}, {.length_max = 8}, CZ_DETERMINANT_1D},
    {{.formula = "5x (1 - x)", .cell = {0, 1}, .open = true}, {.cutoff = 1e6}, CZ_ZETA_FUNCTION},
    {{.formula = "2x + x (1 - x) / 2", .cell = {0, 1}}, {.length_max = 10}, CZ_DETERMINANT_1D},
    {{.formula = "4x - 1 + 0.2 sin(2 pi x)", .cell = {0, 1}}, {.cutoff = 3e4}, CZ_ZETA_FUNCTION},
    {{.formula = "x (1 + 2 abs(2x)^0.7)", .cell = {-0.5, 0.5}}, {.cutoff = 2e5}, CZ_ZETA_FUNCTION},
    {{.formula = "x (1 + 2 abs(2x)^0.3)", .cell = {-0.5, 0.5}}, {.cutoff = 2e4}, CZ_ZETA_FUNCTION},
};

static struct {
    char word[LINE_SIZE / 2];
    double stability;
    double drift;
} rows[ROOM];
static int row_count;
static char text[ROOM * LINE_SIZE];
static cz_error error;

static bool collect(const cz_cycle *cycle, void *context)
{
    (void)context;
    assert_true(row_count < ROOM && cycle->length < LINE_SIZE / 2);
    memcpy(rows[row_count].word, cycle->word, (size_t)cycle->length + 1);
    rows[row_count].stability = cycle->stability;
    rows[row_count++].drift = cycle->drift;
    return true;
}

/* Short cycles matter most, so the damage falls on every decade of the stability alike. */
static int draw_row(gsl_rng *random)
{
    double largest = 0;
    for (int i = 0; i < row_count; i++)
        largest = fmax(largest, fabs(rows[i].stability));
    const double wanted = pow(largest, gsl_rng_uniform(random));
    int best = 0;
    for (int i = 0; i < row_count; i++)
        if (fabs(log(fabs(rows[i].stability) / wanted)) <
            fabs(log(fabs(rows[best].stability) / wanted)))
            best = i;
    return best;
}

static void write_table(damage kind, bool spelt, gsl_rng *random)
{
    const int hit[2] = {draw_row(random), draw_row(random)};
    const double share = pow(10, -0.5 - 2.5 * gsl_rng_uniform(random));
    const double factor = kind == SCALE    ? pow(10, gsl_rng_uniform(random) < 0.5 ? 1 : -1)
                          : kind == NUDGE  ? 1 + share
                          : kind == NEGATE ? -1
                                           : 1;
    char *end =
        stpcpy(text, spelt ? "word,length,stability,drift\n" : "-,length,stability,drift\n");
    for (int i = 0; i < row_count; i++) {
        const bool is_hit = i == hit[0] || (i == hit[1] && kind <= REPEAT);
        const bool dropped = (kind == DROP && is_hit) ||
                             (kind == DROP_MANY && gsl_rng_uniform(random) < share) ||
                             (kind == CUT_SHORT && i > (1 - share) * row_count);
        for (int copies = dropped ? 0 : 1 + (kind == REPEAT && is_hit); copies > 0; copies--)
            end += snprintf(end, LINE_SIZE, "%s,%zu,%.17g%s,%g\n", spelt ? rows[i].word : "",
                            strlen(rows[i].word), rows[i].stability * (is_hit ? factor : 1),
                            kind == GARBLE && is_hit ? "x" : "", rows[i].drift);
    }
}

typedef struct {
    int resolved;
    int wrong;
} score;

static cz_status import_text(const cz_import_options *options, cz_record *record)
{
    static cz_results warnings;
    cz_cycle_list list;
    cz_completeness completeness;
    char reading[CZ_TEXT_SIZE];
    warnings.warning_count = 0;
    cz_status status = cz_cycle_list_parse(text, "t", NULL, &list, reading, &warnings, &error);
    if (status == CZ_OK)
        status = cz_cycle_list_audit(&list, &completeness, &warnings, &error);
    if (status == CZ_OK)
        status = cz_import(&list, &completeness, options, record, &error);
    cz_cycle_list_free(&list);
    return status;
}

static void try_source(int source, int trials, gsl_rng *random, score *count)
{
    cz_map *map = NULL;
    cz_operator_results exact;
    row_count = 0;
    assert_ok(cz_map_alloc(&sources[source].system, &map, &error));
    assert_ok(cz_cycles_list(map, &sources[source].limit, collect, NULL, &error));
    assert_ok(cz_operator_solve(map, &exact, &error));
    const cz_import_options options = {.open = sources[source].system.open,
                                       .determinant = sources[source].determinant,
                                       .analysis.gamma = cz_map_system(map)->gamma};
    cz_map_free(map);
    for (int trial = 0; trial < trials; trial++) {
        static cz_record record;
        const bool spelt = trial / DAMAGE_COUNT % 2 == 0;
        write_table((damage)(trial % DAMAGE_COUNT), spelt, random);
        if (import_text(&options, &record) != CZ_OK) {
            if (!strstr(error.message, "line "))
                fail_msg("source %d, trial %d: %s", source, trial, error.message);
            continue;
        }
        for (cz_quantity quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
            const cz_estimate *own = &record.results.best[quantity];
            if (!own->present || !exact.quantities[quantity].present || isinf(own->error))
                continue;
            const double bars = fabs(own->value - exact.quantities[quantity].value) /
                                (own->error + exact.quantities[quantity].error);
            count->resolved++;
            count->wrong += bars > 3;
            if (bars > 3)
                print_message(
                    "source %d, damage %d, %s, trial %d: %s by %s is %.1f bars of %.1g out\n",
                    source, trial % DAMAGE_COUNT, spelt ? "words" : "no words", trial,
                    cz_quantity_name(quantity), cz_method_name(own->method), bars, own->error);
        }
        cz_record_free(&record);
    }
}

static void damage_never_passes_unnoticed(void **state)
{
    (void)state;
    const char *seed = getenv("SEED");
    const int trials = (sanitized() ? 1 : seed ? 20 : 4) * DAMAGE_COUNT;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed ? strtoul(seed, NULL, 10) : 15);
    score count = {0};
    for (int source = 0; source < COUNT_OF(sources); source++)
        try_source(source, trials, random, &count);
    gsl_rng_free(random);
    print_message("%d values were resolved\n", count.resolved);
    assert_int_equal(count.wrong, 0);
    assert_true(count.resolved > trials * COUNT_OF(sources));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(damage_never_passes_unnoticed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
