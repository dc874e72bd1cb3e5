#include "core/sort.h"

#include "core/integer.h"
#include "core/memory.h"

static void merge_sort(int *indices, int *spare, size_t count, sort_order *order,
                       const void *context)
{
    size_t half = count / 2;

    if (count < 2)
        return;
    merge_sort(indices, spare, half, order, context);
    merge_sort(indices + half, spare, count - half, order, context);
    if (order(context, indices[half - 1], indices[half]) <= 0)
        return;
    memcpy(spare, indices, half * sizeof *spare);
    for (size_t left = 0, right = half, out = 0; left < half; out++) {
        if (right < count && order(context, spare[left], indices[right]) > 0)
            indices[out] = indices[right++];
        else
            indices[out] = spare[left++];
    }
}

void sort_indices(int *indices, size_t count, sort_order *order, const void *context)
{
    int *spare = reallocate(NULL, count / 2, sizeof *spare);

    merge_sort(indices, spare, count, order, context);
    free(spare);
}

int *sorted_indices(size_t count, sort_order *order, const void *context)
{
    int *indices = allocate(count, sizeof *indices);

    for (size_t i = 0; i < count; i++)
        indices[i] = (int)i;
    sort_indices(indices, count, order, context);
    return indices;
}

int by_rising_key(const void *context, int a, int b)
{
    const double *keys = context;

    return COMPARE(keys[a], keys[b]);
}

int by_falling_key(const void *context, int a, int b)
{
    return by_rising_key(context, b, a);
}

int by_rising_integer(const void *context, int a, int b)
{
    const int *keys = context;

    return COMPARE(keys[a], keys[b]);
}

int by_rising_whole(const void *context, int a, int b)
{
    const int64_t *keys = context;

    return COMPARE(keys[a], keys[b]);
}

int by_text(const void *context, int a, int b)
{
    char *const *texts = context;

    return strcmp(texts[a], texts[b]);
}
