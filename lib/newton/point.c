/* Trial points, and moving to them. */
#include "core/memory.h"
#include "newton/descent.h"
#include "newton/hessian.h"

double newton_aim(struct newton_descent *descent, const double *direction, double alpha)
{
    const struct newton_point *now = &descent->now;
    double change = 0;
    bool moves = false;

    for (int i = 0; i < descent->n; i++) {
        double x = within_bounds(descent->task, i, now->x[i] + alpha * direction[i]);

        descent->trial.x[i] = x;
        if (x != now->x[i]) {
            change += now->gradient[i] * (x - now->x[i]);
            moves = true;
        }
    }
    return moves ? change : NAN;
}

double newton_try_value(struct newton_descent *descent)
{
    descent->run->f_evals++;
    descent->trial.f = expr_function_value(descent->task->function, descent->trial.x);
    return descent->trial.f.value;
}

/* The exact Hessian comes with the gradient, for less than it would cost alone. */
static bool finds_hessian(const struct newton_descent *descent)
{
    return !descent->differences.function && !descent->is_ending;
}

bool newton_try_derivatives(struct newton_descent *descent)
{
    const struct newton_task *task = descent->task;
    struct newton_point *trial = &descent->trial;

    descent->run->g_evals++;
    descent->has_hessian = false;
    trial->f = (finds_hessian(descent) ? expr_function_hessian : expr_function_gradient)(
        task->function, trial->x, trial->gradient);
    if (!isfinite(trial->f.value) || !all_finite(trial->x, descent->n))
        return false;
    for (int i = all_finite(trial->gradient, descent->n) ? descent->n : 0; i < descent->n; i++)
        if (!isfinite(free_gradient(task, trial, i)))
            return false;
    return true;
}

void newton_move(struct newton_descent *descent)
{
    struct newton_point left = descent->now;
    double step = 0;

    descent->now = descent->trial;
    descent->trial = left;
    descent->has_hessian = finds_hessian(descent);
    for (int i = 0; i < descent->n; i++)
        step = most(step, fabs(descent->now.x[i] - left.x[i]));
    descent->step = step;
    if (descent->now.f.value <= descent->best_f) {
        descent->best_f = descent->now.f.value;
        memcpy(descent->best, descent->now.x, (size_t)descent->n * sizeof *descent->best);
    }
}

void newton_return(struct newton_descent *descent, const double *x)
{
    memcpy(descent->trial.x, x, (size_t)descent->n * sizeof *x);
    descent->run->f_evals++;
    newton_try_derivatives(descent);
    newton_move(descent);
}

bool newton_need_hessian(struct newton_descent *descent)
{
    struct newton_point *now = &descent->now;

    if (!descent->has_hessian && descent->differences.function) {
        descent->run->g_evals +=
            newton_estimate(&descent->differences, now->x, now->gradient, descent->task->upper);
    } else if (!descent->has_hessian) {
        expr_function_hessian(descent->task->function, now->x, now->gradient);
        descent->run->g_evals++;
    }
    descent->has_hessian = true;
    return newton_mend(descent->hessian);
}
