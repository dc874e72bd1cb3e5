#include "core/integer.h"
#include "core/sort.h"

#include <stdlib.h>

/* Up to this length, insertion is the quickest. */
#define SHORT_LIST 32

static int compare_integers(const void *a, const void *b)
{
    return COMPARE(*(const int *)a, *(const int *)b);
}

void sort_integers(int *integers, size_t count)
{
    size_t sorted = 1;

    while (count > SHORT_LIST && sorted < count && integers[sorted - 1] <= integers[sorted])
        sorted++;
    if (count > SHORT_LIST && sorted < count)
        qsort(integers, count, sizeof *integers, compare_integers);
    for (size_t i = 1; count <= SHORT_LIST && i < count; i++) {
        int moving = integers[i];
        size_t at = i;

        for (; at > 0 && integers[at - 1] > moving; at--)
            integers[at] = integers[at - 1];
        integers[at] = moving;
    }
}

static int compare_wholes(const void *a, const void *b)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

void sort_wholes(int64_t *wholes, size_t count)
{
    if (count > 1)
        qsort(wholes, count, sizeof *wholes, compare_wholes);
}

static int compare_numbers(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

void sort_numbers(double *numbers, size_t count)
{
    if (count > 1)
        qsort(numbers, count, sizeof *numbers, compare_numbers);
}
