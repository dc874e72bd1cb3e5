#include "core/memory.h"
#include "sparse/sparse.h"
#include "sparse/suite.h"

#include <assert.h>

int *sparse_amd_order(const struct sparse *pattern)
{
    int *order = allocate((size_t)pattern->n, sizeof *order);
    int status = amd_order(pattern->n, pattern->start, pattern->row, order, NULL, NULL);

    if (status == AMD_OUT_OF_MEMORY)
        out_of_memory();
    assert(status != AMD_INVALID);
    return order;
}
