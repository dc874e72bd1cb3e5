#ifndef CORE_PARALLEL_H
#define CORE_PARALLEL_H

#include <stddef.h>
#include <stdint.h>

/* Marks a function whose loops vectorise: the instruction set is picked at run time. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(ONE_INSTRUCTION_SET) && !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* Marks a function that gets code of its own for each set of constant arguments. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Keeps a large frame or a rare case out of a caller that recurses or is hot. */
#define NEVER_INLINE __attribute__((noinline))

/* `worker` is below the number of threads, for indexing scratch space. */
typedef void parallel_task(void *context, size_t index, int worker);

/* Runs the task for every index below `count`, starting them in rising order. Results must depend
 * on the index alone, so that the number of threads changes no output. */
void parallel_for(int64_t threads, size_t count, parallel_task *task, void *context);

/* The cores that the process may use, by its affinity and its cgroup's quota. */
int available_cores(void);

#endif
