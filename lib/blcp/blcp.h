/* The linear complementarity problem on a box: find z with lower <= z <= upper and w = q + M z such
 * that w_i >= 0 at the lower bound, w_i <= 0 at the upper bound, and w_i = 0 between. */
#ifndef BLCP_BLCP_H
#define BLCP_BLCP_H

#include "core/budget.h"
#include "plot/plot.h"
#include "sparse/sparse.h"
#include "table/sheet.h"

/* A solution's w_i is wrong by at most BLCP_ROW_TOLERANCE of its row's size, the sum of |q_i| and
 * of all |m_ij z_j|. There a z_j between its bounds counts as BLCP_SPREAD of the largest such more
 * than it is, since solving for them spreads the rounding error. */
#define BLCP_ROW_TOLERANCE 1e-11
#define BLCP_SPREAD 1e-3

/* A huge z makes every row large, so the residual is also held to the size of the data. Up to the
 * second limit it is excused where it is rounding error: BLCP_ROUNDING of the row's size. */
#define BLCP_DATA_TOLERANCE 1e-9
#define BLCP_DATA_LIMIT 1e-6
#define BLCP_ROUNDING 4e-15

/* Far out along a ray, q is lost in rounding and any z seems to fit. So the error, with the last
 * bit of the row's size, stays below this share of what drives z: q, and the bounds in use. */
#define BLCP_DRIVE_LIMIT 1e-4
#define BLCP_LAST_BIT 1e-16

enum blcp_method {
    BLCP_AUTO,
    BLCP_SINGLE,
    BLCP_BLOCK,
    BLCP_CONVEX,
    BLCP_LEMKE,
    BLCP_SWEEP
};

struct blcp_options {
    const struct table *vectors, *start;
    double lower, upper;
    bool negate, symmetric;
    int method;
};

/* Columns of the input that travel to the solution. */
struct blcp_labels {
    const struct table *table; /* or NULL */
    bool *used;                /* by column */
    int *rows;                 /* by variable */
};

struct blcp_problem {
    int n;
    struct sparse matrix; /* without zeros */
    double *q, *lower, *upper;
    double *start; /* within the bounds; or NULL */
    struct blcp_labels labels;
    struct table input; /* kept only for its labels */
};

enum blcp_status {
    BLCP_SOLVED,
    BLCP_INFEASIBLE, /* proved to have no solution */
    BLCP_CYCLED,
    BLCP_UNSUITED,
    BLCP_UNSOLVED
};

/* The point at which an iteration began, and how many variables it then changed. */
struct blcp_iteration {
    enum blcp_method method;
    int infeasible, pivots;
    double objective;
};

struct blcp_solution {
    const struct blcp_problem *problem;
    enum blcp_status status;
    enum blcp_method method; /* the last that was tried */
    int64_t iterations, pivots;
    struct blcp_iteration *trace;
    size_t trace_count, trace_capacity;
    double *z;

    /* From blcp_check. */
    double *w;
    double residual, objective;
};

extern const struct table_form blcp_form, blcp_vectors_form, blcp_start_form;

/* Any of the three input forms. Frees the source's text. Free the problem even after a failure. */
bool blcp_read(struct source *source, const struct table_settings *settings,
               const struct blcp_options *options, int64_t threads, struct blcp_problem *problem,
               struct error *error);
void blcp_problem_free(struct blcp_problem *problem);

/* Without an answer the solution still has its status, counts and trace. */
bool blcp_solve(const struct blcp_problem *problem, enum blcp_method method, bool traced,
                const struct budget *budget, struct blcp_solution *solution, struct error *error);
void blcp_solution_free(struct blcp_solution *solution);

/* Computes w, the residual and the objective from the problem and z alone. */
bool blcp_check(struct blcp_solution *solution, struct error *error);

const char *blcp_method_name(enum blcp_method method);

/* These take a struct blcp_solution. */
void blcp_report_solution(const void *result, struct sheet *sheet);
void blcp_report_trace(const void *result, struct sheet *sheet);
void blcp_report_summary(const void *result, struct sheet *sheet);
void blcp_plot(const void *result, struct plot *plot);

#endif
