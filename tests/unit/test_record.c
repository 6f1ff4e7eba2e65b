/* Records in HDF5 files: what is written comes back, and nothing else does. */
#include <cyclezeta/record.h>
#include <dirent.h>
#include <fcntl.h>
#include <hdf5.h>
#include <hdf5_hl.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>
#include <cyclezeta/version.h>

#define PATH "record.h5"

enum { N_COUNT = 3, Z_COUNT = 5, RACERS = 6, DAMAGE_STRIDE = 61, SIZE_LIMIT_STRIDE = 1999 };

/* Each test runs in an empty directory of its own, with a fresh sample. */
static char directory[PATH_MAX];
static cz_record sample;
static cz_error error;

static void fill_rung(cz_rung *rung, double cutoff, int n_max)
{
    *rung = (cz_rung){.cutoff = cutoff, .n_exact = n_max / 2};
    rung->prime_cycles = (uint64_t)cutoff + 1;
    rung->pseudocycles = UINT64_MAX - (uint64_t)n_max;
    assert_int_equal(cz_rung_alloc(rung, n_max, &error), CZ_OK);
    for (int window = 0; window < CZ_WINDOW_COUNT; window++)
        for (int series = 0; series < CZ_SERIES_COUNT; series++)
            for (int n = 0; n <= n_max; n++)
                rung->coefficients[window][series][n] = sin(cutoff + n + 0.1 * series) + window;
}

static void fill_scan(cz_scan *scan)
{
    *scan = (cz_scan){.n_count = N_COUNT, .z_count = Z_COUNT};
    scan->n_prime = calloc(N_COUNT, sizeof(int));
    scan->z_prime = calloc(Z_COUNT, sizeof(double));
    for (int row = 0; row < N_COUNT; row++)
        scan->n_prime[row] = 4 + row;
    for (int column = 0; column < Z_COUNT; column++)
        scan->z_prime[column] = 0.1 * column;
    for (int quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++) {
        scan->values[quantity] = calloc(N_COUNT, Z_COUNT * sizeof(double));
        for (int point = 0; point < N_COUNT * Z_COUNT; point++)
            scan->values[quantity][point] = point == 7 ? (double)NAN : cos(point) + quantity;
    }
}

static void fill_sample(void)
{
    sample = (cz_record){
        .system = {.name = "example",
                   .formula = "x*(1+2*abs(2*x)^α)",
                   .cell = {-0.5, 0.5},
                   .parameter_count = 2,
                   .parameters = {{"alpha", 0.7, ""}, {"gamma", 3, "alpha + 2.3"}},
                   .gamma = 1 / 0.7},
        .cutoff = 2e12,
        .complete = true,
        .expansion.rung_count = 2,
        .results = {.warning_count = 2, .warnings = {"first", "second, with \"quotes\"\n"}},
        .provenance = {.kernel = "plain",
                       .command_line = "a b",
                       .ranks = 5,
                       .seconds = {1, 2, 3, 4}},
    };
    cz_provenance_fill(&sample.provenance);
    fill_rung(&sample.expansion.rungs[0], 100, 0);
    fill_rung(&sample.expansion.rungs[1], sample.cutoff, 20);
    cz_results *results = &sample.results;
    fill_scan(&results->scan);
    results->best[CZ_DIFFUSION] = results->methods[CZ_METHOD_SCAN][CZ_DIFFUSION] =
        (cz_estimate){true, CZ_METHOD_SCAN, 0.125, 1e-4, 5, 0.3};
    results->best[CZ_LYAPUNOV] = results->methods[CZ_METHOD_DIRECT][CZ_LYAPUNOV] =
        (cz_estimate){true, CZ_METHOD_DIRECT, 0.5, INFINITY, 0, 0};
}

static int count_files(bool and_remove)
{
    int count = 0;
    DIR *listing = opendir(".");
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (entry->d_name[0] == '.')
            continue;
        count++;
        if (and_remove)
            remove(entry->d_name);
    }
    closedir(listing);
    return count;
}

static int set_up(void **state)
{
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(directory, sizeof directory, "%s/cyclezeta-test-XXXXXX", parent ? parent : "/tmp");
    fill_sample();
    return mkdtemp(directory) ? chdir(directory) : -1;
}

static int tear_down(void **state)
{
    (void)state;
    cz_record_free(&sample);
    count_files(true);
    return chdir("..") || rmdir(directory);
}

