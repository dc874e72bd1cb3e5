/* The compiled form. The objective is a sum of small terms, and so is each long inner sum, which
 * other terms take as an input. Terms of one shape form a group, which shares one tape and keeps
 * only what differs between them. Inputs below n are variables, and n + k is inner sum k. */
#ifndef EXPR_GROUP_H
#define EXPR_GROUP_H

#include "expr/function.h"
#include "expr/op.h"

#define OWNER_OBJECTIVE (-1)

/* Operands are earlier steps. But `a` is the slot of an OP_INPUT or OP_CONSTANT, and `b` is the
 * exponent of an OP_WHOLE_POWER or the output of an OP_STORE. */
struct expr_step {
    int op, a, b, c;
};

static inline int step_operand(struct expr_step step, int k)
{
    return k == 0 ? step.a : k == 1 ? step.b : step.c;
}

/* An index for each term: first, first + step and so on, and from some term on a list. */
struct expr_indices {
    int first, step, listed_from;
    int *at;
    size_t capacity;
};

static inline bool indices_are_regular(const struct expr_indices *indices, int end)
{
    return !indices->at || end <= indices->listed_from;
}

static inline int index_at(const struct expr_indices *indices, int term)
{
    return indices_are_regular(indices, term + 1) ? indices->first + term * indices->step
                                                  : indices->at[term - indices->listed_from];
}

static inline bool indices_are_uniform(const struct expr_indices *indices)
{
    return !indices->at && indices->step == 0;
}

/* `term` is how many came before. */
void expr_indices_list(struct expr_indices *indices, int term, int index);

static inline void indices_add(struct expr_indices *indices, int term, int index)
{
    if (term == 0)
        indices->first = index;
    else if (term == 1)
        indices->step = index - indices->first;

    else if (indices->at || indices->first + (int64_t)term * indices->step != index)
        expr_indices_list(indices, term, index);
}

/* A number for each term: `first`, unless they are listed. */
struct expr_constants {
    double first;
    const double *at;
    double *owned;
    size_t capacity;
};

struct expr_instruction {
    struct expr_step step; /* its operands are registers */
    int result;
    double number;
};

/* The first `shared` instructions give the same for every term. */
struct expr_program {
    struct expr_instruction *at;
    int count, shared, registers, outputs;
    int width; /* of a register: the terms of one block */
};

enum expr_order {
    ORDER_VALUE,
    ORDER_GRADIENT,
    ORDER_HESSIAN,
    ORDER_COUNT
};

struct expr_pair {
    int a, b;
};

/* The outputs are the value, the derivative by each input, and the second by each pair. */
struct expr_group {
    struct expr_step *shape;
    int length;
    int level;     /* above that of every term of the inner sums that it takes */
    bool is_inner; /* its terms belong to inner sums */
    uint64_t hash;

    int count, first_row;
    int input_count, constant_count;
    struct expr_indices *inputs, owners;
    struct expr_constants *constants;

    struct expr_program programs[ORDER_COUNT];
    struct expr_pair *pairs;
    int pair_count;
    bool *varies;                /* for each output */
    struct expr_indices *places; /* for each pair, in `second` */
    struct expr_indices *slopes; /* for each input, in `jacobian` */
};

struct expr_worker {
    double *registers, *outputs;
    const double **contents;
    size_t register_capacity, output_capacity, content_capacity;
};

struct expr_function {
    int n, sum_count;
    int64_t threads;
    struct expr_worker *workers;
    struct expr_group **groups; /* by rising level, and last those of the objective itself */
    int group_count;
    double offset, *offsets; /* the constant terms of the objective and of each inner sum */
    int *levels;             /* of the inner sums */
    double *inputs, *adjoints;

    struct sparse second;   /* by the inputs, as if they were independent; the lower triangle */
    struct sparse jacobian; /* column n + k holds the derivatives of inner sum k by its inputs */
    struct expr_chain *chain;
    struct expr_hessian hessian;
};

/* Terms as they come, on their way into groups. */
struct expr_sorter {
    struct expr_function *function;
    size_t group_capacity;
    int *slots; /* open addressing: a group's number + 1, or 0 */
    size_t slot_count;
};

struct expr_term {
    const struct expr_step *shape;
    const int *inputs;
    const double *constants;
    int length, input_count, constant_count, level, owner;
};

/* Returns the group that has taken it. */
struct expr_group *expr_sort_term(struct expr_sorter *sorter, const struct expr_term *term);
void expr_group_add(struct expr_group *group, const struct expr_term *term);
void expr_group_free(struct expr_group *group);

/* Fills a function that has only its threads. */
bool expr_lower(struct expr_model *model, const struct expr_rows *rows,
                struct expr_function *function);

/* Makes the programs up to this order. */
void expr_group_compile(struct expr_group *group, enum expr_order order);

void expr_group_run(const struct expr_group *group, enum expr_order order, const double *inputs,
                    const struct expr_block *block, struct expr_worker *worker);

/* The pattern of `second`, or of `jacobian`, and the groups' places in it. False if too large. */
bool expr_find_second(struct expr_function *function);
bool expr_find_jacobian(struct expr_function *function);

#endif
