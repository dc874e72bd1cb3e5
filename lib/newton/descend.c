/* The iteration: a direction, a search along it, and the tests that end it. */
#include "newton/descent.h"

#include "core/real.h"
#include "core/vector.h"

/* Iterations without progress before rounding is suspected, and before the search gives up. */
#define IDLE_SUSPECT 3
#define IDLE_LIMIT 12

/* A predicted gain of up to this many times the noise in f may be noise too. */
#define NOISES 1e4

/* Steps that shrink by this factor are progress, whatever f does. Near a regular minimum they
 * shrink by far more than the second. */
#define SHRINKING 0.9
#define SLOW 0.1

/* Section 6.1: three giant steps running are divergence. A search gets more of them, and only those
 * that a modified Hessian has chosen count. Both limits are relative to the start. */
#define GIANT_STEP 1e8
#define GIANT_STEPS 3
#define SEARCHED_GIANT_STEPS 10
#define FAR_AWAY 1e50
#define FAR_BELOW (-1e250)

/* Where f has settled, a step this many times --steptol means that x has not; unless the Hessian is
 * singular, and x within as many times the size of the start. */
#define DRIFT 100

/* A crawl is so many iterations that gain less than these shares: of all that was gained before,
 * and of --gradtol times f. */
#define CRAWL_ITERATIONS 200
#define CRAWL_OF_GAIN 1e-10
#define CRAWL_OF_GRADTOL 1e-2

/* An estimated diagonal entry below this share of the largest may be a zero. */
#define FAINT 1e-6

struct progress {
    double last_length, least_length; /* of the steps; the least since f last changed */
    double last_f, last_step;
    int idle, giants;
    double period_f; /* the best f when this period of iterations began */
    int period;
    bool is_crawling;
};

void newton_note_point(struct newton_descent *descent, bool is_move)
{
    struct newton_run *run = descent->run;
    double norm = descent->held ? 0 : vector_largest(descent->now.gradient, descent->n);

    for (int i = 0; descent->held && i < descent->n; i++)
        norm = greater(norm, fabs(free_gradient(descent->task, &descent->now, i)));
    run->iterations += is_move;
    run->f = descent->now.f.value;
    run->gradient_norm = norm;
    newton_record(run,
                  (struct newton_iterate){.step = is_move ? descent->step : NAN,
                                          .modified = is_move ? descent->modified : NAN},
                  descent->now.x, descent->n);
}

static void note_direction(const struct newton_descent *descent, struct progress *progress)
{
    double length = descent->length, f = descent->now.f.value;
    bool is_level = fabs(f - progress->last_f) <= CLEAR_GAIN * descent->noise ||
                    length <= descent->task->options->steptol;

    if (!is_level || length < SHRINKING * progress->least_length) {
        progress->idle = 0;
        progress->least_length = length;
    } else if (descent->step <= progress->last_step / SHRINKING) {
        progress->idle++;
    }
    progress->last_f = f;
    progress->last_step = descent->step;
}

static void note_period(const struct newton_descent *descent, struct progress *progress)
{
    double f = descent->best_f;

    if (++progress->period < CRAWL_ITERATIONS)
        return;
    progress->is_crawling =
        progress->period_f - f <=
        lesser(CRAWL_OF_GAIN * (descent->first_f - f),
               CRAWL_OF_GRADTOL * descent->task->options->gradtol * greater(fabs(f), 1));
    progress->period_f = f;
    progress->period = 0;
}

static bool is_far_out(const struct newton_descent *descent, double times)
{
    return vector_largest(descent->now.x, descent->n) > times * descent->reach;
}

/* So far out, rounding can hide a slope. As far again along the way from the start shows it. */
static bool falls_on(struct newton_descent *descent)
{
    double f = descent->now.f.value;

    if (!is_far_out(descent, GIANT_STEP))
        return false;
    for (int i = 0; i < descent->n; i++)
        descent->work[i] = descent->now.x[i] - descent->start[i];
    newton_aim(descent, descent->work, 1);
    return newton_try_value(descent) < f - (descent->first_f - f) / 2 - descent->noise;
}

static bool has_diverged(const struct newton_descent *descent, struct progress *progress)
{
    bool searches = descent->search != SEARCH_NONE;
    bool is_best = descent->now.f.value <= descent->best_f;
    bool is_giant = descent->step >= GIANT_STEP * descent->reach &&
                    (!searches || (is_best && descent->modified > 0 &&
                                   descent->step >= SHRINKING * progress->last_step));

    progress->giants = is_giant ? progress->giants + 1 : 0;
    return progress->giants >= (searches ? SEARCHED_GIANT_STEPS : GIANT_STEPS) ||
           descent->now.f.value < FAR_BELOW || (is_best && is_far_out(descent, FAR_AWAY));
}

