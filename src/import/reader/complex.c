#include "import/reader/complex.h"

#include "import/reader/dress.h"

#include <string.h>

enum { LIST_SIZE = 16384, TERM_SIZE = 64 };

/* The length of the imaginary unit at `text`, with what ties it to the number before; 0 if there is
 * none. */
static size_t unit_length(const char *text)
{
    const size_t tie = strspn(text, " *");
    size_t length = 0;
    while (cz_is_letter(text[tie + length]))
        length++;
    return cz_is_listed(text + tie, length, "i j I J im") ? tie + length : 0;
}

/* Takes a number with its sign, which spaces may part from it. */
static bool take_term(const char **text, cz_marks marks, double *value)
{
    char term[TERM_SIZE];
    size_t length = 0;
    const char *at = *text;
    if (*at == '+' || *at == '-') {
        term[length++] = *at++;
        at += strspn(at, " ");
    }
    for (char before = '\0'; *at && length < TERM_SIZE - 1; before = term[length++] = *at++) {
        const bool in_exponent = before && strchr("eEdD^", before) && (*at == '+' || *at == '-');
        if (!in_exponent && *at != marks.decimal && !strchr("0123456789eEdD`^", *at) &&
            !(*at == '*' && at[1] == '^'))
            break;
    }
    term[length] = '\0';
    *text = at;
    cz_numeral numeral;
    const bool read = cz_numeral_read(term, (cz_marks){marks.decimal, '\0'}, &numeral);
    *value = read ? numeral.value : 0;
    return read;
}

int cz_complex_list_read(const char *entry, cz_marks marks, double (*values)[2], int room,
                         bool *has_imaginary)
{
    char plain[LIST_SIZE];
    if (!cz_undress(entry, plain, sizeof plain))
        return 0;
    /* What names the type of a list stands before its bracket. */
    const char *at = plain + strspn(plain, " ");
    if (cz_is_letter(*at) && !(at = strpbrk(at, "[(")))
        return 0;
    int count = 0;
    for (bool open = false;;) {
        const size_t gap = strspn(at, " ,;[](){}\\");
        open = open && strspn(at, " ") == gap;
        at += gap;
        if (!*at)
            return count;
        const bool has_sign = *at == '+' || *at == '-';
        const bool lone_sign = has_sign && (at[1] == ' ' || (gap == 0 && count > 0));
        double value = 0;
        if (!take_term(&at, marks, &value))
            return 0;
        const size_t unit = unit_length(at);
        const bool completes = unit > 0 && open && has_sign;
        if ((lone_sign && open && !completes) || (count == room && !completes))
            return 0;
        at += unit;
        *has_imaginary |= unit > 0;
        if (!completes) {
            values[count][0] = values[count][1] = 0;
            count++;
        }
        values[count - 1][unit > 0] = value;
        open = unit == 0;
    }
}
