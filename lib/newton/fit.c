/* Least squares by Gauss and Newton's method in a scaled trust region, after Levenberg, Marquardt
 * and More. Each step comes from the singular values of the Jacobian's triangle. */
#include "core/memory.h"
#include "core/real.h"
#include "core/vector.h"
#include "newton/dense.h"
#include "newton/method.h"

#include <float.h>

/* Shares of the predicted gain: a step is taken above the first, and the region shrinks below the
 * second and grows above the third. */
#define TAKEN 1e-4
#define POOR 0.25
#define GOOD 0.75

#define NULL_VALUE 1e-13

/* The method converges only linearly, so the error may be many steps long. */
#define STEPS_IN_ERROR 100

/* Below this share of the response, residuals are found again in extended precision, if they are
 * few.
 */
#define TINY_RESIDUALS 1e-9
#define FEW_ROWS 100000

/* On a plateau, moving a parameter by the first share does not raise f by the second. */
#define NUDGE 1e-2
#define REAL_RISE 1e-12

/* The region hardly binds a parameter that is solved for: it counts this share of its effect. */
#define LOOSE 1e-4

struct fitter {
    const struct newton_task *task;
    const struct newton_sample *sample;
    struct newton_run *run;
    int n;
    double response_size;
    double *triangle, *trial_triangle, *trial;
    double *effects, *scales; /* the lengths of J's columns, and the region's shape */
    double *u, *v, *values;   /* of J / scales, with 0 for a value that is rounding error */
    double *along;            /* the residuals along each left singular vector */
    double radius, damping;
};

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

    if (step_length(fitter, 0) <= 1.1 * fitter->radius)
        return 0;
    while (high > 1.1 * low) {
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

/* The rounding error in the length of the residuals. */
static double blur_of(const struct fitter *fitter)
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
        fitter->radius = 0.1;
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
               blur = blur_of(fitter);
        double noise = blur * (sqrt(run->f) + blur) + 4 * DBL_EPSILON * run->f;
        bool is_level = offset <= task->options->gradtol * sqrt(run->f);
        if (is_level && full_step_is_short(fitter))
            return NEWTON_CONVERGED;
        if (run->iterations >= task->last_iteration || budget_expired(task->budget))
            return NEWTON_LIMIT;
        if (!take_step(fitter, noise) &&
            !(offset < 0.95 * last_offset && take_blind_step(fitter, noise)))
            return is_level || offset * offset <= 100 * noise ? NEWTON_CONVERGED : NEWTON_STALLED;
        last_offset = offset;
    }
}

static double weight_of(const struct newton_sample *sample, int row)
{
    return sample->weights ? sample->weights[row] : 1;
}

static double precise_squares(const struct fitter *fitter)
{
    const struct newton_sample *sample = fitter->sample;
    long double sum = 0;

    for (int row = 0; row < sample->count; row++) {
        long double miss =
            expr_function_row_precisely(fitter->task->function, fitter->run->x, row) -
            expr_decimal(sample->response[row]);

        sum += weight_of(sample, row) > 0 ? weight_of(sample, row) * miss * miss : 0;
    }
    return (double)sum;
}

/* A parameter whose whole size changes the residuals by less than their rounding has no effect. */
static int find_errors(struct fitter *fitter)
{
    struct newton_run *run = fitter->run;
    int n = fitter->n, rows = 0;

    for (int i = 0; i < n * n; i++) {
        bool has_effect =
            fitter->effects[i / n] * greater(fabs(run->x[i / n]), 1) > blur_of(fitter);

        fitter->u[i] = has_effect ? fitter->triangle[i / n * (n + 1) + i % n] : 0;
    }
    int rank = newton_inverse_diagonal(fitter->u, n, false, run->std_errors);
    if (sqrt(run->f) < TINY_RESIDUALS * fitter->response_size && run->f > 0 &&
        fitter->sample->count <= FEW_ROWS)
        run->f = fmin(precise_squares(fitter), 1e6 * run->f);
    for (int row = 0; row < fitter->sample->count; row++)
        rows += weight_of(fitter->sample, row) > 0;
    for (int j = 0; j < n; j++)
        run->std_errors[j] *= rows > rank ? sqrt(run->f / (rows - rank)) : NAN;
    return rank;
}

/* The Jacobian vanishes at some true minima too, as that of a^2 * x at 0; but there f rises. */
static bool is_on_plateau(struct fitter *fitter)
{
    struct newton_run *run = fitter->run;

    if (sqrt(run->f) <= TINY_RESIDUALS * fitter->response_size)
        return false;
    for (int k = 0; k < 2 * fitter->n; k++) {
        memcpy(fitter->trial, run->x, (size_t)fitter->n * sizeof *run->x);
        fitter->trial[k / 2] += (k % 2 ? -NUDGE : NUDGE) * greater(fabs(run->x[k / 2]), 1);
        run->f_evals++;
        if (newton_triangle(fitter->task, fitter->sample, fitter->trial, NULL) >
            run->f * (1 + REAL_RISE))
            return false;
    }
    return true;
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

    for (int row = 0; row < sample->count; row++)
        fitter.response_size +=
            weight_of(sample, row) * sample->response[row] * sample->response[row];
    fitter.response_size = sqrt(fitter.response_size);
    memcpy(fitter.trial, run->x, n * sizeof *run->x);
    if (sample->is_linear)
        newton_solve_linear(task, sample, fitter.trial);
    run->f_evals++;
    run->nonzeros = (int64_t)(n * n);
    run->status = move(&fitter, true) ? iterate(&fitter, scaling) : NEWTON_OUTSIDE;
    if (run->status != NEWTON_OUTSIDE)
        rank = find_errors(&fitter);
    run->is_flat = run->status != NEWTON_OUTSIDE && rank == 0 && is_on_plateau(&fitter);
    free(work);
    return rank;
}
