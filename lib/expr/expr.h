/* The model language of newton-model(5): text in, variables and an objective out. What is here
 * walks the syntax tree; function.h compiles it, for speed and for derivatives. */
#ifndef EXPR_EXPR_H
#define EXPR_EXPR_H

#include "core/budget.h"
#include "core/buffer.h"
#include "core/error.h"

#include <stdint.h>

#define EXPR_MAX_NESTING 1000
#define EXPR_MAX_VARIABLES 20000000
#define EXPR_MAX_MEMBERS 100000000 /* of a set, or of a parameter's domain */
#define EXPR_MAX_STEPS 1e9         /* of all loops over sets in one evaluation */
#define EXPR_BATCH 256             /* members or rows that one walk of the tree can serve */

enum expr_form {
    EXPR_MODEL,     /* statements, or a bare expression */
    EXPR_EQUATION,  /* RESPONSE = EXPRESSION */
    EXPR_EXPRESSION /* a bare expression only */
};

/* The right side of an equation is its objective. */
enum expr_part {
    EXPR_OBJECTIVE,
    EXPR_RESPONSE
};

struct expr_setting {
    char *name;
    double value;
};

/* All of it is borrowed for the life of the model. */
struct expr_request {
    const char *file, *text;
    enum expr_form form;
    const struct expr_setting *settings; /* these override parameters; the last for a name wins */
    int setting_count;
    const struct budget *budget; /* may cut reading and compiling short; or NULL */
};

/* In the order of declaration, or for a bare expression of the alphabet. */
struct expr_variables {
    int count;
    double *start, *lower, *upper; /* a start may lie outside its bounds */
};

struct expr_model;

/* Free the model whether or not this succeeds. Bounds that cross are STATUS_NO_ANSWER. */
bool expr_read(const struct expr_request *request, struct expr_model **result, struct error *error);
void expr_model_free(struct expr_model *model);

const struct expr_variables *expr_variables(const struct expr_model *model);
bool expr_maximises(const struct expr_model *model);

/* Appends a name such as x[17]. */
void expr_add_name(const struct expr_model *model, int variable, struct buffer *name);

/* The variable x[17], or all of x. The message has no place. */
bool expr_find(struct expr_model *model, const char *name, int *first, int *count,
               struct error *error);

/* Whether a part of an equation or a bare expression mentions the variable. */
bool expr_mentions(const struct expr_model *model, enum expr_part part, int variable);

/* The value at x as written, whether it is to be minimised or maximised. A `jitter` other than 0
 * seeds small errors in every operation, which shows how much of the value is rounding. */
double expr_value(struct expr_model *model, enum expr_part part, const double *x, uint64_t jitter);

/* The same for up to EXPR_BATCH rows of data, in an equation or a bare expression. */
struct expr_points {
    const double *x;              /* for each variable that has no column */
    const double *const *columns; /* for each variable; or NULL */
    int first, count;
    uint64_t jitter;
};
void expr_values(struct expr_model *model, enum expr_part part, const struct expr_points *points,
                 double values[EXPR_BATCH]);

/* Whether the objective has a divisor, with a parameter in it, that changes sign in these rows. */
bool expr_has_pole(struct expr_model *model, const struct expr_points *points);

/* Whether it is written as a linear function of the chosen variables together. */
bool expr_is_linear(const struct expr_model *model, const bool *chosen);

/* Appends the first operation that has no value or no derivative at x, and its place. */
void expr_explain(struct expr_model *model, enum expr_part part, const double *x,
                  struct error *error);

/* The value of a text without variables, such as pi/2. */
bool expr_constant(const char *file, const char *text, double *value, struct error *error);

#endif
