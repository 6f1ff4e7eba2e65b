/* Arrays that grow. */
#ifndef CZ_BASE_ARRAY_H
#define CZ_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* `array` is the address of a pointer to `*capacity` elements. Makes room for `needed` of them, the
 * new ones zeroed. Returns false, and leaves the array as it was, if memory runs out. */
bool cz_array_grow(void *array, size_t *capacity, size_t needed, size_t element_size);

#define CZ_RESERVE(pointer, capacity, needed)                                                      \
    (((pointer) && (size_t)(needed) <= (capacity)) ||                                              \
     (cz_array_grow(&(pointer), &(capacity), (size_t)(needed), sizeof *(pointer)) && (pointer)))

/* Zeroed memory that starts on a cache line. Released with free. */
void *cz_array_alloc_aligned(size_t count, size_t element_size);

/* Of the indices below `count`, `holds` is true of some first ones and false of the rest. Lowers
 * `count` to their number, by bisection. The condition calls its index `at`. */
#define CZ_KEEP_WHILE(count, holds)                                                                \
    for (__typeof__(count) kept = 0, at = (count) / 2; kept < (count); at = (kept + (count)) / 2)  \
    (void)((holds) ? (kept = at + 1) : ((count) = at))

#endif
