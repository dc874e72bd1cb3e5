/* A polytope as a dense simplex dictionary, without its equations: each basic quantity is linear
 * in the non-basic ones. Quantities below the dimension are variables; the rows' slacks follow. */
#ifndef LP_DICTIONARY_H
#define LP_DICTIONARY_H

#include "lp/polytope_private.h"

struct dictionary {
    int rows, columns;
    size_t stride;
    int *basic, *nonbasic;
    double *matrix; /* by columns: how the basic quantities change with a non-basic one */
    double *values; /* of the basic quantities */
    double *nudged; /* the same, of a slightly wider polytope that has no degenerate vertex */
    double *norms, *costs; /* per column: 1 + its squared length, and the reduced cost */
    bool *frozen;          /* per column: it may not enter */
};

static inline double *dictionary_column(const struct dictionary *dictionary, int column)
{
    return dictionary->matrix + (size_t)column * dictionary->stride;
}

struct dictionary dictionary_at_vertex(const struct polytope *polytope);
struct dictionary dictionary_copy(const struct dictionary *dictionary);

/* Between dictionaries of one shape. */
void dictionary_assign(struct dictionary *to, const struct dictionary *from);
void dictionary_free(struct dictionary *dictionary);

/* Holds a quantity where it is, which costs a column unless the quantity is constant already. */
void dictionary_hold(struct dictionary *dictionary, int quantity);

/* Sets the reduced costs, from a cost for each quantity below `costed`. */
void dictionary_price(struct dictionary *dictionary, const double *cost, int costed);

/* False if the simplex method does not end. */
bool dictionary_minimise(struct dictionary *dictionary);

/* The quantities below `count` at the vertex. */
void dictionary_read(const struct dictionary *dictionary, double *quantities, int count);

#endif
