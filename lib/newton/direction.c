/* The Newton direction, in the variables that no bound holds: Bertsekas's projected method. */
#include "core/lanes.h"
#include "core/parallel.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/descent.h"

#include <float.h>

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
        double near =
            lesser(NEAR_BOUND * greater(fabs(now->x[i]), descent->sizes[i]), descent->step);

        descent->held[i] = task->lower[i] == task->upper[i] ||
                           (push > 0 && gap <= near && gap * diagonal_of(descent, i) <= push);
    }
}

/* Moving x by its rounding error changes a sum of squares by about `blur` at its zero, and by the
 * geometric mean of that and its value elsewhere. */
static double noise_of(const struct newton_descent *descent)
{
    double magnitude = descent->now.f.magnitude, *curvatures = descent->work;
    const double *x = descent->now.x;

    for (int i = 0; i < descent->n; i++)
        curvatures[i] = fabs(diagonal_of(descent, i)) * (DBL_EPSILON * DBL_EPSILON) * x[i];
    for (int i = 0; descent->held && i < descent->n; i++)
        curvatures[i] = descent->held[i] ? 0 : curvatures[i];
    double blur = vector_dot(curvatures, x, descent->n);
    return 4 * (DBL_EPSILON * magnitude + sqrt(magnitude) * sqrt(blur) + blur) + 1e-290;
}

/* Brings the sizes up to date, and returns the largest. */
VECTORISED static double grow_sizes(double *sizes, const double *x, int count)
{
    lanes largest = {0};

    for (int i = 0; i < count; i += LANES) {
        lanes size = LANES_MOST(LANES_AT(sizes + i), LANES_SIZE(LANES_AT(x + i)));

        LANES_AT(sizes + i) = size;
        largest = LANES_MOST(size, largest);
    }
    return LANES_LARGEST(largest);
}

/* Test (13) divides by max(|x|, 1). Here a variable that has never been as large as 1 is measured
 * by the largest that it has been, so that small units do not end the search early. */
VECTORISED static void measure(struct newton_descent *descent, const double *changes,
                               double smallest)
{
    const double *x = descent->now.x, *gradient = descent->now.gradient, *sizes = descent->sizes;
    lanes length = {0}, slope = {0}, low = length + smallest, high = length + 1;

    for (int i = 0; i < descent->n; i += LANES) {
        lanes change = LANES_AT(changes + i), size = LANES_MOST(low, LANES_AT(sizes + i));

        size = LANES_LEAST(high, size);
        lanes share = LANES_SIZE(change) / LANES_MOST(LANES_SIZE(LANES_AT(x + i)), size);
        length = LANES_MOST(share, length);
        slope += (lanes)((lane_mask)(change * LANES_AT(gradient + i)) & (change != 0));
    }
    descent->length = LANES_LARGEST(length);
    descent->slope = LANES_SUM(slope);
}

/* Sends the held variables to their bounds, and returns what the full step does within them. */
static const double *bounded_changes(struct newton_descent *descent)
{
    const double *x = descent->now.x;

    for (int i = 0; i < descent->n; i++) {
        if (descent->held[i])
            descent->direction[i] = bound_ahead(descent, i) - x[i];
        descent->work[i] = within_bounds(descent->task, i, x[i] + descent->direction[i]) - x[i];
    }
    return descent->work;
}

void newton_find_direction(struct newton_descent *descent)
{
    const struct newton_point *now = &descent->now;
    struct newton_matrix matrix = {descent->hessian, descent->held, now->x, now->gradient,
                                   descent->direction};
    bool was_mended = newton_need_hessian(descent);

    if (descent->held)
        hold_at_bounds(descent);
    double largest = grow_sizes(descent->sizes, now->x, descent->n);
    newton_factorise(&descent->factor, &matrix, descent->rule);
    descent->modified = greater(descent->factor.largest_added, was_mended ? DBL_MIN : 0);
    if (!vector_is_finite(descent->direction, descent->n)) {
        for (int i = 0; i < descent->n; i++)
            descent->direction[i] = -now->gradient[i] / newton_fallback(&matrix, i);
        descent->modified = INFINITY;
    }
    descent->noise = noise_of(descent);
    measure(descent, descent->held ? bounded_changes(descent) : descent->direction,
            LEAST_SIZE * lesser(largest, 1) + DBL_MIN);
}
