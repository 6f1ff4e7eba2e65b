#include "base/array.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64 };

bool cz_array_grow(void *array, size_t *capacity, size_t needed, size_t element_size)
{
    /* Modest growth, since the largest of these arrays set a rank's memory. */
    const size_t larger = needed + needed / 8 + 16;
    char *elements = NULL;
    memcpy(&elements, array, sizeof elements);
    elements = realloc(elements, larger * element_size);
    if (!elements)
        return false;
    memset(elements + *capacity * element_size, 0, (larger - *capacity) * element_size);
    memcpy(array, &elements, sizeof elements);
    *capacity = larger;
    return true;
}

void *cz_array_alloc_aligned(size_t count, size_t element_size)
{
    const size_t size = (count * element_size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, size);
    return memory ? memset(memory, 0, size) : NULL;
}
