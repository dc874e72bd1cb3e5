#include "core/memory.h"

#include "core/log.h"

#include <stdint.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define CACHE_LINE 64
#define HUGE_PAGE_BYTES ((size_t)2 << 20)

/* Nearly the most that glibc will take from the heap at once, and the part that keeps small pages.
 */
#define PREPARED_BYTES (30 << 20)
#define SMALL_RUN_BYTES (512 << 10)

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

static void ask_for_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    size_t before = -(uintptr_t)block % HUGE_PAGE_BYTES;

    if (bytes >= before + HUGE_PAGE_BYTES)
        madvise(block + before, (bytes - before) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}

void *allocate_large(size_t count, size_t size)
{
    char *block = allocate(count, size);

    ask_for_huge_pages(block, count * size);
    return block;
}

void *allocate_aligned(size_t bytes)
{
    void *block = aligned_alloc(CACHE_LINE, (bytes / CACHE_LINE + 1) * CACHE_LINE);

    if (!block)
        out_of_memory();
    return memset(block, 0, bytes);
}

void prepare_heap(void)
{
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 2 * PREPARED_BYTES);
    mallopt(M_MMAP_THRESHOLD, PREPARED_BYTES + (int)HUGE_PAGE_BYTES);
    char *block = malloc(PREPARED_BYTES);

    if (block)
        ask_for_huge_pages(block + SMALL_RUN_BYTES, PREPARED_BYTES - SMALL_RUN_BYTES);
    free(block);
    /* What does not fit there is mapped by itself, and so returned when it is freed. */
    mallopt(M_MMAP_THRESHOLD, (int)HUGE_PAGE_BYTES);
#endif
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
