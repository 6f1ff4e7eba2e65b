#include "base/fail.h"
#include "record/record.h"

#include <math.h>
#include <string.h>

#define CURE "; use the same arguments, or another file"

int cz_system_find(const cz_system *system, const char *name)
{
    for (int i = 0; i < system->parameter_count; i++)
        if (strcmp(system->parameters[i].name, name) == 0)
            return i;
    return -1;
}

cz_status cz_system_match(const cz_system *found, const char *path, const cz_system *wanted,
                          const char *source, bool observed, cz_error *error)
{
    const cz_system *a = found;
    const cz_system *b = wanted;
    if (strcmp(a->formula, b->formula) != 0 || a->parameter_count != b->parameter_count ||
        strcmp(a->stated.breaks, b->stated.breaks) != 0 ||
        strcmp(a->stated.marginal, b->stated.marginal) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another map than %s" CURE, path, source);
    for (int i = 0; i < a->parameter_count; i++) {
        const cz_parameter *own = &a->parameters[i];
        const int index = cz_system_find(b, own->name);
        if (index < 0 || strcmp(own->formula, b->parameters[index].formula) != 0)
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' defines %s otherwise than %s" CURE, path,
                           own->name, source);
        if (own->value != b->parameters[index].value)
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s = %.16g, but %s has %.16g" CURE, path,
                           own->name, own->value, source, b->parameters[index].value);
    }
    if (a->cell[0] != b->cell[0] || a->cell[1] != b->cell[1])
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another cell than %s" CURE, path, source);
    if ((a->open || a->structure.sealed) != (b->open || b->structure.sealed))
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s map, unlike %s" CURE, path,
                       a->open ? "an open" : "a closed", source);
    if (observed && strcmp(a->observable, b->observable) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has another observable than %s" CURE, path,
                       source);
    return CZ_OK;
}

static cz_status match_values(const cz_record *found, const char *path, const cz_record *wanted,
                              const char *source, cz_error *error)
{
    const cz_trend *a = &found->sweep.by_value;
    const cz_trend *b = &wanted->sweep.by_value;
    const char *name = found->sweep.parameter;

    if (strcmp(name, wanted->sweep.parameter) != 0)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' varies %s, but %s varies %s" CURE, path, name,
                       source, wanted->sweep.parameter);
    if (a->count != b->count)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %d values of %s, but %s has %d" CURE, path,
                       a->count, name, source, b->count);
    for (int i = 0; i < a->count; i++) {
        if (a->positions[i] != b->positions[i])
            return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has %s = %.16g where %s has %.16g" CURE, path,
                           name, a->positions[i], source, b->positions[i]);
    }
    return CZ_OK;
}

cz_status cz_record_match(const cz_record *found, const char *path, const cz_record *wanted,
                          const char *source, cz_error *error)
{
    CZ_TRY(match_values(found, path, wanted, source, error));
    CZ_TRY(cz_system_match(&found->system, path, &wanted->system, source, true, error));
    if (found->length_max != wanted->length_max)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' has length-max = %d, but %s has %d (0 is none)" CURE, path,
                       found->length_max, source, wanted->length_max);
    if (found->cutoff != wanted->cutoff)
        return CZ_FAIL(error, CZ_BAD_INPUT, "'%s' has lambda-max = %.16g, but %s has %.16g" CURE,
                       path, found->cutoff, source, wanted->cutoff);
    return CZ_OK;
}

/* The two x86 kernels give the same bits, so a job may move between them. */
static bool same_arithmetic(const char *kernel, const char *other)
{
    return strcmp(kernel, other) == 0 ||
           (strncmp(kernel, "avx", 3) == 0 && strncmp(other, "avx", 3) == 0);
}

cz_status cz_record_match_units(const cz_record *found, const char *path, const cz_record *wanted,
                                const char *source, cz_error *error)
{
    if (!same_arithmetic(found->provenance.kernel, wanted->provenance.kernel))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' has the kernel %s, but %s has %s; give both the same --kernel", path,
                       found->provenance.kernel, source, wanted->provenance.kernel);
    /* The sums are held in units of the observable's size. */
    const double sizes[2] = {found->system.structure.observable_size,
                             wanted->system.structure.observable_size};
    if (fmax(sizes[0], sizes[1]) > 2 * fmin(sizes[0], sizes[1]))
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' takes the observable to be of size %g, but %s of size %g, so the sums "
                       "of the one may have overflowed; start the run again in a new file",
                       path, sizes[0], source, sizes[1]);
    if (found->checkpoint.layout != wanted->checkpoint.layout)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "'%s' cuts the work into other units than %s; use the build that wrote it, "
                       "version %s at commit %s",
                       path, source, found->provenance.version, found->provenance.commit);
    return CZ_OK;
}

cz_status cz_record_match_shard(const cz_record *found, const char *path, cz_shard wanted,
                                const char *source, cz_error *error)
{
    const cz_shard own = cz_record_shard(found);
    if (own.index == wanted.index && own.count == wanted.count)
        return CZ_OK;
    return CZ_FAIL(error, CZ_BAD_INPUT,
                   "'%s' is shard %d/%d, but %s is shard %d/%d; give each shard its own file", path,
                   own.index, own.count, source, wanted.index, wanted.count);
}
