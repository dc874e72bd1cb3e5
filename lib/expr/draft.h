/* Terms under construction, on a stack of steps. Constants are folded on the way. */
#ifndef EXPR_DRAFT_H
#define EXPR_DRAFT_H

#include "expr/evaluate.h"
#include "expr/group.h"

/* A constant, or the steps from `first` to `last`. */
struct expr_piece {
    int first, last; /* -1 for a constant */
    int leaves;      /* uses of inputs */
    double number;
    const struct expr_node *source; /* whose value the constant is; or NULL */
};

struct expr_draft_step {
    struct expr_step step; /* of an input, `a` is its number */
    double number;
    const double *column;
    const struct expr_node *source;
};

struct expr_draft {
    struct expr_sorter sorter;
    const struct expr_rows *rows; /* if so, there is one term, however large */
    struct expr_draft_step *steps;
    int count;
    size_t capacity, offset_capacity, level_capacity;
    int64_t terms;

    /* The term that was closed last. */
    struct expr_term last;
    struct expr_group *last_group;
    struct expr_step *shape;
    int *inputs;
    double *constants;
    const struct expr_node **sources;
    size_t room;
};

static inline struct expr_piece piece_constant(double number)
{
    return (struct expr_piece){-1, -1, 0, number};
}

/* Operands must be the topmost pieces of the stack. */
struct expr_piece expr_draft_input(struct expr_draft *draft, int input);
struct expr_piece expr_draft_column(struct expr_draft *draft, const double *column);
struct expr_piece expr_draft_apply(struct expr_draft *draft, enum expr_op op, struct expr_piece a,
                                   struct expr_piece b);
struct expr_piece expr_draft_select(struct expr_draft *draft, struct expr_piece condition,
                                    struct expr_piece yes, struct expr_piece no);

/* Opens an inner sum, and returns its number as an input. */
int expr_draft_sum(struct expr_draft *draft);

/* Takes the topmost piece off the stack, as a term of the objective or of an inner sum. */
void expr_draft_close(struct expr_draft *draft, int owner, struct expr_piece piece);

/* After two members of a walk have each given one term of the same group, adds those that follow
 * and moves the walk on. False if the body does not allow that. */
bool expr_repeat_term(struct expr_draft *draft, struct expr_walk *walk,
                      const struct expr_node *body);

void expr_draft_free(struct expr_draft *draft);

#endif
