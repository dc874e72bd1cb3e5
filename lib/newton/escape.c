/* Leaving a stationary point that is not a minimum: a saddle, a maximum, or a flat point such as
 * that of x^3. */
#include "core/memory.h"
#include "core/random.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/descent.h"
#include "newton/hessian.h"

#include <float.h>

#define MAX_POWER_STEPS 20

/* Probes begin at the size of the variables, and shorten by this factor so many times. */
#define PROBE_FACTOR 4
#define PROBES 10

static double size_of(const struct newton_descent *descent, int i)
{
    return newton_size(descent->now.x[i], descent->sizes[i]);
}

/* Scales v to the size of the variables. False if nothing is left of it. */
static bool normalise(const struct newton_descent *descent, double *v)
{
    double length = 0;

    for (int i = 0; i < descent->n; i++) {
        v[i] = descent->held && descent->held[i] ? 0 : v[i];
        length = greater(length, fabs(v[i]) / size_of(descent, i));
    }
    for (int i = 0; i < descent->n; i++)
        v[i] /= length;
    return vector_is_finite(v, descent->n);
}

/* With B the modified Hessian, I - B \ H shrinks the directions in which H curves up, keeps those
 * in which it is flat, and stretches those in which it curves down. */
static bool find_least_curvature(struct newton_descent *descent, double *v)
{
    struct random random = random_start((uint64_t)descent->run->iterations, 0);
    double *product = descent->work;

    for (int i = 0; i < descent->n; i++) {
        double draw = 2 * random_unit(&random) - 1;
        bool at_lower = descent->held && descent->now.x[i] <= descent->task->lower[i];
        bool at_upper = descent->held && descent->now.x[i] >= descent->task->upper[i];

        v[i] = copysign(1 + fabs(draw), at_lower ? 1 : at_upper ? -1 : draw) * size_of(descent, i);
    }
    for (int k = 0; normalise(descent, v); k++) {
        newton_multiply(descent->hessian, v, product);
        if (k == MAX_POWER_STEPS || (k >= 2 && vector_dot(v, product, descent->n) <= 0))
            return true;
        for (int i = 0; descent->held && i < descent->n; i++)
            product[i] = descent->held[i] ? 0 : product[i];
        newton_factor_solve(&descent->factor, product);
        for (int i = 0; i < descent->n; i++)
            v[i] -= product[i];
    }
    return false;
}

/* Takes the longest step along v, either way, that gains more than the gradient predicts. No convex
 * function allows one, so the slow way into a singular minimum is not taken for an escape. */
static bool probe(struct newton_descent *descent, const double *v)
{
    double ceiling = descent->now.f.value - CLEAR_GAIN * descent->noise, reach = 1;

    for (int k = 0; k < 2 * PROBES; k++) {
        double predicted = newton_aim(descent, v, k % 2 ? -reach : reach);

        reach /= k % 2 ? PROBE_FACTOR : 1;
        if (isnan(predicted) || !(newton_try_value(descent) < ceiling + lesser(predicted, 0)))
            continue;
        double rounding = CLEAR_GAIN * DBL_EPSILON * descent->trial.f.magnitude;
        if (descent->trial.f.value < ceiling - rounding && newton_try_derivatives(descent)) {
            descent->alpha = 0;
            newton_move(descent);
            return true;
        }
    }
    return false;
}

bool newton_escape(struct newton_descent *descent, bool was_slow)
{
    newton_need_hessian(descent);
    if (descent->modified == 0 && !was_slow)
        return false;
    double *v = allocate((size_t)descent->n, sizeof *v);
    bool escaped = descent->modified > 0 && find_least_curvature(descent, v) && probe(descent, v);
    if (!escaped && was_slow) {
        memcpy(v, descent->direction, (size_t)descent->n * sizeof *v);
        escaped = normalise(descent, v) && probe(descent, v);
    }
    free(v);
    return escaped;
}
