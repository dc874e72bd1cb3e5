/* Four numbers at a time. Sums keep the same order on every processor, so results do too. */
#ifndef CORE_LANES_H
#define CORE_LANES_H

#include "core/real.h"

#include <stddef.h>
#include <stdint.h>

#define LANES 4

typedef double lanes __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef int64_t lane_mask __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#define LANES_AT(pointer) (*(lanes *)(pointer))
#define LANES_SUM(vector) (((vector)[0] + (vector)[1]) + ((vector)[2] + (vector)[3]))
#define LANES_LARGEST(vector) \
    greater(greater((vector)[0], (vector)[1]), greater((vector)[2], (vector)[3]))
#define LANES_SIZE(vector) ((lanes)((lane_mask)(vector)&INT64_MAX))
#define LANES_PICK(mask, yes, no) \
    ((lanes)(((mask) & (lane_mask)(yes)) | (~(mask) & (lane_mask)(no))))

/* These two read their arguments twice. A NaN in `b` is passed on. */
#define LANES_MOST(a, b) LANES_PICK((a) > (b), a, b)
#define LANES_LEAST(a, b) LANES_PICK((a) < (b), a, b)

/* What follows is for arrays that are padded to whole blocks, in a VECTORISED caller. */
#define LANES_BLOCK ((size_t)2 * LANES)

static inline size_t lanes_padded(size_t count)
{
    return (count + LANES_BLOCK - 1) / LANES_BLOCK * LANES_BLOCK;
}

static inline double lanes_dot(const double *a, const double *b, size_t count)
{
    lanes even = {0}, odd = {0};

    for (size_t i = 0; i < count; i += LANES_BLOCK) {
        even += LANES_AT(a + i) * LANES_AT(b + i);
        odd += LANES_AT(a + i + LANES) * LANES_AT(b + i + LANES);
    }
    even += odd;
    return LANES_SUM(even);
}

/* to += factor * from; returns the squared length of the result. */
static inline double lanes_add_multiple(double *to, double factor, const double *from, size_t count)
{
    lanes even = {0}, odd = {0};

    for (size_t i = 0; i < count; i += LANES_BLOCK) {
        lanes first = LANES_AT(to + i) + factor * LANES_AT(from + i);
        lanes second = LANES_AT(to + i + LANES) + factor * LANES_AT(from + i + LANES);

        LANES_AT(to + i) = first;
        LANES_AT(to + i + LANES) = second;
        even += first * first;
        odd += second * second;
    }
    even += odd;
    return LANES_SUM(even);
}

#endif
