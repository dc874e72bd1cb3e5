/* How far to go along the direction: the three searches of section 3.1. */
#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/descent.h"

/* The article's σ, the share of the predicted gain that a step must make, and β, by which the
 * radius of trust shrinks. */
#define SIGMA 1e-3
#define BETA 0.5

/* A search begins at no more than this many times the size of the variables. */
#define LONGEST_STEP 1e10
#define MAX_HALVINGS 200

/* A step cut more often than this says little for its direction, and a guarded search makes it
 * descend. */
#define UPHILL_HALVINGS 3

/* A Newton step this short is taken even if f rises by this many times its estimated rounding
 * error, since near a minimum the derivatives know more than the values do. */
#define SHORT_STEP 1e-6
#define SHORT_STEP_NOISE 1e6

/* A step is doubled while it gains this share of what the gradient predicts. */
#define STRAIGHT 0.9
#define MAX_DOUBLINGS 30

static double first_alpha(const struct newton_descent *descent)
{
    double reach = LONGEST_STEP * greater(vector_largest(descent->now.x, descent->n), 1);

    return lesser(1, reach / vector_largest(descent->direction, descent->n));
}

/* A modified Hessian overstates the curvature, so its step may be far too short. */
static double extended(struct newton_descent *descent, double alpha, double predicted)
{
    double f = descent->now.f.value, reached = descent->trial.f.value;

    for (int k = 0; k < MAX_DOUBLINGS && reached - f <= STRAIGHT * predicted; k++) {
        predicted = newton_aim(descent, descent->direction, 2 * alpha);
        double further = newton_try_value(descent);
        if (!(further < reached - descent->noise) || isinf(further))
            break;
        reached = further;
        alpha *= 2;
    }
    newton_aim(descent, descent->direction, alpha);
    return alpha;
}

/* Halves the step until Armijo's condition holds against the reference, and the point is within the
 * domain. An infinite reference asks only for the latter. */
static enum newton_outcome backtrack(struct newton_descent *descent, double reference)
{
    bool is_short = descent->modified == 0 && descent->length <= SHORT_STEP;
    bool may_extend = descent->is_guarded && descent->modified > 0 && isfinite(reference);
    double slack = descent->noise * (is_short ? SHORT_STEP_NOISE : 1);
    double alpha = descent->search == SEARCH_NONE ? 1 : first_alpha(descent);

    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++, alpha /= 2) {
        double predicted = newton_aim(descent, descent->direction, alpha);
        /* After a full step another is likely, so the derivatives are worth finding at once. */
        bool is_hopeful = halvings == 0 && descent->alpha == 1 && !may_extend;

        if (isnan(predicted))
            break;
        if (descent->is_guarded && halvings > UPHILL_HALVINGS)
            reference = descent->now.f.value;
        descent->run->f_evals += is_hopeful;
        bool is_inside =
            is_hopeful ? newton_try_derivatives(descent) : isfinite(newton_try_value(descent));
        if (!is_inside || descent->trial.f.value > reference + SIGMA * lesser(predicted, 0) + slack)
            continue;
        double taken = may_extend && halvings == 0 ? extended(descent, alpha, predicted) : alpha;
        if (is_hopeful || newton_try_derivatives(descent)) {
            descent->alpha = taken;
            newton_move(descent);
            return OUTCOME_MOVED;
        }
    }
    return OUTCOME_STUCK;
}

static void set_checkpoint(struct newton_descent *descent)
{
    struct newton_watchdog *watchdog = &descent->watchdog;

    watchdog->values[watchdog->count++ % (NMS_MEMORY + 1)] = descent->now.f.value;
    watchdog->unchecked = 0;
    watchdog->must_search = false;
}

void newton_reset_watchdog(struct newton_descent *descent)
{
    descent->watchdog.count = 0;
    set_checkpoint(descent);
}

/* The upper end of (9). */
static double reference_of(const struct newton_watchdog *watchdog)
{
    double reference = watchdog->values[0];

    for (int k = 1; k < watchdog->count && k <= NMS_MEMORY; k++)
        reference = greater(reference, watchdog->values[k]);
    return reference;
}

static enum newton_outcome search_nonmonotone(struct newton_descent *descent)
{
    struct newton_watchdog *watchdog = &descent->watchdog;
    bool is_wary = descent->is_guarded && descent->modified > 0;
    bool is_trusted =
        !is_wary && !watchdog->must_search &&
        sqrt(vector_dot(descent->direction, descent->direction, descent->n)) <= watchdog->radius;

    if (is_wary && watchdog->unchecked == 0 && descent->now.f.value <= descent->best_f) {
        enum newton_outcome outcome = backtrack(descent, descent->now.f.value);

        newton_reset_watchdog(descent);
        return outcome;
    }
    if (watchdog->unchecked == NMS_PERIOD || (watchdog->unchecked > 0 && !is_trusted)) {
        if (descent->now.f.value > reference_of(watchdog) + descent->noise) {
            newton_return(descent, watchdog->checkpoint);
            watchdog->unchecked = 0;
            watchdog->must_search = true;
            return OUTCOME_RETURNED;
        }
        set_checkpoint(descent);
    }
    if (is_trusted) {
        if (watchdog->unchecked++ == 0)
            memcpy(watchdog->checkpoint, descent->now.x, (size_t)descent->n * sizeof(double));
        watchdog->radius *= BETA;
        return backtrack(descent, INFINITY);
    }
    enum newton_outcome outcome = backtrack(descent, reference_of(watchdog));
    set_checkpoint(descent);
    return outcome;
}

enum newton_outcome newton_search(struct newton_descent *descent)
{
    if (descent->search == SEARCH_NMS)
        return search_nonmonotone(descent);
    return backtrack(descent, descent->search == SEARCH_ARMIJO ? descent->now.f.value : INFINITY);
}
