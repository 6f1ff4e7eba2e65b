/* The stability of each row, from any of its forms. A table with one real number for it, as most
 * have, is read straight into the list's stabilities. Any other is read into its spectra. */
#include "base/fail.h"
#include "import/reader/complex.h"
#include "import/reader/filler.h"
#include "import/spectra.h"
#include "record/results.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A marginal multiplier that is further from 1 than this gets a warning. */
static const double quiet_slip = 1e-3;

static double stability_from(cz_role role, double value, double time)
{
    return role == CZ_ROLE_STABILITY ? value
           : role == CZ_ROLE_INVERSE ? 1 / value
                                     : exp(role == CZ_ROLE_EXPONENT ? value * time : value);
}

/* The range of log|Lambda| that the printed digits allow. */
static void logarithm_range(cz_role role, const cz_numeral *numeral, const cz_numeral *time,
                            double range[2])
{
    const double rounding = cz_numeral_rounding(numeral);
    const double size = fabs(numeral->value);
    if (role == CZ_ROLE_STABILITY || role == CZ_ROLE_INVERSE) {
        const bool inverse = role == CZ_ROLE_INVERSE;
        range[inverse] = (inverse ? -1 : 1) * log(fmax(size - rounding, 0));
        range[!inverse] = (inverse ? -1 : 1) * log(size + rounding);
        return;
    }
    const bool rate = role == CZ_ROLE_EXPONENT;
    const double centre = numeral->value * (rate ? time->value : 1);
    const double reach =
        rate ? rounding * time->value + size * cz_numeral_rounding(time) : rounding;
    range[0] = centre - reach;
    range[1] = centre + reach;
}

static cz_status refuse_overflow(const cz_filler *work, int column, cz_error *error)
{
    char text[CZ_MESSAGE_SIZE / 2];
    snprintf(text, sizeof text,
             "gives a multiplier above 1e308; correct it, or if the column holds the multipliers "
             "themselves, add %s",
             cz_columns_cure(work->sheet, work->columns, column, CZ_ROLE_STABILITY, false).text);
    return cz_filler_refuse(work, column, text, error);
}

/* Compares the other forms with the one that is used, where each is one real number. */
static void check_forms(cz_filler *work, const cz_numeral *given, const cz_numeral *time)
{
    const double arithmetic = 1e-12; /* what computing one column from another may lose */
    const cz_columns *columns = work->columns;
    for (cz_role role = CZ_ROLE_STABILITY; role <= CZ_ROLE_INVERSE; role++) {
        cz_numeral other;
        if (role == columns->source || columns->of[role] < 0 ||
            !cz_numeral_read(work->sheet->row.entries[columns->of[role]], work->sheet->marks,
                             &other))
            continue;
        double first[2];
        double second[2];
        logarithm_range(columns->source, given, time, first);
        logarithm_range(role, &other, time, second);
        if (first[0] > second[1] + arithmetic || second[0] > first[1] + arithmetic)
            cz_events_note(&work->contradictions[role], work->sheet->row.line);
    }
}

/* Makes room for this many multipliers in each row, and moves the rows so far. */
static bool widen_spectra(cz_filler *work, int size)
{
    cz_cycle_list *list = work->list;
    const size_t old = list->spectra ? 2 * (size_t)list->spectrum_size : 0;
    const size_t row_size = 2 * (size_t)size;
    double *spectra = calloc(work->capacity, row_size * sizeof *spectra);
    if (!spectra)
        return false;
    for (size_t row = 0; row < list->count; row++)
        memcpy(&spectra[row * row_size],
               list->spectra ? &list->spectra[row * old] : &list->stabilities[row],
               (old ? old : 1) * sizeof *spectra);
    free(list->spectra);
    list->spectra = spectra;
    list->spectrum_size = size;
    return true;
}

/* Adds the numbers in one entry. An imaginary part belongs to the number before it. A spectrum may
 * be shorter in some rows, so all but its first column may be empty. */
static cz_status read_entry(cz_filler *work, int column, double (*values)[2], int *count,
                            cz_error *error)
{
    const char *entry = work->sheet->row.entries[column];
    const bool imaginary = work->columns->roles[column] == CZ_ROLE_IMAGINARY;
    cz_numeral numeral;
    if (*count > 0 && !entry[strspn(entry, "-")])
        return CZ_OK;
    if (!imaginary &&
        (*count == CZ_MAX_MULTIPLIERS || !cz_numeral_read(entry, work->sheet->marks, &numeral))) {
        const int added = cz_complex_list_read(entry, work->sheet->marks, values + *count,
                                               CZ_MAX_MULTIPLIERS - *count, &work->has_angles);

        /* One comma, with no brackets and no space, is more likely a decimal mark. */
        const bool is_list = added > 2 || (added > 0 && entry[strspn(entry, "+-0123456789,.")]);
        *count += is_list ? added : 0;
        if (is_list)
            return CZ_OK;
        if (strpbrk(entry, "[{") || *count == CZ_MAX_MULTIPLIERS)
            return cz_filler_refuse(
                work, column,
                "is not a list of numbers, or makes over 256 for one cycle; correct it", error);
    }
    CZ_TRY(cz_filler_read_number(work, column, entry, &numeral, error));
    if (!imaginary)
        values[(*count)++][1] = 0;
    values[*count - 1][imaginary] = numeral.value;
    work->has_angles |= imaginary;
    return CZ_OK;
}

