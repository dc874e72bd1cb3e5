/* What is said of a run that has ended. */
#include "core/log.h"
#include "core/memory.h"
#include "core/vector.h"
#include "newton/newton.h"

#define NAMES_LISTED 8
#define A_TENTH_LARGER 1.1

/* Appends why the function or its gradient has no value at x. */
static void explain_domain(const struct newton_problem *problem, int group, const double *x,
                           struct error *error)
{
    const struct newton_data *data = problem->data;

    if (!data) {
        expr_explain(problem->model, EXPR_OBJECTIVE, x, error);
        return;
    }
    double *out = allocate((size_t)problem->n + 1, sizeof *out);
    int first = data->first_rows[group], row = first;
    for (; row < data->first_rows[group + 1]; row++) {
        expr_function_rows(problem->function, x,
                           &(struct expr_block){row - first, 1, 0, true, out, 1});
        if (!vector_is_finite(out, problem->n + 1) && (!data->weights || data->weights[row] > 0))
            break;
    }
    if (row < data->first_rows[group + 1]) {
        double *point = newton_row_point(problem, row, x);

        error_append(error, "for %s:%u, ", data->table->source.name,
                     data->table->lines[data->rows[row]]);
        expr_explain(problem->model, EXPR_OBJECTIVE, point, error);
        free(point);
    } else {
        error_append(error, "the sum over the rows is too large to hold");
    }
    free(out);
}

/* "group a: ", where there are groups. The caller frees it. */
static char *prefix_of(const struct newton_problem *problem, int group)
{
    struct buffer prefix = {0};

    if (problem->data && problem->data->by_count > 0) {
        buffer_add_text(&prefix, "group ");
        newton_add_group_name(problem, group, &prefix);
        buffer_add_text(&prefix, ": ");
    }
    return buffer_release(&prefix);
}

static void append_failure(const struct newton_problem *problem, const struct budget *budget,
                           const struct newton_run *run, struct error *error)
{
    bool maximises = expr_maximises(problem->model);

    if (run->status == NEWTON_DIVERGED && problem->options->search == SEARCH_NONE)
        error_append(error, "the full steps diverged; try --search nms");
    else if (run->status == NEWTON_DIVERGED)
        error_append(error,
                     "diverged: the function seems to have no %s; bounds or another --start "
                     "may find a local one",
                     maximises ? "maximum" : "minimum");
    else if (run->status == NEWTON_STALLED && run->is_flat)
        error_append(error, "stalled where no parameter has any effect on the model; give values "
                            "that suit the data with --start");
    else if (run->status == NEWTON_STALLED && run->is_drifting)
        error_append(error,
                     "stalled where f has settled but the variables run on: the optimum seems to "
                     "lie at infinity%s",
                     problem->options->loss
                         ? ", as when a predictor separates the outcomes of a logistic loss; a "
                           "penalty on the parameters keeps it finite"
                         : "");
    else if (run->status == NEWTON_STALLED)
        error_append(error,
                     "stalled where the gradient is not zero: the function may not be smooth "
                     "there, or may end there; try another --start");
    else if (budget_expired(budget))
        error_append(error, "stopped before it converged; raise --time-limit");
    else
        error_append(error,
                     "not converged within the limit; raise --iterations, or try another --start");
    error_append(error, " (f = %.9g and gradient %.3g after %lld iterations)",
                 newton_sense(problem) * run->f + 0.0, run->gradient_norm,
                 (long long)run->iterations);
}

/* A loss that falls for ever often stalls where an operation overflows, so that is named. */
static void append_edge(const struct newton_problem *problem, int group,
                        const struct newton_run *run, struct error *error)
{
    double *further = allocate((size_t)problem->n, sizeof *further);

    vector_add_multiple(further, A_TENTH_LARGER, run->x, problem->n);
    if (!isfinite(expr_function_value(problem->function, further).value)) {
        error_break_line(error);
        error_append(error, "with parameters a tenth larger, ");
        explain_domain(problem, group, further, error);
    }
    free(further);
}

static void warn_of_doubts(const struct newton_problem *problem, const struct newton_run *run,
                           const char *prefix)
{
    struct buffer names = {0};
    int count = 0;

    for (int j = 0; run->std_errors && j < problem->n; j++) {
        if (!isnan(run->std_errors[j]) || count++ > NAMES_LISTED)
            continue;
        buffer_add_text(&names, count > NAMES_LISTED ? ", ..." : count > 1 ? ", " : "");
        if (count <= NAMES_LISTED)
            newton_add_name(problem, j, &names);
    }
    if (count > 0)
        log_warning("%sthe data do not determine %s well enough for a standard error", prefix,
                    names.data);
    if (run->has_pole)
        log_warning("%sa divisor in the model changes sign within the data; if no pole belongs "
                    "there, try another --start",
                    prefix);
    if (run->is_drifting)
        log_warning("%sf has settled, but the variables have not: the optimum is very flat, or "
                    "lies at infinity",
                    prefix);
    buffer_free(&names);
}

bool newton_judge(const struct newton_problem *problem, const struct budget *budget, int group,
                  struct newton_run *run, struct error *error)
{
    char *prefix = prefix_of(problem, group);
    bool ok = run->status == NEWTON_CONVERGED;

    if (ok && !newton_check(problem, group, run, error)) {
        run->status = NEWTON_STALLED;
        ok = false;
    } else if (ok) {
        warn_of_doubts(problem, run, prefix);
    } else if (run->status == NEWTON_OUTSIDE) {
        error_set(error, STATUS_NO_ANSWER,
                  "%.200sthe start is outside the domain, so give another "
                  "with --start: ",
                  prefix);
        explain_domain(problem, group, run->x, error);
    } else if (budget_signal()) {
        log_warning("%sinterrupted: this is the best point so far, and not an optimum", prefix);
        ok = true;
    } else {
        error_set(error, STATUS_NO_ANSWER, "%.200s", prefix);
        append_failure(problem, budget, run, error);
        if (problem->options->loss && run->status == NEWTON_STALLED && !run->is_drifting)
            append_edge(problem, group, run, error);
    }
    free(prefix);
    return ok;
}
