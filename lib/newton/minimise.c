/* Setting up the modified Newton method, and the choice of its variant. */
#include "core/integer.h"
#include "core/lanes.h"
#include "core/log.h"
#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/descent.h"

/* How far a start is moved off a bound or a kink, relative to its size. */
#define OFF_BOUND 1e-2
#define OFF_KINK 1e-8

/* The most that a second variant may take. */
#define SECOND_ITERATIONS 400

static double *vector(const struct newton_descent *descent)
{
    return allocate_large((size_t)descent->n + LANES, sizeof(double));
}

static void set_up(struct newton_descent *descent)
{
    const struct newton_task *task = descent->task;
    const struct sparse *lower = &descent->hessian->lower;

    descent->now = (struct newton_point){vector(descent), vector(descent)};
    descent->trial = (struct newton_point){vector(descent), vector(descent)};
    descent->best = vector(descent);
    descent->sizes = vector(descent);
    descent->work = vector(descent);
    descent->direction = vector(descent);
    descent->watchdog.checkpoint = vector(descent);
    descent->held = task->lower ? allocate((size_t)descent->n, sizeof *descent->held) : NULL;

    descent->run->nonzeros = 2 * (int64_t)sparse_count(lower) - lower->n;
    if (task->options->hessian == HESSIAN_DIFFERENCE) {
        descent->differences = newton_differences_new(task->function, descent->hessian);
        descent->run->colours = descent->differences.colour_count;
    }
}

static void tear_down(struct newton_descent *descent)
{
    void *blocks[] = {descent->now.x,   descent->now.gradient,   descent->best,
                      descent->trial.x, descent->trial.gradient, descent->sizes,
                      descent->work,    descent->direction,      descent->watchdog.checkpoint,
                      descent->held};

    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    newton_differences_free(&descent->differences);
    newton_factor_free(&descent->factor);
}

/* The start is brought within the bounds, and with a `nudge` off them or off its place. */
static bool try_start(struct newton_descent *descent, double nudge)
{
    const struct newton_task *task = descent->task;

    for (int i = 0; i < descent->n; i++) {
        double x = within_bounds(task, i, descent->run->x[i]), shift = nudge * greater(fabs(x), 1);

        if (nudge == OFF_BOUND) {
            shift = lesser(shift, nudge * (task->upper[i] - task->lower[i]));
            shift = x == task->lower[i] ? shift : x == task->upper[i] ? -shift : 0;
        }
        descent->trial.x[i] = within_bounds(task, i, x + shift);
    }
    descent->run->f_evals++;
    return newton_try_derivatives(descent);
}

/* Bounds often lie just where the function ends, as with x >= 0 and log(x). */
static bool begin(struct newton_descent *descent)
{
    bool is_inside = try_start(descent, 0), has_value = isfinite(descent->trial.f.value);

    is_inside = is_inside || (descent->held && try_start(descent, OFF_BOUND));
    is_inside =
        is_inside || (has_value && (try_start(descent, OFF_KINK) || try_start(descent, -OFF_KINK)));
    if (!is_inside)
        return false;
    descent->best_f = INFINITY;
    descent->alpha = 1;
    memset(descent->sizes, 0, (size_t)descent->n * sizeof *descent->sizes);
    newton_move(descent);
    descent->step = INFINITY;
    descent->first_f = descent->now.f.value;
    descent->start = descent->run->x;
    descent->reach = greater(vector_largest(descent->now.x, descent->n), 1);
    for (int i = 0; i < descent->n; i++)
        descent->work[i] = free_gradient(descent->task, &descent->now, i);
    descent->watchdog.radius = sqrt(vector_dot(descent->work, descent->work, descent->n));
    return true;
}

/* Without a minimum, the best point is the most use. */
static enum newton_status descend(struct newton_descent *descent)
{
    enum newton_status status = newton_descend(descent);

    if (status != NEWTON_CONVERGED && descent->search != SEARCH_NONE &&
        descent->best_f < descent->now.f.value) {
        newton_return(descent, descent->best);
        newton_note_point(descent, false);
    }
    return status;
}

/* Another variant takes over from a stall. After a run to infinity it begins anew, and counts only
 * if it does better. */
static enum newton_status descend_again(struct newton_descent *descent, enum newton_status first)
{
    struct newton_run *run = descent->run;
    double *reached = duplicate(descent->now.x, (size_t)descent->n, sizeof *reached);
    double f = descent->now.f.value;
    bool was_drifting = run->is_drifting;

    log_verbose("trying Armijo's search with Gill and Murray's factorisation");
    descent->search = SEARCH_ARMIJO;
    descent->rule = RULE_GILL_MURRAY;
    descent->last_iteration = smaller(descent->last_iteration, run->iterations + SECOND_ITERATIONS);
    if (first != NEWTON_STALLED)
        begin(descent);
    enum newton_status status = descend(descent);
    bool is_sound = status == NEWTON_CONVERGED && !run->is_drifting;
    if (!(first == NEWTON_DIVERGED
              ? is_sound
              : status == NEWTON_CONVERGED && descent->now.f.value <= f + descent->noise)) {
        newton_return(descent, reached);
        newton_note_point(descent, false);
        run->is_drifting = was_drifting;
        status = first;
    }
    free(reached);
    return status;
}

/* Naming a search or a factorisation asks for the article's method as it stands. */
static enum newton_status descend_by_choice(struct newton_descent *descent)
{
    const struct newton_options *options = descent->task->options;
    bool is_free = options->search < 0 && options->factor < 0;

    descent->last_iteration = descent->task->last_iteration;
    descent->search = options->search < 0 ? SEARCH_NMS : options->search;
    descent->rule = is_free ? RULE_SHIFT : options->factor < 0 ? RULE_GILL_MURRAY : options->factor;
    descent->is_guarded = is_free;
    enum newton_status status = descend(descent);
    if (is_free && status != NEWTON_LIMIT &&
        (status != NEWTON_CONVERGED || descent->run->is_drifting))
        return descend_again(descent, status);
    return status;
}

bool newton_minimise(const struct newton_task *task, struct newton_run *run, struct error *error)
{
    struct newton_descent descent = {task, run, task->n};

    if (!expr_function_analyse(task->function, &descent.hessian, error))
        return false;
    bool fits = newton_factor_analyse(descent.hessian, &descent.factor);
    if (fits) {
        set_up(&descent);
        run->status = begin(&descent) ? descend_by_choice(&descent) : NEWTON_OUTSIDE;
        for (int i = 0; i < task->n; i++) {
            run->x[i] = run->status == NEWTON_OUTSIDE ? within_bounds(task, i, run->x[i])
                                                      : descent.now.x[i];
            run->gradient[i] = descent.now.gradient[i];
        }
    }
    tear_down(&descent);
    return fits || fail(error, STATUS_BAD_INPUT,
                        "the Hessian's factor passes the limit of %d entries", FACTOR_MAX_ENTRIES);
}
