/* Straight-line code for one term. Equal steps are stored once and trivial ones never, so a
 * derivative that is always zero comes out as the step TAPE_ZERO. */
#ifndef EXPR_TAPE_H
#define EXPR_TAPE_H

#include "expr/group.h"

enum {
    TAPE_ZERO,
    TAPE_ONE
};

struct expr_tape_step {
    struct expr_step step;
    double number;
    bool varies; /* with the inputs */
};

struct expr_tape {
    struct expr_tape_step *at;
    int count;
    size_t capacity;
    int *slots; /* open addressing: a step's number + 1, or 0 */
    size_t slot_count;
};

struct expr_tape expr_tape_new(void);
void expr_tape_free(struct expr_tape *tape);

/* Each returns the step that holds the result. */
int expr_tape_number(struct expr_tape *tape, double number);
int expr_tape_add(struct expr_tape *tape, struct expr_step step);

/* Flags the steps that the results need. The caller frees the flags. */
bool *expr_tape_needs(const struct expr_tape *tape, const int *results, int count);

/* Appends the derivatives of the results by the input in this slot. */
void expr_tape_derive(struct expr_tape *tape, int slot, const int *results, int count,
                      int *derivatives);

#endif
