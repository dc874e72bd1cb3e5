/* Least squares by Gauss and Newton's method in a scaled trust region, after Levenberg, Marquardt
 * and Moré. Each step comes from the singular values of the Jacobian's triangle. */
#include "newton/fit.h"
#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/dense.h"

#include <float.h>

/* Shares of the predicted gain: a step is taken above the first, and the region shrinks below the
 * second and grows above the third. */
#define TAKEN 1e-4
#define POOR 0.25
#define GOOD 0.75

/* The first radius where parameters are scaled by their size, and how near a step comes to any. */
#define FIRST_RADIUS 0.1
#define RADIUS_SLACK 1.1
/* Blind steps go on while each leaves at most this share of the offset. When they end, an offset
 * whose square is within so many times the noise is rounding error. */
#define BLIND_RATE 0.95
#define NOISES 100
/* A singular value below this share of the numbers that made it is rounding error. */
#define NULL_VALUE 1e-13

/* The method converges only linearly, so the error may be many steps long. */
#define STEPS_IN_ERROR 100

/* The region hardly binds a parameter that is solved for: it counts this share of its effect. */
#define LOOSE 1e-4

static const double *residual_column(const struct fitter *fitter)
{
    return &fitter->triangle[fitter->n * (fitter->n + 1)];
}

static void take_gradient(const struct fitter *fitter)
{
    int n = fitter->n;

    for (int j = 0; j < n; j++) {
        const double *column = &fitter->triangle[j * (n + 1)];

        fitter->run->gradient[j] = 2 * vector_dot(column, residual_column(fitter), n);
        fitter->effects[j] = sqrt(vector_dot(column, column, n));
    }
    fitter->run->gradient_norm = vector_largest(fitter->run->gradient, n);
}

/* Moves to the trial point if its Jacobian is finite. */
static bool move(struct fitter *fitter, bool is_start)
{
    struct newton_run *run = fitter->run;
    double f = newton_triangle(fitter->task, fitter->sample, fitter->trial, fitter->trial_triangle);
    double *left = fitter->triangle, step = 0;
    int n = fitter->n;

    run->g_evals++;
    if (!isfinite(f) || !vector_is_finite(fitter->trial_triangle, (n + 1) * (n + 1)))
        return false;
    fitter->triangle = fitter->trial_triangle;
    fitter->trial_triangle = left;
    for (int j = 0; j < n; j++) {
        step = greater(step, fabs(fitter->trial[j] - run->x[j]));
        run->x[j] = fitter->trial[j];
    }
    run->f = f;
    run->iterations += !is_start;
    take_gradient(fitter);
    newton_record(run,
                  (struct newton_iterate){.step = is_start ? NAN : step,
                                          .modified = is_start ? NAN : fitter->damping},
                  run->x, n);
    return true;
}

static void decompose(struct fitter *fitter)
{
    int n = fitter->n;

    for (int i = 0; i < n * n; i++)
        fitter->u[i] = fitter->triangle[i / n * (n + 1) + i % n] / fitter->scales[i / n];
    newton_decompose(fitter->u, n, fitter->values, fitter->v);
    for (int k = 0; k < n; k++) {
        double made_of = 0;

        for (int j = 0; j < n; j++)
            made_of += fabs(fitter->v[k * n + j]) * fitter->effects[j] / fitter->scales[j];
        if (!(fitter->values[k] > greater(NULL_VALUE * made_of, 1e-140)))
            fitter->values[k] = 0;
        fitter->along[k] =
            fitter->values[k] > 0
                ? vector_dot(&fitter->u[k * n], residual_column(fitter), n) / fitter->values[k]
                : 0;
    }
}

/* The step's component along right singular vector k. */
static double component(const struct fitter *fitter, int k, double damping)
{
    double value = fitter->values[k];

    return value > 0 ? -fitter->along[k] / (value + damping / value) : 0;
}

static double step_length(const struct fitter *fitter, double damping)
{
    double length = 0;

    for (int k = 0; k < fitter->n; k++)
        length = hypot(length, component(fitter, k, damping));
    return length;
}

/* By bisection of its logarithm, until the step is within a tenth of the radius. */
static double damping_for(const struct fitter *fitter)
{
    double low = 1e-300, high = 1e300;

    if (step_length(fitter, 0) <= RADIUS_SLACK * fitter->radius)
        return 0;
    while (high > RADIUS_SLACK * low) {
        double middle = sqrt(low) * sqrt(high);

        *(step_length(fitter, middle) > fitter->radius ? &low : &high) = middle;
    }
    return high;
}

/* Sets the trial point, and returns the gain that the linear model predicts. */
static double aim(struct fitter *fitter, double damping)
{
    int n = fitter->n;
    double gain = 0;

    memset(fitter->trial, 0, (size_t)n * sizeof *fitter->trial);
    for (int k = 0; k < n; k++) {
        double amount = component(fitter, k, damping), change = amount * fitter->values[k];

        gain -= change * (2 * fitter->along[k] + change);
        for (int j = 0; j < n; j++)
            fitter->trial[j] += amount * fitter->v[k * n + j];
    }
    for (int j = 0; j < n; j++)
        fitter->trial[j] = fitter->run->x[j] + fitter->trial[j] / fitter->scales[j];
    return gain;
}

double newton_blur(const struct fitter *fitter)
{
    double size = fitter->response_size;

    for (int j = 0; j < fitter->n; j++)
        size += fitter->effects[j] * fabs(fitter->run->x[j]);
    return 2 * DBL_EPSILON * size;
}