static void assert_same_rung(const cz_rung *rung, const cz_rung *expected)
{
    assert_memory_equal(rung, expected, offsetof(cz_rung, coefficients));
    for (int window = 0; window < CZ_WINDOW_COUNT; window++)
        for (int series = 0; series < CZ_SERIES_COUNT; series++)
            assert_memory_equal(rung->coefficients[window][series],
                                expected->coefficients[window][series],
                                ((size_t)rung->n_max + 1) * sizeof(double));
}

static void assert_same_scan(const cz_scan *scan, const cz_scan *expected)
{
    assert_int_equal(scan->n_count, expected->n_count);
    assert_int_equal(scan->z_count, expected->z_count);
    if (scan->n_count == 0)
        return;
    assert_memory_equal(scan->n_prime, expected->n_prime, N_COUNT * sizeof(int));
    assert_memory_equal(scan->z_prime, expected->z_prime, Z_COUNT * sizeof(double));
    for (int quantity = 0; quantity < CZ_SCAN_QUANTITIES; quantity++)
        assert_memory_equal(scan->values[quantity], expected->values[quantity],
                            sizeof(double) * N_COUNT * Z_COUNT);
}

static void assert_same_estimates(const cz_estimate *estimates, const cz_estimate *expected)
{
    for (int quantity = 0; quantity < CZ_QUANTITY_COUNT; quantity++) {
        const cz_estimate *left = &estimates[quantity];
        const cz_estimate *right = &expected[quantity];
        assert_true(left->present == right->present && left->method == right->method);
        assert_true(left->value == right->value && left->error == right->error);
        assert_true(left->n_prime == right->n_prime && left->z_prime == right->z_prime);
    }
}

static void assert_is_sample(const cz_record *record)
{
    assert_memory_equal(&record->system, &sample.system, sizeof sample.system);
    assert_memory_equal(&record->provenance, &sample.provenance, sizeof sample.provenance);
    assert_true(record->cutoff == sample.cutoff && record->complete == sample.complete);
    assert_int_equal(record->expansion.rung_count, sample.expansion.rung_count);
    for (int rung = 0; rung < sample.expansion.rung_count; rung++)
        assert_same_rung(&record->expansion.rungs[rung], &sample.expansion.rungs[rung]);
    const cz_results *results = &record->results;
    assert_same_scan(&results->scan, &sample.results.scan);
    assert_same_estimates(results->best, sample.results.best);
    for (int method = 0; method < CZ_METHOD_COUNT; method++)
        assert_same_estimates(results->methods[method], sample.results.methods[method]);
    assert_int_equal(results->warning_count, sample.results.warning_count);
    assert_memory_equal(results->warnings, sample.results.warnings, sizeof results->warnings);
}

static void write_sample(void)
{
    assert_int_equal(cz_record_write(&sample, PATH, true, &error), CZ_OK);
}

static void assert_file_holds_sample(void)
{
    cz_record record;
    assert_int_equal(cz_record_read(PATH, &record, &error), CZ_OK);
    assert_is_sample(&record);
    cz_record_free(&record);
}

static void assert_message_has(const char *phrase)
{
    if (!strstr(error.message, phrase))
        fail_msg("expected '%s' in: %s", phrase, error.message);
}

static void assert_unreadable(const char *path, const char *phrase)
{
    cz_record record;
    assert_int_equal(cz_record_read(path, &record, &error), CZ_BAD_INPUT);
    assert_message_has(phrase);
    assert_int_equal(record.expansion.rung_count, 0);
}

static void assert_unwritable(const char *path, bool replace, const char *phrase)
{
    assert_int_equal(cz_record_check_output(path, replace, &error), CZ_BAD_INPUT);
    assert_message_has(phrase);
}

static struct stat file_status(void)
{
    struct stat status;
    assert_int_equal(stat(PATH, &status), 0);
    return status;
}

static void write_sample_with(const char *path, const char *attribute, int value)
{
    write_sample();
    const hid_t file = H5Fopen(PATH, H5F_ACC_RDWR, H5P_DEFAULT);
    assert_true(H5LTset_attribute_int(file, path, attribute, &value, 1) >= 0);
    H5Fclose(file);
}

