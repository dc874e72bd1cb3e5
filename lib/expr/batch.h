/* The syntax tree for many members of a range, or rows of data, at once: one visit of a node serves
 * them all. Like evaluate.h, it shares nothing with the tapes. */
#ifndef EXPR_BATCH_H
#define EXPR_BATCH_H

#include "expr/syntax.h"

struct expr_batch {
    const struct expr_model *model;
    int64_t first; /* member or row */
    int count;     /* up to EXPR_BATCH */
    const struct expr_set *range;
    int slot;                     /* of the dummy that runs over the range */
    const double *const *columns; /* or instead, the rows of each variable that has any */
    struct random *jitter;        /* or NULL */
};

/* Whether it has only arithmetic, choices, parameters and variables, and is not too deep. */
bool expr_suits_batches(const struct expr_node *node);

/* Changes nothing in the model. False where `evaluate` is needed after all: for a parameter that
 * has not been worked out, or a subscript out of range, even in a branch that is not taken. */
bool expr_evaluate_batch(const struct expr_batch *batch, const struct expr_node *node,
                         double *values);

#endif
