#ifndef TESTS_MILL_PERMUTE_H
#define TESTS_MILL_PERMUTE_H

#include <stdbool.h>

/* Steps through all orders of the values, from the sorted one; false once it is sorted again. */
bool next_permutation(int *values, int count);

#endif
