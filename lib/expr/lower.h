/* From the syntax tree to terms. Every loop is run and every subscript worked out, once. A sum is
 * taken apart into terms, and a term is built whole, with its long sums as inputs. */
#ifndef EXPR_LOWER_H
#define EXPR_LOWER_H

#include "expr/draft.h"

/* A sum with more references to variables than this is taken apart into terms. A sum over a set has
 * the lower limit, because its variables are seldom the same. */
#define WRITTEN_SUM_REFERENCES 16
#define SET_SUM_REFERENCES 8

enum {
    NOT_LOWERED,
    BEING_LOWERED,
    FIRST_SUM
};

/* For each member of a defined variable, one of the above, or FIRST_SUM and its input. */
struct definition {
    int *sums;
    int64_t swept;
};

struct lowering {
    struct expr_model *model;
    struct expr_draft draft;
    struct definition *definitions; /* by symbol */
    int *parameters;                /* for rows: each variable's number in the function */
};

/* Adds `scale` times the node to the objective, or to an inner sum. */
void expr_add_terms(struct lowering *lowering, int owner, double scale,
                    const struct expr_node *node);
struct expr_piece expr_build(struct lowering *lowering, const struct expr_node *node);
/* Otherwise it fails at the node. */
bool expr_is_within_limits(struct lowering *lowering, const struct expr_node *node);

#endif
