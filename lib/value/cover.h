/* Small sets that meet each of many others, by branch and bound on bits. */
#ifndef VALUE_COVER_H
#define VALUE_COVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Sets of the numbers below `elements`. Start with the rest zeroed, and free `bits`. */
struct value_family {
    int elements, count;
    uint64_t *bits;
    size_t capacity;
    int64_t work_left; /* in words read; below 0, a search that finds nothing proves nothing */
};

void value_family_add(struct value_family *family, const int *members, int size);

/* Looks for at most `size` elements among which every set has one, and flags them. */
bool value_cover(struct value_family *family, int size, bool *chosen);

#endif
