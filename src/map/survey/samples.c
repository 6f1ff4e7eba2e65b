/* Samples a map finely enough to miss no feature, and checks that its slope fits its values. */
#include "base/array.h"
#include "base/fail.h"
#include "map/survey/survey.h"

enum { FIRST_INTERVALS = 512, FEWEST_INTERVALS = 8, MAX_SAMPLES = 1 << 20 };

/* Relative to the slope: its second difference, and its mismatch with the values. */
static const double bend_tolerance = 1e-5;
static const double mismatch_tolerance = 1e-6;
/* Relative to the scale of the cell. */
static const double finest_spacing = 0x1p-44;
static const double value_noise = 1e-12;

typedef struct {
    cz_survey *survey;
    int number;
    int piece;
    double ends[2];
    cz_error *error;
} stretch;

static cz_sample sample_at(const stretch *part, double x)
{
    const cz_map *map = part->survey->map;
    return (cz_sample){x, map->evaluate(map, part->piece, x), part->number, part->piece, false};
}

static bool is_defined(const cz_sample *sample)
{
    return isfinite(sample->jet.value) && !isnan(sample->jet.slope);
}

static cz_status check_defined(const stretch *part, const cz_sample *sample)
{
    if (part->survey->map->system.open || is_defined(sample))
        return CZ_OK;
    if (isinf(sample->jet.value))
        return CZ_FAIL(part->error, CZ_BAD_INPUT,
                       "the map is infinite at x = %.10g, so it has infinitely many branches; "
                       "write it modulo the cell, as in 1/x mod 1, or make it open",
                       sample->x);
    return CZ_FAIL(part->error, CZ_BAD_INPUT,
                   "the %s is not a number at x = %.10g; define it on the whole cell, ends "
                   "included (a power of a negative number needs abs)",
                   isnan(sample->jet.value) ? "map" : "slope of the map", sample->x);
}

static cz_status keep(const stretch *part, const cz_sample *sample)
{
    cz_survey *survey = part->survey;
    if (survey->count == MAX_SAMPLES)
        return CZ_FAIL(part->error, CZ_BAD_INPUT,
                       "the map varies too fast to follow near x = %.10g, as it does with "
                       "infinitely many branches; choose a cell without that point",
                       sample->x);
    CZ_NEED(CZ_RESERVE(survey->samples, survey->capacity, survey->count + 1), part->error);
    survey->samples[survey->count++] = *sample;
    return CZ_OK;
}

static double steepest(const cz_sample trio[3])
{
    return fmax(fmax(fabs(trio[0].jet.slope), fabs(trio[1].jet.slope)),
                fmax(fabs(trio[2].jet.slope), 1));
}

/* Whether an open map stays further from the cell, on one side, than its slope could bring it. */
static bool escapes(const cz_map *map, const cz_sample trio[3])
{
    const double reach = 2 * (trio[2].x - trio[0].x) * steepest(trio);
    int above = 0;
    int below = 0;
    for (int i = 0; i < 3; i++) {
        above += !is_defined(&trio[i]) || trio[i].jet.value > map->system.cell[1] + reach;
        below += !is_defined(&trio[i]) || trio[i].jet.value < map->system.cell[0] - reach;
    }
    return map->system.open && (above == 3 || below == 3);
}

static double noise(const cz_map *map, const cz_sample trio[3])
{
    return value_noise * (cz_map_scale(map) + fabs(trio[1].jet.value)) +
           cz_map_rounding(map) * steepest(trio);
}

/* By how much the values rise faster than the slopes say. */
static double excess_slope(const cz_sample *left, const cz_sample *right)
{
    return (right->jet.value - left->jet.value) / (right->x - left->x) -
           (left->jet.slope + right->jet.slope) / 2;
}

/* An interval that cannot be split further holds a jump, a corner or a harmless cusp. */
static cz_status check_singularity(const stretch *part, const cz_sample trio[3])
{
    const cz_map *map = part->survey->map;
    const double x = trio[1].x;
    const double spacing = trio[2].x - trio[0].x;
    bool matters = !map->system.open;
    for (int i = 0; i < 3; i++)
        matters |=
            trio[i].jet.value > map->system.cell[0] && trio[i].jet.value < map->system.cell[1];
    if (!matters)
        return CZ_OK;
    if (fabs(trio[2].jet.value - trio[0].jet.value) >
        4 * spacing * steepest(trio) + noise(map, trio))
        return CZ_FAIL(part->error, CZ_BAD_INPUT,
                       "the map jumps from %.10g to %.10g at x = %.10g, inside what should be a "
                       "smooth piece; state a break there, and give each piece its own limit",
                       trio[0].jet.value, trio[2].jet.value, x);
    if (x - 8 * spacing < part->ends[0] || x + 8 * spacing > part->ends[1])
        return CZ_OK;
    const double left = sample_at(part, x - 2 * spacing).jet.slope;
    const double right = sample_at(part, x + 2 * spacing).jet.slope;
    const double variation = fabs(sample_at(part, x - 8 * spacing).jet.slope - left) +
                             fabs(sample_at(part, x + 8 * spacing).jet.slope - right);
    if (fabs(right - left) > 100 * variation + bend_tolerance * steepest(trio))
        return CZ_FAIL(part->error, CZ_BAD_INPUT,
                       "the slope jumps from %.10g to %.10g at x = %.10g, inside what should be a "
                       "smooth piece; state a break there",
                       left, right, x);
    return CZ_OK;
}

