/* The answer against the model as it was written. The syntax tree gives values only, so a wrong
 * tape shows as another f, and a wrong derivative as a lower point nearby. */
#include "core/integer.h"
#include "core/memory.h"
#include "core/random.h"
#include "core/real.h"

#include "newton/newton.h"

#define AGREEMENT 1e-10
/* Rounding is taken as SPREADS times the most that f moves in JITTERS trials, each with errors of
 * up to JITTER in every number. */
#define SPREADS 10
#define JITTERS 4
#define JITTER 1e-13

/* How far the neighbours lie, relative to each variable; and the largest problem to try them. */
#define NEIGHBOURHOOD 1e-7
#define PROBED_SIZE 100000

static double sum_of_rows(const struct newton_problem *problem, int group, const double *x,
                          uint64_t jitter)
{
    const struct newton_data *data = problem->data;
    double *point = newton_row_point(problem, data->first_rows[group], x);
    double terms[EXPR_BATCH], responses[EXPR_BATCH];
    struct expr_points rows = {point, (const double *const *)data->values, data->first_rows[group]};
    long double sum = 0;

    for (; rows.first < data->first_rows[group + 1]; rows.first += rows.count) {
        rows.count = (int)smaller(data->first_rows[group + 1] - rows.first, EXPR_BATCH);
        rows.jitter = jitter;
        expr_values(problem->model, EXPR_OBJECTIVE, &rows, terms);
        rows.jitter = 0;
        if (data->response)
            expr_values(problem->model, EXPR_RESPONSE, &rows, responses);
        for (int i = 0; i < rows.count; i++) {
            double term = terms[i], weight = data->weights ? data->weights[rows.first + i] : 1;

            if (data->response) {
                term = fabs(term - responses[i]) +
                       (jitter ? JITTER * fabs(data->response[rows.first + i]) : 0);
                term *= term;
            }
            sum += weight > 0 ? weight * term : 0;
        }
    }
    free(point);
    return (double)sum;
}

static double value_at(const struct newton_problem *problem, int group, const double *x,
                       uint64_t jitter)
{
    return problem->data
               ? sum_of_rows(problem, group, x, jitter)
               : newton_sense(problem) * expr_value(problem->model, EXPR_OBJECTIVE, x, jitter);
}

/* How far f can be off by rounding alone; infinite where rounding could take x out of the domain.
 * The trials stop once it is `enough`. */
static double rounding_of(const struct newton_problem *problem, int group, const double *x,
                          double f, double enough)
{
    double *shaken = allocate((size_t)problem->n, sizeof *shaken), spread = 0;

    for (uint64_t jitter = 1; jitter <= JITTERS && !(SPREADS * spread > enough); jitter++) {
        struct random random = random_start(jitter, 0);

        for (int i = 0; i < problem->n; i++)
            shaken[i] = x[i] * (1 + JITTER * (2 * random_unit(&random) - 1));
        double change = fabs(value_at(problem, group, shaken, jitter) - f);
        spread = isnan(change) ? INFINITY : greater(spread, change);
    }
    free(shaken);
    return SPREADS * spread;
}

/* By how much a neighbour is lower than the gradient would have it. */
static double excess_descent(const struct newton_problem *problem, int group,
                             const struct newton_run *run, double f)
{
    const struct expr_variables *variables = expr_variables(problem->model);
    double *neighbour = allocate((size_t)problem->n, sizeof *neighbour), excess = 0;

    for (int side = -1; side <= 1; side += 2) {
        struct random random = random_start(0, 0);
        double predicted = 0;

        for (int i = 0; i < problem->n; i++) {
            double x = run->x[i] * (1 + side * NEIGHBOURHOOD * (2 * random_unit(&random) - 1));

            neighbour[i] = problem->data ? x : clamp(variables->lower[i], x, variables->upper[i]);
            if (neighbour[i] != run->x[i])
                predicted += fabs(run->gradient[i] * (neighbour[i] - run->x[i]));
        }
        excess = fmax(excess, f - value_at(problem, group, neighbour, 0) - 2 * predicted);
    }
    free(neighbour);
    return excess;
}

bool newton_check(const struct newton_problem *problem, int group, const struct newton_run *run,
                  struct error *error)
{
    const struct expr_variables *variables = expr_variables(problem->model);
    const struct newton_data *data = problem->data;

    for (int i = 0; i < problem->n; i++)
        if (!isfinite(run->x[i]) ||
            (!data && (run->x[i] < variables->lower[i] || run->x[i] > variables->upper[i])))
            return fail_check(error, "variable %d is %g, outside its bounds", i + 1, run->x[i]);
    double f = value_at(problem, group, run->x, 0), allowed = AGREEMENT * fabs(f) + 1e-280;
    int size = data ? newton_group_size(data, group) : problem->n;
    double excess = size <= PROBED_SIZE ? excess_descent(problem, group, run, f) : 0;
    if (!(fabs(f - run->f) <= allowed && excess <= allowed))
        allowed += rounding_of(problem, group, run->x, f, greater(excess, fabs(f - run->f)));
    if (!(fabs(f - run->f) <= allowed))
        return fail_check(error, "f is %.17g, but the model gives %.17g", run->f, f);
    return excess <= allowed || fail(error, STATUS_NO_ANSWER,
                                     "stalled at f = %.9g, with a better point close by: the "
                                     "function is not smooth there",
                                     newton_sense(problem) * f);
}
