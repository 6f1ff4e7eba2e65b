/* An entry that holds a complex number, or a list of numbers that may be complex. */
#ifndef CZ_IMPORT_READER_COMPLEX_H
#define CZ_IMPORT_READER_COMPLEX_H

#include "import/reader/numeral.h"

/* Reads such forms as 3+0i, (2-1j), [3. +0.j  1.e-4+0.j], {3, 2 + 1 I} and ComplexF64[2.0 + 1.0im].
 * Returns how many numbers there are, or 0 if that is more than `room` or the entry is something
 * else. Sets *has_imaginary if it writes any imaginary part, even a zero. */
int cz_complex_list_read(const char *entry, cz_marks marks, double (*values)[2], int room,
                         bool *has_imaginary);

#endif
