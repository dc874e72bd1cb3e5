/* The hot loops run over a handful of rows, where counting and branching cost more than the sums.
 * So each is compiled once for every usual number of rows, and once for the rest. */
#ifndef DEA_UNROLL_H
#define DEA_UNROLL_H

#include "core/parallel.h"

/* Calls an ALWAYS_INLINE function whose first parameter is the number of rows. */
#define WITH_ROWS(rows, function, ...)          \
    ((rows) == 7    ? function(7, __VA_ARGS__)  \
     : (rows) == 6  ? function(6, __VA_ARGS__)  \
     : (rows) == 5  ? function(5, __VA_ARGS__)  \
     : (rows) == 4  ? function(4, __VA_ARGS__)  \
     : (rows) == 3  ? function(3, __VA_ARGS__)  \
     : (rows) == 8  ? function(8, __VA_ARGS__)  \
     : (rows) == 9  ? function(9, __VA_ARGS__)  \
     : (rows) == 10 ? function(10, __VA_ARGS__) \
     : (rows) == 11 ? function(11, __VA_ARGS__) \
     : (rows) == 12 ? function(12, __VA_ARGS__) \
                    : function(rows, __VA_ARGS__))

#endif
