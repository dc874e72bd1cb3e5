/* The Newton direction, in the variables that no bound holds: Bertsekas's projected method. */
#include "newton/descent.h"

/* A variable this near a bound, relative to its size, may be held to it. */
#define NEAR_BOUND 1e-3

/* No variable counts as smaller than this share of the largest. */
#define LEAST_SIZE 1e-6

static double diagonal_of(const struct newton_descent *descent, int i)
{
    const struct sparse *lower = &descent->hessian->lower;

    return lower->value[lower->start[i]];
}

/* The bound that the gradient pushes a variable to. */
static double bound_ahead(const struct newton_descent *descent, int i)
{
    return descent->now.gradient[i] > 0 ? descent->task->lower[i] : descent->task->upper[i];
}

/* A variable is held if its own Newton step would pass a bound that is near. Otherwise it could cut
 * every step short on its way there. */
static void hold_at_bounds(struct newton_descent *descent)
{
    const struct newton_task *task = descent->task;
    const struct newton_point *now = &descent->now;

    for (int i = 0; i < descent->n; i++) {
        double gap = fabs(bound_ahead(descent, i) - now->x[i]), push = fabs(now->gradient[i]);
        double near = least(NEAR_BOUND * most(fabs(now->x[i]), descent->sizes[i]), descent->step);

        descent->held[i] = task->lower[i] == task->upper[i] ||
                           (push > 0 && gap <= near && gap * diagonal_of(descent, i) <= push);
    }
}

/* Moving x by its rounding error changes a sum of squares by about `blur` at its zero, and by the
 * geometric mean of that and its value elsewhere. */
static double noise_of(const struct newton_descent *descent)
{
    double blur = 0, magnitude = descent->now.f.magnitude;

    for (int i = 0; i < descent->n; i++) {
        double error = DBL_EPSILON * descent->now.x[i];

        if (!descent->held || !descent->held[i])
            blur += fabs(diagonal_of(descent, i)) * error * error;
    }
    return 4 * (DBL_EPSILON * magnitude + sqrt(magnitude) * sqrt(blur) + blur) + 1e-290;
}

/* Test (13) divides by max(|x|, 1). Here a variable that has never been as large as 1 is measured
 * by the largest that it has been, so that small units do not end the search early. */
static void measure(struct newton_descent *descent)
{
    const struct newton_point *now = &descent->now;
    double smallest = LEAST_SIZE * least(largest_size(descent->sizes, descent->n), 1) + DBL_MIN;
    double length = 0, slope = 0;

    for (int i = 0; i < descent->n; i++) {
        double change = descent->direction[i];

        if (descent->held)
            change = within_bounds(descent->task, i, now->x[i] + change) - now->x[i];
        if (change == 0)
            continue;
        double size = most(fabs(now->x[i]), clamp(smallest, descent->sizes[i], 1));
        if (fabs(change) > length * size)
            length = fabs(change) / size;
        slope += change * now->gradient[i];
    }
    descent->length = length;
    descent->slope = slope;
}

void newton_find_direction(struct newton_descent *descent)
{
    const struct newton_point *now = &descent->now;
    double *direction = descent->direction, *fallback = descent->work;
    const bool *held = descent->held;
    bool was_mended = newton_need_hessian(descent);

    if (held)
        hold_at_bounds(descent);
    for (int i = 0; i < descent->n; i++) {
        /* Where f is straight, a step as large as the variable. */
        fallback[i] = most(fabs(now->gradient[i]) / most(fabs(now->x[i]), 1), sqrt(DBL_MIN));
        direction[i] = held && held[i] ? 0 : -now->gradient[i];
        descent->sizes[i] = most(descent->sizes[i], fabs(now->x[i]));
    }
    newton_factorise(&descent->factor, &(struct newton_matrix){descent->hessian, held, fallback},
                     descent->rule);
    newton_factor_solve(&descent->factor, direction);
    descent->modified = most(descent->factor.largest_added, was_mended ? DBL_MIN : 0);
    if (!all_finite(direction, descent->n)) {
        for (int i = 0; i < descent->n; i++)
            direction[i] = -now->gradient[i] / fallback[i];
        descent->modified = INFINITY;
    }
    for (int i = 0; held && i < descent->n; i++)
        if (held[i])
            direction[i] = bound_ahead(descent, i) - now->x[i];
    descent->noise = noise_of(descent);
    measure(descent);
}
