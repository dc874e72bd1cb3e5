/* One group of data. A first try nearly always does; where it fails, or ends with a parameter that
 * has no effect or a pole within the data, others follow and the best is kept. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/vector.h"
#include "newton/dense.h"
#include "newton/method.h"

#include <float.h>

/* The iterations that one try of a fit may take, so that it leaves some for the others. */
#define TRY_ITERATIONS 2000
#define PROJECTED_ITERATIONS 200

/* A later try must gain this share of f to replace an earlier one. */
#define REAL_GAIN 1e-9
/* And this share of the squares of the response, which is all that an exact fit leaves. */
#define ROUNDED_SQUARES (DBL_EPSILON * DBL_EPSILON * 1e6)

/* For parameters that --start does not name. A fit is seldom able to leave 0. */
static const double fit_starts[] = {1, 0, 0.5}, loss_starts[] = {0, 1, 0.5};

struct tries {
    const struct newton_problem *problem;
    const struct newton_task *task;
    int group;
    struct newton_run *run;
    struct newton_run best; /* only its point, status and figures */
    bool has_best, is_settled;
    const bool *is_linear; /* during a projected fit */
    double size;           /* the sum of the squares of the response */
};

/* False if this would be a start that has been tried. */
static bool set_start(const struct tries *tries, size_t choice)
{
    const struct newton_problem *problem = tries->problem;
    const double *given = &problem->starts[(size_t)tries->group * (size_t)problem->n];
    const double *otherwise = problem->data->response ? fit_starts : loss_starts;

    for (int j = 0; j < problem->n; j++)
        tries->run->x[j] = isnan(given[j]) ? otherwise[choice] : given[j];
    return choice == 0 || !vector_is_finite(given, problem->n);
}

static void copy_result(const struct newton_run *from, struct newton_run *to, int n)
{
    size_t bytes = (size_t)n * sizeof(double);

    memcpy(to->x, from->x, bytes);
    memcpy(to->gradient, from->gradient, bytes);
    memcpy(to->std_errors, from->std_errors, bytes);
    to->status = from->status;
    to->f = from->f;
    to->gradient_norm = from->gradient_norm;
    to->is_drifting = from->is_drifting;
    to->is_flat = from->is_flat;
}

static void weigh(struct tries *tries, bool is_sound)
{
    const struct newton_run *run = tries->run, *best = &tries->best;
    bool converged = run->status == NEWTON_CONVERGED;
    double margin = REAL_GAIN * fabs(best->f) + ROUNDED_SQUARES * tries->size;
    bool wins_ties = converged && (is_sound || best->status != NEWTON_CONVERGED);

    if (!tries->has_best ||
        (run->status != NEWTON_OUTSIDE &&
         (best->status == NEWTON_OUTSIDE || run->f < best->f + (wins_ties ? margin : -margin)))) {
        copy_result(run, &tries->best, tries->task->n);
        tries->has_best = true;
        tries->is_settled = converged && is_sound;
    }
    tries->is_settled |=
        run->iterations >= tries->task->last_iteration || budget_expired(tries->task->budget);
}

static struct newton_sample sample_of(const struct tries *tries)
{
    const struct newton_data *data = tries->problem->data;
    int first = data->first_rows[tries->group];

    return (struct newton_sample){data->response + first,
                                  data->weights ? data->weights + first : NULL,
                                  newton_group_size(data, tries->group), tries->is_linear};
}

static int run_fit(const struct tries *tries, enum newton_scaling scaling, int64_t iterations)
{
    struct newton_sample sample = sample_of(tries);
    struct newton_task task = *tries->task;

    task.last_iteration = smaller(task.last_iteration, tries->run->iterations + iterations);
    tries->run->is_drifting = false;
    return newton_fit(&task, &sample, scaling, tries->run);
}

static bool has_pole(const struct tries *tries)
{
    const struct newton_data *data = tries->problem->data;
    double *x = newton_row_point(tries->problem, data->first_rows[tries->group], tries->run->x);
    struct expr_points rows = {x, (const double *const *)data->values,
                               data->first_rows[tries->group], tries->task->rows};

    bool found = expr_has_pole(tries->problem->model, &rows);
    free(x);
    return found;
}

static void try_fit(struct tries *tries, enum newton_scaling scaling)
{
    int64_t iterations = larger(TRY_ITERATIONS, tries->task->last_iteration / 4);

    weigh(tries, run_fit(tries, scaling, iterations) == tries->task->n && !has_pole(tries));
}

/* With the linear parameters always at their best, a badly scaled start does no harm, and the
 * narrow valley of a*exp(b*year) is gone. */
