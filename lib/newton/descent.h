/* The state of the modified Newton method, and its steps. */
#ifndef NEWTON_DESCENT_H
#define NEWTON_DESCENT_H

#include "core/real.h"
#include "newton/difference.h"
#include "newton/factor.h"
#include "newton/method.h"

/* M and N of the nonmonotone strategy. */
#define NMS_MEMORY 20
#define NMS_PERIOD 20

/* A change in f counts only beyond this many times its noise. */
#define CLEAR_GAIN 16

struct newton_point {
    double *x, *gradient;
    struct expr_sum f;
};

/* Section 3.1. A checkpoint is a point whose value has been accepted against the reference. */
struct newton_watchdog {
    double values[NMS_MEMORY + 1]; /* of the last checkpoints */
    int64_t count;
    double *checkpoint;
    double radius; /* a step within it is taken on trust */
    int unchecked;
    bool must_search;
};

/* Its vectors end in zeros up to a whole number of lanes. */
struct newton_descent {
    const struct newton_task *task;
    struct newton_run *run;
    int n;
    enum newton_search search;
    enum newton_rule rule;
    int64_t last_iteration;
    const double *start;
    double first_f, reach; /* the value and the size of the start */

    /* Only a long, unmodified step may lead uphill, and a modified one may be doubled. */
    bool is_guarded;

    struct expr_hessian *hessian;
    struct newton_factor factor;
    struct newton_differences differences; /* without a function where the Hessian is exact */
    bool has_hessian;                      /* at `now` */
    bool is_ending;                        /* so that no other will be needed */

    struct newton_point now, trial;
    double *best, best_f;
    double *sizes; /* the largest that each variable has been */
    double *work;
    struct newton_watchdog watchdog;

    /* Of the direction at `now`. */
    double *direction;
    bool *held;      /* at a bound; NULL without bounds */
    double modified; /* the largest addition to the diagonal */
    double length;   /* of the full step, relative to the variables: the measure of test (13) */
    double slope;    /* the change in f that the gradient predicts for it */
    double noise;    /* the rounding error of f */

    double alpha, step; /* of the last move: its share of the direction, and its largest change */
};

static inline double within_bounds(const struct newton_task *task, int i, double value)
{
    return task->lower ? clamp(task->lower[i], value, task->upper[i]) : value;
}

/* How far a variable is moved to look around: by its size, or else the largest that it has been. */
static inline double newton_size(double x, double largest)
{
    return greater(fabs(x), largest > 0 ? lesser(largest, 1) : 1);
}

/* The gradient, but zero where a bound stops the variable from following it. */
static inline double free_gradient(const struct newton_task *task, const struct newton_point *point,
                                   int i)
{
    double gradient = point->gradient[i];

    if (!task->lower)
        return gradient;
    bool at_lower = point->x[i] <= task->lower[i], at_upper = point->x[i] >= task->upper[i];
    return (at_lower && at_upper) || (at_lower && gradient > 0) || (at_upper && gradient < 0)
               ? 0
               : gradient;
}

/* Sets trial.x to now.x + alpha * direction, within the bounds. Returns the change in f that the
 * gradient predicts, or NaN if that is the same point. */
double newton_aim(struct newton_descent *descent, const double *direction, double alpha);

/* The value at the trial point; or its derivatives too, and then whether they are all finite. */
double newton_try_value(struct newton_descent *descent);
bool newton_try_derivatives(struct newton_descent *descent);

/* The trial point, whose derivatives were the last to be found, becomes the current one. */
void newton_move(struct newton_descent *descent);

/* Goes back to a point that was current before. */
void newton_return(struct newton_descent *descent, const double *x);

/* Brings the Hessian up to date. Returns whether some of it was not finite. */
bool newton_need_hessian(struct newton_descent *descent);

void newton_find_direction(struct newton_descent *descent);

enum newton_outcome {
    OUTCOME_MOVED,
    OUTCOME_RETURNED, /* to the checkpoint, which needs its direction again */
    OUTCOME_STUCK
};

/* Forgets all but the current point. */
void newton_reset_watchdog(struct newton_descent *descent);
enum newton_outcome newton_search(struct newton_descent *descent);

/* Test (16) at a point. */
bool newton_gradient_is_small(const struct newton_descent *descent,
                              const struct newton_point *point);

/* Where no more progress can be made: whether rounding explains the rest of the gradient. */
bool newton_gradient_is_rounding(struct newton_descent *descent);

/* Moves down from a stationary point that is not a minimum, if it finds a way. */
bool newton_escape(struct newton_descent *descent, bool was_slow);

/* The same by short descents from points around it, if the problem is small. */
bool newton_scout(struct newton_descent *descent);

/* Puts the current point into the run's figures and trace. */
void newton_note_point(struct newton_descent *descent, bool is_move);

/* Iterates from the current point, whose derivatives are known. */
enum newton_status newton_descend(struct newton_descent *descent);

#endif
