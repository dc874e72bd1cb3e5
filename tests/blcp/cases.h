/* Small random problems of every class, and what brute force says of them. */
#ifndef TESTS_BLCP_CASES_H
#define TESTS_BLCP_CASES_H

#include "blcp/blcp.h"
#include "core/random.h"

#define MOST_ORDER 64

enum matrix_class {
    POSITIVE_DEFINITE,
    TRIANGULAR_P,
    DEFINITE_PLUS_SKEW,
    SEMI_DEFINITE,
    SKEW,
    CONCAVE,
    CONCAVE_PLUS_SKEW,
    NONPOSITIVE,
    NONNEGATIVE_OFF_DIAGONAL,
    SYMMETRIC,
    GENERAL,
    CLASS_COUNT
};

enum box_kind {
    FINITE_BOX,
    ORTHANT,
    MIXED_BOX, /* finite, infinite on either side or both, or a point */
    BOX_KINDS
};

/* The figures are small whole numbers, so that ties and singular parts are common. */
struct example {
    int n;
    double matrix[MOST_ORDER][MOST_ORDER];
    double q[MOST_ORDER], lower[MOST_ORDER], upper[MOST_ORDER];
};

struct outcome {
    enum blcp_status status;
    int64_t iterations, pivots;
    bool objective_falls;
    double z[MOST_ORDER];
};

struct example random_example(struct random *random, int n, enum matrix_class class,
                              enum box_kind box);

/* Solves and checks as the tool does; a failed check is BLCP_UNSOLVED. `start` may be NULL. */
struct outcome solve_example(const struct example *example, enum blcp_method method, double *start);

/* max |z - mid(lower, z - w, upper)| */
double residual_of(const struct example *example, const double *z);

/* Tries all 3^n states, each as a plain linear programme. */
bool enumerate_states(const struct example *example, double *z);

#endif