static void a_record_comes_back_bit_for_bit(void **state)
{
    (void)state;
    write_sample();
    assert_file_holds_sample();
    assert_int_equal(count_files(false), 1);
}

static void arrays_of_several_chunks_come_back(void **state)
{
    (void)state;
    fill_rung(&sample.expansion.rungs[sample.expansion.rung_count++], 1e15, 140000);
    write_sample();
    assert_file_holds_sample();
}

static void an_empty_record_comes_back(void **state)
{
    (void)state;
    cz_record_free(&sample);
    write_sample();
    assert_file_holds_sample();
}

static void other_readers_find_the_documented_layout(void **state)
{
    (void)state;
    write_sample();
    const hid_t file = H5Fopen(PATH, H5F_ACC_RDONLY, H5P_DEFAULT);
    double values[N_COUNT][Z_COUNT] = {{0}};
    H5LTget_attribute_double(file, "/", "alpha", values[0]);
    assert_true(values[0][0] == 0.7);
    H5LTget_attribute_double(file, "/", "gamma", values[0]);
    assert_true(values[0][0] == sample.system.gamma);
    H5LTget_attribute_double(file, "/results/methods/scan/diffusion", "value", values[0]);
    assert_true(values[0][0] == 0.125);
    H5LTread_dataset_double(file, "/ladder/00/smoothed/c", values[0]);
    assert_true(values[0][0] ==
                sample.expansion.rungs[0].coefficients[CZ_SMOOTHED][CZ_SERIES_C][0]);
    H5LTread_dataset_double(file, "/scan/lyapunov", values[0]);
    assert_true(values[2][1] == sample.results.scan.values[CZ_LYAPUNOV][2 * Z_COUNT + 1]);
    assert_true(H5Aexists_by_name(file, "/coefficients/sharp/a", "description", H5P_DEFAULT) > 0);

    const hid_t grid = H5Dopen2(file, "/scan/diffusion", H5P_DEFAULT);
    const hid_t axis = H5Dopen2(file, "/scan/z_prime", H5P_DEFAULT);
    assert_true(H5DSis_attached(grid, axis, 1) > 0);
    H5Dclose(axis);
    H5Dclose(grid);
    H5Fclose(file);
}

static void a_bad_output_is_found_beforehand(void **state)
{
    (void)state;
    assert_int_equal(cz_record_check_output(PATH, false, &error), CZ_OK);
    assert_int_equal(count_files(false), 0);
    assert_unwritable("", false, "empty name");
    assert_unwritable("missing/" PATH, false, "create the directory");
    assert_unwritable(".", true, "a directory");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_unwritable("pipe", true, "not a regular file");
    write_sample();
    assert_unwritable(PATH, false, "--force");
    assert_int_equal(cz_record_check_output(PATH, true, &error), CZ_OK);
    assert_file_holds_sample();
}

static void replacing_follows_links_and_the_umask(void **state)
{
    (void)state;
    write_sample();
    assert_int_equal(symlink(PATH, "link.h5"), 0);
    sample.provenance.ranks++;
    const mode_t mask = umask(0027);
    assert_int_equal(cz_record_write(&sample, "link.h5", true, &error), CZ_OK);
    umask(mask);
    assert_file_holds_sample();
    assert_int_equal(file_status().st_mode & 0777, 0640);
}

static void one_racer_wins_and_no_result_is_lost(void **state)
{
    (void)state;
    pid_t racers[RACERS];
    for (int racer = 0; racer < RACERS; racer++) {
        sample.provenance.ranks = racer;
        racers[racer] = fork();
        if (racers[racer] == 0)
            _exit((int)cz_record_write(&sample, PATH, false, &error));
    }
    int winners = 0;
    for (int racer = 0; racer < RACERS; racer++) {
        int status = -1;
        waitpid(racers[racer], &status, 0);
        if (status == 0) {
            winners++;
            sample.provenance.ranks = racer;
        }
    }
    assert_int_equal(winners, 1);
    assert_file_holds_sample();
    assert_int_equal(count_files(false), RACERS);
}

static cz_status write_within(off_t bytes, const cz_record *record)
{
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)bytes, usual.rlim_max});
    const cz_status status = cz_record_write(record, PATH, true, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    return status;
}

