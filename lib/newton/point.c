/* Trial points, and moving to them. */
#include "core/lanes.h"
#include "core/memory.h"
#include "core/parallel.h"
#include "core/vector.h"
#include "newton/descent.h"
#include "newton/hessian.h"

/* What newton_aim returns, once the trial point is set. */
VECTORISED static double predict(const struct newton_descent *descent)
{
    const double *from = descent->now.x, *to = descent->trial.x, *gradient = descent->now.gradient;
    lanes change = {0};
    lane_mask moves = {0};

    for (int i = 0; i < descent->n; i += LANES) {
        lanes step = LANES_AT(to + i) - LANES_AT(from + i);

        change += (lanes)((lane_mask)(LANES_AT(gradient + i) * step) & (step != 0));
        moves |= step != 0;
    }
    return LANES_SUM(moves) != 0 ? LANES_SUM(change) : NAN;
}

double newton_aim(struct newton_descent *descent, const double *direction, double alpha)
{
    const double *from = descent->now.x;
    double *to = descent->trial.x;

    for (int i = 0; i < descent->n; i++)
        to[i] = from[i] + alpha * direction[i];
    for (int i = 0; descent->held && i < descent->n; i++)
        to[i] = within_bounds(descent->task, i, to[i]);
    return predict(descent);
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
    if (!isfinite(trial->f.value) || !vector_is_finite(trial->x, descent->n))
        return false;
    for (int i = vector_is_finite(trial->gradient, descent->n) ? descent->n : 0; i < descent->n;
         i++)
        if (!isfinite(free_gradient(task, trial, i)))
            return false;
    return true;
}

VECTORISED static double largest_change(const double *from, const double *to, int count)
{
    lanes largest = {0};

    for (int i = 0; i < count; i += LANES)
        largest = LANES_MOST(largest, LANES_SIZE(LANES_AT(to + i) - LANES_AT(from + i)));
    return LANES_LARGEST(largest);
}

void newton_move(struct newton_descent *descent)
{
    struct newton_point left = descent->now;

    descent->now = descent->trial;
    descent->trial = left;
    descent->has_hessian = finds_hessian(descent);
    descent->step = largest_change(left.x, descent->now.x, descent->n);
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
        descent->run->g_evals += newton_estimate_hessian(&descent->differences, now->x,
                                                         now->gradient, descent->task->upper);
    } else if (!descent->has_hessian) {
        expr_function_hessian(descent->task->function, now->x, now->gradient);
        descent->run->g_evals++;
    }
    descent->has_hessian = true;
    return newton_mend_hessian(descent->hessian);
}
