/* Evaluating the syntax tree. Parameters and sets are worked out when they are first needed, so
 * that data may follow their use, and forgotten when something that they use is changed. */
#ifndef EXPR_EVALUATE_H
#define EXPR_EVALUATE_H

#include "core/parallel.h"
#include "expr/syntax.h"

double expr_evaluate_node(struct expr_model *model, const struct expr_node *node);

static inline double evaluate(struct expr_model *model, const struct expr_node *node)
{
    if (node->kind == NODE_NUMBER)
        return node->number;
    return node->kind == NODE_DUMMY ? model->dummies[node->slot] : expr_evaluate_node(model, node);
}

/* Off by up to a thousand times the rounding error of an operation. */
static inline double expr_jittered(double value, struct random *random)
{
    return value * (1 + 2e-13 * (2 * random_unit(random) - 1));
}

/* The caller releases it. */
struct expr_set expr_evaluate_set(struct expr_model *model, const struct expr_node *node);

/* A number or a tuple. */
void expr_evaluate_member(struct expr_model *model, const struct expr_node *node, double *tuple);

/* for (expr_walk_start(&walk, model, indexing); expr_walk_next(&walk);) sets the dummies to each
 * member in turn. A walk that is left early needs expr_walk_stop. */
struct expr_walk {
    struct expr_model *model;
    const struct expr_node *indexing;
    int loops, depth;
    double repeats[EXPR_MAX_ARITY];
    struct expr_set sets[EXPR_MAX_ARITY];
    int64_t positions[EXPR_MAX_ARITY];
};

void expr_walk_start(struct expr_walk *walk, struct expr_model *model,
                     const struct expr_node *indexing);
bool expr_walk_next(struct expr_walk *walk);
void expr_walk_stop(struct expr_walk *walk);

/* Whether the node has a dummy whose slot is from `first` up to `end`. */
bool expr_uses_dummies(const struct expr_node *node, int first, int end);
/* Whether the indexing is the product of its sets, which then need not be listed. */
bool expr_is_product(const struct expr_node *indexing);
/* Whether it is certain, without listing them, that there are more members than `limit`. */
bool expr_indexing_passes(struct expr_model *model, const struct expr_node *indexing, double limit);
/* The same at a member of a walk that has given `so_far`, and free where that is far from the
 * limit. Worth asking once, after EXPR_LONG_WALK members or terms. */
#define EXPR_LONG_WALK 500000
bool expr_walk_passes(const struct expr_walk *walk, double so_far, double limit);

/* Within a frame the dummies are those of one member of a symbol, or with -1 of none. */
struct expr_frame {
    double dummies[EXPR_MAX_DUMMIES], *outer_dummies, outer_repeats;
    int outer_depth;
};

/* Leave it whether or not this succeeds. */
bool expr_enter(struct expr_model *model, struct expr_frame *frame,
                const struct expr_symbol *symbol, int64_t position);
void expr_leave(struct expr_model *model, const struct expr_frame *frame);

/* Works out the domain, and takes in the entries. */
bool expr_prepare(struct expr_model *model, struct expr_symbol *symbol);
void expr_add_entry(struct expr_symbol *symbol, const double *key, struct expr_entry entry);

/* Forgets the domain and what was computed, here and in all users. Given values stay. */
void expr_forget(struct expr_symbol *symbol);
void expr_forget_users(const struct expr_symbol *symbol);
void expr_free_content(const struct expr_symbol *symbol, union expr_content content);
void expr_symbol_free(struct expr_symbol *symbol);

/* Positions in the domain of a prepared symbol. They are -1 for subscripts outside it, and
 * expr_locate, which takes a reference and prepares its symbol, then fails. */
int64_t expr_position(const struct expr_symbol *symbol, const double *key);
int64_t expr_locate(struct expr_model *model, const struct expr_node *reference);
void expr_key(const struct expr_symbol *symbol, int64_t position, double *key);
void expr_add_member_name(const struct expr_model *model, const struct expr_symbol *symbol,
                          int64_t position, struct buffer *name);

/* Fails with "x[3] PROBLEM". */
void expr_fail_member(struct expr_model *model, const char *where, const struct expr_symbol *symbol,
                      const double *key, const char *problem);

void expr_fail_outside(struct expr_model *model, const char *where,
                       const struct expr_symbol *symbol, const double *key);

/* Makes sure that a member has its content. `where` is the use. */
bool expr_compute(struct expr_model *model, struct expr_symbol *symbol, int64_t position,
                  const char *where);

/* Holds a parameter's member to its declared limits. */
void expr_check_rules(struct expr_model *model, const struct expr_symbol *symbol, int64_t position,
                      const char *where);

void expr_run(struct expr_model *model, const struct expr_node *command);

/* Fills model->variables, once the whole text has been read. */
void expr_settle_variables(struct expr_model *model);
/* Narrows the variables' bounds by a constraint, or fails if it is more than a bound. */
void expr_take_constraint(struct expr_model *model, const struct expr_symbol *constraint);

#endif
