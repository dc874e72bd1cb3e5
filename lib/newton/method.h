/* The two solvers. Each starts from run->x, leaves its last point there, and adds to the run's
 * counts and trace. */
#ifndef NEWTON_METHOD_H
#define NEWTON_METHOD_H

#include "newton/newton.h"

struct newton_task {
    struct expr_function *function;
    int n;
    const double *lower, *upper; /* both NULL without bounds */
    const struct newton_options *options;
    const struct budget *budget;
    int64_t last_iteration;
    int rows; /* of data, in the group */
};

/* The modified Newton method. False only if the Hessian or its factor is too large. */
bool newton_minimise(const struct newton_task *task, struct newton_run *run, struct error *error);

/* The rows that the task's function has selected. */
struct newton_sample {
    const double *response, *weights;
    int count;
    const bool *is_linear; /* for each parameter, if those are to be solved for; or NULL */
};

static inline double newton_weight(const struct newton_sample *sample, int row)
{
    return sample->weights ? sample->weights[row] : 1;
}

/* The weighted sum of the squares of the response. */
double newton_response_squares(const struct newton_sample *sample);

/* The caller frees the flags. NULL unless some parameters are linear and some are not. */
bool *newton_find_linear(const struct newton_problem *problem);

/* Gives the linear parameters their best values for the others in x. */
void newton_solve_linear(const struct newton_task *task, const struct newton_sample *sample,
                         double *x);

/* How the trust region is shaped. */
enum newton_scaling {
    SCALE_BY_EFFECT, /* by each parameter's largest effect on the residuals so far */
    SCALE_BY_SIZE    /* by its size */
};

/* Gauss and Newton's method in a trust region. Returns the rank of the Jacobian at the end, and
 * sets the standard errors. */
int newton_fit(const struct newton_task *task, const struct newton_sample *sample,
               enum newton_scaling scaling, struct newton_run *run);

/* The upper triangle R of [J r] = Q R, of order n + 1 and by columns, for the weighted residuals r
 * and their Jacobian J. Returns the sum of squares; with a NULL triangle it finds that alone. */
double newton_triangle(const struct newton_task *task, const struct newton_sample *sample,
                       const double *x, double *triangle);

/* Solves one group of a problem with data. */
bool newton_solve_group(const struct newton_problem *problem, const struct newton_task *task,
                        int group, struct newton_run *run, struct error *error);

/* Appends the point x to the trace. */
void newton_record(struct newton_run *run, struct newton_iterate iterate, const double *x, int n);

#endif
