/* Disjoint sets of the numbers from 0, as an array of parents that the caller frees. */
#ifndef CORE_SETS_H
#define CORE_SETS_H

#include "core/memory.h"

#include <stdbool.h>

static inline int *sets_of_one(int count)
{
    int *sets = allocate((size_t)count, sizeof *sets);

    for (int i = 0; i < count; i++)
        sets[i] = i;
    return sets;
}

static inline int sets_find(int *sets, int member)
{
    while (sets[member] != member)
        member = sets[member] = sets[sets[member]];
    return member;
}

/* False if the two were in one set already. */
static inline bool sets_join(int *sets, int a, int b)
{
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    sets[a] = b;
    return a != b;
}

#endif
