/* Itineraries up to rotation: an index of them, and the duplicates and repeats that it shows. */
#include "import/audit/words.h"

#include "base/fail.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct cz_word_slot {
    uint32_t hash;
    uint32_t entry; /* the row plus 1, or 0 if the slot is free */
};

/* Two listings of one cycle may have been rounded differently. */
static const double same_tolerance = 1e-3;

typedef struct {
    const char *word;
    size_t length;
    size_t start; /* of the least rotation */
    bool repeats; /* it is a shorter word several times over */
} necklace;

/* The position is less than twice the length. */
static unsigned char symbol_at(const necklace *ring, size_t position)
{
    return (unsigned char)ring->word[position < ring->length ? position : position - ring->length];
}

/* Two starts race, and the loser skips all that it matched, so the time is linear. */
static necklace necklace_of(const cz_audit *audit, const char *word, size_t length)
{
    necklace ring = {.word = word, .length = length};
    size_t rival = 1;
    size_t matched = 0;
    while (audit->spelt && rival < length && matched < length) {
        const int order =
            symbol_at(&ring, ring.start + matched) - symbol_at(&ring, rival + matched);
        if (order == 0) {
            matched++;
            continue;
        }
        if (order > 0) {
            const size_t skipped = ring.start + matched;
            ring.start = rival;
            rival = (skipped > rival ? skipped : rival) + 1;
        } else {
            rival += matched + 1;
        }
        matched = 0;
    }
    ring.repeats = length > 0 && matched == length;
    return ring;
}

/* FNV-1a, with a last mixing, since words differ in few bits. */
static uint64_t hash_of(const necklace *ring)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < ring->length; i++)
        hash = (hash ^ symbol_at(ring, ring->start + i)) * 0x100000001b3U;
    hash = (hash ^ (hash >> 32U)) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29U);
}

static bool row_has(const cz_audit *audit, size_t row, const necklace *ring)
{
    const char *word = audit->list->words[row];
    if (strlen(word) != ring->length)
        return false;
    const necklace own = necklace_of(audit, word, ring->length);
    for (size_t i = 0; i < ring->length; i++)
        if (symbol_at(&own, own.start + i) != symbol_at(ring, ring->start + i))
            return false;
    return true;
}

/* The slot that holds the word, or else the free one where it belongs. */
static struct cz_word_slot *slot_of(const cz_audit *audit, const necklace *ring, uint64_t hash)
{
    for (size_t index = hash >> 32U;; index++) {
        struct cz_word_slot *slot = &audit->slots[index & (audit->slot_count - 1)];
        if (!slot->entry || (slot->hash == (uint32_t)hash && row_has(audit, slot->entry - 1, ring)))
            return slot;
    }
}

bool cz_audit_find_word(const cz_audit *audit, const char *word, size_t length, size_t *row)
{
    const necklace ring = necklace_of(audit, word, length);
    const uint32_t entry = slot_of(audit, &ring, hash_of(&ring))->entry;
    *row = entry - 1;
    return entry > 0;
}

bool cz_audit_turn_word(const cz_audit *audit, const char *word, size_t length, char *turned)
{
    const necklace ring = necklace_of(audit, word, length);
    for (size_t i = 0; i < length; i++)
        turned[i] = (char)symbol_at(&ring, ring.start + i);
    turned[length] = '\0';
    return !ring.repeats;
}

static bool differ(const double *values, size_t one, size_t other, double least_size)
{
    return values &&
           fabs(values[one] - values[other]) > same_tolerance * fmax(least_size, fabs(values[one]));
}

/* The name of a number in which two rows differ, or NULL. */
static const char *difference(const cz_cycle_list *list, size_t one, size_t other)
{
    if (differ(list->stabilities, one, other, 0))
        return "stability";
    if (differ(list->periods, one, other, 0))
        return "period";
    if (list->lengths && list->lengths[one] != list->lengths[other])
        return "length";
    if (list->multiplicities && list->multiplicities[one] != list->multiplicities[other])
        return "multiplicity";
    for (int i = 0; i < list->drift_count; i++)
        if (differ(list->drifts[i].values, one, other, same_tolerance))
            return list->drifts[i].name;
    for (int i = 0; i < list->observable_count; i++)
        if (differ(list->observables[i].values, one, other, same_tolerance))
            return list->observables[i].name;
    return NULL;
}

static bool is_spelt(const cz_audit *audit)
{
    const cz_cycle_list *list = audit->list;
    for (size_t row = 0; list->lengths && row < list->count; row++) {
        if (strlen(list->words[row]) == (size_t)list->lengths[row])
            continue;
        CZ_WARN(audit->warnings, CZ_WARNING_READING,
                "the itinerary on line %d does not have one plain character for each "
                "step, so all are taken as labels, and missing ones cannot be named",
                cz_audit_line(audit, row));
        return false;
    }
    return list->lengths != NULL;
}

static cz_status note_duplicate(cz_audit *audit, size_t row, size_t first, cz_findings *duplicates,
                                cz_error *error)
{
    const char *contradiction = difference(audit->list, first, row);
    if (contradiction && audit->spelt)
        return CZ_FAIL(error, CZ_BAD_INPUT,
                       "line %d and line %d have the same itinerary, %.40s, up to rotation, but "
                       "differ in %s; correct or remove one, or if they are distinct cycles, skip "
                       "the itineraries with --columns ignore=NUMBER, the number of their column",
                       cz_audit_line(audit, first), cz_audit_line(audit, row),
                       audit->list->words[first], contradiction);
    if (contradiction || audit->left_out[row])
        return CZ_OK;
    audit->left_out[row] = true;
    cz_findings_add(duplicates, "line %d (the same as line %d)", cz_audit_line(audit, row),
                    cz_audit_line(audit, first));
    return CZ_OK;
}

cz_status cz_audit_index_words(cz_audit *audit, cz_error *error)
{
    const cz_cycle_list *list = audit->list;
    audit->spelt = is_spelt(audit);
    audit->slot_count = 2;
    while (audit->slot_count <= list->count + list->count / 2)
        audit->slot_count *= 2;
    audit->slots = calloc(audit->slot_count, sizeof *audit->slots);
    CZ_NEED(audit->slots, error);

    cz_findings duplicates = {0};
    cz_findings repeats = {0};
    for (size_t row = 0; row < list->count; row++) {
        const necklace ring = necklace_of(audit, list->words[row], strlen(list->words[row]));
        if (ring.repeats) {
            audit->left_out[row] = true;
            cz_findings_add(&repeats, "line %d (%.40s)", cz_audit_line(audit, row), ring.word);
        } else if (ring.length > 0) {
            const uint64_t hash = hash_of(&ring);
            struct cz_word_slot *slot = slot_of(audit, &ring, hash);
            if (slot->entry)
                CZ_TRY(note_duplicate(audit, row, slot->entry - 1, &duplicates, error));
            else
                *slot = (struct cz_word_slot){(uint32_t)hash, (uint32_t)row + 1};
        }
    }
    cz_findings_warn(&duplicates, CZ_WARNING_SUSPECT_ROWS, "duplicates are left out", "",
                     audit->warnings);
    cz_findings_warn(&repeats, CZ_WARNING_SUSPECT_ROWS,
                     "repeats of shorter cycles are not prime, and are left out", "",
                     audit->warnings);
    return CZ_OK;
}
