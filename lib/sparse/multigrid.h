/* Conjugate gradients under multigrid by aggregation, after Notay, for a symmetric positive
 * definite matrix whose entries off the diagonal are mostly negative. The work is about linear in
 * its size. */
#ifndef SPARSE_MULTIGRID_H
#define SPARSE_MULTIGRID_H

#include "sparse/sparse.h"

struct sparse_multigrid;

/* Borrows the matrix, which must store its whole diagonal. NULL if it does not coarsen well. */
struct sparse_multigrid *sparse_multigrid_of(const struct sparse *matrix);
void sparse_multigrid_free(struct sparse_multigrid *multigrid);

/* From here on the matrix has `extra` added to its diagonal. An infinite entry holds its variable
 * at 0. */
void sparse_multigrid_shift(struct sparse_multigrid *multigrid, const double *extra);

/* Finds x from 0 in at most so many steps, and leaves in `b` what is still unexplained. It stops
 * once that has shrunk by `goal`, and returns the factor that it has shrunk by; NAN if the matrix
 * is not definite. */
double sparse_multigrid_solve(struct sparse_multigrid *multigrid, double *b, double *x, int steps,
                              double goal);

/* Pairs each variable, two or more times over, with the free neighbour that it is most strongly
 * tied to, and returns the matrix of the groups' sums. */
struct sparse sparse_aggregate(const struct sparse *matrix, int *groups);

#endif
