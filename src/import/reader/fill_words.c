/* The itineraries of a table. A spreadsheet takes many of them for numbers: 001 becomes 1, and +0
 * becomes 0. Lengths bring back the zeros, but nothing brings back the signs. */
#include "base/array.h"
#include "base/fail.h"
#include "import/reader/filler.h"
#include "record/results.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Powers in itineraries could otherwise make a small file fill the memory. */
enum { SPELT_OUT_BYTES = 1 << 28 };

/* Whether this is what a spreadsheet shows for a number, or for a formula that it cannot work out.
 */
static bool is_from_spreadsheet(const char *entry, cz_marks marks)
{
    cz_numeral numeral;
    return *entry == '=' || *entry == '#' || strncmp(entry, "Err:", 4) == 0 ||
           (cz_numeral_read(entry, marks, &numeral) &&
            !(entry[0] == '0' && entry[1] >= '0' && entry[1] <= '9'));
}

static cz_status refuse_word(const cz_filler *work, const char *complaint, cz_error *error)
{
    const int *of = work->columns->of;
    const bool timed = of[CZ_ROLE_LENGTH] >= 0 || of[CZ_ROLE_PERIOD] >= 0;
    char text[CZ_MESSAGE_SIZE / 2];
    snprintf(text, sizeof text, "%s%s%s", complaint,
             timed ? ", or go on without the itineraries by " : "",
             timed ? cz_columns_cure(work->sheet, work->columns, of[CZ_ROLE_WORD], CZ_ROLE_IGNORED,
                                     false)
                         .text
                   : "");
    return cz_filler_refuse(work, of[CZ_ROLE_WORD], text, error);
}

/* Leaves a word of this length in the sheet, to be kept only if every one could be mended. */
static cz_status mend(cz_filler *work, const char *entry, int symbols, int length, cz_error *error)
{
    cz_sheet *sheet = work->sheet;
    if (!is_from_spreadsheet(entry, sheet->marks) || length >= CZ_LINE_SIZE)
        return refuse_word(work,
                           symbols == 0 ? "is not an itinerary; correct it"
                                        : "disagrees with the length in its row; correct it",
                           error);
    size_t digits = strspn(entry, "0123456789");
    if ((entry[digits] && strcmp(entry + digits, ".0") != 0) || digits > (size_t)length)
        digits = 0;
    cz_events_note(digits > 0 ? &work->padded : &work->garbled, sheet->row.line);
    memset(sheet->word, '0', (size_t)length);
    memcpy(sheet->word + length - digits, entry, digits);
    sheet->word[length] = '\0';
    return CZ_OK;
}

cz_status cz_filler_read_word(cz_filler *work, int *length, cz_error *error)
{
    cz_columns *columns = work->columns;
    char *word = work->sheet->word;
    const char *entry = work->sheet->row.entries[columns->of[CZ_ROLE_WORD]];
    const int symbols = columns->parted ? cz_itinerary_read_parted(entry, &columns->symbols, word)
                                        : cz_itinerary_read(entry, word);
    if (columns->of[CZ_ROLE_LENGTH] < 0 && symbols == 0)
        return refuse_word(work,
                           "is not an itinerary; write each symbol as one letter, digit, + or -, "
                           "or part them all by commas",
                           error);
    if (columns->of[CZ_ROLE_LENGTH] < 0)
        *length = symbols;
    if (symbols != *length) {
        CZ_TRY(mend(work, entry, symbols, *length, error));
    } else if (!work->has_signs || !work->has_leading_zeros) {
        work->has_signs |= strpbrk(word, "+-") != NULL;
        work->has_leading_zeros |= symbols > 1 && *word == '0' && !word[strspn(word, "0123456789")];
    }
    const size_t size = (size_t)*length + 1;
    work->added_bytes += strnlen(entry, size) < size - 1 ? size : 0;
    if (work->added_bytes > SPELT_OUT_BYTES)
        return refuse_word(work, "takes the words written out past 256 MiB; give lengths instead",
                           error);
    CZ_NEED(CZ_RESERVE(work->list->word_storage, work->word_capacity, work->word_bytes + size),
            error);
    memcpy(work->list->word_storage + work->word_bytes, word, size);
    work->word_bytes += size;
    return CZ_OK;
}

cz_status cz_filler_finish_words(cz_filler *work, cz_results *warnings, cz_error *error)
{
    cz_cycle_list *list = work->list;
    cz_columns *columns = work->columns;
    const int column = columns->of[CZ_ROLE_WORD];
    const int line = work->padded.count > 0 ? work->padded.first_line : work->garbled.first_line;
    if (line > 0 && work->has_leading_zeros)
        return CZ_FAIL(
            error, CZ_BAD_INPUT,
            "%s, line %d: the itinerary disagrees with the length in its row, though other rows "
            "have kept their leading zeros; correct it, or go on without the itineraries by %s",
            work->sheet->name, line,
            cz_columns_cure(work->sheet, columns, column, CZ_ROLE_IGNORED, false).text);
    if (work->garbled.count > 0 || (line > 0 && work->has_signs)) {
        CZ_WARN(warnings, CZ_WARNING_READING,
                "%zu itineraries, first on line %d, seem to have been made into numbers by a "
                "spreadsheet, so the import goes on without any; save that column as text, or "
                "write the symbols as letters",
                work->padded.count + work->garbled.count, line);
        columns->roles[column] = CZ_ROLE_IGNORED;
        free((void *)list->words);
        list->words = NULL;
    } else if (line > 0) {
        CZ_WARN(warnings, CZ_WARNING_READING,
                "%zu itineraries, first on line %d, seem to have lost their leading zeros in a "
                "spreadsheet, and are padded to their lengths",
                work->padded.count, line);
    }
    char *word = list->word_storage;
    for (size_t i = 0; list->words && i < list->count; i++) {
        list->words[i] = word;
        word += list->lengths[i] + 1;
    }
    return CZ_OK;
}
