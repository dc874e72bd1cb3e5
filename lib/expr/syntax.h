/* A model as it was written, and the state of its evaluation. The first failure sticks: after it
 * every function returns something harmless, and every loop ends. */
#ifndef EXPR_SYNTAX_H
#define EXPR_SYNTAX_H

#include "core/names.h"
#include "core/random.h"
#include "expr/expr.h"
#include "expr/op.h"
#include "expr/set.h"

#define EXPR_MAX_DUMMIES 32 /* in scope at once */

/* The largest definition that is written out wherever it is used. */
#define INLINED_REFERENCES 8
#define INLINED_HEIGHT 32

/* After each kind, its operands. */
enum expr_kind {
    NODE_NUMBER,
    NODE_DUMMY,
    NODE_PARAMETER, /* subscripts */
    NODE_VARIABLE,  /* subscripts */
    NODE_DEFINED,   /* subscripts */
    NODE_APPLY,     /* one or two, for `op` */
    NODE_CHAIN,     /* many, each joined to those before by its `joint`: length is not depth */
    NODE_IF,        /* condition, then, else */
    NODE_REDUCE,    /* indexing, body; folded by `op` */
    NODE_MEMBER,    /* number or tuple, set */
    NODE_CARD,      /* set */
    NODE_UNIFORM,
    NODE_TUPLE,

    NODE_SET,      /* subscripts */
    NODE_RANGE,    /* from, to, step */
    NODE_LIST,     /* numbers or tuples */
    NODE_INDEXING, /* loops, and last a condition if `op` is OP_AND */
    NODE_LOOP,     /* set, then for each component a NODE_BINDING or a value to match */
    NODE_BINDING,
    NODE_SETOF, /* indexing, number or tuple */
    NODE_UNION,
    NODE_INTER,
    NODE_DIFF,
    NODE_SYMDIFF,
    NODE_CROSS,

    NODE_LET,    /* target, value */
    NODE_FIX,    /* target, and perhaps a value */
    NODE_UNFIX,  /* target, and perhaps a value */
    NODE_EACH,   /* indexing, an assignment made to all members at once */
    NODE_FOR,    /* indexing, command */
    NODE_BRANCH, /* condition, command, command */
    NODE_BLOCK
};

struct expr_node {
    uint8_t kind, op, joint;
    uint8_t arity;  /* of a set's members; 0 for anything else */
    bool varies;    /* with the variables */
    bool has_sum;   /* over a set, of something that varies */
    int count;      /* of operands */
    int references; /* to variables, once small definitions are written out */
    int height;
    const char *where;
    union {
        double number;
        int slot; /* of a dummy */
        struct expr_symbol *symbol;
    };
    struct expr_node *at[];
};

enum expr_symbol_kind {
    SYMBOL_PARAMETER,
    SYMBOL_SET,
    SYMBOL_VARIABLE,
    SYMBOL_DEFINED,
    SYMBOL_OBJECTIVE,
    SYMBOL_CONSTRAINT
};

enum expr_state {
    STATE_UNSET,
    STATE_BUSY,
    STATE_COMPUTED,
    STATE_GIVEN,
    STATE_FIXED
};

union expr_content {
    double number;
    struct expr_set *set;
};

/* A value that waits until the symbol's domain is known. */
struct expr_entry {
    union expr_content content;
    const char *where; /* NULL if it may lapse, because the domain has changed since */
    enum expr_state state;
};

struct expr_symbol {
    const char *name, *where;
    enum expr_symbol_kind kind;
    int subscripts, arity;
    struct expr_node *indexing, *value, *lower, *upper;
    struct expr_node *rules; /* a block of limits on a parameter, each with its `joint` */
    bool is_computed;        /* by :=, so that data cannot give it */
    bool is_integer, is_binary, is_recursive, is_overridden;
    bool is_maximised, is_dropped;

    struct expr_symbol **users; /* those declared in terms of it */
    size_t user_count, user_capacity;

    struct expr_entry *entries;
    double *keys;
    size_t entry_count, entry_capacity, key_capacity;

    /* Set when it is first used. Its domain is the product of the factors. */
    bool is_ready;
    struct expr_set *factors;
    int factor_count;
    int64_t count, swept;
    union expr_content *contents;
    uint8_t *states;
    int first;  /* among the variables */
    int number; /* among the symbols */
};

struct expr_fault {
    const struct expr_node *node;
    enum expr_op op;
    double a, b;
    bool has_value;
};

struct expr_model {
    struct expr_request request;
    struct error *error;
    bool failed;

    void **blocks; /* of nodes */
    size_t block_count, block_capacity;
    char *spare;
    size_t spare_bytes;

    struct names names, strings;
    struct expr_symbol **symbols, **variable_symbols;
    size_t symbol_capacity, variable_symbol_count, variable_symbol_capacity;
    struct expr_node *parts[2];
    bool is_bare; /* there are no declarations: a free name is a variable */
    bool maximises, has_definitions;
    struct expr_variables variables;

    double *dummies;
    const double *x; /* NULL while the model is being read */
    int64_t threads; /* 0 until the objective has been compiled */
    int depth;
    double repeats; /* how often the loops under way will run what is being evaluated */
    double steps;
    unsigned rounds; /* of loops, since the clock was last read */
    struct random chance, jitter;
    bool jitters, watches; /* for the first fault */
    struct expr_fault fault;
};

/* Sets "FILE:LINE:COLUMN: ..." as bad input, with the line and a caret below. */
void expr_fail(struct expr_model *model, const char *where, const char *format, ...) PRINTF_LIKE(3);
void expr_append_place(const struct expr_model *model, const char *where, struct error *error);
void expr_append_caret(const struct expr_model *model, const char *where, struct error *error);

double expr_string(struct expr_model *model, const char *text, size_t length);
void expr_add_subscripts(const struct expr_model *model, const double *tuple, int count,
                         struct buffer *text);

struct expr_symbol *expr_symbol_named(const struct expr_model *model, const char *name);

static inline bool symbol_is_inlined(const struct expr_symbol *symbol)
{
    return symbol->value && !symbol->is_recursive && !symbol->value->has_sum &&
           symbol->value->references <= INLINED_REFERENCES &&
           symbol->value->height <= INLINED_HEIGHT;
}

#endif
