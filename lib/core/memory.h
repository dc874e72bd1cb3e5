/* Allocation that never returns NULL: running out of memory ends the process, here alone. */
#ifndef CORE_MEMORY_H
#define CORE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void out_of_memory(void);

/* Zeroed. A count of 0 is allowed. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* The same, on huge pages where the system has them: for megabytes that are used at random. */
void *allocate_large(size_t count, size_t size) __attribute__((returns_nonnull));

/* Zeroed too, and at the start of a cache line. */
void *allocate_aligned(size_t bytes) __attribute__((returns_nonnull));

/* Puts the next tens of megabytes of the heap on huge pages, where the system has them, and keeps
 * what is freed there. For a run so short that page faults would be much of its time. */
void prepare_heap(void);

/* The added part is not zeroed. */
void *reallocate(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

void *duplicate(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
char *duplicate_text(const char *text) __attribute__((returns_nonnull));

/* Returns the block with room for `needed` elements, growing *capacity geometrically. */
void *reserve(void *block, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* Appends to a growing array: PUSH(list.at, list.count, list.capacity) = element. */
#define PUSH(array, count, capacity)                                                \
    (*((array) = reserve(array, &(capacity), (size_t)(count) + 1, sizeof *(array)), \
       &(array)[(count)++]))

#endif
