#include "core/integer.h"
#include "core/sort.h"

#include <stdlib.h>

/* Up to this length, insertion is the quickest. */
#define SHORT_LIST 32

static int by_value(const void *a, const void *b)
{
    return COMPARE(*(const int *)a, *(const int *)b);
}

void sort_integers(int *integers, size_t count)
{
    size_t sorted = 1;

    while (count > SHORT_LIST && sorted < count && integers[sorted - 1] <= integers[sorted])
        sorted++;
    if (count > SHORT_LIST && sorted < count)
        qsort(integers, count, sizeof *integers, by_value);
    for (size_t i = 1; count <= SHORT_LIST && i < count; i++) {
        int moving = integers[i];
        size_t at = i;

        for (; at > 0 && integers[at - 1] > moving; at--)
            integers[at] = integers[at - 1];
        integers[at] = moving;
    }
}
