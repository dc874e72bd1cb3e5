/* The chain rule through inner sums. With W the second derivatives by all inputs and T the first
 * derivatives of the inputs by the variables, the Hessian is T' W T. A few *wide* sums, those of
 * very many variables, are not multiplied out: they stay beside the variables as *ends* of the
 * chain, and their gradients become the columns of U. */
#ifndef EXPR_CHAIN_H
#define EXPR_CHAIN_H

#include "expr/group.h"

/* A sparse vector over all inputs, being added up. */
struct expr_spread {
    double *values;
    bool *is_listed;
    int *list, count;
    char apart[64]; /* from the next worker's, in the cache */
};

/* An entry of another matrix, seen from its other index. */
struct expr_link {
    int index, place;
};

struct expr_links {
    size_t *start;
    struct expr_link *at;
};

struct expr_chain {
    int *order, count; /* the sums that the Hessian needs, each after those that it takes */
    int *wide;         /* for each input: its number among the wide sums, or -1 */
    int wide_count, *wides;
    int *crossings; /* for each wide sum: the column of U for its products with variables, or -1 */

    /* For each of those sums, its derivatives by the ends. */
    int *first, *last; /* by input, in `ends` and `slopes` */
    int *ends;
    double *slopes;
    size_t end_count, end_capacity;

    struct expr_links takers;     /* for each end, the narrow sums that depend on it */
    struct expr_links neighbours; /* for each input, its row of W */
    struct expr_spread *spreads;  /* two for each worker */
    int64_t workers;
};

/* Gives the function its chain and its Hessian's pattern. False if that is too large. */
bool expr_chain_analyse(struct expr_function *function);
void expr_chain_free(struct expr_chain *chain);

/* Fills the Hessian from `second` and `jacobian`. */
void expr_chain_apply(struct expr_function *function);

/* Adds the derivatives of a sum by the ends, or column `end` of T' W T from its diagonal down, to
 * spreads[0]. With `is_pattern` zeros count too, and values do not. */
void expr_spread_sum(const struct expr_function *function, int sum, bool is_pattern,
                     struct expr_spread *spreads);
void expr_spread_column(const struct expr_function *function, int end, bool is_pattern,
                        struct expr_spread *spreads);
void expr_spread_clear(struct expr_spread *spread);

#endif
