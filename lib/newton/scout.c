/* Leaving a degenerate saddle. Its way down may be curved, or need many variables to move at once,
 * so that no straight probe finds it; a short descent from a point nearby does. */
#include "core/memory.h"
#include "core/random.h"
#include "core/real.h"
#include "newton/descent.h"

/* The search costs some hundreds of Hessians, so only small problems have it. */
#define MAX_VARIABLES 50
#define MAX_ROWS 2000

#define SIGN_PATTERNS 8
#define SCOUT_ITERATIONS 20
#define RETURNED 0.1 /* of the way out */

/* A gain must pass so many times what the next Newton step promises, and this share of the change
 * in f on the way out. Less is only a closer approach to the same singular minimum. */
#define PROMISES 100
#define SHARE_OF_CHANGE 1e-10

/* Relative to the variables. The nearest come first, to keep the answer local. */
static const double radii[] = {0.01, 0.1, 1};

/* The point that is in doubt. */
struct base {
    double *x, *gradient, *sizes;
    double f, margin;
};

/* All up, all down, and one against the rest, so that a product of all takes both signs. */
static double sign_of(int pattern, int i, struct random *random)
{
    bool is_down = pattern > 2 ? random_unit(random) < 0.5 : pattern == 1 || (pattern && i == 0);

    return is_down ? -1 : 1;
}

/* False if the point is outside the domain. */
static bool set_out(struct newton_descent *descent, const struct base *base, double radius,
                    int pattern, struct random *random)
{
    for (int i = 0; i < descent->n; i++) {
        double x = base->x[i], shift = radius * newton_size(x, base->sizes[i]);

        shift *= sign_of(pattern, i, random);
        shift *= 1 - random_unit(random) / 4;
        if (within_bounds(descent->task, i, x + shift) == x)
            shift = -shift;
        descent->trial.x[i] = within_bounds(descent->task, i, x + shift);
    }
    descent->run->f_evals++;
    if (!newton_try_derivatives(descent))
        return false;
    descent->alpha = 0;
    newton_move(descent);
    return true;
}

/* Whether the descent comes clearly below the base's tangent plane, as no convex function can. */
static bool comes_lower(struct newton_descent *descent, const struct base *base)
{
    double ceiling =
        base->f - base->margin - SHARE_OF_CHANGE * fabs(descent->now.f.value - base->f);

    for (int k = 0;; k++) {
        double predicted = 0;

        newton_find_direction(descent);
        for (int i = 0; i < descent->n; i++)
            if (descent->now.x[i] != base->x[i])
                predicted += base->gradient[i] * (descent->now.x[i] - base->x[i]);
        if (descent->now.f.value < ceiling + lesser(predicted, 0) - CLEAR_GAIN * descent->noise)
            return true;
        if (k == SCOUT_ITERATIONS || fabs(descent->slope) <= descent->noise ||
            newton_search(descent) != OUTCOME_MOVED)
            return false;
    }
}

static bool is_within(const struct newton_descent *descent, const struct base *base, double radius)
{
    for (int i = 0; i < descent->n; i++)
        if (fabs(descent->now.x[i] - base->x[i]) > radius * newton_size(base->x[i], base->sizes[i]))
            return false;
    return true;
}

static bool find_lower(struct newton_descent *descent, const struct base *base)
{
    struct random random = random_start(0, 0);

    descent->search = SEARCH_ARMIJO;
    descent->rule = RULE_SHIFT;
    descent->is_guarded = true;
    for (size_t k = 0; k < COUNT_OF(radii); k++) {
        int returns = 0;

        for (int pattern = 0; pattern < SIGN_PATTERNS; pattern++) {
            if (!set_out(descent, base, radii[k], pattern, &random))
                continue;
            if (comes_lower(descent, base))
                return true;
            returns += is_within(descent, base, RETURNED * radii[k]);
        }
        /* An isolated minimum draws them all back. Further out lie only other basins. */
        if (k > 0 && returns == SIGN_PATTERNS)
            break;
    }
    return false;
}

/* Undoes the search, but for its counts of evaluations. */
static void come_back(struct newton_descent *descent, const struct newton_descent *before,
                      const struct base *base, const double *best)
{
    size_t bytes = (size_t)descent->n * sizeof(double);

    newton_return(descent, base->x);
    memcpy(descent->sizes, base->sizes, bytes);
    memcpy(descent->best, best, bytes);
    descent->best_f = before->best_f;
    descent->search = before->search;
    descent->rule = before->rule;
    descent->is_guarded = before->is_guarded;
    descent->alpha = before->alpha;
    descent->step = before->step;
    newton_find_direction(descent);
}

bool newton_scout(struct newton_descent *descent)
{
    if (descent->n > MAX_VARIABLES || descent->task->rows > MAX_ROWS)
        return false;
    const struct newton_descent before = *descent;
    size_t n = (size_t)descent->n;
    struct base base = {duplicate(descent->now.x, n, sizeof(double)),
                        duplicate(descent->now.gradient, n, sizeof(double)),
                        duplicate(descent->sizes, n, sizeof(double)), descent->now.f.value,
                        CLEAR_GAIN * descent->noise + PROMISES * fabs(descent->slope)};
    double *best = duplicate(descent->best, n, sizeof *best);
    bool is_found = find_lower(descent, &base);
    double *reached = duplicate(descent->now.x, n, sizeof *reached);

    come_back(descent, &before, &base, best);
    if (is_found) {
        descent->alpha = 0;
        newton_return(descent, reached);
    }
    free(base.x);
    free(base.gradient);
    free(base.sizes);
    free(best);
    free(reached);
    return is_found;
}
