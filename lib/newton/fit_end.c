/* What the data say of the point where a fit has ended. */
#include "core/memory.h"
#include "core/real.h"
#include "newton/dense.h"
#include "newton/fit.h"

/* A few residuals below this share of the response are found again in extended precision. */
#define TINY_RESIDUALS 1e-9
#define FEW_ROWS 100000

/* On a plateau, moving a parameter by the first share does not raise f by the second. */
#define NUDGE 1e-2
#define REAL_RISE 1e-12
/* A sum in extended precision is not believed beyond this many times the plain one. */
#define MOST_CORRECTION 1e6

static double precise_squares(const struct fitter *fitter)
{
    const struct newton_sample *sample = fitter->sample;
    long double sum = 0;

    for (int row = 0; row < sample->count; row++) {
        long double miss =
            expr_function_row_precisely(fitter->task->function, fitter->run->x, row) -
            expr_decimal(sample->response[row]);

        sum += newton_weight(sample, row) > 0 ? newton_weight(sample, row) * miss * miss : 0;
    }
    return (double)sum;
}

/* A parameter whose whole size changes the residuals by less than their rounding has no effect. */
int newton_find_errors(struct fitter *fitter)
{
    struct newton_run *run = fitter->run;
    int n = fitter->n, rows = 0;

    for (int i = 0; i < n * n; i++) {
        bool has_effect =
            fitter->effects[i / n] * greater(fabs(run->x[i / n]), 1) > newton_blur(fitter);

        fitter->u[i] = has_effect ? fitter->triangle[i / n * (n + 1) + i % n] : 0;
    }
    int rank = newton_inverse_diagonal(fitter->u, n, false, run->std_errors);
    if (sqrt(run->f) < TINY_RESIDUALS * fitter->response_size && run->f > 0 &&
        fitter->sample->count <= FEW_ROWS)
        run->f = fmin(precise_squares(fitter), MOST_CORRECTION * run->f);
    for (int row = 0; row < fitter->sample->count; row++)
        rows += newton_weight(fitter->sample, row) > 0;
    for (int j = 0; j < n; j++)
        run->std_errors[j] *= rows > rank ? sqrt(run->f / (rows - rank)) : NAN;
    return rank;
}

/* The Jacobian vanishes at some true minima too, as that of a^2 * x at 0; but there f rises. */
bool newton_is_on_plateau(struct fitter *fitter)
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
