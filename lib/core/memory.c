#include "core/memory.h"

#include "core/log.h"

#include <stdint.h>
#include <sys/mman.h>

#define HUGE_PAGE_BYTES ((size_t)2 << 20)

void out_of_memory(void)
{
    log_fatal("out of memory");
}

void *allocate(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);

    if (!block)
        out_of_memory();
    return block;
}

void *allocate_large(size_t count, size_t size)
{
    char *block = allocate(count, size);

#ifdef MADV_HUGEPAGE
    size_t before = -(uintptr_t)block % HUGE_PAGE_BYTES;

    if (count * size >= before + HUGE_PAGE_BYTES)
        madvise(block + before, (count * size - before) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
#endif
    return block;
}

void *reallocate(void *block, size_t count, size_t size)
{
    if (count > PTRDIFF_MAX / size)
        out_of_memory();
    block = realloc(block, (count ? count : 1) * size);
    if (!block)
        out_of_memory();
    return block;
}

void *duplicate(const void *block, size_t count, size_t size)
{
    void *copy = reallocate(NULL, count, size);

    if (count > 0)
        memcpy(copy, block, count * size);
    return copy;
}

char *duplicate_text(const char *text)
{
    return duplicate(text, strlen(text) + 1, 1);
}

void *reserve(void *block, size_t *capacity, size_t needed, size_t size)
{
    if (block && needed <= *capacity)
        return block;
    *capacity = needed + needed / 2 + 8;
    return reallocate(block, *capacity, size);
}