static bool full_step_is_short(struct fitter *fitter)
{
    double allowed = fitter->task->options->steptol / STEPS_IN_ERROR;

    aim(fitter, 0);
    for (int j = 0; j < fitter->n; j++)
        if (!(fabs(fitter->trial[j] - fitter->run->x[j]) <= allowed * fabs(fitter->run->x[j])))
            return false;
    return true;
}

static double try_point(struct fitter *fitter)
{
    fitter->run->f_evals++;
    if (fitter->sample->is_linear) {
        fitter->run->g_evals++;
        newton_solve_linear(fitter->task, fitter->sample, fitter->trial);
    }
    return newton_triangle(fitter->task, fitter->sample, fitter->trial, NULL);
}

/* False once the region is so small that any gain would be lost in the noise. */
static bool take_step(struct fitter *fitter, double noise)
{
    struct newton_run *run = fitter->run;

    for (;;) {
        fitter->damping = damping_for(fitter);
        double predicted = aim(fitter, fitter->damping),
               length = step_length(fitter, fitter->damping);
        if (!(predicted > noise) || !(fitter->radius > 1e-280))
            return false;
        double share = (run->f - try_point(fitter)) / predicted;
        bool has_moved = share >= TAKEN && move(fitter, false);
        if (!has_moved || share < POOR)
            fitter->radius = lesser(fitter->radius, length) * (share > -1 ? 0.5 : 0.25);
        else if (share > GOOD)
            fitter->radius = greater(fitter->radius, 2 * length);
        if (has_moved)
            return true;
    }
}

/* Where the sum of squares can no longer judge a step, a full one is still worth taking. */
static bool take_blind_step(struct fitter *fitter, double noise)
{
    fitter->damping = 0;
    aim(fitter, 0);
    return try_point(fitter) <= fitter->run->f + noise && move(fitter, false);
}

static void set_scales(struct fitter *fitter, enum newton_scaling scaling, bool is_start)
{
    double length = 0;

    for (int j = 0; j < fitter->n; j++) {
        double size = fabs(fitter->run->x[j]), *scale = &fitter->scales[j];

        if (fitter->sample->is_linear && fitter->sample->is_linear[j] && fitter->effects[j] > 0 &&
            fitter->response_size > 0)
            *scale = LOOSE * fitter->effects[j] / fitter->response_size;
        else if (scaling == SCALE_BY_EFFECT)
            *scale = is_start && fitter->effects[j] == 0 ? 1 : greater(*scale, fitter->effects[j]);
        else
            *scale = 1 / (is_start ? (size > 0 ? size : 1) : greater(size, 0.5 / *scale));
        length = hypot(length, *scale * size);
    }
    if (is_start && scaling == SCALE_BY_SIZE)
        fitter->radius = FIRST_RADIUS;
    else if (is_start)
        fitter->radius = length > 0 ? length : sqrt(fitter->run->f);
}

/* `offset` is the part of the residuals that the parameters could still explain. */
static enum newton_status iterate(struct fitter *fitter, enum newton_scaling scaling)
{
    const struct newton_task *task = fitter->task;
    struct newton_run *run = fitter->run;
    double last_offset = INFINITY;

    for (bool is_start = true;; is_start = false) {
        set_scales(fitter, scaling, is_start);
        decompose(fitter);
        double offset = sqrt(vector_dot(fitter->along, fitter->along, fitter->n)),
               blur = newton_blur(fitter);
        double noise = blur * (sqrt(run->f) + blur) + 4 * DBL_EPSILON * run->f;
        bool is_level = offset <= task->options->gradtol * sqrt(run->f);
        if (is_level && full_step_is_short(fitter))
            return NEWTON_CONVERGED;
        if (run->iterations >= task->last_iteration || budget_expired(task->budget))
            return NEWTON_LIMIT;
        if (!take_step(fitter, noise) &&
            !(offset < BLIND_RATE * last_offset && take_blind_step(fitter, noise)))
            return is_level || offset * offset <= NOISES * noise ? NEWTON_CONVERGED
                                                                 : NEWTON_STALLED;
        last_offset = offset;
    }
}

double newton_response_squares(const struct newton_sample *sample)
{
    double sum = 0;

    for (int row = 0; row < sample->count; row++)
        sum += newton_weight(sample, row) * sample->response[row] * sample->response[row];
    return sum;
}

int newton_fit(const struct newton_task *task, const struct newton_sample *sample,
               enum newton_scaling scaling, struct newton_run *run)
{
    size_t n = (size_t)task->n, square = (n + 1) * (n + 1);
    double *work = allocate(4 * square + 5 * n, sizeof *work), *vectors = work + 4 * square;
    struct fitter fitter = {task,
                            sample,
                            run,
                            task->n,
                            .triangle = work,
                            .trial_triangle = work + square,
                            .u = work + 2 * square,
                            .v = work + 3 * square,
                            .trial = vectors,
                            .effects = vectors + n,
                            .scales = vectors + 2 * n,
                            .values = vectors + 3 * n,
                            .along = vectors + 4 * n};
    int rank = 0;

    fitter.response_size = sqrt(newton_response_squares(sample));
    memcpy(fitter.trial, run->x, n * sizeof *run->x);
    if (sample->is_linear)
        newton_solve_linear(task, sample, fitter.trial);
    run->f_evals++;
    run->nonzeros = (int64_t)(n * n);
    run->status = move(&fitter, true) ? iterate(&fitter, scaling) : NEWTON_OUTSIDE;
    if (run->status != NEWTON_OUTSIDE)
        rank = newton_find_errors(&fitter);
    run->is_flat = run->status != NEWTON_OUTSIDE && rank == 0 && newton_is_on_plateau(&fitter);
    free(work);
    return rank;
}
