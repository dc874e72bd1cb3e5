/* Four numbers at a time. Sums keep the same order on every processor, so results do too. */
#ifndef CORE_LANES_H
#define CORE_LANES_H

#include "core/real.h"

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

#endif