static void running_out_of_room_keeps_the_old_file(void **state)
{
    (void)state;
    write_sample();
    cz_record changed = sample;
    changed.provenance.ranks++;
    for (off_t bytes = 0; bytes < file_status().st_size; bytes += SIZE_LIMIT_STRIDE) {
        assert_int_equal(write_within(bytes, &changed), CZ_FAILED);
        assert_message_has("ulimit -f");
        assert_int_equal(count_files(false), 1);
        assert_file_holds_sample();
    }
}

static void wrong_files_are_named_for_what_they_are(void **state)
{
    (void)state;
    assert_unreadable(PATH, "No such file");
    assert_unreadable(".", "a directory");
    H5Fclose(H5Fcreate(PATH, H5F_ACC_EXCL, H5P_DEFAULT, H5P_DEFAULT));
    assert_unreadable(PATH, "not a cyclezeta file");
    FILE *text = fopen(PATH, "w");
    assert_unreadable(PATH, "is empty");
    fputs("word,length\n", text);
    fclose(text);
    assert_unreadable(PATH, "not an HDF5 file");
    write_sample_with("/", "format_version", 2);
    assert_unreadable(PATH, "newer");
}

static void truncation_is_found(void **state)
{
    (void)state;
    write_sample();
    for (off_t bytes = file_status().st_size - 1; bytes >= 8; bytes /= 2) {
        assert_int_equal(truncate(PATH, bytes), 0);
        assert_unreadable(PATH, "truncated");
    }
}

static void impossible_sizes_are_refused(void **state)
{
    (void)state;
    const struct {
        const char *path;
        const char *attribute;
    } sizes[] = {{"/coefficients", "n_max"},
                 {"/ladder", "count"},
                 {"/parameters", "count"},
                 {"/scan", "n_count"},
                 {"/results", "warning_count"}};
    const int values[] = {-1, 7, INT_MAX};
    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
        for (size_t value = 0; value < sizeof values / sizeof *values; value++) {
            write_sample_with(sizes[size].path, sizes[size].attribute, values[value]);
            assert_unreadable(PATH, "damaged");
        }
    }
}

static void flip_bit(off_t offset)
{
    const int descriptor = open(PATH, O_RDWR);
    unsigned char byte = 0;
    assert_int_equal(pread(descriptor, &byte, 1, offset), 1);
    byte ^= (unsigned char)(1 << offset % CHAR_BIT);
    assert_int_equal(pwrite(descriptor, &byte, 1, offset), 1);
    close(descriptor);
}

/* A flip may go unnoticed only in padding, or in what is never read. */
static void a_flipped_bit_never_changes_the_record(void **state)
{
    (void)state;
    write_sample();
    int refusals = 0;
    for (off_t offset = 0; offset < file_status().st_size; offset += DAMAGE_STRIDE) {
        flip_bit(offset);
        cz_record record;
        if (cz_record_read(PATH, &record, &error) == CZ_OK)
            assert_is_sample(&record);
        else
            refusals++;
        cz_record_free(&record);
        flip_bit(offset);
    }
    assert_true(refusals > 0);
    assert_file_holds_sample();
}

static void provenance_knows_the_build_and_the_job(void **state)
{
    (void)state;
    cz_provenance provenance = {.ranks = 3};
    setenv("SLURM_JOB_ID", "4711", 1);
    cz_provenance_fill(&provenance);
    assert_string_equal(provenance.job_id, "4711");
    assert_string_equal(provenance.version, CZ_VERSION);
    assert_non_null(strstr(provenance.flags, "-ffp-contract=off"));
    assert_int_equal(strlen(provenance.date), strlen("2000-01-01T00:00:00Z"));
    assert_int_equal(provenance.ranks, 3);
}

#define TEST(function) cmocka_unit_test_setup_teardown(function, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_record_comes_back_bit_for_bit),
        TEST(arrays_of_several_chunks_come_back),
        TEST(an_empty_record_comes_back),
        TEST(other_readers_find_the_documented_layout),
        TEST(a_bad_output_is_found_beforehand),
        TEST(replacing_follows_links_and_the_umask),
        TEST(one_racer_wins_and_no_result_is_lost),
        TEST(running_out_of_room_keeps_the_old_file),
        TEST(wrong_files_are_named_for_what_they_are),
        TEST(truncation_is_found),
        TEST(impossible_sizes_are_refused),
        TEST(a_flipped_bit_never_changes_the_record),
        TEST(provenance_knows_the_build_and_the_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
