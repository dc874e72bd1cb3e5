/* Whether a point is stationary (section 4). */
#include "core/real.h"
#include "newton/descent.h"
#include "newton/hessian.h"

/* A gradient that this relative change in x could make is rounding error. */
#define ROUNDING_OF_X 1e-12

/* Test (16) takes the sizes of f and of each variable within these limits. */
#define LEAST_SIZE 1e-6
#define MOST_SIZE 1e6

static double allowance(const struct newton_descent *descent, const struct newton_point *point)
{
    return descent->task->options->gradtol * clamp(1, fabs(point->f.value), MOST_SIZE);
}

bool newton_gradient_is_small(const struct newton_descent *descent,
                              const struct newton_point *point)
{
    double allowed = allowance(descent, point);

    for (int i = 0; i < descent->n; i++)
        if (!(fabs(free_gradient(descent->task, point, i)) *
                  clamp(LEAST_SIZE, fabs(point->x[i]), MOST_SIZE) <=
              allowed))
            return false;
    return true;
}

/* Without the test of the step, (16) alone would pass a gradient of 1 where x is 0. */
bool newton_gradient_is_rounding(struct newton_descent *descent)
{
    const struct newton_point *now = &descent->now;
    double allowed = allowance(descent, now);

    newton_multiply_sizes(descent->hessian, now->x, descent->work);
    for (int i = 0; i < descent->n; i++) {
        double size = fabs(free_gradient(descent->task, now, i));

        if (size * clamp(1, fabs(now->x[i]), MOST_SIZE) > allowed &&
            size > ROUNDING_OF_X * descent->work[i])
            return false;
    }
    return true;
}
