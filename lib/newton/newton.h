/* Minimising a smooth function, or fitting a model to data: read, solve, check, report. */
#ifndef NEWTON_NEWTON_H
#define NEWTON_NEWTON_H

#include "cli/options.h"
#include "core/budget.h"
#include "expr/function.h"
#include "plot/plot.h"

#define NEWTON_MAX_PARAMETERS 256 /* of a fit */
#define NEWTON_ITERATIONS 8000

enum newton_search {
    SEARCH_NMS,
    SEARCH_ARMIJO,
    SEARCH_NONE
};

/* How a Hessian that is not positive definite is made so. */
enum newton_rule {
    RULE_GILL_MURRAY,
    RULE_SCHNABEL_ESKOW,
    RULE_SHIFT
};

enum newton_derivatives {
    HESSIAN_EXACT,
    HESSIAN_DIFFERENCE
};

enum newton_view {
    VIEW_CONVERGENCE,
    VIEW_CONTOURS,
    VIEW_FIT
};

/* A choice that is not made is -1. */
struct newton_options {
    struct text_list start, set;
    const char *fit, *loss, *weights, *by;
    int search, factor, hessian, view;
    double gradtol, steptol;
};

extern const struct cli_option newton_option_table[];
extern const struct table_form newton_form;

/* Rows are in the order of their groups. */
struct newton_data {
    const struct table *table;
    int *rows;       /* each one's row in the table */
    int *first_rows; /* of each group, and one past the last */
    int *by_columns, by_count;
    struct names labels; /* of the groups */

    /* For each variable of the model; -1 and NULL for a parameter. */
    int *columns;
    double **values;

    int *parameters;  /* their variables in the model */
    double *response; /* NULL for --loss */
    double *weights;  /* or NULL */
};

static inline int newton_group_size(const struct newton_data *data, int group)
{
    return data->first_rows[group + 1] - data->first_rows[group];
}

struct newton_problem {
    const struct newton_options *options;
    struct expr_setting *settings;
    int setting_count;
    struct expr_model *model;
    struct expr_function *function; /* for a fit, the model for each row */
    int n, group_count;
    double *starts;           /* n for each group; for data, NaN where the user gave none */
    struct newton_data *data; /* or NULL */
};

enum newton_status {
    NEWTON_CONVERGED,
    NEWTON_DIVERGED,
    NEWTON_STALLED,
    NEWTON_LIMIT,
    NEWTON_OUTSIDE /* the start is outside the domain */
};

struct newton_iterate {
    int64_t iteration;
    double f, gradient_norm;
    double step;     /* the largest change in a variable */
    double modified; /* the largest addition to the Hessian's diagonal */
    double x[2];     /* the first two variables */
};

/* The work on one group. Here f and its gradient are those of the function to be minimised. */
struct newton_run {
    enum newton_status status;
    double *x, *gradient, *std_errors;
    double f, gradient_norm;
    bool is_drifting; /* f has settled, but x has not */
    bool is_flat;     /* a fit has residuals, but no parameter changes them */
    bool has_pole;    /* a fit has a divisor that changes sign within the data */
    int colours;      /* or -1 */
    int64_t nonzeros, iterations, f_evals, g_evals;
    struct newton_iterate *trace;
    size_t trace_count, trace_capacity;
};

struct newton_solution {
    const struct newton_problem *problem;
    struct newton_run *runs;
};

/* Refuses options that make no sense together. */
bool newton_check_options(const struct newton_options *options, struct error *error);

static inline bool newton_takes_data(const struct newton_options *options)
{
    return options->fit || options->loss;
}

/* The input is a source for a model, and a table for data. It must outlive the problem. */
struct newton_input {
    const struct source *source;
    const struct table *table;
    const struct budget *budget;
};

/* Free the problem whether or not this succeeds. */
bool newton_read(const struct newton_input *input, const struct newton_options *options,
                 struct newton_problem *problem, struct error *error);
void newton_problem_free(struct newton_problem *problem);

/* Solves and checks. After STATUS_NO_ANSWER the solution still says what happened. */
bool newton_solve(const struct newton_problem *problem, const struct budget *budget,
                  struct newton_solution *solution, struct error *error);
void newton_solution_free(struct newton_solution *solution);

/* Holds a converged run against the syntax tree, which shares nothing with the tapes. A point with
 * a lower one beside it is STATUS_NO_ANSWER. */
bool newton_check(const struct newton_problem *problem, int group, const struct newton_run *run,
                  struct error *error);

/* Checks a run and warns of what is doubtful in it, or says why it has no answer. */
bool newton_judge(const struct newton_problem *problem, const struct budget *budget, int group,
                  struct newton_run *run, struct error *error);

/* The solver minimises, so this is -1 for a maximum, which is reported as the user wrote it. */
double newton_sense(const struct newton_problem *problem);
/* All the model's variables: a row's data, and the parameters x unless that is NULL. The caller
 * frees them. */
double *newton_row_point(const struct newton_problem *problem, int row, const double *x);

void newton_add_name(const struct newton_problem *problem, int variable, struct buffer *name);
void newton_add_group_name(const struct newton_problem *problem, int group, struct buffer *name);

/* For data: the expression's value in each row, in the order of the groups. The caller frees it. */
double *newton_row_values(const struct newton_solution *solution);

/* Each takes a struct newton_solution. */
void newton_report_solution(const void *result, struct sheet *sheet);
void newton_report_trace(const void *result, struct sheet *sheet);
void newton_report_fitted(const void *result, struct sheet *sheet);
void newton_report_summary(const void *result, struct sheet *sheet);
void newton_plot(const void *result, struct plot *plot);

#endif