static void try_projected_fit(struct tries *tries)
{
    bool *is_linear = newton_find_linear(tries->problem);

    tries->is_linear = is_linear;
    if (is_linear)
        weigh(tries, run_fit(tries, SCALE_BY_SIZE, PROJECTED_ITERATIONS) == tries->task->n &&
                         !has_pole(tries));
    tries->is_linear = NULL;
    free(is_linear);
}

/* Second derivatives lead out of a saddle, and into a minimum where the Jacobian vanishes. */
static bool try_second_derivatives(struct tries *tries, struct error *error)
{
    const struct newton_data *data = tries->problem->data;
    struct expr_rows rows = {EXPR_OBJECTIVE, (const double *const *)data->values, data->response,
                             data->weights, data->table->row_count};
    struct newton_options options = *tries->task->options;
    struct newton_task task = *tries->task;
    struct newton_run *run = tries->run;

    options.search = options.factor = -1;
    options.hessian = HESSIAN_EXACT;
    task.options = &options;
    task.last_iteration = smaller(task.last_iteration, run->iterations + TRY_ITERATIONS);
    copy_result(&tries->best, run, task.n);
    bool ok =
        expr_compile(tries->problem->model, &rows, task.budget->threads, &task.function, error);
    if (ok)
        expr_function_select(task.function, data->first_rows[tries->group], tries->task->rows);
    ok = ok && newton_minimise(&task, run, error);
    expr_function_free(task.function);
    if (ok && run->status == NEWTON_CONVERGED) {
        bool is_drifting = run->is_drifting;
        int rank = run_fit(tries, SCALE_BY_EFFECT, 0);

        run->status = run->status == NEWTON_OUTSIDE ? NEWTON_OUTSIDE : NEWTON_CONVERGED;
        run->is_drifting = is_drifting;
        weigh(tries, rank == task.n);
    }
    return ok;
}

static bool fit(struct tries *tries, struct error *error)
{
    struct newton_sample sample = sample_of(tries);

    tries->size = newton_response_squares(&sample);
    for (size_t choice = 0; choice < COUNT_OF(fit_starts); choice++) {
        if (!tries->is_settled && set_start(tries, choice))
            try_fit(tries, SCALE_BY_EFFECT);
        if (!tries->is_settled && tries->run->status != NEWTON_OUTSIDE && choice == 0 &&
            set_start(tries, choice))
            try_fit(tries, SCALE_BY_SIZE);
        if (!tries->is_settled && set_start(tries, choice))
            try_projected_fit(tries);
    }
    return tries->is_settled || tries->best.status == NEWTON_OUTSIDE ||
           try_second_derivatives(tries, error);
}

/* The loss is taken as a negative log-likelihood, whose Hessian is the observed information. */
static bool find_loss_errors(const struct newton_task *task, struct newton_run *run,
                             struct error *error)
{
    struct expr_hessian *hessian;
    int n = task->n;

    if (!expr_function_analyse(task->function, &hessian, error))
        return false;
    double *full = allocate((size_t)n * (size_t)n, sizeof *full);
    const struct sparse *lower = &hessian->lower;
    expr_function_hessian(task->function, run->x, run->gradient);
    for (int column = 0; column < n; column++)
        for (int at = lower->start[column]; at < lower->start[column + 1]; at++)
            full[column * n + lower->row[at]] = full[lower->row[at] * n + column] =
                lower->value[at];
    newton_inverse_diagonal(full, n, true, run->std_errors);
    free(full);
    return true;
}

static bool minimise_loss(struct tries *tries, struct error *error)
{
    for (size_t choice = 0; choice < COUNT_OF(loss_starts); choice++) {
        if (tries->is_settled || !set_start(tries, choice))
            break;
        if (!newton_minimise(tries->task, tries->run, error) ||
            !find_loss_errors(tries->task, tries->run, error))
            return false;
        weigh(tries, true);
    }
    return true;
}

bool newton_solve_group(const struct newton_problem *problem, const struct newton_task *task,
                        int group, struct newton_run *run, struct error *error)
{
    const struct newton_data *data = problem->data;
    size_t n = (size_t)problem->n;
    double *kept = allocate(3 * n, sizeof *kept);
    struct tries tries = {problem, task, group, run, {.x = kept, kept + n, kept + 2 * n}};

    run->std_errors = allocate(n, sizeof *run->std_errors);
    expr_function_select(task->function, data->first_rows[group], newton_group_size(data, group));
    bool ok = data->response ? fit(&tries, error) : minimise_loss(&tries, error);
    copy_result(&tries.best, run, problem->n);
    run->has_pole = data->response && has_pole(&tries);
    if (run->is_flat && run->status == NEWTON_CONVERGED)
        run->status = NEWTON_STALLED;
    free(kept);
    return ok;
}
