#include "permute.h"

static void swap(int *a, int *b)
{
    int value = *a;

    *a = *b;
    *b = value;
}

bool next_permutation(int *values, int count)
{
    int tail = count - 1;

    while (tail > 0 && values[tail - 1] >= values[tail])
        tail--;
    for (int low = tail, high = count - 1; low < high; low++, high--)
        swap(&values[low], &values[high]);
    for (int i = tail; tail > 0 && i < count; i++) {
        if (values[i] > values[tail - 1]) {
            swap(&values[i], &values[tail - 1]);
            return true;
        }
    }
    return false;
}