static bool could_hide_a_spike(const cz_map *map, double low, double high)
{
    for (const cz_sharp *sharp = map->sharps; sharp < map->sharps + map->sharp_count; sharp++)
        if (!sharp->observed && sharp->ends[0] < high && sharp->ends[1] > low &&
            high - low > sharp->scale)
            return true;
    return false;
}

/* Keeps the samples after `left`, up to and including `right`. */
static cz_status refine(const stretch *part, cz_sample left, cz_sample right)
{
    const cz_map *map = part->survey->map;
    cz_sample trio[3] = {left, sample_at(part, (left.x + right.x) / 2), right};
    CZ_TRY(check_defined(part, &trio[1]));
    const double spacing = right.x - left.x;
    const double bend = left.jet.slope - 2 * trio[1].jet.slope + right.jet.slope;
    const double mismatch = excess_slope(&left, &right) + bend / 3; /* Simpson's rule */
    const bool linear = isfinite(bend) && fabs(bend) <= bend_tolerance * steepest(trio) &&
                        !could_hide_a_spike(map, left.x, right.x);
    const bool matches =
        fabs(mismatch) <= mismatch_tolerance * steepest(trio) + noise(map, trio) / spacing;
    if (!(linear && matches) && !escapes(map, trio)) {
        /* A jump would lie in one half only. */
        if (linear && spacing < 1e-4 * cz_map_width(map) &&
            fabs(excess_slope(&left, &trio[1]) - excess_slope(&trio[1], &right)) <
                0.1 * fabs(mismatch))
            return CZ_FAIL(part->error, CZ_BAD_INPUT,
                           "the slope at x = %.10g is given as %.10g, but the values of the map "
                           "have slope %.10g; correct the derivative",
                           trio[1].x, trio[1].jet.slope, trio[1].jet.slope + mismatch);
        if (spacing > finest_spacing * cz_map_scale(map)) {
            CZ_TRY(refine(part, left, trio[1]));
            return refine(part, trio[1], right);
        }
        CZ_TRY(check_singularity(part, trio));
        trio[1].singular = true;
    }
    CZ_TRY(keep(part, &trio[1]));
    return keep(part, &right);
}

static cz_status sample_stretch(const stretch *part)
{
    const double length = part->ends[1] - part->ends[0];
    const int intervals =
        (int)fmax(FIRST_INTERVALS * length / cz_map_width(part->survey->map), FEWEST_INTERVALS);
    cz_sample grid[FIRST_INTERVALS + 1] = {0};
    for (int i = 0; i <= intervals; i++) {
        const double x = i < intervals ? part->ends[0] + length * i / intervals : part->ends[1];
        grid[i] = sample_at(part, x);
        CZ_TRY(check_defined(part, &grid[i]));
    }
    CZ_TRY(keep(part, &grid[0]));
    for (int i = 0; i < intervals; i++) {
        if (grid[i + 1].x > grid[i].x)
            CZ_TRY(refine(part, grid[i], grid[i + 1]));
    }
    return CZ_OK;
}

cz_status cz_survey_sample(cz_survey *survey, cz_error *error)
{
    const cz_description *description = survey->map->description;
    const cz_breaks *stated = &description->facts.breaks;
    const double *cell = survey->map->system.cell;
    const double rounding = cz_map_rounding(survey->map);
    stretch part = {.survey = survey, .ends = {cell[0], cell[0]}, .error = error};
    for (; part.piece <= description->break_count; part.number++) {
        const double end =
            part.piece < description->break_count ? description->breaks[part.piece] : cell[1];
        part.ends[0] = part.ends[1];
        part.ends[1] = end;
        for (int i = 0; i < stated->count; i++) {
            const double x = stated->positions[i];
            if (x > part.ends[0] + rounding && x < end - rounding)
                part.ends[1] = fmin(part.ends[1], x);
        }
        CZ_TRY(sample_stretch(&part));
        part.piece += part.ends[1] == end;
    }
    return CZ_OK;
}