static cz_status read_spectrum(cz_filler *work, double time, cz_error *error)
{
    const cz_columns *columns = work->columns;
    const cz_role source = columns->source;
    cz_cycle_list *list = work->list;
    double values[CZ_MAX_MULTIPLIERS][2];
    int count = 0;
    cz_role last = source;
    for (int i = columns->of[source]; i < work->sheet->width; i++) {
        last = cz_role_is_stability(columns->roles[i]) ? columns->roles[i] : last;
        if (columns->roles[i] == source ||
            (columns->roles[i] == CZ_ROLE_IMAGINARY && last == source))
            CZ_TRY(read_entry(work, i, values, &count, error));
    }
    CZ_NEED((list->spectra && count <= list->spectrum_size) || widen_spectra(work, count), error);
    CZ_NEED(list->spectra, error);
    double *next = &list->spectra[2 * list->count * (size_t)list->spectrum_size];
    for (int i = 0; i < count; i++, next += 2) {
        const bool logarithmic = source == CZ_ROLE_LOGARITHM || source == CZ_ROLE_EXPONENT;
        const double size = stability_from(
            source, logarithmic ? values[i][0] : hypot(values[i][0], values[i][1]), time);
        const double angle = logarithmic ? values[i][1] * (source == CZ_ROLE_EXPONENT ? time : 1)
                                         : atan2(values[i][1], values[i][0]);
        if (!isfinite(size + angle))
            return refuse_overflow(work, columns->of[source], error);
        next[0] = source == CZ_ROLE_STABILITY ? values[i][0] : size * cos(angle);
        next[1] = source == CZ_ROLE_STABILITY ? values[i][1] : size * sin(angle);
    }
    return CZ_OK;
}

cz_status cz_filler_read_stability(cz_filler *work, const cz_numeral *time, cz_error *error)
{
    const cz_role source = work->columns->source;
    const int column = work->columns->of[source];
    cz_cycle_list *list = work->list;
    cz_numeral given;
    if (work->several_sources || list->spectra ||
        !cz_numeral_read(work->sheet->row.entries[column], work->sheet->marks, &given))
        return read_spectrum(work, time->value, error);
    if (given.bracketed)
        cz_events_note(&work->bracketed, work->sheet->row.line);
    list->stabilities[list->count] = stability_from(source, given.value, time->value);
    check_forms(work, &given, time);
    return isfinite(list->stabilities[list->count]) ? CZ_OK : refuse_overflow(work, column, error);
}

static cz_status multiply_spectra(const cz_filler *work, cz_results *warnings, cz_error *error)
{
    cz_cycle_list *list = work->list;
    const int marginal_count = cz_spectra_marginal_count(list);
    cz_events slips = {0};
    cz_events halves = {0};
    cz_transverse found;
    for (size_t row = 0; row < list->count; row++) {
        cz_spectra_read_row(list, row, marginal_count, &found);
        list->stabilities[row] = found.stability;
        if (!isfinite(found.stability))
            return CZ_FAIL(
                error, CZ_BAD_INPUT,
                "%s, line %d: the product of the multipliers is above 1e308; correct them",
                work->sheet->name, list->lines[row]);
        if (found.slip > quiet_slip)
            cz_events_note(&slips, list->lines[row]);
        if (found.completed)
            cz_events_note(&halves, list->lines[row]);
    }
    if (slips.count > 0)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "in %zu rows, first on line %d, a multiplier that is taken as marginal differs "
                "from 1 by over %g; the others may be no more accurate",
                slips.count, slips.first_line, quiet_slip);
    if (halves.count > 0)
        CZ_WARN(warnings, CZ_WARNING_READING,
                "in %zu rows, first on line %d, a complex multiplier is listed without its "
                "conjugate, which is added",
                halves.count, halves.first_line);
    return CZ_OK;
}

cz_status cz_filler_finish_stabilities(cz_filler *work, cz_results *warnings, cz_error *error)
{
    const cz_role source = work->columns->source;
    work->list->signs_known =
        (source == CZ_ROLE_STABILITY || source == CZ_ROLE_INVERSE || work->has_angles) &&
        !cz_header_is_absolute(cz_column_header(work->sheet, work->columns->of[source]));
    for (cz_role role = CZ_ROLE_STABILITY; role <= CZ_ROLE_INVERSE; role++)
        if (work->contradictions[role].count > 0)
            CZ_WARN(warnings, CZ_WARNING_READING,
                    "the %s contradicts the %s beyond their printed digits in %zu of %zu "
                    "rows, first on line %d; the %s was used",
                    cz_role_name(role), cz_role_name(source), work->contradictions[role].count,
                    work->list->count, work->contradictions[role].first_line, cz_role_name(source));
    return work->list->spectra ? multiply_spectra(work, warnings, error) : CZ_OK;
}