/* The step that passed test (13) is still worth taking: it doubles the digits. */
static void take_last_step(struct newton_descent *descent)
{
    struct newton_run *run = descent->run;

    if (run->iterations >= descent->task->last_iteration ||
        isnan(newton_aim(descent, descent->direction, 1)))
        return;
    run->f_evals++;
    descent->is_ending = true;
    if (newton_try_derivatives(descent) &&
        descent->trial.f.value <= descent->now.f.value + descent->noise &&
        newton_gradient_is_small(descent, &descent->trial)) {
        newton_move(descent);
        newton_note_point(descent, true);
    }
}

/* A nonmonotone search may come to rest above a point that it has left behind. */
static bool resume_from_best(struct newton_descent *descent)
{
    if (descent->search != SEARCH_NMS ||
        descent->now.f.value <= descent->best_f + NOISES * descent->noise)
        return false;
    descent->search = SEARCH_ARMIJO;
    newton_return(descent, descent->best);
    newton_note_point(descent, false);
    return true;
}

/* Differences leave a small error where the exact Hessian has a zero. */
static bool has_faint_diagonal(const struct newton_descent *descent)
{
    const struct sparse *lower = &descent->hessian->lower;
    double smallest = INFINITY, largest = 0;

    for (int i = 0; descent->differences.function && i < descent->n; i++) {
        smallest = lesser(smallest, fabs(lower->value[lower->start[i]]));
        largest = greater(largest, fabs(lower->value[lower->start[i]]));
    }
    return smallest <= FAINT * greater(largest, 1);
}

/* At a point where the search can go no further: whether something else has moved it on. */
static bool moves_on(struct newton_descent *descent, const struct progress *progress,
                     bool is_stationary)
{
    bool was_slow = descent->length >= SLOW * progress->last_length;
    bool is_singular = descent->modified > 0 || (was_slow && progress->last_length > 0) ||
                       has_faint_diagonal(descent);

    if (resume_from_best(descent))
        return true;
    if (!newton_escape(descent, was_slow) &&
        !(is_stationary && is_singular && newton_scout(descent)))
        return false;
    newton_note_point(descent, true);
    newton_reset_watchdog(descent);
    return true;
}

enum standing {
    UNDER_WAY,
    PASSES,  /* tests (13) and (16) */
    SETTLED, /* the gradient is small, and f will not change any more */
    STUCK
};

static enum standing standing_of(struct newton_descent *descent, const struct progress *progress,
                                 bool is_stuck)
{
    if (descent->length <= descent->task->options->steptol &&
        newton_gradient_is_small(descent, &descent->now))
        return PASSES;
    bool is_level = fabs(descent->slope) <= NOISES * descent->noise ||
                    descent->length <= descent->task->options->steptol;
    bool has_ended = (is_stuck || progress->idle >= IDLE_SUSPECT) && is_level;
    if ((has_ended || (progress->is_crawling && descent->now.f.value <= descent->best_f)) &&
        newton_gradient_is_rounding(descent))
        return SETTLED;
    return is_stuck || progress->idle >= IDLE_LIMIT ? STUCK : UNDER_WAY;
}

static enum newton_status conclude(struct newton_descent *descent, const struct progress *progress,
                                   enum standing standing)
{
    bool is_flat =
        standing == SETTLED || (standing == STUCK && newton_gradient_is_rounding(descent));

    descent->run->is_drifting =
        is_flat && descent->length > DRIFT * descent->task->options->steptol &&
        (descent->modified == 0 || progress->is_crawling || is_far_out(descent, DRIFT));
    if (standing == PASSES)
        take_last_step(descent);
    return standing == STUCK ? NEWTON_STALLED : NEWTON_CONVERGED;
}

enum newton_status newton_descend(struct newton_descent *descent)
{
    const struct progress fresh = {
        .least_length = INFINITY, .last_f = INFINITY, .period_f = INFINITY};
    struct progress progress = fresh;
    struct newton_run *run = descent->run;

    newton_note_point(descent, false);
    newton_reset_watchdog(descent);
    for (bool is_stuck = false; !budget_expired(descent->task->budget);) {
        newton_find_direction(descent);
        note_direction(descent, &progress);
        note_period(descent, &progress);
        enum standing standing = standing_of(descent, &progress, is_stuck);
        if (standing != UNDER_WAY && falls_on(descent))
            return NEWTON_DIVERGED;
        if (standing != UNDER_WAY && !moves_on(descent, &progress, standing != STUCK))
            return conclude(descent, &progress, standing);
        if (run->iterations >= descent->last_iteration)
            break;
        if (standing != UNDER_WAY) {
            progress = fresh;
            is_stuck = false;
            continue;
        }
        enum newton_outcome outcome = newton_search(descent);
        is_stuck = outcome == OUTCOME_STUCK;
        progress.last_length = descent->length;
        if (outcome != OUTCOME_MOVED)
            continue;
        newton_note_point(descent, true);
        if (has_diverged(descent, &progress))
            return NEWTON_DIVERGED;
    }
    return NEWTON_LIMIT;
}
